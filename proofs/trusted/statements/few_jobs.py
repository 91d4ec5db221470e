"""For 2 ≤ n ≤ m, the price of proportionality is 1 + x, where x = (n − 1)/(m + n − 2).

No less. Take any gap t with 0 ≤ t < x. The last job costs 1 on the last machine and 1 + t elsewhere. Every
other job costs t on the last machine and 1 elsewhere. OPT is 1, and no proportional schedule is shorter than
1 + t.

No more. On any table, some proportional schedule is within 1 + x of any other.
"""

from typing import Any

from impl.families import few_jobs_instance
from proofs.trusted.logic.notation import Family, both, implies, reals, there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import is_an_instance_of_optimum_one, is_returned_by
from proofs.trusted.words.variables import A, B, X, m, n, p

(gap,) = reals("gap")
SIZES = (n >= 2) & (n <= m)
CALL = calling(few_jobs_instance, m, n, gap)
LONG = jobs.objective(A) >= 1 + gap
BOUND = {"no proportional schedule is shorter than 1 + t": implies(jobs.is_proportional(A, p), LONG)}
LOWER = Statement(
    given={
        "sizes": SIZES,
        "0 ≤ t < (n − 1)/(m + n − 2)": (gap >= 0) & ((m + n - 2) * gap < n - 1),
        "c is few_jobs_instance(m, n, t)": is_returned_by(CALL),
        "A is a schedule": jobs.is_schedule(A),
    },
    then={**is_an_instance_of_optimum_one(CALL), **BOUND},
)


def is_fair_within(schedule: Family, share_of_x: Any = 1) -> Term:
    return both(
        jobs.is_schedule(schedule),
        jobs.is_proportional(schedule, jobs.paper_payments(schedule)),
        (m + n - 2) * (jobs.objective(schedule) - jobs.objective(B))
        <= share_of_x * (n - 1) * jobs.objective(B),
    )


CAN_BE_REPAIRED = there_is(X, is_fair_within)
UPPER = Statement(
    given={
        "sizes": SIZES,
        "no cost is negative": jobs.is_nonnegative(),
        "B is a schedule": jobs.is_schedule(B),
    },
    then={"some proportional schedule is within 1 + (n − 1)/(m + n − 2) of B's makespan": CAN_BE_REPAIRED},
)

THEOREMS = {"no less": LOWER, "no more": UPPER}
CODE = [few_jobs_instance]
