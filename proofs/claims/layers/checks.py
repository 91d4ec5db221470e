"""The twins of `layers`, and the checks of its code at one size."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from impl.families import layer_of, layers_instance
from impl.spec.numbers import every
from impl.spec.schedules import makespan
from proofs.claims.checks import on_table
from proofs.claims.claim import Claim, Twin
from proofs.claims.layers.proof import suitable_layers_are_hard, suitable_layers_exist
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, demand
from proofs.symbolic.scopes import Scope
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.notation import both, implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.layers import FAIR_IS_LONG, HARD, SUITS, TARGET
from proofs.trusted.words.definitions import jobs


def _run(machines: int, growth: int, epsilon: Any, K: Any) -> None:
    """So few layers never suit, which leaves that OPT is 1."""
    table = layers_instance(machines, growth, epsilon, K)
    values = {**on_table(table), "growth": growth, "epsilon": epsilon, "K": K}
    demand("the diagonal takes 1", makespan(table, range(machines)) == 1)
    demand("no cost is negative", unroll(jobs.is_nonnegative(), **values))
    demand("job 0 costs at least 1", every(row[0] >= 1 for row in table))
    for depth in range(layer_of(machines, growth)):
        demand("the layers do not suit", unroll(~(TARGET & both(*SUITS.values())), **values, depth=depth))


def _checks(scope: Scope) -> Iterator[Check]:
    cheap, dear = Symbolic.named("epsilon"), Symbolic.named("K")
    # A larger growth gives the same table.
    for growth in range(2, scope.machines + 2):
        inputs = {"machines": scope.machines, "growth": growth, "epsilon": cheap, "K": dear}
        yield Check("layers_instance", scope.size, _run, inputs, [cheap > 0, cheap <= 1, dear > 1])


def _misfit(scope: Scope) -> str | None:
    if scope.given:
        return "it is about far larger tables"
    return None if scope.machines == scope.jobs else "it needs as many jobs as machines"


def _without(condition: str) -> Statement:
    others = (formula for label, formula in SUITS.items() if label != condition)
    return Statement(HARD.given, {"": implies(both(*others), FAIR_IS_LONG)})


CLAIM = Claim(
    proofs=[suitable_layers_are_hard, suitable_layers_exist],
    example={"m": 2, "n": 2, "growth": 3, "depth": 0},
    twins=[
        Twin("one layer is enough", _without("they are many")),
        Twin(
            "it is enough that the layers double",
            _without("they grow fast"),
            {
                "m": 15,
                "n": 15,
                "growth": 2,
                "depth": 3,
                "A": [0] * 15,
                "alpha": Fraction(9, 10),
                "K": Fraction(11, 10),
            },
        ),
    ],
    checks=_checks,
    sizes=[(3, 3), (4, 4)],
    misfit=_misfit,
)
