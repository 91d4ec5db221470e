"""Run a generator in a process of its own, which can be ended whatever it is doing.

Unlike `multiprocessing`, a plain subprocess needs no guard in the user's script, and starts on a Dask worker.
"""

import faulthandler
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO, Any, TypeVar

from impl.errors import InputError

Message = TypeVar("Message")

_BOOT = (
    f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); import {__name__} as it; it.serve()"
)
_LONGEST_WATCH = 10**7


class Ended(Exception):
    """The process ended before its work did, or had to be ended."""


def isolated(
    work: Callable[..., Iterator[Message]],
    *arguments: Any,
    seconds: float,
    stop: threading.Event | None = None,
) -> Iterator[Message]:
    """What `work(*arguments)` yields. Whatever it prints is dropped."""
    end = time.monotonic() + seconds
    inbox: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    with tempfile.TemporaryDirectory(prefix="fairspec-", ignore_cleanup_errors=True) as scratch:
        # In a session of its own, Ctrl-C reaches only us, and the process can be ended with its children.
        child = subprocess.Popen(
            [sys.executable, "-P", "-c", _BOOT],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "HYPOTHESIS_STORAGE_DIRECTORY": scratch},
            start_new_session=True,
        )
        assert child.stdin is not None
        try:
            threading.Thread(target=_collect, args=(child.stdout, inbox), daemon=True).start()
            with suppress(OSError):
                child.stdin.write(pickle.dumps(sys.path) + pickle.dumps((work, arguments, seconds)))
                child.stdin.flush()
            while (letter := _next(inbox, end, stop))[0] == "message":
                yield letter[1]
        finally:
            _end(child)
    kind, content = letter
    if kind == "refused":
        raise InputError(content)
    if kind == "failed":
        raise AssertionError(f"a fault in fairspec:\n{content}")
    if kind != "done":
        raise Ended(content or f"its process ended with status {child.returncode}")


def _next(
    inbox: queue.SimpleQueue[tuple[str, Any]], end: float, stop: threading.Event | None
) -> tuple[str, Any]:
    while time.monotonic() < end and not (stop and stop.is_set()):
        with suppress(queue.Empty):
            return inbox.get(timeout=0.05)
    return "late", "it was still running at the time limit"


def _collect(pipe: IO[bytes], inbox: queue.SimpleQueue[tuple[str, Any]]) -> None:
    with pipe, suppress(EOFError, pickle.UnpicklingError):
        while True:
            inbox.put(pickle.load(pipe))
    inbox.put(("closed", None))


def _end(child: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            child.kill()
        else:
            os.killpg(child.pid, signal.SIGKILL)
    child.wait()
    with suppress(OSError):
        if child.stdin:
            child.stdin.close()


def serve() -> None:
    """The child's side. It keeps the pipes to itself, and does not outlive its parent."""
    lifeline, outbox = os.dup(0), os.fdopen(os.dup(1), "wb")

    def send(kind: str, content: Any) -> None:
        outbox.write(pickle.dumps((kind, content)))
        outbox.flush()

    def exit_with_parent() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    try:
        work, arguments, seconds = pickle.load(sys.stdin.buffer)
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)
        threading.Thread(target=exit_with_parent, daemon=True).start()
        # This timer works even while compiled code keeps every thread from running.
        faulthandler.dump_traceback_later(min(seconds + 5, _LONGEST_WATCH), exit=True)
        for message in work(*arguments):
            send("message", message)
        send("done", None)
    except InputError as error:
        send("refused", str(error))
    except BaseException:
        send("failed", traceback.format_exc())
