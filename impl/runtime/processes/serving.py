"""The program that a worker runs. It imports little, so that it soon watches for its parent's end."""

import faulthandler
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from typing import IO, Any, Literal, NoReturn

from impl.errors import InputError

# Each request is answered by the messages that its work sends, and then by one reply of another kind.
Kind = Literal["message", "done", "refused", "failed", "lost"]

# Replies begin after this line. Whatever comes before it, Python printed as it started.
READY = b"fairspec is ready\n"
_SECONDS_OF_GRACE = 5
_LONGEST_WATCH = 10**7


def serve(requests: IO[bytes]) -> NoReturn:
    """Run each request in turn. What the work prints is dropped, and it reads an empty standard input."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies, nowhere = os.fdopen(os.dup(1), "wb"), os.open(os.devnull, os.O_RDWR)
    for standard in range(3):
        os.dup2(nowhere, standard)
    waiting: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        # The pipe closes however the parent ends.
        try:
            while True:
                waiting.put(pickle.load(requests))
        finally:
            _end_with_descendants()

    def reply(kind: Kind, content: Any) -> None:
        replies.write(pickle.dumps((kind, content)))
        replies.flush()

    try:
        threading.Thread(target=listen, daemon=True).start()
        replies.write(READY)
        replies.flush()
        while True:
            reply(*_outcome(waiting.get(), lambda message: reply("message", message)))
    finally:
        _end_with_descendants()


def _outcome(request: bytes, send: Callable[[Any], None]) -> tuple[Kind, Any]:
    try:
        work, arguments, seconds = pickle.loads(request)
        if seconds < _LONGEST_WATCH:
            # This timer works even while compiled code keeps every thread from running.
            faulthandler.dump_traceback_later(seconds + _SECONDS_OF_GRACE, exit=True)
        return "done", work(send, *arguments)
    except InputError as error:
        return "refused", str(error)
    except MemoryError:
        return "lost", "its process ran out of memory"
    except BaseException:
        import traceback

        return "failed", traceback.format_exc()
    finally:
        faulthandler.cancel_dump_traceback_later()


def _end_with_descendants() -> NoReturn:
    try:
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)
    finally:
        os._exit(1)
