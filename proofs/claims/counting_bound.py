"""Within time T, machine i holds at most ⌊T / min_j c_ij⌋ chores. If that is under n in all, T is too short.

So if `count_jobs` accepts a bound, no schedule beats it, whatever is forbidden and whatever is called fair.
"""

from collections.abc import Iterator
from typing import Any

from impl.checking.counting_bound.checker import count_jobs
from impl.spec.numbers import all_schedules
from impl.spec.schedules import makespan
from proofs.claim import SAMPLED, Claim, Matrix, Scope, Twin
from proofs.hints.checking.counting_bound.checker import BOUNDS, time, too_many_jobs
from proofs.hints.checking.rivals import whole
from proofs.symbolic.running import Check, demand
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.variables import X, m, n

CALL = calling(count_jobs, whole.costs, promises=(BOUNDS,))
STATEMENT = Statement(
    given={
        "sizes": (m >= 1) & (n >= 1),
        "X is a schedule": whole.is_schedule(X),
        "count_jobs gives a verdict": CALL.keeps_contract,
        "it accepts": CALL.result.accepted,
    },
    then={"X does not beat the bound": whole.objective(X) >= CALL.result.bound},
)


@proves(STATEMENT)
def counted_jobs(proof: Proof) -> Any:
    return proof.labels()


def _run(costs: Matrix) -> None:
    best = min(makespan(costs, each) for each in all_schedules(len(costs), len(costs[0])))
    verdict = count_jobs(costs)
    demand(f"the bound is at most {best}", not verdict.accepted or verdict.bound <= best)


def _checks(scope: Scope) -> Iterator[Check]:
    for rows in (
        [[2, 2, 2], [3, 3, 3]],
        [[1, 5, 5], [9, 2, 2]],
        [[0, 1, 1], [1, 0, 0]],
        [[-1, -1, 2], [1, 1, -1]],
    ):
        yield Check(f"count_jobs{SAMPLED}", scope.size, _run, {"costs": rows})


CLAIM = Claim(
    theorems=[counted_jobs],
    example={"m": 2, "n": 3},
    twins=[
        Twin(
            "a time without room is too short by 2",
            Statement(too_many_jobs.statement.given, {"": whole.objective(X) >= time + 2}),
            {"cheapest": (2, 3), "time": 3},
        )
    ],
    checks=_checks,
    sizes=[(2, 3)],
    code=[count_jobs],
    misfit=lambda _: "it is proved only for all sizes at once",
)
