"""Compile each inner loop when a run first needs it, and load them from numba's cache after that."""

import threading
import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from impl.runtime.interrupts import interrupts_deferred
from impl.scheduling.kernels import ascent, bundles, chains, ordered

Kernel: TypeAlias = Callable[..., Any]


class Kernels(NamedTuple):
    """The inner loops of the two local searches and of the exact solver."""

    anneal: Kernel
    exchange_jobs: Kernel
    ascend: Kernel
    fill_all: Kernel


UNCOMPILED = Kernels(chains.anneal, bundles.exchange_jobs, ascent.ascend, ordered.fill_all)
_HELPERS = (*chains.HELPERS, *bundles.HELPERS, *ascent.HELPERS, *ordered.HELPERS)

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
    """Each loop compiled if it is loaded, and otherwise plain."""
    return _kernels


def load(
    arguments: Mapping[str, tuple[Any, ...]], announce: Callable[[str], None], refund: Callable[[float], None]
) -> None:
    """Load each named loop for arguments like these, and refund the seconds that went on compiling."""
    global _kernels
    with _lock:
        plain = {name: loop for name in arguments if (loop := getattr(_kernels, name)) in UNCOMPILED}
        if not plain:
            return
        # A package that is half imported cannot be imported again.
        with interrupts_deferred():
            from numba.core import event
            from numba.extending import register_jitable

        began: list[float] = []
        has_cache = all(map(_can_be_cached, plain.values()))

        class Announcer(event.Listener):
            def on_start(self, _: object) -> None:
                if not began:
                    began.append(time.monotonic())
                    announce(NOTICE if has_cache else NOTICE_WITHOUT_A_CACHE)

            def on_end(self, _: object) -> None:
                pass

        for helper in _HELPERS if _kernels is UNCOMPILED else ():
            register_jitable(forceinline=True, **_OPTIONS)(helper)
        with event.install_listener("numba:compile", Announcer()):
            _kernels = _kernels._replace(**{name: _compiled(plain[name], arguments[name]) for name in plain})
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
