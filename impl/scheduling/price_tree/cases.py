"""A case of the tree in floats, and the steps in integers that the checker is to take on it."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from impl.checking.price_tree.cases import TreeStep
from impl.scheduling.copies import Copies
from impl.scheduling.price_tree.fairness import CutPool
from impl.scheduling.scaled import Floats, Indices

# Larger integers are not exact in floats.
LARGEST_EXACT = 2.0**52


class Point(NamedTuple):
    """Prices, and a multiplier for each of some cuts, as the search sees them: see `CutPool`."""

    prices: Floats
    cuts: Indices
    multipliers: Floats


class PricedPoint(NamedTuple):
    """A point, each machine's slope, and the most that it earns from the jobs that have a choice."""

    point: Point
    slopes: Floats
    earned: Floats


class Case:
    """The schedules within `limits` on the usable pairs. A job with one such pair is *placed*.

    Amounts are in units of the problem's grid. `machines` and `jobs` list the pairs of the other jobs.
    Of `copies` they list the lead alone, which is then wanted so many times, and the rest share its price.
    """

    def __init__(self, pool: CutPool, limits: Floats, usable: NDArray[np.bool_]) -> None:
        self.pool, self.limits, self.usable = pool, limits, usable
        self.options = usable.sum(axis=0)
        problem = pool.problem
        self.copies = Copies.on(usable, problem.first_copies) if problem.team.distinct else problem.copies
        machines, jobs = np.nonzero(usable)
        is_placed = self.options[jobs] == 1
        is_listed = ~is_placed & (self.copies.ranks[jobs] == 0)
        self.placed = machines[is_placed], jobs[is_placed]
        self.machines, self.jobs = machines[is_listed], jobs[is_listed]
        self.costs = pool.costs[self.machines, self.jobs]
        self.room = limits - self.by_machine(pool.costs[self.placed], self.placed[0])

    def by_machine(self, amounts: Floats, machines: Indices | None = None) -> Floats:
        sums = np.bincount(self.machines if machines is None else machines, amounts, len(self.usable))
        return sums.astype(np.float64)

    def split(self, job: int, machine: int) -> tuple[TreeStep, "Case", "Case"]:
        """The step, the case with the job on the machine, and that with it and its siblings elsewhere."""
        costs, there, elsewhere = self.pool.costs, self.usable.copy(), self.usable.copy()
        alike = ((costs == costs[:, [job]]) & (self.usable >= self.usable[:, [job]])).all(axis=0)
        alike &= self.pool.kinds == self.pool.kinds[job]
        there[:, job] = there[machine, self.copies.leads == self.copies.leads[job]] = False
        elsewhere[machine, alike] = False
        there[machine, job] = True
        siblings = tuple(other for other in np.flatnonzero(alike).tolist() if other != job)
        step = TreeStep(job, machine, (), (), (), (), siblings)
        return step, Case(self.pool, self.limits, there), Case(self.pool, self.limits, elsewhere)

    def shares(self, of_pairs: Floats) -> Floats:
        """A fractional schedule as a table."""
        table = self.usable.astype(np.float64)
        table[self.machines, self.jobs] = of_pairs + 1e-9
        return np.asarray(table / table.sum(axis=0))[:, self.copies.leads]

    @cached_property
    def plain_refusal(self) -> TreeStep | None:
        """A step that closes the case, if a job has too few machines or one is sure to be overloaded."""
        m, n = self.usable.shape
        prices, slopes, profits = np.zeros(n), np.zeros(m), np.zeros(m)
        spare = self.room - self.by_machine(np.minimum(self.costs, 0))
        if (is_short := self.options < self.copies.counts).any():
            job = is_short.argmax()
            prices[self.copies.leads == job], profits[self.usable[:, job]] = 1, 1
        elif spare[machine := spare.argmin()] < 0:
            held = self.placed[1][self.placed[0] == machine]
            prices[held] = np.maximum(self.pool.costs[machine, held], 0)
            slopes[machine], profits[machine] = 1, spare[machine] + prices.sum()
        else:
            return None
        return priced_step(prices, np.zeros(0), slopes, profits)

    def narrowed(
        self, priced: PricedPoint, gain: float, error: float
    ) -> tuple[TreeStep, "Case | None"] | None:
        """A step, and what it leaves of the case. Rounding to integers costs at most `error` of the gain.

        None if the integers would be too large, or if they fail to show a positive gain.
        """
        pool, (prices, cuts, multipliers) = self.pool, priced.point
        cuts, multipliers = cuts[multipliers > 0], (multipliers / pool.unit[cuts])[multipliers > 0]
        weights, fixed = pool.weights(cuts, self.machines, self.jobs), pool.weights(cuts, *self.placed)
        # What rounding can add to a machine's earnings.
        blur = self.by_machine(1 + np.abs(weights).sum(axis=0)) / 2 + 1
        total = (
            2 * blur.sum() + np.abs(fixed).sum() + np.abs(pool.limit[cuts]).sum() + np.abs(self.costs).sum()
        )
        scale = 2.0 ** math.ceil(math.log2(total / error))
        prices = np.rint(scale * (prices + multipliers @ pool.at_home[cuts])) * (self.options > 1)
        prices = prices[self.copies.leads]
        multipliers, slopes = np.rint(scale * multipliers), np.rint(scale * priced.slopes)
        surplus = prices[self.jobs] - multipliers @ weights - slopes[self.machines] * self.costs
        most = slopes * self.room + self.by_machine(np.maximum(surplus, 0))
        profits = np.minimum(np.ceil(scale * priced.earned + blur), most)
        loss = most - profits
        # The checker knows nothing of placed jobs. Each gets a price at which no machine would drop it.
        holders, placed = self.placed
        earnings = slopes[holders] * pool.costs[self.placed] + loss[holders]
        prices[placed] = earnings + multipliers @ fixed
        profits += self.by_machine(earnings, holders)
        charges = multipliers * pool.limit[cuts]
        slack = profits.sum() + charges.sum() - prices.sum()
        used = (profits, charges, prices, most, slopes, multipliers, multipliers @ np.abs(fixed))
        if not sum(np.abs(each).sum() for each in used) <= LARGEST_EXACT or (gain > 0 and slack >= 0):
            return None
        every_cut = np.zeros(cuts.max(initial=-1) + 1)
        every_cut[cuts] = multipliers
        step = priced_step(prices, every_cut, slopes, profits)
        if slack < 0:
            return step, None
        usable = self.usable.copy()
        usable[self.machines, self.jobs] = surplus + loss[self.machines] + slack >= 0
        return step, Case(pool, self.limits, usable[:, self.copies.leads])


def whole_numbers(row: Floats) -> tuple[int, ...]:
    return tuple(row.astype(np.int64).tolist())


def priced_step(prices: Floats, multipliers: Floats, slopes: Floats, profits: Floats) -> TreeStep:
    whole = whole_numbers
    return TreeStep(0, 0, whole(prices), whole(multipliers), whole(slopes), whole(profits))
