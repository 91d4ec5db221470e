"""The twins of `lower-bound`, and the checks of its code at one size."""

from collections.abc import Iterator
from typing import Any

from impl.families import lower_bound_instance
from proofs.claims.checks import on_table
from proofs.claims.claim import Claim, Twin
from proofs.claims.lower_bound.proof import theorem_2
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, call, demand_conclusions
from proofs.symbolic.scopes import Matrix, Scope, needs
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.lower_bound import HALF, LIMIT, STATEMENT
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, epsilon


def _run(epsilon: Any, machines: int, jobs: int, assignment: tuple[int, ...]) -> None:
    values = {**on_table(lower_bound_instance(machines, jobs, epsilon)), "epsilon": epsilon, "A": assignment}
    demand_conclusions(
        STATEMENT, "no schedule is shorter than 1", "no schedule within 3/2 − ε is mean-efficient", **values
    )


def _epsilon_of(rows: Matrix) -> Any:
    return 3 - 2 * rows[0][1]


def _checks(scope: Scope) -> Iterator[Check]:
    small = Symbolic(_epsilon_of(scope.given.rows)) if scope.given else Symbolic.named("epsilon")
    for assignment in scope.schedules(in_any_order=True):
        yield Check(
            "lower_bound_instance",
            scope.size,
            _run,
            {"epsilon": small, "machines": scope.machines, "jobs": scope.jobs, "assignment": assignment},
            [small > 0, small <= HALF],
            lambda epsilon, machines, jobs, **_: call(
                "generate", "lower-bound", machines, jobs, epsilon=epsilon
            ),
        )


def _misfit(scope: Scope) -> str | None:
    if not scope.jobs >= scope.machines >= 2:
        return "it needs at least 2 machines, and as many jobs"
    if given := scope.given:
        small = _epsilon_of(given.rows)
        if not 0 < small <= HALF or given.rows != lower_bound_instance(scope.machines, scope.jobs, small):
            return "it is about the instance of Theorem 2"
    return needs(scope)


CLAIM = Claim(
    proofs=[theorem_2],
    example={"m": 2, "n": 3},
    twins=[
        Twin(
            "no schedule within 3/2 − ε/2 is mean-efficient",
            Statement(
                STATEMENT.given,
                {"": implies(jobs.objective(A) <= LIMIT + HALF * epsilon, ~jobs.is_mean_efficient(A))},
            ),
        )
    ],
    checks=_checks,
    sizes=[(2, 2), (2, 3), (3, 3), (3, 4), (4, 4)],
    misfit=_misfit,
    covers="this table",
)
