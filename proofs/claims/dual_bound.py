"""Weights y ≥ 0, not all zero, and μ ≥ 0 bound the makespan of every mean-efficient schedule from below:

    makespan ≥ (Σ_j min_i (y_i + μ)·c_ij − μ·Σ_i c_i([n])/m) / Σ_i y_i.

With μ = 0 they bound every schedule. Costs may have any sign, so goods are covered as negative costs.
The other statements are the tightenings in `impl.bounds.weights`. In them `least(j)` is any
number at or below the prices that count for job j, of which their minimum is the best.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import ceil, gcd
from typing import Any

import numpy as np

from impl.bounds.weights import Weights, certified_bound, flaw, scaled_dual_bound
from impl.instance import Instance
from impl.problem import Problem
from impl.spec.numbers import all_schedules
from proofs.claim import SAMPLED, STATEMENT_ALONE, Claim, Matrix, Scope, Twin, on_table, unknowns
from proofs.claims import mean_efficiency
from proofs.execution.running import Check, DepartureError, demand
from proofs.execution.symbolic import Symbolic
from proofs.execution.unrolling import unroll
from proofs.logic.terms import BOOL, INT, REAL, Term
from proofs.theory.definitions import SIZES, CostTerms, jobs
from proofs.theory.lemmas.choices import at_most_max
from proofs.theory.lemmas.schedules import (
    load_covers_two_jobs,
    load_within_objective,
    objective_is_a_load,
    total_by_jobs,
)
from proofs.theory.notation import (
    Family,
    every,
    family,
    implies,
    integers,
    larger,
    min_of,
    reals,
    some,
    sum_of,
    when,
    within,
)
from proofs.theory.tactics import Proof, Statement, proves, witness
from proofs.theory.variables import A, c, i, j, m, n, p

mu, target, grid, bound, ceiling = reals("mu target grid bound ceiling")
(steps,) = integers("steps")
y, least, e = family("y", REAL), family("least", REAL), family("e", REAL, 2)
allowed, units = family("allowed", BOOL, 2), family("units", INT, 2)
MAKESPAN, MEAN = jobs.objective(A), jobs.grand_total() / m


def price(i: Term, j: Term) -> Term:
    return (y(i) + mu) * c(i, j)


def cheapest_price(j: Term) -> Term:
    return min_of(m, lambda i: price(i, j))


def bound_from(least: Family) -> Term:
    return (sum_of(n, least) - mu * MEAN) / sum_of(m, y)


BOUND = bound_from(cheapest_price)
WEIGHTS = {
    "sizes": SIZES,
    "A is a schedule": jobs.is_schedule(A),
    "y is not negative": every(m, lambda i: y(i) >= 0),
    "y is not all zero, and μ is not negative": (sum_of(m, y) > 0) & (mu >= 0),
    "A is mean-efficient, or μ is zero": jobs.is_mean_efficient(A) | (mu == 0),
}
AVOIDS = {"A uses allowed pairs only": every(n, lambda j: allowed(A(j), j))}


def counts(counted: Family, priced: Family) -> dict[str, Term]:
    return {"least": every(m, n, lambda i, j: implies(counted(i, j), least(j) <= priced(i, j)))}


PLAIN = Statement(WEIGHTS, {"the makespan is at least the bound": MAKESPAN >= BOUND})
FORBIDDEN_PAIRS = Statement(
    {**WEIGHTS, **AVOIDS, **counts(allowed, price)},
    {"only allowed pairs count": bound_from(least) <= MAKESPAN},
)
DEAR_PAIRS = Statement(
    {
        **WEIGHTS,
        **AVOIDS,
        "no cost is negative": jobs.is_nonnegative(),
        **counts(lambda i, j: allowed(i, j) & (c(i, j) < target), price),
    },
    {
        "the makespan reaches the target, or the bound without the dear pairs": (
            (target <= MAKESPAN) | (bound_from(least) <= MAKESPAN)
        ),
        "it reaches the target if some job has only dear pairs": implies(
            some(n, lambda j: every(m, lambda i: implies(allowed(i, j), c(i, j) >= target))),
            target <= MAKESPAN,
        ),
    },
)
CAPPED_GOODS = Statement(
    {
        **WEIGHTS,
        **AVOIDS,
        "the costs and the target are negated values": every(m, n, lambda i, j: c(i, j) <= 0) & (target <= 0),
        **counts(allowed, lambda i, j: y(i) * larger(c(i, j), target) + mu * c(i, j)),
    },
    {"the makespan or the target reaches the bound": larger(MAKESPAN, target) >= bound_from(least)},
)
ENVY_FREE = Statement(
    {"sizes": SIZES, "A is a schedule": jobs.is_schedule(A), "(A, p) is envy-free": jobs.is_envy_free(A, p)},
    {"A is mean-efficient, so μ may be positive for envy-freeness too": jobs.is_mean_efficient(A)},
)
ROUNDING = Statement(
    {
        "sizes": SIZES,
        "the costs lie on a grid": (grid > 0) & every(m, n, lambda i, j: c(i, j) == grid * units(i, j)),
        "so many steps are the bound, rounded up": grid * (steps - 1) < bound,
    },
    {
        "a bound on the makespan may be rounded up": implies(bound <= MAKESPAN, grid * steps <= MAKESPAN),
        "for goods too, if the target is on the grid and below the rounded bound": implies(
            (larger(MAKESPAN, target) >= bound) & (target <= grid * (steps - 1)), grid * steps <= MAKESPAN
        ),
    },
)


@proves(
    Statement(
        {
            **WEIGHTS,
            "loads": every(m, lambda i: CostTerms(e, m, n).load(A, i) <= ceiling),
            "least": every(n, lambda j: least(j) <= y(A(j)) * e(A(j), j) + mu * c(A(j), j)),
        },
        {"conclusion": ceiling >= bound_from(least)},
    )
)
def weak_duality(proof: Proof) -> Any:
    """Sum y_i times each machine's load under e, and μ times mean efficiency."""

    def weighted(i: Term, j: Term) -> Term:
        return y(i) * e(i, j)

    one = proof.up_to(
        "a weighted load",
        n,
        lambda t: CostTerms(weighted, m, t).load(A, i) == y(i) * CostTerms(e, m, t).load(A, i),
    )
    loads = proof.up_to(
        "all weighted loads",
        m,
        lambda t: CostTerms(weighted, t, n).total(A) <= ceiling * sum_of(t, y),
        each=lambda a: [one(i=a), proof["loads"].at(a), proof["y is not negative"].at(a)],
    )
    prices = proof.up_to(
        "job by job",
        n,
        lambda t: (
            sum_of(t, least) <= sum_of(t, lambda j: weighted(A(j), j)) + mu * sum_of(t, lambda j: c(A(j), j))
        ),
        each=proof["least"].at,
    )
    totals = total_by_jobs(), total_by_jobs(c=weighted), "A is a schedule"
    summed = proof.show(
        "the sum", sum_of(n, least) <= ceiling * sum_of(m, y) + mu * jobs.total(A), loads, prices, totals
    )
    efficient = proof.show("mean efficiency", (mu == 0) | (jobs.total(A) <= MEAN))
    return summed, proof.show("the mean's row", mu * jobs.total(A) <= mu * MEAN, efficient)


@proves(FORBIDDEN_PAIRS)
def forbidden_pairs(proof: Proof) -> Any:
    assigned = (
        proof["A is a schedule"].at(j),
        proof["A uses allowed pairs only"].at(j),
        proof["least"].at(A(j), j),
    )
    paid = proof.show(
        "a job's price", implies(within(j, n), least(j) <= y(A(j)) * c(A(j), j) + mu * c(A(j), j)), assigned
    )
    return (
        weak_duality(e=c, ceiling=MAKESPAN),
        paid.for_all(j),
        load_within_objective(jobs, A, i).for_all(i),
        WEIGHTS,
    )


@proves(PLAIN)
def the_bound(proof: Proof) -> Any:
    cheapest = at_most_max(n=m, f=lambda i: -price(i, j), k=i).for_all(i, j)
    return (
        forbidden_pairs(allowed=lambda i, j: True, least=cheapest_price),
        cheapest,
        WEIGHTS,
    )


@proves(DEAR_PAIRS)
def dear_pairs(proof: Proof) -> Any:
    used = proof.show(
        "a pair in use costs at most the makespan",
        implies(within(j, n), within(A(j), m) & allowed(A(j), j) & (c(A(j), j) <= MAKESPAN)),
        [
            load_covers_two_jobs(i=A(j), k=j),
            load_within_objective(jobs, A, A(j)),
            "A is a schedule",
            "no cost is negative",
            AVOIDS,
        ],
    )
    return (
        forbidden_pairs(allowed=lambda i, j: allowed(i, j) & (c(i, j) < target)),
        used.for_all(j),
        WEIGHTS,
        "least",
    )


@proves(CAPPED_GOODS)
def capped_goods(proof: Proof) -> Any:
    def capped(i: Term, j: Term) -> Term:
        return larger(c(i, j), target)

    def stays_below(t: Term) -> Term:
        load = CostTerms(capped, m, t).load(A, i)
        return implies(within(i, m), (load <= 0) & (load <= larger(CostTerms(c, m, t).load(A, i), target)))

    load = proof.up_to("a capped load", n, stays_below, "the costs and the target are negated values")
    below = proof.show(
        "is within the makespan or the target",
        implies(within(i, m), CostTerms(capped, m, n).load(A, i) <= larger(MAKESPAN, target)),
        [load, load_within_objective(jobs, A, i)],
    )
    assigned = (
        proof["A is a schedule"].at(j),
        proof["A uses allowed pairs only"].at(j),
        proof["least"].at(A(j), j),
    )
    paid = proof.show(
        "a job's price",
        implies(within(j, n), least(j) <= y(A(j)) * capped(A(j), j) + mu * c(A(j), j)),
        assigned,
    )
    return (
        weak_duality(e=capped, ceiling=larger(MAKESPAN, target)),
        below.for_all(i),
        paid.for_all(j),
        WEIGHTS,
    )


@proves(ENVY_FREE)
def envy_free_is_mean_efficient(proof: Proof) -> Any:
    def beats_the_first(t: Term) -> Term:
        others = sum_of(t, lambda k: jobs.cost(A, i, k) - p(k))
        return implies(within(i, m), t * (jobs.load(A, i) - p(i)) <= others)

    summed = proof.up_to(
        "sum over the others", m, beats_the_first, each=lambda k: proof["(A, p) is envy-free"].at(i, k)
    )
    return (
        proof.show("proportional", jobs.is_proportional(A, p), summed.for_all(i)),
        witness(mean_efficiency.is_proportionable(jobs, A), p),
        [mean_efficiency.theorem_6(), "A is a schedule"],
    )


@proves(ROUNDING)
def rounding(proof: Proof) -> Any:
    def whole(i: Term, size: Any = n) -> Term:
        return sum_of(size, lambda j: when(A(j) == i, units(i, j)), INT)

    cell = proof.show(
        "a cost",
        implies(within(i, m) & within(j, n), c(i, j) == grid * units(i, j)),
        "the costs lie on a grid",
    )
    load = proof.up_to(
        "a load is on the grid",
        n,
        lambda t: implies(within(i, m), CostTerms(c, m, t).load(A, i) == grid * whole(i, t)),
        each=lambda a: cell(j=a),
    )
    busiest, known = proof.obtain(
        "the busiest machine", some(m, lambda i: jobs.load(A, i) == MAKESPAN), objective_is_a_load(jobs, A)
    )
    return known, load(i=busiest), proof.show("the grid is positive", grid > 0, "the costs lie on a grid")


_APPLIES = WEIGHTS["A is mean-efficient, or μ is zero"]
# For weights that sum to 1. With `least` unknown in place of the minima, the question is a linear program.
_AT_UNIT_WEIGHT = implies(
    _APPLIES & every(m, n, lambda i, j: least(j) <= price(i, j)), sum_of(n, least) - mu * MEAN <= MAKESPAN
)
# The code's minima fork once for each way to choose them.
_FEW_SCHEDULES = 30
_TWO_OR_FORBIDDEN: tuple[Any, ...] = (2, None)
_SAMPLES: list[Matrix] = [
    *([[a, b], [4, d]] for a, b, d in product((0, 6), _TWO_OR_FORBIDDEN, (3, 4))),
    [[20, 29], [10, 20]],
    [[20, 29, 29], [10, 20, 29], [10, 10, 20]],
    [[6, None], [9, 3], [12, 30]],
    [[2**59, 2**59 + 1], [2**58, 2**59 - 1]],
    [[2**70, 3], [5, 2**64], [2**62, 2**62]],
]


def _run_formula(costs: Matrix, assignments: Sequence[Sequence[int]], weights: list[Any], mean: Any) -> None:
    priced = np.array(
        [[(weight + mean) * cost for cost in row] for weight, row in zip(weights, costs, strict=True)]
    )
    scaled, scale = scaled_dual_bound(priced, mean, sum(map(sum, costs))), len(costs) * sum(weights)
    values = {**on_table(costs), "y": weights, "mu": mean}
    for assignment in assignments:
        holds = scale * unroll(MAKESPAN, **values, A=assignment) >= scaled
        demand("the makespan is at least the bound", unroll(~_APPLIES, **values, A=assignment) | holds)
    if scale * unroll(BOUND, **values) != scaled:
        raise DepartureError("the code departs from the theorem's formula")


def _run_certificates(costs: Matrix, goods: bool, fairness: str) -> None:
    problem = Problem(Instance.from_rows(costs), fairness, goods=goods)
    (machines, _), values = problem.shape, on_table(problem.costs.tolist())
    best = min(
        unroll(MAKESPAN, **values, A=each)
        for each in all_schedules(*problem.shape)
        if all(problem.allowed[machine, job] for job, machine in enumerate(each))
        and unroll(_APPLIES, **values, A=each, mu=int(fairness == "proportional"))
    )
    step = gcd(*(cost for row in values["c"] for cost in row))
    near = {best + offset for offset in (-step, -1, 0, 1, step, 2 * step)} | {0, best // 2, 2 * best}
    weightings = [(1, 0, 0), (1, 1, 1), (2, 30, 7), (0, 0, 0), (3, -1, 1)]
    for own, mean, aim in product(weightings, (-1, 0, 1, 50), [None, *sorted(near)]):
        weights = Weights(own[:machines], mean, aim)
        if flaw(problem, weights) is not None:
            continue
        signs = min(*weights.machines, mean) >= 0 < sum(weights.machines)
        demand(
            f"the accepted {weights} are as the theorem requires", signs and (not mean or fairness != "none")
        )
        claimed = certified_bound(problem, weights)
        demand(f"{weights} certify at most {best}, in signed units", claimed is None or claimed <= best)
        if aim is None and not problem.has_forbidden:
            exact = unroll(BOUND, **values, y=weights.machines, mu=mean)
            demand(f"{weights} certify the theorem's bound, rounded up", claimed == ceil(exact / step) * step)


def _run_statement(costs: Matrix, assignment: Sequence[int], weights: list[Any], mean: Any) -> None:
    values = {**on_table(costs), "A": assignment, "y": weights, "mu": mean}
    demand("the makespan is at least the bound", unroll(_AT_UNIT_WEIGHT, **values))


def _checks(scope: Scope) -> Iterator[Check]:
    costs, machines = scope.signed_costs(), scope.machines
    rising = [Fraction(2 * at + 2, machines * (machines + 1)) for at in range(machines)]
    weightings: list[tuple[list[Any], Any]] = [
        ([Fraction(1, machines)] * machines, 0),
        (rising, Fraction(1, 2)),
    ]
    if scope.given or machines**scope.jobs <= _FEW_SCHEDULES:
        for weights, mean in weightings:
            inputs = {"costs": costs, "assignments": [*scope.schedules()], "weights": weights, "mean": mean}
            yield Check("scaled_dual_bound, at two weightings", scope.size, _run_formula, inputs)
    if scope.given:
        # With the costs known, the bound is linear in unknown weights.
        weightings = [(unknowns("y", machines), Symbolic.named("mu"))]
    for weights, mean in weightings:
        assuming = [*(weight >= 0 for weight in weights), mean >= 0, sum(weights) == 1]
        for assignment in scope.schedules():
            inputs = {"costs": costs, "assignment": assignment, "weights": weights, "mean": mean}
            yield Check(STATEMENT_ALONE, scope.size, _run_statement, inputs, assuming)
    if scope.size == "2×2" and not scope.given:
        # `certified_bound` works on machine integers, so it is tried on samples and not on unknowns.
        for sample, goods, fairness in product(_SAMPLES, (False, True), ("proportional", "none")):
            inputs = {"costs": sample, "goods": goods, "fairness": fairness}
            yield Check(
                f"certified_bound{SAMPLED}", f"{len(sample)}×{len(sample[0])}", _run_certificates, inputs
            )


CLAIM = Claim(
    theorems=[the_bound, envy_free_is_mean_efficient, forbidden_pairs, dear_pairs, capped_goods, rounding],
    example={"m": 2, "n": 2, "y": (1, 2), "mu": 1, "grid": 2},
    twins=[
        Twin("the makespan is above the bound", Statement(WEIGHTS, {"": MAKESPAN > BOUND})),
        Twin(
            "μ may be positive for any schedule",
            Statement({name: each for name, each in WEIGHTS.items() if each is not _APPLIES}, PLAIN.then),
            {"mu": 10},
        ),
        Twin(
            "for goods the bound may be rounded up past any target",
            Statement(
                ROUNDING.given,
                {
                    "": implies(
                        (larger(MAKESPAN, target) >= bound) & (target < grid * steps),
                        grid * steps <= MAKESPAN,
                    )
                },
            ),
        ),
    ],
    checks=_checks,
    sizes=[(2, 2), (2, 3), (3, 2)],
    fixes=lambda _: "two weightings",
    covers="this table",
)
