"""Z3's terms live in one context, which threads cannot share. So they take turns."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import z3

from impl.runtime.deadline import Deadline
from proofs.symbolic.interrupting import interrupts_at_safe_points
from proofs.trusted.logic.limits import tidy

_turn = threading.RLock()
_helpers: list[threading.Thread] = []


@contextmanager
def z3_turn(limit: Deadline | None = None, *, ends_on_ctrl_c: bool = False) -> Iterator[None]:
    """Sole use of Z3, and of the proofs' caches. The wait for it does not count towards `limit`.

    With `ends_on_ctrl_c`, Ctrl-C ends a query under way, so the block must keep nothing of what it learnt.
    """
    asked = time.monotonic()
    with _turn:
        # A callback that is run beside a helper may itself ask for a turn.
        while _helpers:
            _helpers[-1].join()
            _helpers.pop()
        if limit:
            limit.postpone(time.monotonic() - asked)
        with interrupts_at_safe_points(ending_queries=ends_on_ctrl_c):
            # Any thread may collect garbage at any time. Z3 then only notes what is to be freed.
            z3.Z3_enable_concurrent_dec_ref(z3.main_ctx().ref())
            # Z3 would otherwise take the signal for itself, and report it as one more "unknown".
            handled_by_z3 = z3.get_param("ctrl_c")
            z3.set_param("ctrl_c", False)
            try:
                yield
            finally:
                tidy(z3.main_ctx())
                z3.set_param("ctrl_c", handled_by_z3)


def start_helper(work: Callable[[], None]) -> threading.Thread:
    """A thread that uses Z3 in place of the one whose turn it is. No other turn begins until it has ended."""
    helper = threading.Thread(target=work, name="fairspec-z3", daemon=True)
    helper.start()
    _helpers.append(helper)
    return helper
