"""The twins of `dual-bound`, and the checks of its code at one size."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import gcd
from typing import Any

from impl.checking.dual_bound.checker import Duals, check_weights
from impl.spec.efficiency import is_mean_efficient
from impl.spec.numbers import all_schedules
from impl.spec.rivals import Fairness
from impl.spec.schedules import makespan
from proofs.claims.checks import SAMPLED, STATEMENT_ALONE, on_table
from proofs.claims.claim import Claim, Twin
from proofs.claims.dual_bound.proof import accepted_weights, the_bound
from proofs.lemmas.duality import least
from proofs.lemmas.grids import lies_on_grid
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, demand
from proofs.symbolic.scopes import Matrix, Scope, unknowns
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.notation import every, implies, integers, larger, sum_of
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.dual_bound import (
    APPLIES,
    BOUND,
    FORMULA,
    MAKESPAN,
    MEAN,
    WEIGHTS,
    mu,
    price_of,
    target,
)
from proofs.trusted.words.definitions import SIZES
from proofs.trusted.words.rivals import grid, units, whole
from proofs.trusted.words.variables import X, m, n

(steps,) = integers("steps")
# For weights that sum to 1. With `least` unknown in place of the minima, the question is a linear program.
_AT_UNIT_WEIGHT = implies(
    APPLIES & every(m, n, lambda i, j: least(j) <= price_of(i, j)), sum_of(n, least) - mu * MEAN <= MAKESPAN
)
_SAMPLES = [[[100]], [[6, 2], [4, 4]], [[20, 29], [10, 20]], [[20, 29, 29], [10, 20, 29], [10, 10, 20]]]


def _run_checker(costs: Matrix, proportional: bool) -> None:
    m, n, step = len(costs), len(costs[0]), gcd(*(cost for row in costs for cost in row))
    fair = (each for each in all_schedules(m, n) if not proportional or is_mean_efficient(costs, each))
    best, fairness = min(makespan(costs, each) for each in fair), Fairness(proportional, False, False, 1, 1)
    weightings = [(1, 0, 0), (1, 1, 1), (2, 30, 7), (3, -1, 1)]
    for own, shared, aim in product(
        weightings, (-1, 0, 1, 50), (None, best - 1, best, best + step, best // 2)
    ):
        duals, goods = Duals(own[:m], shared), costs[0][0] < 0
        verdict = check_weights(
            costs, [[True] * n] * m, fairness, duals, step, goods, aim is not None, aim or 0
        )
        demand(
            f"{duals} certify at most {best}, with the target {aim}",
            not verdict.accepted or verdict.bound <= best,
        )


def _run_statement(costs: Matrix, assignment: Sequence[int], weights: list[Any], mean: Any) -> None:
    values = {**on_table(costs), "X": assignment, "y": weights, "mu": mean}
    demand("the makespan is at least the bound", unroll(_AT_UNIT_WEIGHT, **values))


def _checks(scope: Scope) -> Iterator[Check]:
    costs, machines = scope.signed_costs(), scope.machines
    rising = [Fraction(2 * at + 2, machines * (machines + 1)) for at in range(machines)]
    weightings: list[tuple[list[Any], Any]] = [
        ([Fraction(1, machines)] * machines, 0),
        (rising, Fraction(1, 2)),
    ]
    if scope.given:
        # With the costs known, the bound is linear in unknown weights.
        weightings = [(unknowns("y", machines), Symbolic.named("mu"))]
    for weights, shared in weightings:
        assuming = [*(weight >= 0 for weight in weights), shared >= 0, sum(weights) == 1]
        for assignment in scope.schedules():
            inputs = {"costs": costs, "assignment": assignment, "weights": weights, "mean": shared}
            yield Check(STATEMENT_ALONE, scope.size, _run_statement, inputs, assuming)
    if scope.size == "2×2" and not scope.given:
        # The checker works on integers, so it is tried on samples and not on unknowns.
        for sample, sign, proportional in product(_SAMPLES, (1, -1), (True, False)):
            inputs = {
                "costs": [[sign * cost for cost in row] for row in sample],
                "proportional": proportional,
            }
            yield Check(f"check_weights{SAMPLED}", f"{len(sample)}×{len(sample[0])}", _run_checker, inputs)


CLAIM = Claim(
    proofs=[accepted_weights, the_bound],
    # Z3 finds a model only by luck if it must also choose the weights, the table and its grid.
    example={
        "m": 2,
        "n": 2,
        "y": (1, 2),
        "mu": 1,
        "count": 2,
        "weight": (1, 2),
        "mean": 0,
        "numerator": 1,
        "denominator": 1,
        "units": ((1, 2), (2, 1)),
        "grid": 1,
    },
    twins=[
        Twin("the makespan is above the bound", Statement(FORMULA.given, {"": MAKESPAN > BOUND})),
        Twin("μ may be positive for any schedule", Statement(WEIGHTS, FORMULA.then), {"mu": 10}),
        Twin(
            "for goods the bound may be rounded up past any target",
            Statement(
                {"sizes": SIZES, "the costs lie on a grid": lies_on_grid(units)},
                {
                    "": implies(
                        (larger(whole.objective(X), target) > grid * (steps - 1)) & (target < grid * steps),
                        grid * steps <= whole.objective(X),
                    )
                },
            ),
            {"grid": 2, "units": ((-2, -2), (-2, -2))},
        ),
    ],
    checks=_checks,
    sizes=[(2, 2)],
    fixes=lambda _: "two weightings",
    covers="this table",
)
