"""The twins of `envy-chain`, and the checks of its code at one size."""

from collections.abc import Iterator
from typing import Any

from impl.families import envy_chain_instance
from proofs.claims.checks import on_table
from proofs.claims.claim import Claim, Twin
from proofs.claims.envy_chain.proof import the_chain_of_envy
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, demand_conclusions
from proofs.symbolic.scopes import Scope, needs, unknowns
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.envy_chain import BOUNDS, STATEMENT, gap
from proofs.trusted.words.variables import alpha, m


def _run(machines: int, jobs: int, gap: Any, **values: Any) -> None:
    table = on_table(envy_chain_instance(machines, jobs, gap))
    demand_conclusions(STATEMENT, "no schedule is shorter than 1", *BOUNDS, **table, gap=gap, **values)


def _checks(scope: Scope) -> Iterator[Check]:
    t = Symbolic(scope.given.rows[1][0]) if scope.given else Symbolic.named("gap")
    discount, payments = Symbolic.named("alpha"), unknowns("p", scope.machines)
    inputs = {"machines": scope.machines, "jobs": scope.jobs, "gap": t, "alpha": discount, "p": payments}
    assuming = [t >= 0, scope.machines * t < scope.machines * discount - 1]
    for assignment in scope.schedules(in_any_order=True):
        yield Check("envy_chain_instance", scope.size, _run, {**inputs, "A": assignment}, assuming)


def _misfit(scope: Scope) -> str | None:
    if not scope.jobs >= scope.machines >= 2:
        return "it needs at least 2 machines, and as many jobs"
    if (given := scope.given) and given.rows != envy_chain_instance(
        scope.machines, scope.jobs, given.rows[1][0]
    ):
        return "it is about the envy-chain family"
    return needs(scope)


CLAIM = Claim(
    proofs=[the_chain_of_envy],
    example={"m": 3, "n": 3},
    twins=[
        Twin(
            "the bound holds at t = α − 1/m too",
            Statement(
                {**STATEMENT.given, "0 ≤ t < α − 1/m": (gap >= 0) & (m * gap == m * alpha - 1)}, BOUNDS
            ),
            {"alpha": 1},
        )
    ],
    checks=_checks,
    sizes=[(2, 2), (2, 3), (3, 3)],
    misfit=_misfit,
    covers="this table, at its optima",
)
