"""The cuts of `impl.checking.cuts` in floats, and the search for one that a case needs."""

import numpy as np

from impl.checking.arguments import fairness_of
from impl.checking.cuts import Cut, cut_of_trade, cuts_for
from impl.mechanisms.matching import cheapest_matching, largest_entry
from impl.model.team import FREE
from impl.scheduling.problem import Problem
from impl.scheduling.scaled import Floats, Indices

# Fractional bundles are matched in whole parts of a unit of cost.
_PARTS = 64
# A cut is scaled so that its weights are about this large, which sets how fast its multiplier moves.
_TYPICAL_WEIGHT = 0.5
# Only a pair past the horizon costs more. No step that gives it a weight is exact, so none is taken.
_LARGEST = 2**450


class CutPool:
    """The problem's own cuts, which are the first `fixed`, and one for each trade that was found.

    The search sees a weight less that of the job on its `home` machine, over the cut's `unit`. That changes
    no verdict, and lets a multiplier move without all prices having to follow. `costs` and the weights are in
    units of the problem's grid. `first` are the fixed cuts that the limits on loads do not cover.
    """

    def __init__(self, problem: Problem, home: Indices) -> None:
        self.problem, self.fairness, self.home = problem, fairness_of(problem), home
        m, n = problem.shape
        self._rows = (problem.costs // problem.grid).tolist()
        self.costs = np.array([[min(cost, _LARGEST) for cost in row] for row in self._rows], dtype=np.float64)
        # Jobs can be siblings only if they are of one kind.
        self.kinds = np.array(problem.terms.first_copies or [FREE] * n)
        self.trades: list[tuple[int, ...]] = []
        self.own, self.other, self.flat = np.zeros((3, 0, m))
        self.takers, self.at_home = np.zeros((0, m), dtype=np.intp), np.zeros((0, n))
        self.limit, self.unit = np.zeros((2, 0))
        for cut in cuts_for(self._rows, self.fairness, problem.terms, problem.whole.paces, []):
            self._add(cut)
        self.fixed = len(self.limit)
        self.first = np.arange(self.fixed - (m if problem.caps else 0))

    def weights(self, cuts: Indices, machines: Indices, jobs: Indices) -> Floats:
        """A row for each of these cuts, and a column for each pair."""
        own = self.own[cuts][:, machines] * self.costs[machines, jobs] + self.flat[cuts][:, machines]
        seen = self.costs[self.takers[cuts][:, machines], jobs]
        return np.asarray(own - self.other[cuts][:, machines] * seen)

    def _add(self, cut: Cut) -> None:
        m, n = self.costs.shape
        own, other, flat = np.array([cut.own, cut.other, cut.flat], dtype=np.float64)
        self.own, self.other = np.vstack([self.own, own]), np.vstack([self.other, other])
        self.flat, self.takers = np.vstack([self.flat, flat]), np.vstack([self.takers, cut.takers])
        self.limit = np.append(self.limit, float(min(cut.limit, _LARGEST**2)))
        table = own[:, None] * self.costs - other[:, None] * self.costs[self.takers[-1]] + flat[:, None]
        at_home = table[self.home, np.arange(n)]
        # The median, since a pair that is all but forbidden must not set the scale.
        spread = np.abs(table - at_home)
        typical = float(np.median(spread[spread > 0])) if spread.any() else m
        self.at_home = np.vstack([self.at_home, at_home])
        self.unit = np.append(self.unit, typical / _TYPICAL_WEIGHT)

    def broken_by(self, shares: Floats) -> list[int]:
        """The cuts of the trades that gain most from these split bundles. New ones are added."""
        table = np.rint(self.costs @ shares.T * _PARTS) * np.array(self.problem.whole.paces, dtype=np.float64)
        broken = []
        for trade in self._cycles(table) if self.fairness.money else self._pairs(table):
            if trade not in self.trades:
                self.trades.append(trade)
                self._add(cut_of_trade(self._rows, self.fairness, self.problem.whole.paces, trade))
            broken.append(self.fixed + self.trades.index(trade))
        return broken

    def _pairs(self, table: Floats) -> list[tuple[int, ...]]:
        """Each machine that envies, and whom it envies most."""
        m, fairness = len(table), self.fairness
        envy = fairness.numerator * table.diagonal()[:, None] - fairness.denominator * table
        if self.problem.notion.sees_jobs:
            paces = np.array(self.problem.whole.paces, dtype=np.float64)
            envy -= (
                _PARTS
                * np.abs(self.costs).max(axis=1)[:, None]
                * (paces if fairness.goods else paces[:, None])
            )
        envied = (np.arange(m) - 1) % m if fairness.cyclic else envy.argmax(axis=1)
        return [(i, k) for i, k in enumerate(envied.tolist()) if i != k and envy[i, k] > 0]

    def _cycles(self, table: Floats) -> list[tuple[int, ...]]:
        """The cycles of the most gainful trade."""
        m, fairness = len(table), self.fairness
        gains = fairness.denominator * table - fairness.numerator * table.diagonal()
        np.fill_diagonal(gains, 0)
        extra = [list(map(int, row)) for row in gains.tolist()]
        takers = cheapest_matching(extra, [True] * m, largest_entry(extra)).owners
        trades, seen = [], set[int]()
        for first in range(m):
            cycle, bundle = [], first
            while bundle not in seen:
                seen.add(bundle)
                cycle.append(bundle)
                bundle = takers[bundle]
            if sum(extra[takers[bundle]][bundle] for bundle in cycle) < 0:
                trades.append(tuple(takers[bundle] if bundle in cycle else bundle for bundle in range(m)))
        return trades
