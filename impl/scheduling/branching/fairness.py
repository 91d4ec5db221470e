"""The cuts of `impl.bounds.checkers.cuts` in floats, and the search for one that a case needs."""

import numpy as np

from impl.bounds.checkers.cuts import Cut, cuts_for, no_gain
from impl.bounds.record import fairness_of
from impl.mechanisms.matching import cheapest_matching, largest_entry
from impl.problem import Problem
from impl.scheduling.scaled import Floats, Indices

# Fractional bundles are matched in whole parts of a unit of cost.
_PARTS = 64
# A cut is scaled so that its weights are about this large, which sets how fast its multiplier moves.
_TYPICAL_WEIGHT = 0.5


class CutPool:
    """The notion's own cuts, which are the first `fixed`, and one for each trade that was found.

    The search sees a weight less that of the job on its `home` machine, over the cut's `unit`. That changes
    no verdict, and lets a multiplier move without all prices having to follow.
    """

    def __init__(self, problem: Problem, costs: Floats, home: Indices) -> None:
        self.fairness, self.costs, self.home = fairness_of(problem), costs, home
        m, n = costs.shape
        self.trades: list[tuple[int, ...]] = []
        self.own, self.takers = np.zeros((0, m)), np.zeros((0, m), dtype=np.intp)
        self.other, self.limit, self.unit, self.at_home = (
            np.zeros(0),
            np.zeros(0),
            np.zeros(0),
            np.zeros((0, n)),
        )
        # Of the costs, a cut's limit needs only the row sums.
        for cut in cuts_for([[total // problem.grid] for total in problem.row_sums], self.fairness, []):
            self._add(cut)
        self.fixed = len(self.limit)

    def weights(self, cuts: Indices, machines: Indices, jobs: Indices) -> Floats:
        """A row for each of these cuts, and a column for each pair."""
        own = self.own[cuts][:, machines] * self.costs[machines, jobs]
        return np.asarray(own - self.other[cuts, None] * self.costs[self.takers[cuts][:, machines], jobs])

    def _add(self, cut: Cut) -> None:
        m, n = self.costs.shape
        self.own, self.takers = np.vstack([self.own, cut.own]), np.vstack([self.takers, cut.takers])
        self.other, self.limit = np.append(self.other, cut.other), np.append(self.limit, float(cut.limit))
        table = self.own[-1, :, None] * self.costs - cut.other * self.costs[self.takers[-1]]
        at_home = table[self.home, np.arange(n)]
        # The median, since a pair that is all but forbidden must not set the scale.
        spread = np.abs(table - at_home)
        typical = float(np.median(spread[spread > 0])) if spread.any() else m
        self.at_home = np.vstack([self.at_home, at_home])
        self.unit = np.append(self.unit, typical / _TYPICAL_WEIGHT)

    def broken_by(self, shares: Floats) -> list[int]:
        """The cuts of the cycles in the most gainful trade of these split bundles. New ones are added."""
        m, fairness = len(self.costs), self.fairness
        table = np.rint(self.costs @ shares.T * _PARTS)
        gains = fairness.denominator * table - fairness.numerator * table.diagonal()
        np.fill_diagonal(gains, 0)
        extra = [list(map(int, row)) for row in gains.tolist()]
        takers = cheapest_matching(extra, [True] * m, largest_entry(extra)).owners
        broken, seen = [], set[int]()
        for first in range(m):
            cycle, bundle = [], first
            while bundle not in seen:
                seen.add(bundle)
                cycle.append(bundle)
                bundle = takers[bundle]
            if sum(extra[takers[bundle]][bundle] for bundle in cycle) < 0:
                trade = tuple(takers[bundle] if bundle in cycle else bundle for bundle in range(m))
                if trade not in self.trades:
                    self.trades.append(trade)
                    self._add(no_gain(fairness, trade))
                broken.append(self.fixed + self.trades.index(trade))
        return broken
