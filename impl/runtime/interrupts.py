"""Ctrl-C for steps that must not be left half done."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


def receives_interrupts() -> bool:
    """Whether Ctrl-C runs Python code in this thread."""
    is_main = threading.current_thread() is threading.main_thread()
    return is_main and callable(signal.getsignal(signal.SIGINT))


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Hold back Ctrl-C until the block ends."""
    if not receives_interrupts():
        yield
        return
    received = []
    handler = signal.signal(signal.SIGINT, lambda number, _: received.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if received:
            signal.raise_signal(signal.SIGINT)
