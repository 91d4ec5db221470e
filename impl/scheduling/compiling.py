"""Compile the two inner loops once, and load them from numba's cache after that."""

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

from impl.interrupts import interrupts_deferred
from impl.scheduling.branching import ascent
from impl.scheduling.local import chains

Kernel: TypeAlias = Callable[..., Any]


class Kernels(NamedTuple):
    """The inner loops of the local search and of the exact solver."""

    anneal: Kernel
    ascend: Kernel


UNCOMPILED = Kernels(chains.anneal, ascent.ascend)

NOTICE = "Compiling the search. This happens once, and does not count against the time limit."

# Without reference counts on its arrays the loop is faster, and so is its compilation.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}

_lock = threading.Lock()
_kernels = UNCOMPILED


def at_hand() -> Kernels:
    """The compiled loops if they are loaded, and otherwise the plain ones."""
    return _kernels


def load(arguments: Sequence[tuple[Any, ...]], announce: Callable[[str], None]) -> float:
    """Load each loop for arguments like these, and return the seconds that went on compiling."""
    global _kernels
    with _lock:
        if _kernels is not UNCOMPILED:
            return 0.0
        # A package that is half imported cannot be imported again.
        with interrupts_deferred():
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

        for helper in (*chains.HELPERS, *ascent.HELPERS):
            register_jitable(forceinline=True, **_OPTIONS)(helper)
        with event.install_listener("numba:compile", Announcer()):
            _kernels = Kernels(*map(_compiled, UNCOMPILED, arguments))
        return time.monotonic() - began[0] if began else 0.0


def _compiled(function: Kernel, arguments: tuple[Any, ...]) -> Kernel:
    import numba

    signature = tuple(map(numba.typeof, arguments))
    try:
        # Where the package's folder is read-only, numba turns to the user's cache folder.
        kernel: Kernel = numba.njit([signature], cache=True, nogil=True, **_OPTIONS)(function)
    except Exception:
        # No folder is writable, or the cache is damaged and is now cleared. Other faults recur below.
        with suppress(RuntimeError, OSError):
            numba.njit(cache=True)(function).recompile()
        kernel = numba.njit([signature], nogil=True, **_OPTIONS)(function)
    return kernel
