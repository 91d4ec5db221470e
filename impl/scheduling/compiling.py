"""Compile the local search once, and load it from numba's cache after that."""

import threading
import time
from collections.abc import Callable
from typing import Any, TypeAlias

from impl.scheduling import chains

Kernel: TypeAlias = Callable[..., float]

NOTICE = "Compiling the local search. This happens once, and does not count against the time limit."

# Without reference counts on its arrays the loop is faster, and so is its compilation.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}

_lock = threading.Lock()
_kernel: Kernel | None = None


def is_loaded() -> bool:
    return _kernel is not None


def load_kernel(arguments: tuple[Any, ...], announce: Callable[[str], None]) -> tuple[Kernel, float]:
    """`chains.anneal` for arguments like these, and the seconds that went on compiling it."""
    global _kernel
    with _lock:
        if _kernel is not None:
            return _kernel, 0.0
        import numba
        from numba.core import event
        from numba.extending import register_jitable

        began: list[float] = []

        class Announcer(event.Listener):  # type: ignore[misc]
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
                kernel = numba.njit([signature], cache=True, nogil=True, **_OPTIONS)(chains.anneal)
            except Exception:
                # No folder is writable, or the cache is damaged. Any other fault recurs here.
                kernel = numba.njit([signature], nogil=True, **_OPTIONS)(chains.anneal)
        _kernel = kernel
        return kernel, time.monotonic() - began[0] if began else 0.0
