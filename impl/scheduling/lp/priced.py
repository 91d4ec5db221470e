"""The LP's bound under a team's terms, as a tree of one step. Plain weights know nothing of terms."""

from fractions import Fraction
from operator import add, mul

import numpy as np

from impl.checking.price_tree.cases import TreeStep
from impl.checking.price_tree.record import PriceTree
from impl.model.instance import exact_array
from impl.scheduling.lp.linear import LpDuals
from impl.scheduling.problem import Problem
from impl.scheduling.scaled import Floats, Scaled

# The slopes sum to this in the certificate.
_SCALE = 2**32
# Enough to part the machines' next limits, however many digits their paces have.
_MAX_HALVINGS = 40


def in_grid_units(scaled: Scaled, duals: LpDuals) -> tuple[Floats, list[Fraction], Fraction]:
    """Each machine's slope, with sum 1; the multipliers of the problem's first cuts; and the factor used."""
    problem, terms, n = scaled.problem, scaled.problem.terms, scaled.problem.shape[1]
    slopes = duals.machines * scaled.paces
    mean = Fraction(duals.mean) / (scaled.regret.unit * sum(terms.portions)) if duals.mean else Fraction(0)
    fees = np.broadcast_to(duals.fees, len(slopes)).tolist()
    capped = [fee for fee, most in zip(fees, terms.max_jobs, strict=True) if most < n]
    obliged = [-fee for fee, least in zip(fees, terms.min_jobs, strict=True) if least > 0]
    multipliers = [
        *[mean] * problem.needs_mean_efficiency,
        *[Fraction(0)] * problem.notion.on_ring,
        *(Fraction(max(fee, 0)) / problem.grid for fee in (*capped, *obliged)),
    ]
    factor = Fraction(scaled.unit, scaled.pace_unit) / Fraction(slopes.sum())
    return slopes / slopes.sum(), [each * factor for each in multipliers], factor


def priced_by(scaled: Scaled, duals: LpDuals) -> PriceTree:
    """Each job at its least weighted cost, for the highest target at which the machines cannot pay that."""
    problem, terms, (m, n) = scaled.problem, scaled.problem.terms, scaled.problem.shape
    parts, exact, _ = in_grid_units(scaled, duals)
    slopes, multipliers = ([round(each * _SCALE) for each in row] for row in (parts.tolist(), exact))
    mean = multipliers[0] if problem.needs_mean_efficiency else 0
    fees, charged = [0] * m, mean * sum(problem.weighted_row_sums) // problem.grid
    counted = iter(multipliers[problem.needs_mean_efficiency + problem.notion.on_ring :])
    for sign, limits, free in ((1, terms.max_jobs, n), (-1, terms.min_jobs, 0)):
        for machine, limit in enumerate(limits):
            fee = 0 if limit == free else sign * next(counted)
            fees[machine], charged = fees[machine] + fee, charged + fee * limit
    shared = mean * sum(terms.portions)
    factors = [slope + shared for slope in slopes]
    costs = exact_array(
        problem.usable_costs if problem.grid == 1 else problem.usable_costs // problem.grid,
        2 * max(*factors, *map(abs, fees)),
    )
    weighted = costs * np.array(factors, costs.dtype)[:, None]
    weighted += np.array(fees, costs.dtype)[:, None]
    if problem.is_restricted:
        weighted[~problem.allowed] = weighted.max()
    copies, rebates = problem.copies, [0] * m
    machines = copies.cheapest(weighted)
    least = weighted[machines, np.arange(n)]
    prices = least[copies.lasts]
    if len(copies.repeats):
        # A machine that is cheaper than the last that the copies need earns the difference, but only once.
        for machine, rebate in zip(machines.tolist(), (prices - least).tolist(), strict=True):
            rebates[machine] += rebate
    step = TreeStep(0, 0, tuple(prices.tolist()), tuple(multipliers), tuple(slopes), rebates)
    return _highest(problem, step, sum(step.prices) - sum(rebates) - charged)


def _highest(problem: Problem, step: TreeStep, owed: int) -> PriceTree:
    """The step's profits gain what the slopes earn within the limits, which is to be less than is owed."""
    slopes = step.slopes

    def profits(target: int) -> list[int]:
        limits = problem.limits_below(target)
        return [slope * limit // problem.grid for slope, limit in zip(slopes, limits, strict=True)]

    # If jobs could be split and no share capped a load, the machines would earn just what is owed here.
    rates = list(map(mul, slopes, problem.terms.portions))
    due = owed * problem.grid * problem.whole.multiple + sum(map(mul, rates, problem.starts))
    low, stride = min(due // sum(rates), problem.ceiling), problem.grid * min(problem.whole.paces)
    while (high := min(low + stride, problem.ceiling + 1)) <= problem.ceiling and sum(profits(high)) < owed:
        low, stride = high, 2 * stride
    for _ in range(_MAX_HALVINGS):
        if high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if sum(profits(middle)) < owed else (low, middle)
    low = problem.highest_alike(low)
    return PriceTree(low, (), (step._replace(profits=tuple(map(add, step.profits, profits(low)))),))


def plain_reasons(scaled: Scaled) -> list[PriceTree]:
    """One machine has so much whatever happens; and one chore's copies take so long wherever they go."""
    problem, m, copies = scaled.problem, scaled.problem.shape[0], scaled.problem.copies
    is_sure = problem.allowed & (
        (copies.ranks == 0) & (problem.goods | (problem.allowed.sum(axis=0) == copies.counts))
    )
    least = problem.finishes(np.where(is_sure, problem.usable_costs, 0).sum(axis=1).tolist())
    reasons = [priced_by(scaled, LpDuals(np.eye(1, m, least.index(max(least)))[0], 0.0, -np.inf))]
    if not problem.goods:
        job = int(copies.least(scaled.load + scaled.starts[:, None]).argmax())
        finishes = problem.finishes(problem.costs[:, job].tolist())
        usable = {i: finish for i, finish in enumerate(finishes) if problem.allowed[i, job]}
        soonest = sorted(usable.values())[copies.counts[job] - 1]
        prices = tuple((copies.leads == copies.leads[job]).astype(int).tolist())
        profits = tuple(int(usable.get(i, soonest) < soonest) for i in range(m))
        reasons.append(PriceTree(soonest, (), (TreeStep(0, 0, prices, (), (0,) * m, profits),)))
    return reasons
