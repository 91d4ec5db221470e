"""The cuts of `impl.checking.cuts` in floats."""

import numpy as np

from impl.checking.arguments import fairness_of
from impl.checking.cuts import Cut, cuts_for
from impl.model.team import FREE
from impl.scheduling.problem import Problem
from impl.scheduling.scaled import Floats, Indices

# A cut is scaled so that its weights are about this large, which sets how fast its multiplier moves.
_TYPICAL_WEIGHT = 0.5
# Only a pair past the horizon costs more. No step that gives it a weight is exact, so none is taken.
_LARGEST = 2**450


class CutPool:
    """The problem's own cuts.

    The search sees a weight less that of the job on its `home` machine, over the cut's `unit`. That changes
    no verdict, and lets a multiplier move without all prices having to follow. `costs` and the weights are in
    units of the problem's grid. `first` are the cuts that the limits on loads do not cover.
    """

    def __init__(self, problem: Problem, home: Indices) -> None:
        self.problem, self.fairness, self.home = problem, fairness_of(problem), home
        m, n = problem.shape
        rows = (problem.costs // problem.grid).tolist()
        self.costs = np.array([[min(cost, _LARGEST) for cost in row] for row in rows], dtype=np.float64)
        # Jobs can be siblings only if they are of one kind.
        self.kinds = np.array(problem.terms.first_copies or [FREE] * n)
        self.own, self.other, self.flat = np.zeros((3, 0, m))
        self.takers, self.at_home = np.zeros((0, m), dtype=np.intp), np.zeros((0, n))
        self.limit, self.unit = np.zeros((2, 0))
        for cut in cuts_for(rows, self.fairness, problem.terms, problem.whole.paces, []):
            self._add(cut)
        self.first = np.arange(len(self.limit) - (m if problem.caps else 0))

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
