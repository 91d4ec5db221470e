"""The MILP for a fair schedule that beats a given makespan, over a chosen set of pairs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from impl.scheduling.milp.highs_process import Model
from impl.scheduling.scaled import Floats, Indices, Scaled

# HiGHS's tolerances are absolute, so larger numbers are scaled down to this.
_LARGEST = 1e5


class ScheduleModel:
    """Columns: a binary for each pair, the makespan, then for envy each machine's own cost and payment.

    Without `envy` the model leaves out the envy rows, which are many and seldom bind. It has none for EF1
    and EFX. Of copies that must be apart only the lead has columns, and it takes a machine for each.
    """

    def __init__(
        self, scaled: Scaled, pairs: NDArray[np.bool_], bound: int, makespan: int, envy: bool
    ) -> None:
        problem = scaled.problem
        m, n = problem.shape
        self._copies = copies = problem.copies
        pairs = pairs & (copies.ranks == 0)
        self.machines, self.jobs = np.nonzero(pairs)
        count = len(self.jobs)
        self._pair_columns = np.arange(count)
        self._entries: list[tuple[Indices, Indices, Floats]] = []
        self._row_limits: list[tuple[float, float]] = []
        self._shape = m, n

        size = max(abs(bound), abs(makespan), scaled.grid)
        whole = size <= _LARGEST * scaled.grid
        per_load = scaled.unit / scaled.grid if whole else _LARGEST * (scaled.unit / size)
        least, most = (limit / scaled.unit * per_load for limit in (bound, makespan - scaled.grid))
        loads = scaled.load[pairs] * per_load
        if whole:
            least, most, loads = round(least), round(most), loads.round()
        wanted = np.where(copies.ranks, 0, copies.counts)
        self._add(self._rows(n, wanted, wanted) + self.jobs, self._pair_columns, 1)
        first = self._rows(m, -np.inf, -scaled.starts * per_load)
        self._add(first + self.machines, self._pair_columns, np.maximum(loads, min(least, 0)))
        self._add(first + np.arange(m), count, -1)
        if problem.team.has_limits:
            first = self._rows(m, problem.terms.min_jobs, problem.terms.max_jobs)
            self._add(first + self.machines, self._pair_columns, 1)
        if not problem.notion.asks_nothing:
            self._add_fairness(scaled, envy)

        free = 2 * m if envy else 0
        paid = np.full(free // 2, np.inf if problem.money else 0)
        self._columns = {
            "cost": np.concatenate([np.zeros(count), [1], np.zeros(free)]),
            "lower": np.concatenate(
                [np.zeros(count), [least], np.full(free // 2, -np.inf), np.zeros(free // 2)]
            ),
            "upper": np.concatenate([np.ones(count), [most], np.full(free // 2, np.inf), paid]),
            "integer": np.concatenate([np.ones(count), [whole], np.zeros(free)]).astype(np.uint8),
        }

    def _add_fairness(self, scaled: Scaled, envy: bool) -> None:
        problem, regret = scaled.problem, scaled.regret
        m, count, alpha = problem.shape[0], len(self.jobs), float(problem.alpha)
        shrink = min(1.0, _LARGEST / (np.abs(regret.table).max() or 1))
        paces = scaled.paces[self.machines] / scaled.paces.max()
        own = regret.table[self.machines, self.jobs] * shrink
        if problem.needs_mean_efficiency:
            self._add(self._rows(1, -np.inf, regret.budget * shrink), self._pair_columns, own)
        if problem.caps:
            self._add(self._rows(m, -np.inf, regret.caps * shrink) + self.machines, self._pair_columns, own)
        if problem.notion.on_ring:
            seen = regret.table[(self.machines + 1) % m, self.jobs] * shrink
            self._add(self._rows(1, -np.inf, 0), self._pair_columns, (alpha * own - seen) * paces)
        if not envy:
            return
        own_costs, payments = count + 1 + np.arange(m), count + 1 + m + np.arange(m)
        first = self._rows(m, 0, 0)
        self._add(first + self.machines, self._pair_columns, own * paces)
        self._add(first + np.arange(m), own_costs, -1)
        for looker in range(m):
            others = (
                np.array([(looker - 1) % m]) if problem.notion.on_ring else np.delete(np.arange(m), looker)
            )
            theirs = np.isin(self.machines, others)
            first = self._rows(m, -np.inf, 0)
            self._add(first + others, own_costs[looker], alpha)
            self._add(first + others, payments[looker], -1)
            self._add(first + others, payments[others], 1)
            seen = regret.table[looker, self.jobs[theirs]] * shrink * paces[theirs]
            self._add(first + self.machines[theirs], self._pair_columns[theirs], -seen)

    def _rows(self, count: int, lower: Any, upper: Any) -> int:
        self._row_limits += zip(np.broadcast_to(lower, count), np.broadcast_to(upper, count), strict=True)
        return len(self._row_limits) - count

    def _add(self, rows: Any, columns: Any, values: Any) -> None:
        rows, columns, values = np.broadcast_arrays(rows, columns, values)
        kept = values != 0
        self._entries.append((rows[kept], columns[kept], values[kept]))

    def for_highs(self, **options: float) -> Model:
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        order = np.argsort(rows, kind="stable")
        lower, upper = np.array(self._row_limits, dtype=np.float64).T.copy()
        return {
            **self._columns,
            "row_lower": lower,
            "row_upper": upper,
            "starts": np.searchsorted(rows[order], np.arange(len(lower))).astype(np.int32),
            "columns": columns[order].astype(np.int32),
            "values": values[order].astype(np.float64),
            "options": {"mip_rel_gap": 0.0, **options},
        }

    def schedule(self, solution: Floats) -> Indices:
        """Each job on the machine that holds most of it."""
        shares = np.full(self._shape, -np.inf)
        shares[self.machines, self.jobs] = solution[: len(self.jobs)]
        return self._copies.cheapest(-shares)
