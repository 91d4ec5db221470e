"""Within time T, machine i holds at most ⌊T / min_j c_ij⌋ chores. If that is under n in all, T is too short.

So if `count_jobs` accepts a bound, no schedule beats it, whatever is forbidden and whatever is called fair.
"""

from impl.checking.counting_bound.checker import count_jobs
from impl.spec.schedules import makespan
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.rivals import whole
from proofs.trusted.words.variables import X, m, n

CALL = calling(count_jobs, whole.costs)
STATEMENT = Statement(
    given={
        "sizes": (m >= 1) & (n >= 1),
        "X is a schedule": whole.is_schedule(X),
        "count_jobs gives a verdict": CALL.keeps_contract,
        "it accepts": CALL.result.accepted,
    },
    then={"X does not beat the bound": whole.objective(X) >= CALL.result.bound},
)

THEOREMS = {"counted jobs": STATEMENT}
CODE = [count_jobs, makespan]
