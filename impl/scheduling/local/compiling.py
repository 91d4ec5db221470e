"""Compile the local search once, and load it from numba's cache after that."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeAlias

from impl.scheduling.local import chains

Kernel: TypeAlias = Callable[..., float]

NOTICE = "Compiling the local search. This happens once, and does not count against the time limit."

# Without reference counts on its arrays the loop is faster, and so is its compilation.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}

_lock = threading.Lock()
_kernel: Kernel | None = None


def is_loaded() -> bool:
    return _kernel is not None


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Hold back Ctrl-C, since a package that is half imported cannot be imported again."""
    if threading.current_thread() is not threading.main_thread() or signal.getsignal(signal.SIGINT) is None:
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


def load_kernel(arguments: tuple[Any, ...], announce: Callable[[str], None]) -> tuple[Kernel, float]:
    """`chains.anneal` for arguments like these, and the seconds that went on compiling it."""
    global _kernel
    with _lock:
        if _kernel is not None:
            return _kernel, 0.0
        with _interrupts_deferred():
            import numba
            from numba.core import event
            from numba.extending import register_jitable

        began: list[float] = []

        class Announcer(event.Listener):
            def on_start(self, _: object) -> None:
                if not began:
                    began.append(time.monotonic())
                    announce(NOTICE)

            def on_end(self, _: object) -> None:
                pass

        for helper in chains.HELPERS:
            register_jitable(forceinline=True, **_OPTIONS)(helper)
        signature = tuple(map(numba.typeof, arguments))
        with event.install_listener("numba:compile", Announcer()):
            try:
                # Where the package's folder is read-only, numba turns to the user's cache folder.
                kernel: Kernel = numba.njit([signature], cache=True, nogil=True, **_OPTIONS)(chains.anneal)
            except Exception:
                # No folder is writable, or the cache is damaged and is now cleared. Other faults recur below.
                with suppress(RuntimeError, OSError):
                    numba.njit(cache=True)(chains.anneal).recompile()
                kernel = numba.njit([signature], nogil=True, **_OPTIONS)(chains.anneal)
        _kernel = kernel
        return kernel, time.monotonic() - began[0] if began else 0.0
