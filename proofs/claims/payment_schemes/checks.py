"""The twins of `payment-schemes`, and the checks of its code at one size."""

from collections.abc import Iterator, Sequence
from functools import partial
from random import Random
from typing import Any

from impl.mechanisms.payments import balanced, least_subsidy, least_transfers
from impl.model.notions import NOTIONS
from impl.spec import envy
from impl.spec.portions import is_proportional_by_portion, paced_costs, paced_payments, paces_of
from impl.spec.schedules import as_costs
from proofs.claims.checks import FIXED_PORTIONS, SAMPLED, on_table, unequal_portions
from proofs.claims.claim import Claim, Twin
from proofs.claims.mean_efficiency.checks import only_fair_optimum
from proofs.claims.payment_schemes.proof import a_shift_by_portion, the_least_subsidy, the_least_transfers
from proofs.symbolic.running import Check, call, demand, demand_conclusions, demand_same
from proofs.symbolic.scopes import Matrix, Scope, unknowns
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.notation import every, implies, larger, when
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.payment_schemes import (
    LEAST_SUBSIDY,
    LEAST_TRANSFERS,
    PAYABLE,
    TRANSFERS,
    are_transfers,
    shift,
)
from proofs.trusted.statements.portions import OWED
from proofs.trusted.words.shares import EXCESS, GIVEN, is_fair
from proofs.trusted.words.variables import m, p, q


def _run_subsidy(costs: Matrix, assignment: Sequence[int], other: list[Any], portions: list[int]) -> None:
    values = {**on_table(costs), "A": assignment, "q": other, "portion": portions}
    if unroll(EXCESS <= 0, **values):
        demand_conclusions(LEAST_SUBSIDY, **values, subsidy=least_subsidy(costs, assignment, portions))


def _run_transfers(costs: Matrix, assignment: Sequence[int], other: list[Any], portions: list[int]) -> None:
    values = {**on_table(costs), "A": assignment, "q": other, "portion": portions}
    if unroll(EXCESS <= 0, **values):
        demand_conclusions(LEAST_TRANSFERS, **values, p=least_transfers(costs, assignment, portions))


def _run_balanced(costs: Matrix, assignment: Sequence[int], payments: list[Any], goods: bool) -> None:
    portions = unequal_portions(len(costs))
    moved, paces = balanced(payments, portions), paces_of(portions)
    demand("the payments sum to zero", sum(moved) == 0)
    demand_same(
        "the verdict on proportionality is kept",
        *(is_proportional_by_portion(costs, assignment, each, portions) for each in (payments, moved)),
    )
    for name, notion in NOTIONS.items():
        if notion.arcs:
            arcs = notion.arcs(paced_costs(costs, assignment, paces), assignment, 1, goods)
            demand_same(
                f"the verdict on {name} is kept",
                *(envy.removes_envy(arcs, paced_payments(each, paces)) for each in (payments, moved)),
            )


def _samples(scope: Scope) -> Iterator[tuple[Matrix, tuple[int, ...]]]:
    """Known costs, since `least_transfers` divides by a sum of them."""
    chance, goods = Random(0), bool(scope.given and scope.given.goods)
    for assignment in scope.schedules():
        if scope.given:
            yield as_costs(scope.given.rows) if goods else scope.given.rows, assignment
            continue
        # A machine's own jobs are cheap, so that most samples have proportional payments.
        rows = range(scope.machines)
        yield [[chance.randint(0, 4 if at == i else 9) for at in assignment] for i in rows], assignment


def _checks(scope: Scope) -> Iterator[Check]:
    costs, payments = scope.signed_costs(), unknowns("q", scope.machines)
    unequal, goods = unequal_portions(scope.machines), bool(scope.given and scope.given.goods)
    for assignment in scope.schedules():
        inputs: dict[str, Any] = {"costs": costs, "assignment": assignment, "other": payments}
        yield Check(
            "least_subsidy",
            scope.size,
            _run_subsidy,
            {**inputs, "portions": [1] * scope.machines},
            replay=lambda costs, **_: call("solve", costs, payments="subsidy"),
            preferring=partial(only_fair_optimum, costs, assignment),
        )
        yield Check("least_subsidy", scope.size, _run_subsidy, {**inputs, "portions": unequal})
        inputs = {"costs": costs, "assignment": assignment, "payments": payments, "goods": goods}
        yield Check("balanced", scope.size, _run_balanced, inputs)
    for sample, assignment in _samples(scope):
        inputs = {"costs": sample, "assignment": assignment, "other": payments, "portions": unequal}
        yield Check(f"least_transfers{'' if scope.given else SAMPLED}", scope.size, _run_transfers, inputs)


CLAIM = Claim(
    proofs=[the_least_subsidy, the_least_transfers, a_shift_by_portion],
    example={
        "m": 3,
        "n": 2,
        "portion": (1, 2, 3),
        "c": ((2, 2), (4, 4), (6, 6)),
        "A": (0, 0),
        "subsidy": (4, 0, 0),
    },
    twins=[
        Twin(
            "it is enough to drop the negative ones of what is owed",
            Statement(PAYABLE, {"": is_fair(lambda i: larger(0, OWED(i)))}),
        ),
        Twin(
            "doubling the payments keeps proportionality",
            Statement(GIVEN, {"": implies(is_fair(p), is_fair(lambda i: 2 * p(i)))}),
        ),
        Twin(
            "adding one amount to every payment keeps proportionality",
            Statement(GIVEN, {"": implies(is_fair(p), is_fair(lambda i: p(i) + shift))}),
        ),
        Twin(
            "nobody pays less under other transfers",
            Statement(
                PAYABLE,
                {
                    "": implies(
                        are_transfers(q), every(m, lambda i: when(q(i) > 0, 0, q(i)) <= TRANSFERS.result(i))
                    )
                },
            ),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3), (4, 1)],
    fixes=lambda _: FIXED_PORTIONS,
    covers="this table, at its optima",
)
