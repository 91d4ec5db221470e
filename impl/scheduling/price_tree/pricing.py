"""The search for prices on one case: the arrays that `ascent` works on, and when to give up."""

from collections.abc import Generator
from typing import Any, NamedTuple

import numpy as np

from impl.scheduling.kernels import ascent, compiling
from impl.scheduling.kernels.ascent import FITS, GAIN, ITERATIONS, STEPS, STEPS_AT_BEST
from impl.scheduling.price_tree.cases import Case, Point, PricedPoint
from impl.scheduling.price_tree.parameters import PRICING, Patience
from impl.scheduling.scaled import Floats


class Pricing(NamedTuple):
    """The best that a search found, each pair's share, and the steps that one pass of knapsacks took."""

    priced: PricedPoint
    gain: float
    shares: Floats
    knapsack_steps: float


class Pricer:
    """Runs whichever inner loop is at hand. Plain Python is faster on lists than on arrays."""

    def __init__(self) -> None:
        self._choices: dict[bool, ascent.Choices] = {}

    def price(self, case: Case, start: Point, patience: Patience) -> Generator[float, None, Pricing]:
        """Yields the steps taken, every so often."""
        kernel = compiling.at_hand().ascend
        is_plain = kernel is ascent.ascend
        if is_plain not in self._choices:
            self._choices[is_plain] = packed(_empty_choices(), is_plain)
        pairs, climb, sacks = (packed(each, is_plain) for each in _arrays(case, start))
        choices = self._choices[is_plain]
        state, enough = climb.state, least_gain(case)
        iterations = min(patience.iterations, patience.iterations_per_job * len(start.prices))
        review, mark = min(patience.iterations_between_reviews, iterations), -np.inf
        while True:
            before = state[STEPS]
            kernel(pairs, climb, sacks, choices, review, before + PRICING.steps_per_call, enough)
            yield state[STEPS] - before
            if state[GAIN] > enough or state[FITS] or state[ITERATIONS] >= iterations:
                break
            if state[ITERATIONS] == review:
                if state[GAIN] - mark <= -state[GAIN] * patience.least_progress:
                    break
                review, mark = min(review + patience.iterations_between_reviews, iterations), state[GAIN]
        best, n = np.array(climb.best), len(start.prices)
        priced = PricedPoint(
            Point(best[case.copies.leads], start.cuts, best[n:]),
            np.array(climb.best_slope),
            np.array(climb.best_earned),
        )
        return Pricing(priced, state[GAIN], np.array(climb.share), state[STEPS_AT_BEST])


def least_gain(case: Case) -> float:
    """A smaller gain may be an error of rounding."""
    return PRICING.least_gain * max(float(np.abs(case.limits).min()), 1)


def example_arguments() -> tuple[Any, ...]:
    """Arguments of the types that `ascent.ascend` takes."""
    floats, indices = np.zeros(0), np.zeros(0, dtype=np.intp)
    pairs = ascent.Pairs(indices, indices, floats, floats, floats, floats, floats)
    return pairs, *_fresh(pairs, floats), _empty_choices(), 0, 0.0, 0.0


def packed(arrays: Any, as_lists: bool) -> Any:
    return type(arrays)(*(each.tolist() if as_lists else np.ascontiguousarray(each) for each in arrays))


def _empty_choices() -> ascent.Choices:
    size, flips = 4 * ascent.MAX_CHOICES, ascent.MAX_FLIPS
    return ascent.Choices(
        np.zeros(size), np.zeros(size), *(np.zeros(each, np.intp) for each in (size, flips, flips))
    )


def pairs_of(case: Case, start: Point) -> ascent.Pairs:
    pool, cuts, has_choice = case.pool, start.cuts, case.options > 1
    at_home, unit = pool.at_home[cuts], pool.unit[cuts]
    weights = (pool.weights(cuts, case.machines, case.jobs) - at_home[:, case.jobs]) / unit[:, None]
    used = pool.weights(cuts, *case.placed).sum(axis=1) + at_home @ has_choice
    demand = has_choice * np.where(case.copies.ranks, 0, case.copies.counts)
    prices = start.prices * (demand > 0)
    return ascent.Pairs(
        first=np.searchsorted(case.machines, np.arange(len(case.room) + 1)),
        job=case.jobs,
        cost=case.costs,
        weight=weights.ravel(),
        room=case.room,
        demand=np.concatenate([demand, (used - pool.limit[cuts]) / unit]),
        scale=prices / (np.linalg.norm(prices) or 1),
    )


def _arrays(case: Case, start: Point) -> tuple[ascent.Pairs, ascent.Climb, ascent.Knapsacks]:
    pairs = pairs_of(case, start)
    prices = start.prices * (pairs.demand[: len(start.prices)] > 0)
    weights = pairs.weight.reshape(len(start.cuts), len(case.jobs))
    climb, sacks = _fresh(pairs, np.concatenate([prices, start.multipliers]))
    # The inner loop sorts by insertion, which is slow unless the order is nearly right.
    profits = prices[case.jobs] - start.multipliers @ weights
    sacks.order[:] = np.lexsort((profits / np.where(case.costs, case.costs, np.inf), case.machines))
    return pairs, climb, sacks


def _fresh(pairs: ascent.Pairs, point: Floats) -> tuple[ascent.Climb, ascent.Knapsacks]:
    m, count, size = len(pairs.room), len(pairs.job), len(point)
    climb = ascent.Climb(
        best=point.copy(),
        best_slope=np.zeros(m),
        best_earned=np.zeros(m),
        share=np.zeros(count),
        point=point,
        gradient=np.zeros(size),
        direction=np.zeros(size),
        state=np.zeros(ascent.STATE_SIZE),
    )
    sacks = ascent.Knapsacks(
        slope=np.zeros(m),
        earned=np.zeros(m),
        taken=np.zeros(count, np.bool_),
        toll=np.zeros(count),
        order=np.zeros(count, np.intp),
        ratio=np.zeros(count),
        core=np.zeros(count, np.intp),
    )
    return climb, sacks
