"""The twins of `envy-unbounded`, and the checks of its code at one size."""

from collections.abc import Iterator
from typing import Any

from impl.families import envy_unbounded_instance
from proofs.claims.checks import on_table
from proofs.claims.claim import Claim, Twin
from proofs.claims.envy_unbounded.proof import envy_freeness_has_no_constant_price
from proofs.symbolic.running import Check, demand_conclusions
from proofs.symbolic.scopes import Scope, needs, unknowns
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.envy_unbounded import FAIR, LONG, STATEMENT


def _run(machines: int, jobs: int, **values: Any) -> None:
    table = on_table(envy_unbounded_instance(machines, jobs))
    demand_conclusions(
        STATEMENT,
        "no schedule is shorter than 1",
        "no envy-free or cyclic-envy-free schedule is shorter than both 2^ℓ and H(n − 1)/(8ℓ)",
        **table,
        **values,
    )


def _checks(scope: Scope) -> Iterator[Check]:
    inputs = {"machines": scope.machines, "jobs": scope.jobs, "p": unknowns("p", scope.machines)}
    for assignment in scope.schedules(in_any_order=True):
        yield Check("envy_unbounded_instance", scope.size, _run, {**inputs, "A": assignment})


def _misfit(scope: Scope) -> str | None:
    if not scope.machines > scope.jobs:
        return "it needs more machines than jobs"
    if scope.given and scope.given.rows != envy_unbounded_instance(scope.machines, scope.jobs):
        return "it is about the envy-unbounded family"
    return needs(scope)


CLAIM = Claim(
    proofs=[envy_freeness_has_no_constant_price],
    example={"m": 3, "n": 2},
    twins=[
        Twin(
            "no envy-free schedule is shorter than 2^ℓ, at any size",
            Statement(STATEMENT.given, {"": implies(FAIR, LONG)}),
        )
    ],
    checks=_checks,
    sizes=[(2, 1), (3, 2), (4, 2), (4, 3)],
    misfit=_misfit,
    covers="this table, at its optima",
)
