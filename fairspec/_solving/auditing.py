"""The check that `solve` makes of its own result, and whether there is time to make it as `check` does."""

from functools import partial

from fairspec._checking.audit import Audit
from fairspec._solving.result import Result
from impl.mechanisms.catalogue import Mechanism
from impl.payment_schemes import needs_jobs
from impl.problem import Problem
from impl.scheduling.fast_bounds import fast_bound
from impl.scheduling.outcome import Limits

# A fixed estimate, so that the same table and limit always get the same treatment.
_SECONDS_PER_CELL = 5e-7
_SHARE_OF_THE_LIMIT = 0.25
_CELLS_ALWAYS_AUDITED = 100_000

NOT_AUDITED = (
    "The table is too large for the verified check within the time limit, so faster code, which is only "
    "tested, checked this result. Run fairspec check on it for the verified one."
)


def audit_seconds(problem: Problem, limits: Limits) -> float | None:
    """The time to keep for the verified check, or None if the limit has no room for it."""
    cells = problem.shape[0] * problem.shape[1]
    seconds = _SECONDS_PER_CELL * cells
    has_room = limits.work is not None or seconds <= _SHARE_OF_THE_LIMIT * limits.seconds
    return seconds if has_room or cells <= _CELLS_ALWAYS_AUDITED else None


def require_confirmed(problem: Problem, result: Result, mechanism: Mechanism | None) -> None:
    quick = partial(problem.ledger, with_jobs=needs_jobs(result.scheme, mechanism))
    document = result.to_dict()
    audit = Audit(problem, document) if result.audited else Audit(problem, document, quick, fast_bound)
    if faults := [each for each in audit.assertions() if not each.holds]:
        raise AssertionError(f"a fault in fairspec: its own result failed the check: {faults}")
