"""The linear program that gives each machine a mix of whole bundles. Its duals price jobs and envy.

It finds the least *breach*: of a job's being taken once, of the cuts, the floors and the lack of envy. Only
the bundles that `Views.best_bundles` has offered are in it, so a breach proves nothing while there are more.
"""

from collections.abc import Sequence
from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from impl.scheduling.highs import Highs, Rejected
from impl.scheduling.price_tree.cases import Case
from impl.scheduling.price_tree.parameters import MASTER
from impl.scheduling.price_tree.views import Duals, Span, Views
from impl.scheduling.scaled import Floats, Indices

_TOLERANCE = 1e-7
# New columns leave the last solution feasible, which suits it.
_PRIMAL_SIMPLEX = 4


class Solution(NamedTuple):
    """A bundle would lower the breach if it earned more than is `enough` for its machine."""

    breach: float
    duals: Duals
    enough: Floats


class Bundles(NamedTuple):
    """Each one's machine, its row of jobs, and the level that it gives that machine."""

    machines: Indices
    jobs: NDArray[np.bool_]
    levels: Floats

    def chosen(self, places: Indices) -> "Bundles":
        return Bundles(self.machines[places], self.jobs[places], self.levels[places])


class Master:
    """One program serves every case of every tree, so that each starts from the basis of the last.

    Its rows are the jobs, the machines, the cuts, the levels and the pairs, each in a unit of its own. Its
    columns are the levels, the breaches, any payments, and then the bundles. Any call may raise `Rejected`.
    """

    def __init__(self, views: Views, schedule: Sequence[int]) -> None:
        self.views, pool, (m, n) = views, views.pool, views.costs.shape
        self._lookers, self._seen = np.nonzero(views.looks)
        # Each machine's typical job, and each job's size in those.
        self.units = np.array([np.median(row[row > 0]) if row.any() else 1 for row in views.worths])
        self.sizes = np.median(views.worths / self.units[:, None], axis=0)
        of_pairs = (self.units * views.own)[self._lookers]
        scales = np.ones(n + m), pool.unit[pool.first], self.units, of_pairs
        self._scales, ends = np.concatenate(scales), np.cumsum(list(map(len, scales))).tolist()
        self._cuts, self._levels, self._pairs = starmap(slice, pairwise(ends))
        self.steps_per_round = MASTER.steps_per_round + MASTER.steps_per_pair_of_rows * ends[-1] ** 2
        self._highs = Highs(presolve="off", simplex_strategy=_PRIMAL_SIMPLEX, simplex_scale_strategy=0)
        self._priced = np.ones(len(self._seen), np.bool_)
        self._add_rows()
        self._add_fixed_columns()
        self._fixed, self._solution = self._highs.getNumCol(), self._highs.getSolution()
        self._held = Bundles(np.zeros(0, np.intp), np.zeros((0, n), np.bool_), np.zeros(0))
        # At these duals any bundle helps. A schedule's save the rounds that it takes to cover each job.
        self._duals = np.zeros(ends[-1])
        self._duals[n : n + m] = 1
        self.take(np.arange(m), np.arange(m)[:, None] == np.array(schedule))

    def _add_rows(self) -> None:
        lower, upper = np.full(len(self._scales), -np.inf), np.zeros(len(self._scales))
        lower[: self._cuts.start] = upper[: self._cuts.start] = 1
        upper[self._cuts] = self.views.cut_limits / self._scales[self._cuts]
        # A knapsack cannot earn from a high level if it only knows the most that is dropped.
        lower[self._levels] = np.where(self.views.drops.diagonal(), -np.inf, 0)
        nothing = np.empty(0, np.int32)
        self._highs.addRows(len(lower), lower, upper, 0, nothing, nothing, [])

    def _add_fixed_columns(self) -> None:
        (m, n), one_row = self.views.costs.shape, np.eye(len(self._scales))
        looks, is_seen = (np.eye(m)[:, each] @ one_row[self._pairs] for each in (self._lookers, self._seen))
        self._add(looks - one_row[self._levels], 0)
        self._add(one_row[self._levels], 1)
        fines = MASTER.fine * (np.minimum(self.sizes, n) + MASTER.least_size)
        self._add(np.vstack([one_row[:n], -one_row[:n]]), np.tile(fines, 2))
        self._add(one_row[n : n + m], MASTER.fine * n)
        limited = np.vstack([one_row[self._cuts], one_row[self._pairs]]).sum(axis=0, keepdims=True)
        self._add(-limited, 1)
        # A small reward for room to spare keeps the duals telling where envy is near.
        self._add(limited, -MASTER.reward, upper=MASTER.most_room)
        if self.views.fairness.money:
            self._add((is_seen - looks) * self._scales[self._pairs].mean() / self._scales, 0)

    def _add(self, columns: Floats, costs: Floats | float, upper: float = np.inf) -> None:
        zeros, (column, row) = np.zeros(len(columns)), np.nonzero(columns)
        entries = len(row), np.searchsorted(column, np.arange(len(columns))), row, columns[column, row]
        self._highs.addCols(len(columns), zeros + costs, zeros, zeros + upper, *entries)

    def keep_to(self, case: Case, span: Span) -> None:
        """Allow only the bundles and levels of this case."""
        (machines, jobs, levels), m = self._held, len(self.units)
        usable = case.usable[machines]
        fits = ~np.where(jobs, ~usable, usable & (case.options == 1)).any(axis=1)
        fits &= (jobs * self.views.costs[machines]).sum(axis=1) <= case.limits[machines]
        fits &= levels < span.ceilings[machines]
        fits = self._thinned(fits)
        columns = np.concatenate([np.arange(m), np.arange(len(fits)) + self._fixed])
        lower = np.concatenate([span.floors / self.units, np.zeros(len(fits))])
        upper = np.concatenate([np.full(m, np.inf), np.where(fits, np.inf, 0)])
        self._highs.changeColsBounds(len(columns), columns, lower, upper)
        priced = self.views.can_price(case.usable)[self._lookers, self._seen]
        for pair in np.flatnonzero(priced != self._priced):
            self._highs.changeRowBounds(self._pairs.start + pair, -np.inf, 0 if priced[pair] else np.inf)
        self._priced = priced
        self._has_floor = span.floors > -np.inf

    def _thinned(self, fits: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """If there are too many bundles, keep the basis, and then those that fit and lose least."""
        most = MASTER.bundles_per_row * len(self._scales)
        if len(fits) <= most or len(losses := np.abs(self._solution.col_dual[self._fixed :])) != len(fits):
            return fits
        order = np.argsort(losses + ~fits * (losses > _TOLERANCE) * losses.max(), kind="stable")
        kept, gone = map(np.sort, np.split(order, [2 * most // 3]))
        self._highs.deleteCols(len(gone), gone + self._fixed)
        self._held = self._held.chosen(kept)
        return np.asarray(fits[kept])

    def solve(self) -> Solution:
        if self._highs.outcome() != "kOptimal":
            raise Rejected
        (m, n), self._solution = self.views.costs.shape, self._highs.getSolution()
        self._duals = duals = np.array(self._solution.row_dual) / self._scales
        envies = np.zeros((m, m))
        envies[self._lookers, self._seen] = np.maximum(-duals[self._pairs], 0) * self._priced
        floors = np.maximum(envies.sum(axis=1) * self.views.own + duals[self._levels], 0) * self._has_floor
        priced = Duals(duals[:n], np.maximum(-duals[self._cuts], 0), floors, envies)
        return Solution(self._highs.getObjectiveValue(), priced, _TOLERANCE - duals[n : n + m])

    def solve_with_split_jobs(self, case: Case) -> Solution:
        """With no limit on any load. Where even that leaves envy, these duals show it in one round."""
        (m, n), (machines, jobs) = case.usable.shape, np.nonzero(case.usable)
        columns, _ = self._columns(machines, np.eye(n, dtype=np.bool_)[jobs])
        columns[:, n : n + m] = 0
        count = self._highs.getNumCol()
        self._add(np.vstack([columns / self._scales, np.eye(m, len(self._scales), n)]), 0)
        solution = self.solve()
        self._highs.deleteCols(len(jobs) + m, np.arange(len(jobs) + m) + count)
        return solution

    def _columns(self, machines: Indices, jobs: NDArray[np.bool_]) -> tuple[Floats, Floats]:
        """Those of these bundles, and their levels."""
        views, is_on = self.views, np.eye(len(self.units))[machines]
        seen = views.of_bundles(machines, jobs)
        levels = seen[np.arange(len(machines)), machines]
        envy = -is_on[:, self._seen] * seen[:, self._lookers] * views.other[machines, None]
        weights = (views.weights[:, machines] * jobs).sum(axis=2).T
        return np.hstack([jobs, is_on, weights, is_on * levels[:, None], envy]), levels

    def take(self, machines: Indices, jobs: NDArray[np.bool_]) -> bool:
        """Add those of these bundles that lower the breach, and say whether there were any."""
        columns, levels = self._columns(machines, jobs)
        (helpful,) = np.nonzero(columns @ self._duals > _TOLERANCE)
        if len(helpful):
            self._add(columns[helpful] / self._scales, 0)
            new = Bundles(machines, jobs, levels).chosen(helpful)
            self._held = Bundles._make(map(np.concatenate, zip(self._held, new, strict=True)))
        return bool(len(helpful))

    def mix(self) -> tuple[Bundles, Floats]:
        """The bundles of the last solution, and each one's weight in it."""
        weights = np.array(self._solution.col_value[self._fixed :])
        (used,) = np.nonzero(weights > _TOLERANCE)
        return self._held.chosen(used), weights[used]
