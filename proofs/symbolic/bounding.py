"""Call code that may print, or never end."""

import io
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from types import FrameType
from typing import TypeVar

_Result = TypeVar("_Result")

LINES = 300_000
# After a stop, code has this many lines to clean up. Then each line is stopped, those of a handler too.
_GRACE = 1_000
# Their lines are not counted, and so they are never cut short.
_PASSED_OVER = {*sys.stdlib_module_names, "proofs", "z3", "numpy", "scipy", "numba", "llvmlite"}
# Nor is anything that these have called.
_FRAGILE = ("importlib", "impl.runtime.processes", "numba")


class OutOfLinesError(BaseException):
    """The call ran for longer than a small input should need. That does not show that it never ends.

    It is no `Exception`, so that the code under test does not catch it.
    """


class _WhenDropped:
    def __init__(self, action: Callable[[], None]) -> None:
        self.action = action

    def __del__(self) -> None:
        self.action()


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def within_lines(work: Callable[[], _Result], lines: int = LINES, seconds: float = 0.5) -> _Result:
    """What the work returns, with its output dropped. Lines are counted so that the answer is repeatable.

    A few lines can square a number until memory is full, so the processor's `seconds` are limited too.
    """
    caller, last_moment, next_look = sys._getframe(), time.thread_time() + seconds, time.monotonic() + seconds
    is_stopped = False

    def can_be_left(frame: FrameType | None) -> bool:
        while frame and frame is not caller and not _module(frame).startswith(_FRAGILE):
            frame = frame.f_back
        return frame is caller

    def count(frame: FrameType, event: str, _: object) -> object:
        nonlocal lines, last_moment, is_stopped
        if event == "line":
            lines -= 1
            # The wall clock is far cheaper to read, and is never behind.
            is_over = lines < 0 or (time.monotonic() > next_look and time.thread_time() > last_moment)
            if is_over and can_be_left(frame):
                if not is_stopped:
                    lines, last_moment, is_stopped = _GRACE, time.thread_time() + seconds, True
                # Python now ends all tracing and drops this. Yet `except` or `__del__` may swallow the stop.
                frame.f_trace = _WhenDropped(lambda: resume(frame))  # type: ignore[assignment]
                raise OutOfLinesError
        return count

    def resume(frame: FrameType) -> None:
        frame.f_trace = count
        sys.settrace(on_call)  # type: ignore[arg-type]

    def on_call(frame: FrameType, *_: object) -> object:
        return None if _module(frame).partition(".")[0] in _PASSED_OVER else count

    before, dropped = sys.gettrace(), io.StringIO()
    with redirect_stdout(dropped), redirect_stderr(dropped):
        sys.settrace(on_call)  # type: ignore[arg-type]
        try:
            return work()
        finally:
            sys.settrace(before)
            if is_stopped:
                raise OutOfLinesError
