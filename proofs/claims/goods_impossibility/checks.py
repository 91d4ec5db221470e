"""The twins of `goods-impossibility`, and the checks of its code at one size."""

from collections.abc import Iterator
from typing import Any

from impl.families import goods_impossibility_instance
from proofs.claims.checks import on_table
from proofs.claims.claim import Claim, Twin
from proofs.claims.goods_impossibility.proof import theorem_4
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, call, demand_conclusions
from proofs.symbolic.scopes import Scope, needs
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.goods_impossibility import STATEMENT
from proofs.trusted.words.definitions import as_chores, jobs
from proofs.trusted.words.variables import A


def _run(machines: int, jobs: int, assignment: tuple[int, ...], unit: Any) -> None:
    # A symbolic 1 leaves the comparisons to Z3.
    table = [[unit * value for value in row] for row in goods_impossibility_instance(machines, jobs)]
    values = {**on_table(table), "A": assignment}
    demand_conclusions(
        STATEMENT, "no allocation has welfare above 1", "a mean-efficient allocation has welfare 0", **values
    )


def _checks(scope: Scope) -> Iterator[Check]:
    for assignment in scope.schedules(in_any_order=True):
        yield Check(
            "goods_impossibility_instance",
            scope.size,
            _run,
            {
                "machines": scope.machines,
                "jobs": scope.jobs,
                "assignment": assignment,
                "unit": Symbolic(1),
            },
            replay=lambda machines, jobs, **_: call("generate", "goods-impossibility", machines, jobs),
        )


def _misfit(scope: Scope) -> str | None:
    if not scope.jobs >= scope.machines >= 2:
        return "it needs at least 2 agents, and as many goods"
    if scope.given and scope.given.rows != goods_impossibility_instance(scope.machines, scope.jobs):
        return "it is about the instance of Theorem 4"
    return needs(scope, goods=True)


CLAIM = Claim(
    proofs=[theorem_4],
    example={"m": 2, "n": 3},
    twins=[
        Twin(
            "no allocation is mean-efficient",
            Statement(STATEMENT.given, {"": ~as_chores.is_mean_efficient(A)}),
        ),
        Twin("every allocation has welfare 0", Statement(STATEMENT.given, {"": jobs.welfare(A) == 0})),
    ],
    checks=_checks,
    sizes=[(2, 2), (2, 3), (3, 3), (3, 4)],
    misfit=_misfit,
    covers="this table",
)
