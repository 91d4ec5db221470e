"""The linear program that gives each machine a mix of whole bundles. Its duals price jobs and envy.

It finds the least *breach*: of a job's being taken once, of the cuts, the floors and the lack of envy. Only
the bundles that `Views.best_bundles` has offered are in it, so a breach proves nothing while there are more.
"""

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


class Mix(NamedTuple):
    """The bundles in use: each one's machine, jobs, level and weight."""

    machines: Indices
    bundles: NDArray[np.bool_]
    levels: Floats
    weights: Floats


class Master:
    """One program serves every case of every tree, so that each starts from the basis of the last."""

    def __init__(self, views: Views) -> None:
        self.views, (m, n) = views, views.costs.shape
        self._lookers, self._seen = np.nonzero(views.looks)
        # Each machine's rows are in units of its typical job.
        self.units = np.array([np.median(row[row > 0]) if row.any() else 1 for row in views.worths])
        self.sizes = np.median(views.worths / self.units[:, None], axis=0)
        scales = (
            np.ones(n + m),
            views.pool.unit[views.pool.first],
            self.units,
            (self.units * views.own)[self._lookers],
        )
        self._scales = np.concatenate(scales)
        self._cuts, self._own, self._envies, rows = np.cumsum(list(map(len, scales))).tolist()
        upper = np.concatenate([np.ones(n + m), views.cut_limits, np.zeros(rows - self._own)]) / self._scales
        lower = np.where(np.arange(rows) < n + m, 1, -np.inf)
        # A knapsack cannot earn from a high level if it only knows the most that is dropped.
        lower[self._own : self._envies] = np.where(views.drops.diagonal(), -np.inf, 0)
        self._highs = Highs(presolve="off", simplex_strategy=_PRIMAL_SIMPLEX, simplex_scale_strategy=0)
        nothing = np.empty(0, np.int32)
        self._highs.addRows(rows, lower, upper, 0, nothing, nothing, [])
        once, soft = np.eye(n + m, rows), (np.arange(rows) >= n + m) * 1.0
        soft[self._own : self._envies] = 0
        # The first columns are the levels, and are kept above their floors.
        levels = np.hstack([np.zeros((m, self._own)), -np.eye(m), np.eye(m)[:, self._lookers]])
        self._add(np.vstack([levels, np.eye(m, rows, self._own)]), np.repeat([0, 1], m))
        fines = MASTER.fine * (np.minimum(self.sizes, n) + MASTER.least_size)
        self._add(
            np.vstack([once, -once[:n], -soft]), np.concatenate([fines, [MASTER.fine * n] * m, fines, [1]])
        )
        # A small reward for room to spare keeps the duals telling where envy is near.
        self._add(soft[None], np.array([-MASTER.reward]), upper=MASTER.most_room)
        if views.fairness.money:
            payments = np.zeros((m, rows))
            payments[:, self._envies :] = np.eye(m)[:, self._seen] - np.eye(m)[:, self._lookers]
            self._add(payments * self._scales[self._envies :].mean() / self._scales, np.zeros(m))
        self.steps_per_round = MASTER.steps_per_round + MASTER.steps_per_pair_of_rows * rows**2
        self._fixed = self._highs.getNumCol()
        self._machines, self._bundles, self._levels = (
            np.zeros(0, np.intp),
            np.zeros((0, n), np.bool_),
            np.zeros(0),
        )
        self._row_duals, self._solution = np.zeros(rows), self._highs.getSolution()

    def _add(self, columns: Floats, costs: Floats, upper: float = np.inf) -> None:
        count, (column, row) = len(columns), np.nonzero(columns)
        starts, bounds = np.searchsorted(column, np.arange(count)), (np.zeros(count), np.full(count, upper))
        self._highs.addCols(count, costs, *bounds, len(row), starts, row, columns[column, row])

    def keep_to(self, case: Case, span: Span) -> None:
        """Allow only the bundles of this case."""
        machines, bundles, m = self._machines, self._bundles, len(self.units)
        usable = case.usable[machines]
        fits = ~np.where(bundles, ~usable, usable & (case.options == 1)).any(axis=1)
        fits &= (bundles * self.views.costs[machines]).sum(axis=1) <= case.limits[machines]
        fits &= self._levels < span.ceilings[machines]
        most = MASTER.bundles_per_row * len(self._scales)
        if len(fits) > most and len(losses := np.abs(self._solution.col_dual[self._fixed :])) == len(fits):
            order = np.argsort(losses + ~fits * (losses > _TOLERANCE) * losses.max(), kind="stable")
            kept, gone = np.sort(order[: 2 * most // 3]), np.sort(order[2 * most // 3 :])
            self._highs.deleteCols(len(gone), gone + self._fixed)
            self._machines, self._bundles, self._levels = machines[kept], bundles[kept], self._levels[kept]
            fits = fits[kept]
        count = len(fits)
        self._highs.changeColsBounds(
            count, np.arange(count) + self._fixed, np.zeros(count), np.where(fits, np.inf, 0)
        )
        self._highs.changeColsBounds(m, np.arange(m), span.floors / self.units, np.full(m, np.inf))
        self._has_floor = span.floors > -np.inf

    def solve(self) -> Solution:
        """Raises `Rejected` if HiGHS fails."""
        if self._highs.outcome() != "kOptimal":
            raise Rejected
        (m, n), self._solution = self.views.costs.shape, self._highs.getSolution()
        self._row_duals = np.array(self._solution.row_dual)
        duals, envies = np.maximum(-self._row_duals / self._scales, 0), np.zeros((m, m))
        envies[self._lookers, self._seen] = duals[self._envies :]
        on_own = self._row_duals[self._own : self._envies] / self.units
        floors = np.maximum(envies.sum(axis=1) * self.views.own + on_own, 0) * self._has_floor
        priced = Duals(self._row_duals[:n], duals[self._cuts : self._own], floors, envies)
        return Solution(self._highs.getObjectiveValue(), priced, _TOLERANCE - self._row_duals[n : n + m])

    def take(self, machines: Indices, bundles: NDArray[np.bool_]) -> bool:
        """Add those of these bundles that lower the breach, and say whether there were any."""
        views, every = self.views, np.arange(len(machines))
        seen, is_on = views.of_bundles(machines, bundles), np.eye(len(self.units))[machines]
        levels = seen[every, machines]
        envy = -is_on[:, self._seen] * seen[:, self._lookers] * views.other[machines, None]
        weights = (views.weights[:, machines] * bundles).sum(axis=2).T
        columns = np.hstack([bundles, is_on, weights, is_on * levels[:, None], envy]) / self._scales
        helps = columns @ self._row_duals > _TOLERANCE
        if helps.any():
            self._add(columns[helps], np.zeros(helps.sum()))
            self._machines, self._levels = (
                np.append(self._machines, machines[helps]),
                np.append(self._levels, levels[helps]),
            )
            self._bundles = np.vstack([self._bundles, bundles[helps]])
        return bool(helps.any())

    def mix(self) -> Mix:
        weights = np.array(self._solution.col_value[self._fixed :])
        (used,) = np.nonzero(weights > _TOLERANCE)
        return Mix(self._machines[used], self._bundles[used], self._levels[used], weights[used])
