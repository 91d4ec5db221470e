"""A bound for a large table on which envy binds: a tree of one step, from the duals of the full LP."""

from bisect import bisect_left
from collections.abc import Iterator

import numpy as np

from impl.checking.price_tree.record import PriceTree
from impl.scheduling.attempt import Attempt
from impl.scheduling.price_tree.envy_steps import rounded, step_of
from impl.scheduling.price_tree.full_lp import Estimate, FullLP, estimates
from impl.scheduling.price_tree.parameters import FULL_LP
from impl.scheduling.price_tree.views import Duals, Views

# `bisect` counts in machine words.
_MOST_TARGETS = 2**62


def raise_the_bound(attempt: Attempt, views: Views) -> Iterator[float]:
    """Offer a tree whenever the duals have gained enough, and yield the steps taken."""
    problem, bound, (m, n) = attempt.problem, attempt.bound, views.costs.shape
    seconds = FULL_LP.seconds_per_view * m * m * n
    if not bound.can_check(seconds, bound.value, attempt.incumbent.makespan):
        return
    for estimate in estimates(_program(views)):
        yield FULL_LP.steps_per_slice + FULL_LP.steps_per_cell * m * n
        gain = estimate.bound * problem.grid - bound.value
        if gain > FULL_LP.least_gain * abs(bound.value) and (tree := _tree(views, estimate, bound.value)):
            bound.offer_tree(tree, seconds)


def _program(views: Views) -> FullLP:
    problem = views.pool.problem
    most = views.worths.max(axis=1, keepdims=True)
    relief = most * (views.drops * views.other + (views.drops.diagonal() * views.own)[:, None])
    rows = problem.starts, problem.whole.paces, problem.terms.min_jobs, problem.terms.max_jobs
    starts, paces, *counts = np.array(rows, dtype=np.float64)
    asked = views.own, views.other, views.can_price(problem.allowed), relief, problem.money
    return FullLP(views.costs, problem.allowed, starts / problem.grid, paces, *asked, *counts)


def _tree(views: Views, estimate: Estimate, low: int) -> PriceTree | None:
    """At the highest target that these duals reach in integers. Each job's price leaves it no surplus."""
    pool, problem, (m, n) = views.pool, views.pool.problem, views.costs.shape
    # A cut that counts one machine's jobs takes its fee, if that has the cut's sign.
    multipliers = np.maximum(pool.flat[pool.first] @ estimate.fees, 0)
    duals = Duals(np.zeros(n), multipliers, np.zeros(m), estimate.envy)
    slopes = estimate.weights * np.array(problem.whole.paces, dtype=np.float64)
    # The prices are not known yet, so something of their size stands in for them.
    error = FULL_LP.rounding_error * max(abs(estimate.bound), 1)
    if (outcome := rounded(views, duals._replace(prices=slopes @ views.worths), error)) is None:
        return None
    duals, slopes = outcome[0]._replace(prices=duals.prices), np.rint(outcome[1] * slopes)
    profits, bonuses = views.profits(duals)
    prices = np.where(problem.allowed, slopes[:, None] * views.costs - profits, np.inf).min(axis=0)
    tops = views.worths.max(axis=1) @ bonuses
    spare = prices.sum() - duals.multipliers @ views.cut_limits - tops.sum()

    def limits(ticks: int) -> list[int]:
        return [most // problem.grid for most in problem.limits_below(ticks * problem.tick)]

    def is_open(ticks: int) -> bool:
        return bool(
            sum(int(slope) * limit for slope, limit in zip(slopes, limits(ticks), strict=True)) >= spare
        )

    targets = range(low // problem.tick + 1, problem.ceiling // problem.tick + 1)
    count = min(targets.stop - targets.start, _MOST_TARGETS)
    if not (closed := bisect_left(targets, True, hi=max(count, 0), key=is_open)):
        return None
    target = targets[closed - 1]
    step = step_of(
        duals._replace(prices=prices), slopes, slopes * np.array(limits(target), np.float64) + tops
    )
    return PriceTree(target * problem.tick, (), (step,))
