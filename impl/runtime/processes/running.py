"""Two uses of workers: one generator within a time limit, and many calls side by side."""

import math
import queue
import threading
from collections import Counter, deque
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, suppress
from typing import Any, TypeVar

from impl.runtime.deadline import Deadline
from impl.runtime.processes.worker import Lost, Reply, Worker

Item = TypeVar("Item", bound=Hashable)
Message = TypeVar("Message")

_ATTEMPTS = 2
_SECONDS_BETWEEN_LOOKS = 0.05


def isolated(
    work: Callable[..., Iterator[Message]],
    *arguments: Any,
    seconds: float,
    stop: threading.Event | None = None,
    environment: Mapping[str, str] | None = None,
) -> Generator[Message, None, None]:
    """What `work(*arguments)` yields in a process of its own. It raises `Lost` if that is cut short."""
    deadline, inbox = Deadline.after(seconds), queue.SimpleQueue[Reply]()
    with closing(Worker(inbox, environment)) as worker:
        worker.submit(_send_each, work, arguments, seconds=seconds)
        while (reply := _next(inbox, deadline, stop)).kind == "message":
            yield reply.content
    reply.raise_if_bad()


def side_by_side(
    work: Callable[[Item], Message], items: Iterable[Item], workers: int
) -> Generator[tuple[Item, Message | Lost], None, None]:
    """Each item with `work(item)`, as they finish. One whose process is lost gets a second attempt."""
    waiting, losses, inbox = deque(items), Counter[Item](), queue.SimpleQueue[Reply]()
    busy: dict[Worker, Item] = {}
    idle: list[Worker] = []
    with ExitStack() as started:
        while waiting or busy:
            while waiting and len(busy) < workers:
                worker = idle.pop() if idle and not losses[waiting[0]] else None
                worker = worker or started.enter_context(closing(Worker(inbox)))
                busy[worker] = waiting.popleft()
                worker.submit(_call, work, busy[worker])
            if (reply := _next(inbox, Deadline(math.inf))).sender not in busy:
                continue
            item = busy.pop(reply.sender)
            try:
                reply.raise_if_bad()
            except Lost as loss:
                reply.sender.close()
                losses[item] += 1
                if losses[item] < _ATTEMPTS:
                    waiting.appendleft(item)
                else:
                    yield item, loss
            else:
                idle.append(reply.sender)
                yield item, reply.content


def _next(
    inbox: "queue.SimpleQueue[Reply]", deadline: Deadline, stop: threading.Event | None = None
) -> Reply:
    while not (stop and stop.is_set()):
        if not deadline.left:
            raise Lost("it was still running at the time limit")
        with suppress(queue.Empty):
            return inbox.get(timeout=_SECONDS_BETWEEN_LOOKS)
    raise Lost("it was cancelled")


def _send_each(send: Callable[[Any], None], work: Callable[..., Iterator[Any]], arguments: Any) -> None:
    for message in work(*arguments):
        send(message)


def _call(_: object, work: Callable[[Item], Message], item: Item) -> Message:
    return work(item)
