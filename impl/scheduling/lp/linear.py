"""The LP relaxation on HiGHS, kept small by column generation.

Each job rests on a home machine, and a column moves part of it elsewhere. So HiGHS starts from a schedule
that good weights have already made nearly right, and sees only the pairs that those weights find cheap.
"""

from dataclasses import dataclass

import numpy as np

from impl.deadline import Deadline
from impl.scheduling.scaled import Floats, Indices, Regret

_TOLERANCE = 1e-9
_BLUR = 0.02
_MAX_ROUNDS = 60
_FIRST_COLUMNS_PER_MACHINE = 12


@dataclass(frozen=True)
class Duals:
    """Machine weights that sum to 1, the weight of a unit of regret, and the bound that they give.

    These are floats, and prove nothing until they are rounded to the integer `Weights` of a certificate.
    """

    machines: Floats
    mean: float
    bound: float


@dataclass(frozen=True)
class Vertex:
    """A basic fractional schedule: `shares[k]` of job `jobs[k]` is on machine `machines[k]`."""

    machines: Indices
    jobs: Indices
    shares: Floats
    makespan: float


def weighted_table(load: Floats, weights: Floats, mean: float = 0.0, row: Regret | None = None) -> Floats:
    """What each pair costs at these duals. Unusable pairs stay infinite, even at weight zero."""
    weighted = load * np.maximum(weights, 1e-300)[:, None]
    if row and mean:
        weighted += mean * row.table
    return weighted


def solve_relaxation(
    load: Floats, guess: Floats, deadline: Deadline, row: Regret | None = None
) -> tuple[Duals, Vertex | None]:
    """The best duals found, and the last vertex. The two agree unless the time ran out."""
    m, n = load.shape
    every_job = np.arange(n)
    weighted = weighted_table(load, guess)
    least = weighted.min(axis=0)
    best, vertex = Duals(guess, 0.0, float(least.sum())), None
    if not deadline.left:
        return best, vertex
    # Without noise, nearly tied jobs would all crowd onto the one machine whose weight is a little low.
    noise = np.random.default_rng(0).random((m, n), dtype=np.float32)
    noise *= _BLUR * np.abs(least)
    favourite = weighted.argmin(axis=0)
    weighted += noise
    noise *= _TOLERANCE / _BLUR
    master = _Master(load, weighted.argmin(axis=0), row)
    weighted[master.home, every_job] = np.inf
    master.add(favourite, every_job)
    master.add(*_closest_pairs(weighted, least))
    if row:
        master.add(np.where(np.isfinite(load), row.table, np.inf).argmin(axis=0), every_job)

    for _ in range(_MAX_ROUNDS):
        if not (deadline.left and master.solve(deadline.left)):
            break
        vertex = master.vertex()
        weights, mean = master.duals()
        weighted = weighted_table(load, weights, mean, row)
        bound = float(weighted.min(axis=0).sum()) - (mean * row.budget if row else 0)
        if bound >= best.bound:
            best = Duals(weights, mean, bound)
        if vertex.makespan - best.bound <= _TOLERANCE * abs(vertex.makespan):
            break
        held = np.full(n, np.inf)
        np.minimum.at(held, vertex.jobs, weighted[vertex.machines, vertex.jobs])
        weighted += noise
        if not master.add(*_gainful_pairs(weighted, held)):
            break
    return best, vertex


def _closest_pairs(weighted: Floats, least: Floats) -> tuple[Indices, Indices]:
    """For each machine the jobs that it most nearly won, and the jobs that were most nearly lost."""
    m, n = weighted.shape
    count = min(n, _FIRST_COLUMNS_PER_MACHINE)
    weighted -= least
    weighted /= np.abs(least) + 1e-300 + _TOLERANCE * np.abs(least).max()
    nearly_won = np.argpartition(weighted, count - 1, axis=1)[:, :count].ravel()
    nearly_lost = np.argsort(weighted.min(axis=0))[: count * m]
    machines = np.concatenate([np.repeat(np.arange(m), count), weighted.argmin(axis=0)[nearly_lost]])
    return machines, np.concatenate([nearly_won, nearly_lost])


def _gainful_pairs(weighted: Floats, held: Floats) -> tuple[Indices, Indices]:
    """Each job's best move if it has one, and each machine's best few."""
    m, n = weighted.shape
    count = min(n, 3)
    weighted -= held
    machines = np.concatenate([weighted.argmin(axis=0), np.repeat(np.arange(m), count)])
    jobs = np.concatenate([np.arange(n), np.argpartition(weighted, count - 1, axis=1)[:, :count].ravel()])
    gainful = weighted[machines, jobs] < 0
    return machines[gainful], jobs[gainful]


class _Master:
    """Rows: the machines, the mean, then the jobs that have a move. Columns: the makespan, then the moves."""

    def __init__(self, load: Floats, home: Indices, row: Regret | None) -> None:
        import highspy

        m, n = load.shape
        self.load, self.home, self.row = load, home, row
        self.machines = self.jobs = np.empty(0, dtype=np.intp)
        self.known = ~np.isfinite(load)
        self.known[home, np.arange(n)] = True
        at_home = np.bincount(home, load[home, np.arange(n)], m)
        # HiGHS's tolerances are absolute, so a typical job is made to cost about 1.
        self.scale = float(np.abs(at_home).sum()) / n or 1.0
        self.regret_scale = (row.budget / n or 1.0) if row else 1.0
        spare = (row.budget - row.table[home, np.arange(n)].sum()) / self.regret_scale if row else np.inf
        upper = np.concatenate([-at_home / self.scale, [spare]])
        self.job_row = np.zeros(n, dtype=np.intp)

        self.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("solver", "simplex")
        self._add_rows(upper)
        self.highs.addCol(m, -np.inf, np.inf, m, np.arange(m, dtype=np.int32), -np.ones(m))

    def _add_rows(self, upper: Floats) -> None:
        no_entries = np.empty(0, dtype=np.int32)
        self.highs.addRows(
            len(upper), np.full(len(upper), -np.inf), upper, 0, no_entries, no_entries, np.empty(0)
        )

    def add(self, machines: Indices, jobs: Indices) -> bool:
        """Add the pairs that are new, and say whether there were any."""
        m, n = self.load.shape
        machines, jobs = np.divmod(np.unique((machines * n + jobs)[~self.known[machines, jobs]]), n)
        count, home = len(jobs), self.home[jobs]
        self.known[machines, jobs] = True
        self.machines, self.jobs = np.append(self.machines, machines), np.append(self.jobs, jobs)
        new_jobs = np.unique(jobs[self.job_row[jobs] == 0])
        self.job_row[new_jobs] = self.highs.getNumRow() + np.arange(len(new_jobs))
        self._add_rows(np.ones(len(new_jobs)))
        values = np.ones((count, 4))
        values[:, 0] = self.load[machines, jobs] / self.scale
        values[:, 1] = -self.load[home, jobs] / self.scale
        regret = self.row.table[machines, jobs] - self.row.table[home, jobs] if self.row else 0
        values[:, 2] = regret / self.regret_scale
        rows = np.column_stack([machines, home, np.full(count, m), self.job_row[jobs]]).astype(np.int32)
        zeros, starts = np.zeros(count), np.arange(0, 4 * count, 4, dtype=np.int32)
        self.highs.addCols(
            count, zeros, zeros, zeros + np.inf, 4 * count, starts, rows.ravel(), values.ravel()
        )
        return count > 0

    def solve(self, seconds: float) -> bool:
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + seconds)
        self.highs.run()
        return self.highs.getModelStatus().name == "kOptimal"

    def vertex(self) -> Vertex:
        n = len(self.home)
        makespan, *moved = self.highs.getSolution().col_value
        shares = np.concatenate([moved, 1 - np.bincount(self.jobs, moved, n)])
        machines, jobs = np.append(self.machines, self.home), np.append(self.jobs, np.arange(n))
        used = shares > _TOLERANCE
        return Vertex(machines[used], jobs[used], shares[used], makespan * self.scale)

    def duals(self) -> tuple[Floats, float]:
        m = len(self.load)
        duals = np.maximum(0, -np.array(self.highs.getSolution().row_dual[: m + 1]))
        duals /= duals[:m].sum()
        return duals[:m], float(duals[m]) * self.scale / self.regret_scale
