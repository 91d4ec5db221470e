"""Duals in floats become a step in integers, which prices envy and closes its case."""

import math

import numpy as np

from impl.checking.price_tree.cases import TreeStep
from impl.scheduling.kernels.ordered import NO_PIVOT
from impl.scheduling.price_tree.cases import LARGEST_EXACT, Case, priced_step, whole_numbers
from impl.scheduling.price_tree.parameters import TREE
from impl.scheduling.price_tree.views import Duals, Span, Views
from impl.scheduling.scaled import Floats

# Claimed profits use up this part of the gain, since a knapsack is checked faster against a higher one.
_SPENT = 0.5


def rounded(views: Views, duals: Duals, error: float) -> tuple[Duals, float] | None:
    """Whole duals and their scale, at which rounding costs about so much. None if floats cannot hold them."""
    totals = views.worths.sum(axis=1)
    of_cuts = np.abs(views.weights * views.pool.problem.allowed).sum(axis=2).max(axis=1) + np.abs(
        views.cut_limits
    )
    # Half a unit on each multiplier, against what a typical bundle weighs in its row.
    rows = np.count_nonzero(duals.envies, axis=1) * np.maximum(views.own, views.other.max()) + 1
    blur = len(duals.prices) + rows @ totals / len(totals) + of_cuts @ (duals.multipliers > 0)
    scale = 2.0 ** math.ceil(math.log2(blur / error))
    prices, multipliers, floors, envies = (np.rint(scale * each) for each in duals)
    if views.fairness.money:
        # The payments must cancel exactly. What rounding has left over goes by way of the first machine.
        spare = envies.sum(axis=1) - envies.sum(axis=0)
        envies[0, 1:] += np.maximum(spare[1:], 0)
        envies[1:, 0] += np.maximum(-spare[1:], 0)
    whole = Duals(prices, multipliers, floors, envies)
    size = np.abs(prices).sum() + multipliers @ of_cuts
    size += (totals @ np.abs(views.rates(whole))).max() + floors @ totals
    return (whole, scale) if 4 * size < LARGEST_EXACT else None


def step_of(duals: Duals, slopes: Floats, profits: Floats) -> TreeStep:
    step = priced_step(duals.prices, duals.multipliers, slopes, profits)
    return step._replace(floors=whole_numbers(duals.floors), envies=tuple(map(whole_numbers, duals.envies)))


def closing_step(
    views: Views, case: Case, span: Span, duals: Duals, earned: Floats
) -> tuple[TreeStep, float] | None:
    """The step, and how long its knapsacks take to check. None if the integers leave the case open."""
    gain = views.owed(duals, span) - earned.sum()
    if (outcome := rounded(views, duals, gain * (1 - _SPENT))) is None:
        return None
    duals, scale = outcome
    offer = views.best_bundles(case, span, duals, np.floor(scale * (earned + _SPENT * gain / len(earned))))
    if not offer.earned.sum() < views.owed(duals, span):
        return None
    parts = sum(pivots.count(NO_PIVOT) for pivots in offer.pivots)
    seconds = TREE.seconds_per_view * views.costs.size * parts + TREE.seconds_per_choice * offer.tried
    pivots = tuple(offer.pivots) if parts > len(earned) else ()
    return step_of(duals, np.rint(offer.slopes), offer.earned)._replace(pivots=pivots), seconds
