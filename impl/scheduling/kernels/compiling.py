"""Compile the two inner loops once, and load them from numba's cache after that."""

import threading
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from impl.runtime.interrupts import interrupts_deferred
from impl.scheduling.kernels import ascent, chains

Kernel: TypeAlias = Callable[..., Any]


class Kernels(NamedTuple):
    """The inner loops of the local search and of the exact solver."""

    anneal: Kernel
    ascend: Kernel


UNCOMPILED = Kernels(chains.anneal, ascent.ascend)

NOTICE = "Compiling the search. This happens once, and does not count against the time limit."
NOTICE_WITHOUT_A_CACHE = (
    "Compiling the search, which does not count against the time limit. No cache folder can be written, so "
    "every run does this; set NUMBA_CACHE_DIR to a folder that can be."
)

# Without reference counts on its arrays the loop is faster, and so is its compilation.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}

_lock = threading.Lock()
_kernels = UNCOMPILED


def at_hand() -> Kernels:
    """The compiled loops if they are loaded, and otherwise the plain ones."""
    return _kernels


def load(
    arguments: Sequence[tuple[Any, ...]], announce: Callable[[str], None], refund: Callable[[float], None]
) -> None:
    """Load each loop for arguments like these, and refund the seconds that went on compiling."""
    global _kernels
    with _lock:
        if _kernels is not UNCOMPILED:
            return
        # A package that is half imported cannot be imported again.
        with interrupts_deferred():
            from numba.core import event
            from numba.extending import register_jitable

        began: list[float] = []
        has_cache = all(map(_can_be_cached, UNCOMPILED))

        class Announcer(event.Listener):
            def on_start(self, _: object) -> None:
                if not began:
                    began.append(time.monotonic())
                    announce(NOTICE if has_cache else NOTICE_WITHOUT_A_CACHE)

            def on_end(self, _: object) -> None:
                pass

        for helper in (*chains.HELPERS, *ascent.HELPERS):
            register_jitable(forceinline=True, **_OPTIONS)(helper)
        with event.install_listener("numba:compile", Announcer()):
            _kernels = Kernels(*map(_compiled, UNCOMPILED, arguments))
        refund(time.monotonic() - began[0] if began else 0.0)


def _can_be_cached(function: Kernel) -> bool:
    """Numba tries the package's folder and then the user's, and raises if it can write to neither."""
    import numba

    try:
        numba.njit(cache=True)(function)
    except RuntimeError:
        return False
    return True


def _compiled(function: Kernel, arguments: tuple[Any, ...]) -> Kernel:
    import numba

    signature = tuple(map(numba.typeof, arguments))
    compile_with = partial(numba.njit, [signature], nogil=True, **_OPTIONS)
    kernel: Kernel
    try:
        kernel = compile_with(cache=True)(function)
    except Exception:
        try:
            # This clears a damaged cache.
            numba.njit(cache=True)(function).recompile()
            kernel = compile_with(cache=True)(function)
        except (RuntimeError, OSError):
            kernel = compile_with()(function)
    return kernel
