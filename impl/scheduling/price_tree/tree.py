"""Decide whether a fair schedule fits within a limit: find one, or a tree of prices that rules all out."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from impl.checking.cuts import takes_trades
from impl.checking.price_tree.cases import TreeStep
from impl.checking.price_tree.record import PriceTree
from impl.runtime.deadline import Deadline
from impl.scheduling.incumbent import Incumbent
from impl.scheduling.local.exchanges import descend
from impl.scheduling.price_tree.cases import Case, Point, PricedPoint
from impl.scheduling.price_tree.fairness import CutPool
from impl.scheduling.price_tree.parameters import PRICING, TREE, Patience
from impl.scheduling.price_tree.pricing import Pricer, Pricing, least_gain
from impl.scheduling.price_tree.simplex import relaxed
from impl.scheduling.scaled import Floats


class Tree:
    """The search at one limit, depth first. The tree is a certificate once no case is `open`.

    `root` is the last point of the first case, which is a good start at another limit.
    """

    def __init__(self, incumbent: Incumbent, pool: CutPool, pricer: Pricer, limit: int, start: Point) -> None:
        self.incumbent, self.pool, self.pricer, self.limit, self.root = incumbent, pool, pricer, limit, start
        problem, costs = incumbent.problem, pool.costs
        self.target = problem.highest_alike((limit + 1) * problem.tick)
        limits = np.array([most // problem.grid for most in problem.limits_below(self.target)], np.float64)
        fits = (costs < 0) | (np.minimum(costs, 0).sum(axis=1, keepdims=True) + costs <= limits[:, None])
        self.open = [(Case(pool, limits, problem.allowed & fits), start)]
        self.steps: list[TreeStep] = []
        self.splits = 0
        self.check_seconds = 0.0
        # Floats are too coarse for a case, or the check would take too long.
        self.is_stuck = False

    def narrow_by(self, weights: Floats, point: Point) -> None:
        """A first step from the LP's duals, which needs no knapsack."""
        case, start = self.open[0]
        if case.usable.size > TREE.cells_worth_narrowing and not case.plain_refusal:
            priced, error = PricedPoint(point, weights, np.full(len(weights), np.inf)), TREE.rounding_error
            if outcome := case.narrowed(priced, 0, max(error, 100 * least_gain(case))):
                self._take(*outcome, start, 0)

    def settle_a_case(self) -> Iterator[float]:
        """Close, narrow or split the last open case, and yield the steps taken."""
        case, start = self.open[-1]
        yield PRICING.steps_per_case + PRICING.steps_per_cell * case.usable.size
        if case.plain_refusal:
            self._take(case.plain_refusal, None, start, 0)
            return
        if self._needs_the_lp(case):
            start = yield from self._relax(case, start)
        patience = PRICING.below_the_root if self.splits else PRICING.at_the_root
        priced, gain, of_pairs, knapsack_steps = yield from self._price(case, start, patience)
        if not self.splits:
            self.root = priced.point
        closes = gain > least_gain(case)
        error = gain / 2 if closes else max(-gain * TREE.rounding_error, least_gain(case))
        if outcome := case.narrowed(priced, gain * closes, error):
            step, left = outcome
            if left is None or len(left.jobs) < (1 - TREE.least_narrowing) * len(case.jobs):
                self._take(step, left, priced.point, knapsack_steps)
                return
        self.is_stuck = closes or not len(case.jobs)
        if not self.is_stuck:
            self._split(case, case.shares(of_pairs), priced.point)

    def certificate(self) -> PriceTree:
        """The closed tree, with only the trades that it uses."""
        fixed, trades = self.pool.fixed, self.pool.trades
        used = {cut for step in self.steps for cut, multiplier in enumerate(step.multipliers) if multiplier}
        cuts = sorted(used | set(range(fixed)))
        steps = [
            step._replace(
                multipliers=tuple(step.multipliers[cut] for cut in cuts if cut < len(step.multipliers))
            )
            for step in self.steps
        ]
        return PriceTree(self.target, tuple(trades[cut - fixed] for cut in cuts[fixed:]), tuple(steps))

    def _needs_the_lp(self, case: Case) -> bool:
        """At a small root, where envy binds so hard that money is ruled out or no schedule is known."""
        fairness = self.pool.fairness
        binds = takes_trades(fairness) and not (fairness.money and self.incumbent.found)
        return binds and not self.splits and 0 < len(case.jobs) <= TREE.pairs_worth_an_lp

    def _relax(self, case: Case, start: Point) -> Generator[float, None, Point]:
        """The LP's duals, with each cut that its solution breaks."""
        for _ in range(PRICING.at_the_root.rounds_of_cuts):
            yield PRICING.steps_per_lp
            if (outcome := relaxed(case, start)) is None:
                break
            start, breach, shares = outcome
            if breach > least_gain(case) or not (new := self._new_cuts(case.shares(shares), start)):
                break
            start = Point(
                start.prices, np.append(start.cuts, new), np.append(start.multipliers, np.zeros(len(new)))
            )
        return start

    def _new_cuts(self, shares: Floats, point: Point) -> list[int]:
        return [cut for cut in self.pool.broken_by(shares) if cut not in point.cuts]

    def _price(self, case: Case, start: Point, patience: Patience) -> Generator[float, None, Pricing]:
        """Seek prices, and go on with each cut that the fractional schedule breaks."""
        incumbent, pool, m = self.incumbent, self.pool, len(case.room)
        for rounds_left in range(patience.rounds_of_cuts, -1, -1):
            pricing = yield from self.pricer.price(case, start, patience)
            if pricing.gain > least_gain(case):
                break
            shares = case.shares(pricing.shares)
            self._round(case, shares)
            if incumbent.makespan < self.target:
                break
            may_bind = m <= TREE.machines_always_cut or incumbent.fairness_binds
            if not (rounds_left and takes_trades(pool.fairness) and may_bind):
                break
            yield PRICING.steps_per_case + PRICING.steps_to_match * m ** (3 if pool.fairness.money else 2)
            prices, cuts, multipliers = pricing.priced.point
            new = self._new_cuts(shares, pricing.priced.point)
            if not new:
                break
            kept = (cuts < pool.fixed) | (multipliers > 0) | (np.arange(len(cuts))[::-1] < 2 * m)
            start = Point(
                prices, np.append(cuts[kept], new), np.append(multipliers[kept], np.zeros(len(new)))
            )
        return pricing

    def _round(self, case: Case, shares: Floats) -> None:
        """Offer each job on the machine that has most of it, and on a small table that schedule improved."""
        incumbent, schedule = self.incumbent, tuple(case.copies.cheapest(-shares).tolist())
        incumbent.fairness_binds |= not incumbent.offer(schedule)
        if shares.size <= TREE.cells_worth_descending and incumbent.makespan >= self.target:
            incumbent.offer(descend(incumbent.scaled, schedule, Deadline(math.inf)))

    def _split(self, case: Case, shares: Floats, point: Point) -> None:
        """On the large job that is least decided, and the machine that has most of it."""
        sizes = np.abs(self.pool.costs[self.pool.home, np.arange(shares.shape[1])]) + 1
        machines = case.copies.cheapest(-shares)
        held = np.minimum(shares[machines, np.arange(len(machines))] * case.copies.counts, 1)
        job = int(np.argmax((case.options > 1) * sizes * (1.001 - held)))
        step, there, elsewhere = case.split(job, int(machines[job]))
        self.open[-1:] = [(elsewhere, point), (there, point)]
        self.steps.append(step)
        self.splits += 1

    def _take(self, step: TreeStep, left: Case | None, point: Point, knapsack_steps: float) -> None:
        self.steps.append(step)
        self.open[-1:] = [(left, point)] if left else []
        cells = self.pool.costs.size * (
            1 + self.pool.problem.team.distinct + np.count_nonzero(step.multipliers)
        )
        self.check_seconds += TREE.seconds_per_cell * cells + TREE.seconds_per_knapsack_step * knapsack_steps
