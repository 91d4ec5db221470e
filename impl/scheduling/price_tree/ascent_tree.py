"""A tree whose prices are found by ascent. It knows the problem's own cuts, and nothing more of envy."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from impl.runtime.deadline import Deadline
from impl.scheduling.incumbent import Incumbent
from impl.scheduling.local.exchanges import descend
from impl.scheduling.price_tree.cases import Case, Point, PricedPoint
from impl.scheduling.price_tree.fairness import CutPool
from impl.scheduling.price_tree.parameters import PRICING, TREE
from impl.scheduling.price_tree.pricing import Pricer, least_gain
from impl.scheduling.price_tree.tree import Tree
from impl.scheduling.scaled import Floats


class AscentTree(Tree[Point]):
    """Each case starts from its parent's point. `root` is the first case's, which suits another limit too."""

    def __init__(self, incumbent: Incumbent, pool: CutPool, pricer: Pricer, limit: int, start: Point) -> None:
        super().__init__(incumbent, pool, limit)
        self.pricer, self.root, self.open = pricer, start, [(self.first, start)]

    def narrow_by(self, weights: Floats, point: Point) -> None:
        """A first step from the LP's duals, which needs no knapsack."""
        case, start = self.open[0]
        if case.usable.size > TREE.cells_worth_narrowing and not case.plain_refusal:
            priced, error = PricedPoint(point, weights, np.full(len(weights), np.inf)), TREE.rounding_error
            if outcome := case.narrowed(priced, 0, max(error, 100 * least_gain(case))):
                self.take(outcome[0], [(outcome[1], start)] if outcome[1] else [])

    def settle_a_case(self) -> Iterator[float]:
        case, start = self.open[-1]
        yield PRICING.steps_per_case + PRICING.steps_per_cell * case.usable.size
        if case.plain_refusal:
            self.take(case.plain_refusal, [])
            return
        patience = PRICING.below_the_root if self.splits else PRICING.at_the_root
        priced, gain, of_pairs, knapsack_steps = yield from self.pricer.price(case, start, patience)
        if not self.splits:
            self.root = priced.point
        closes = gain > least_gain(case)
        if not closes:
            self._round(case, case.shares(of_pairs))
        error = gain / 2 if closes else max(-gain * TREE.rounding_error, least_gain(case))
        if outcome := case.narrowed(priced, gain * closes, error):
            step, left = outcome
            if left is None or len(left.jobs) < (1 - TREE.least_narrowing) * len(case.jobs):
                seconds = TREE.seconds_per_knapsack_step * knapsack_steps
                self.take(step, [(left, priced.point)] if left else [], seconds)
                return
        self.is_stuck |= closes or not len(case.jobs)
        if not self.is_stuck:
            self._split(case, case.shares(of_pairs), priced.point)

    def _round(self, case: Case, shares: Floats) -> None:
        """Offer each job on the machine that has most of it, and on a small table that schedule improved."""
        incumbent, schedule = self.incumbent, tuple(case.copies.cheapest(-shares).tolist())
        self._offer(schedule)
        if shares.size <= TREE.cells_worth_descending and incumbent.makespan >= self.target:
            self._offer(descend(incumbent.scaled, schedule, Deadline(math.inf)))

    def _offer(self, schedule: Sequence[int]) -> None:
        problem = self.incumbent.problem
        if not self.incumbent.offer(schedule):
            self.incumbent.fairness_binds = True
            # No cut of this tree rules that schedule out.
            self.is_stuck |= problem.compares_bundles and problem.makespan(schedule) < self.target

    def _split(self, case: Case, shares: Floats, point: Point) -> None:
        """On the large job that is least decided, and the machine that has most of it."""
        sizes = np.abs(self.pool.costs[self.pool.home, np.arange(shares.shape[1])]) + 1
        machines = case.copies.cheapest(-shares)
        held = np.minimum(shares[machines, np.arange(len(machines))] * case.copies.counts, 1)
        job = int(np.argmax((case.options > 1) * sizes * (1.001 - held)))
        step, there, elsewhere = case.split(job, int(machines[job]))
        self.take(step, [(elsewhere, point), (there, point)])
