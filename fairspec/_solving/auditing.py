"""The check that `solve` makes of its own result: that of `check` if there is time, or else a faster one."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from fairspec._checking.audit import Audit
from fairspec._solving.result import Result
from impl.checking.ledger import Ledger
from impl.runtime.alarm import OutOfTime, in_time
from impl.runtime.deadline import Deadline
from impl.scheduling.problem import Problem

_GRACE = 0.3

NOT_AUDITED = (
    "The time limit had no room for the verified check, so faster code, which is only tested, checked this "
    "result. Run fairspec check on it for the verified one."
)


def confirmed(problem: Problem, result: Result, ledger: Ledger, deadline: Deadline | None) -> Result:
    """The result, once it has passed. Without a deadline, no time was kept for the audit."""
    if deadline:
        with suppress(OutOfTime):
            assertions = in_time(lambda: Audit(problem, result.to_dict()).assertions(), deadline, _GRACE)
            _require_none([each for each in assertions if not each.holds])
            return result
    schedule = np.array(result.assignment)
    faults = {
        "a forbidden pair or a pin": not problem.allowed[schedule, np.arange(len(schedule))].all(),
        "a limit on jobs": not problem.is_within_limits(schedule),
        "two copies of a job together": not problem.is_distinct(schedule),
        "fairness": ledger.shortfall(result.payments),
    }
    _require_none([name for name, is_broken in faults.items() if is_broken])
    return replace(result, audited=False, notes=(*result.notes, NOT_AUDITED))


def _require_none(faults: object) -> None:
    if faults:
        raise AssertionError(f"a fault in fairspec: its own result failed the check: {faults}")
