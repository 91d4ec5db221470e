"""Weights y ≥ 0, not all zero, and μ ≥ 0 bound the makespan of every mean-efficient schedule from below:

    makespan ≥ (Σ_j min_i (y_i + μ)·c_ij − μ·Σ_i c_i([n])/m) / Σ_i y_i.

With μ = 0 they bound every schedule, and so the EF1 and EFX ones. `check_weights` tightens this with
forbidden pairs, a target and the costs' grid. If it accepts a bound, no fair schedule beats it. Goods are
negative costs.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import gcd
from typing import Any

from impl.checking.dual_bound.checker import Duals, check_weights
from impl.checking.rivals import Fairness
from impl.spec.efficiency import is_mean_efficient
from impl.spec.numbers import all_schedules
from impl.spec.schedules import makespan
from proofs.claim import SAMPLED, STATEMENT_ALONE, Claim, Matrix, Scope, Twin, on_table, unknowns
from proofs.hints.checking.dual_bound.checker import (
    BOUNDS,
    grid,
    least,
    lies_on_grid,
    mean,
    mu,
    steps,
    target,
    weak_duality,
    weight,
    y,
)
from proofs.hints.checking.rivals import ALLOWED, FAIRNESS, denominator, rival, units, whole
from proofs.lemmas.choices import at_most_max
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, demand
from proofs.symbolic.unrolling import unroll
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.logic.notation import every, family, implies, integers, larger, min_of, sum_of, within
from proofs.trusted.logic.terms import BOOL, Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.variables import X, c, j, m, n

(count,), goods, has_target = integers("count"), family("goods", BOOL, 0)(), family("has_target", BOOL, 0)()
DUALS: Any = Duals._make([sequence(count, weight), mean])
CALL = calling(
    check_weights, whole.costs, ALLOWED, FAIRNESS, DUALS, grid, goods, has_target, target, promises=(BOUNDS,)
)
STATEMENT = Statement(
    given={
        "sizes": SIZES & (count >= 0) & (denominator > 0),
        **rival(whole),
        "check_weights gives a verdict": CALL.keeps_contract,
        "it accepts": CALL.result.accepted,
    },
    then={"X does not beat the bound": whole.objective(X) >= CALL.result.bound},
)


@proves(STATEMENT)
def accepted_weights(proof: Proof) -> Any:
    # Shown apart from the call, whose products would distract a solver from finding each job's machine.
    is_allowed = Proof(proof.name, {label: STATEMENT.given[label] for label in ("sizes", *rival(whole))})
    return proof.labels(), is_allowed.conclude("the call is allowed", CALL.requires, is_allowed.labels())


def _price(i: Term, j: Term) -> Term:
    return (y(i) + mu) * c(i, j)


def _cheapest_price(j: Term) -> Term:
    return min_of(m, lambda i: _price(i, j))


MAKESPAN, MEAN = jobs.objective(X), jobs.grand_total() / m
BOUND = (sum_of(n, _cheapest_price) - mu * MEAN) / sum_of(m, y)
_APPLIES = jobs.is_mean_efficient(X) | (mu == 0)
WEIGHTS = {
    "sizes": SIZES,
    "X is a schedule": jobs.is_schedule(X),
    "y is not negative": every(m, lambda i: y(i) >= 0),
    "y is not all zero, and μ is not negative": (sum_of(m, y) > 0) & (mu >= 0),
}
FORMULA = Statement(
    {**WEIGHTS, "X is mean-efficient, or μ is zero": _APPLIES},
    {"the makespan is at least the bound": MAKESPAN >= BOUND},
)


@proves(FORMULA)
def the_bound(proof: Proof) -> Any:
    """The formula itself, for real costs and weights."""
    paid = proof.show(
        "a job's price",
        implies(within(j, n), _cheapest_price(j) <= y(X(j)) * c(X(j), j) + mu * c(X(j), j)),
        [at_most_max(n=m, k=X(j), f=lambda i: -_price(i, j)), proof["X is a schedule"].at(j)],
    )
    summed = weak_duality(e=c, least=_cheapest_price)
    scaled = proof.show("times m·Σy", summed.formula.arguments[1], summed, paid.for_all(j), WEIGHTS)
    return proof.show("times Σy", sum_of(n, _cheapest_price) - mu * MEAN <= sum_of(m, y) * MAKESPAN, scaled)


# For weights that sum to 1. With `least` unknown in place of the minima, the question is a linear program.
_AT_UNIT_WEIGHT = implies(
    _APPLIES & every(m, n, lambda i, j: least(j) <= _price(i, j)), sum_of(n, least) - mu * MEAN <= MAKESPAN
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
    theorems=[accepted_weights, the_bound],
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
    code=[check_weights],
    fixes=lambda _: "two weightings",
    covers="this table",
)
