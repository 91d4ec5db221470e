"""Stop work that runs past its deadline.

A search looks at its deadline between steps. But one step can be long, and verified code looks at no clock.
So all work that has no known length runs under `in_time`, which ends it from outside as Ctrl-C would.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from types import FrameType
from typing import TypeVar

from impl.runtime.deadline import Deadline

_Answer = TypeVar("_Answer")

_SECONDS_BETWEEN_LOOKS = 0.02
# Only plain computation is cut short: never an import, a lock, a child process or a user's own code.
_COMPUTATION = ("impl", "fairspec", "inspect", "numpy", "fractions", "functools")
_FRAGILE = ("impl.runtime.processes", "impl.scheduling.kernels.compiling", "impl.runtime.alarm")


class OutOfTime(BaseException):
    """Like `KeyboardInterrupt`, it passes any handler of ordinary errors."""


def in_time(work: Callable[[], _Answer], deadline: Deadline, grace: float) -> _Answer:
    """What the work returns, or `OutOfTime` once it has had `grace` seconds past the deadline.

    Those are seconds of processor time, so a busy machine gets as much done in them as an idle one.
    The deadline may be moved meanwhile.

    >>> in_time(lambda: 6 * 7, Deadline.after(0), grace=1)
    42
    """
    caller, thread, is_over = sys._getframe(), threading.get_ident(), threading.Event()
    worked = _clock_of(thread)

    def watch(last_moment: float) -> None:
        while not is_over.wait(_SECONDS_BETWEEN_LOOKS):
            if deadline.left:
                last_moment = worked() + grace
            elif worked() > last_moment and _is_computing(thread, caller):
                ctypes.pythonapi.PyThreadState_SetAsyncExc(
                    ctypes.c_ulong(thread), ctypes.py_object(OutOfTime)
                )

    watcher = threading.Thread(target=watch, args=[worked() + grace], daemon=True)
    try:
        watcher.start()
        return work()
    finally:
        is_over.set()
        if watcher.is_alive():
            watcher.join()


def _clock_of(thread: int) -> Callable[[], float]:
    """The thread's processor time. Where no other thread can read that, the whole process's stands for it."""
    if not hasattr(time, "pthread_getcpuclockid"):
        return time.process_time
    return partial(time.clock_gettime, time.pthread_getcpuclockid(thread))


def _is_computing(thread: int, caller: FrameType) -> bool:
    """Whether the thread is inside the caller's work, and all that it has called from there can be left."""
    frame, depth = sys._current_frames().get(thread), 0
    while frame and frame is not caller:
        module = str(frame.f_globals.get("__name__"))
        if module.partition(".")[0] not in _COMPUTATION or module.startswith(_FRAGILE):
            return False
        frame, depth = frame.f_back, depth + 1
    return frame is caller and depth > 0
