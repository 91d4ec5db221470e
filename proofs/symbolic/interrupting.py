"""Ctrl-C that is neither lost nor harmful while Z3 is in use.

Python raises `KeyboardInterrupt` between any two instructions. Inside Z3's wrappers that can leave a term
uncounted, or turn into another error, and inside a finalizer it is ignored.
"""

import signal
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from types import FrameType
from typing import Any

import z3

from impl.runtime.interrupts import receives_interrupts
from proofs.trusted.logic.limits import tidy

# Code that is not to be cut short: a module that is half imported, or a lock that is not given back.
_FRAGILE = ("z3", "importlib", "contextlib")
_SECONDS_BETWEEN_NUDGES = 0.05


def _stack(frame: FrameType | None) -> Iterator[FrameType]:
    while frame:
        yield frame
        frame = frame.f_back


class _Interrupts:
    """Stands in for the handler of Ctrl-C, and calls it once no fragile code is running."""

    def __init__(self) -> None:
        self.handler: Any = signal.getsignal(signal.SIGINT)
        self.hook, self.is_pending = sys.unraisablehook, False
        self.callers = set(_stack(sys._getframe()))

    def on_signal(self, _: int, frame: FrameType | None) -> None:
        if self._is_safe(frame):
            self.deliver(frame)
        else:
            self._postpone()

    def on_ignored(self, ignored: "sys.UnraisableHookArgs") -> None:
        if ignored.exc_type is KeyboardInterrupt and receives_interrupts():
            self._postpone()
        else:
            self.hook(ignored)

    def deliver(self, frame: FrameType | None) -> None:
        if self.is_pending:
            sys.setprofile(None)
            self.is_pending = False
        self.handler(signal.SIGINT, frame)

    def _postpone(self) -> None:
        self.is_pending = True
        sys.setprofile(self._on_event)

    def _on_event(self, frame: FrameType, event: str, _: object) -> None:
        if event == "call" and self._is_safe(frame):
            self.deliver(frame)

    def _is_safe(self, frame: FrameType | None) -> bool:
        names = (str(each.f_globals.get("__name__")) for each in _stack(frame) if each not in self.callers)
        return not any(name == __name__ or name.partition(".")[0] in _FRAGILE for name in names)


@contextmanager
def interrupts_at_safe_points(*, ending_queries: bool) -> Iterator[None]:
    """Put off Ctrl-C until the next call outside fragile code, and raise it again if it was ignored."""
    if not receives_interrupts():
        yield
        return
    interrupts = _Interrupts()
    # A handler of the user's own may mean the work to go on.
    ends = ending_queries and interrupts.handler is signal.default_int_handler
    try:
        signal.signal(signal.SIGINT, interrupts.on_signal)
        sys.unraisablehook = interrupts.on_ignored
        with _queries_ended() if ends else nullcontext():
            yield
    finally:
        sys.unraisablehook = interrupts.hook
        signal.signal(signal.SIGINT, interrupts.handler)
        interrupts.callers.clear()  # Or their variables would wait for the garbage collector.
        if interrupts.is_pending:
            interrupts.deliver(None)


@contextmanager
def _queries_ended() -> Iterator[None]:
    """No handler runs until Z3 returns, but Python at once writes each signal's number to a socket."""
    ear, mouth = socket.socketpair()
    heard, over = threading.Event(), threading.Event()

    def watch() -> None:
        while not heard.is_set() and (numbers := ear.recv(64)):
            if signal.SIGINT in numbers:
                heard.set()
        while heard.is_set() and not over.wait(_SECONDS_BETWEEN_NUDGES):
            z3.main_ctx().interrupt()

    with ear, mouth:
        mouth.setblocking(False)
        if (taken := signal.set_wakeup_fd(mouth.fileno(), warn_on_full_buffer=False)) != -1:
            signal.set_wakeup_fd(taken)  # An event loop needs it, so a query runs on to its limit.
        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            yield
        finally:
            signal.set_wakeup_fd(taken)
            over.set()
            mouth.shutdown(socket.SHUT_WR)
            watcher.join()
            if heard.is_set():
                tidy(z3.main_ctx())
    if heard.is_set():
        raise KeyboardInterrupt
