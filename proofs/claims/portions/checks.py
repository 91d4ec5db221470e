"""The twins of `portions`, and the checks of its code at one size."""

from collections.abc import Iterator, Sequence
from typing import Any

from impl.mechanisms.payments import owed_by_portion
from impl.spec.portions import excess_by_portion, is_envy_free_by_portion, is_proportional_by_portion
from proofs.claims.checks import FIXED_PORTIONS, on_table, unequal_portions
from proofs.claims.claim import Claim, Twin
from proofs.claims.portions.proof import (
    envy_free_payments_exist,
    equal_portions,
    proportional_payments_exist,
    scaled_portions,
    the_envy_formulas,
    what_is_fair_under_any_portions,
)
from proofs.symbolic.running import Check, demand, demand_same
from proofs.symbolic.scopes import Matrix, Scope, unknowns
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.portions import CHEAPEST, FORMULAS, PROPORTIONAL, is_envy_free
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.shares import EXCESS, GIVEN, is_fair
from proofs.trusted.words.variables import A, p


def _run(costs: Matrix, assignment: Sequence[int], payments: list[Any], portions: list[Any]) -> None:
    values = {**on_table(costs), "A": assignment, "p": payments, "portion": portions, "alpha": 1}
    *_, formula = PROPORTIONAL.then.values()
    fair = is_proportional_by_portion(costs, assignment, payments, portions)
    content = is_envy_free_by_portion(costs, assignment, payments, portions)
    demand_same("proportionality is its formula", fair, unroll(formula.arguments[1], **values))
    demand_same("envy-freeness is its formula", content, unroll(FORMULAS["α-envy-freeness"], **values))
    demand("envy-freeness implies proportionality", unroll(implies(is_envy_free(p), is_fair(p)), **values))
    if excess_by_portion(costs, assignment, portions) > 0:
        demand("no payments are proportional", unroll(~is_fair(p), **values))
        demand("some job is not on a cheapest machine", unroll(~CHEAPEST, **values))
    else:
        owed = owed_by_portion(costs, assignment, portions)
        demand("what is owed is proportional", unroll(is_fair(p), **{**values, "p": owed}))


def _checks(scope: Scope) -> Iterator[Check]:
    inputs = {"costs": scope.signed_costs(), "payments": unknowns("p", scope.machines)}
    for assignment in scope.schedules():
        given = {**inputs, "assignment": assignment, "portions": unequal_portions(scope.machines)}
        yield Check("is_proportional_by_portion", scope.size, _run, given)


_UNEQUAL = {"A": (0, 1), "portion": (99, 100)}
CLAIM = Claim(
    proofs=[
        proportional_payments_exist,
        the_envy_formulas,
        envy_free_payments_exist,
        what_is_fair_under_any_portions,
        equal_portions,
        scaled_portions,
    ],
    example={"m": 2, "n": 2, "portion": (2, 2), "factor": 3, "alpha": 1},
    twins=[
        Twin(
            "a mean-efficient schedule has proportional payments under any portions",
            Statement(GIVEN, {"": implies(jobs.is_mean_efficient(A), EXCESS <= 0)}),
            _UNEQUAL,
        ),
        Twin(
            "envy-freeness is the paper's under any portions",
            Statement(GIVEN, {"": is_envy_free(p) == jobs.is_envy_free(A, p)}),
            _UNEQUAL,
        ),
        Twin(
            "proportionality implies envy-freeness",
            Statement(GIVEN, {"": implies(is_fair(p), is_envy_free(p))}),
            {"m": 3, "A": (0, 1), "portion": (1, 2, 3)},
        ),
        Twin(
            "each job on a cheapest machine is proportional without payments",
            Statement(GIVEN, {"": implies(CHEAPEST, is_fair(lambda _: 0))}),
            _UNEQUAL,
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    fixes=lambda _: FIXED_PORTIONS,
    covers="this table, at its optima",
)
