"""The twins of `counting-bound`, and the checks of its code at one size."""

from collections.abc import Iterator

from impl.checking.counting_bound.checker import count_jobs
from impl.spec.numbers import all_schedules
from impl.spec.schedules import makespan
from proofs.claims.checks import SAMPLED
from proofs.claims.claim import Claim, Twin
from proofs.claims.counting_bound.proof import counted_jobs
from proofs.symbolic.running import Check, demand
from proofs.symbolic.scopes import Matrix, Scope
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.counting_bound import CALL, STATEMENT
from proofs.trusted.words.rivals import whole
from proofs.trusted.words.variables import X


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
    proofs=[counted_jobs],
    example={"m": 2, "n": 3},
    twins=[
        Twin(
            "X is longer than the bound",
            Statement(STATEMENT.given, {"": whole.objective(X) > CALL.result.bound}),
        )
    ],
    checks=_checks,
    sizes=[(2, 3)],
    misfit=lambda _: "it is proved only for all sizes at once",
)
