"""The LP relaxation on HiGHS, kept small by column generation.

Each job rests on a home machine, and a column moves part of it elsewhere. So HiGHS starts from a schedule
that good weights have already made nearly right, and sees only the pairs that those weights find cheap.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from impl.runtime.deadline import Deadline
from impl.scheduling.copies import Copies
from impl.scheduling.highs import Highs, Rejected
from impl.scheduling.job_limits import within_job_limits
from impl.scheduling.scaled import Floats, Indices, Regret, Sides

_TOLERANCE = 1e-9
_BLUR = 0.02
_MAX_ROUNDS = 60
_FIRST_COLUMNS_PER_MACHINE = 12
# Under terms the first columns may allow no schedule, so a side row may be broken at this price.
_PRICE_OF_A_BREACH = 1e4
# To HiGHS no job costs more than so many typical ones. The bound is still taken on the true costs.
_LARGEST_ENTRY = 1e9
# Beside a vast load that is there already, jobs can be too small to divide by.
_LEAST_SCALE = 1e-100


@dataclass(frozen=True)
class LpDuals:
    """Machine weights that sum to 1, the weight of a unit of regret, and the bound that they give.

    These are floats, and prove nothing until they are rounded to the integer `Weights` of a certificate.
    Under terms, each job also pays its machine's `fees` entry, a machine's weight includes that of its cap,
    and the bound gains `offset`.
    """

    machines: Floats
    mean: float
    bound: float
    fees: Floats | float = 0.0
    offset: float = 0.0


@dataclass(frozen=True)
class Vertex:
    """A basic fractional schedule: `shares[k]` of job `jobs[k]` is on machine `machines[k]`."""

    machines: Indices
    jobs: Indices
    shares: Floats
    makespan: float


def weighted_table(
    load: Floats, weights: Floats, mean: float = 0.0, row: Regret | None = None, fees: Floats | float = 0.0
) -> Floats:
    """What each pair costs at these duals. Unusable pairs stay infinite, even at weight zero."""
    weighted = load * np.maximum(weights, 1e-300)[:, None]
    if row and mean:
        weighted += mean * row.table
    if np.any(fees):
        weighted += np.reshape(fees, (-1, 1))
    return weighted


def solve_relaxation(
    load: Floats, guess: Floats, deadline: Deadline, row: Regret | None = None, sides: Sides | None = None
) -> tuple[LpDuals, Vertex | None]:
    """The best duals found, and the last vertex. The two agree unless the time ran out."""
    guess = guess / guess.sum() if sides else guess
    offset = float(guess @ sides.starts) if sides else 0.0
    weighted = weighted_table(load, guess)
    copies = sides.problem.copies if sides else Copies.singles(load.shape[1])
    best, vertex = LpDuals(guess, 0.0, float(copies.least(weighted).sum()) + offset, 0.0, offset), None
    with suppress(Rejected):
        for duals, vertex in _rounds(load, weighted, deadline, row, sides, copies) if deadline.left else ():
            best = duals if duals.bound >= best.bound else best
            if vertex.makespan - best.bound <= _TOLERANCE * abs(vertex.makespan):
                break
    return best, vertex


def _rounds(
    load: Floats,
    weighted: Floats,
    deadline: Deadline,
    row: Regret | None,
    sides: Sides | None,
    copies: Copies,
) -> Iterator[tuple[LpDuals, Vertex]]:
    """Begin with the pairs that are cheap in the weighted table, and add those that each solution favours."""
    m, n = load.shape
    every_job, least = np.arange(n), copies.least(weighted)[copies.lasts]
    # Without noise, nearly tied jobs would all crowd onto the one machine whose weight is a little low.
    noise = np.random.default_rng(0).random((m, n), dtype=np.float32)
    noise *= _BLUR * np.abs(least)
    favourite = copies.cheapest(weighted)
    weighted += noise
    noise *= _TOLERANCE / _BLUR
    home = copies.cheapest(weighted)
    if sides:
        fitted = within_job_limits(sides.problem, home, weighted)
        home = np.where(np.isfinite(load[fitted, every_job]), fitted, home)
    master = _Master(load, home, row, sides, copies)
    master.hide_known(weighted)
    master.add(favourite, every_job)
    master.add(*_closest_pairs(weighted, least))
    if row:
        master.add(copies.cheapest(np.where(np.isfinite(load), row.table, np.inf)), every_job)

    for _ in range(_MAX_ROUNDS):
        if not (deadline.left and master.solve(deadline.left)):
            break
        vertex = master.vertex()
        duals = master.duals()
        weighted = weighted_table(load, duals.machines, duals.mean, row, duals.fees)
        bound = float(copies.least(weighted).sum()) + duals.offset - (duals.mean * row.budget if row else 0)
        yield replace(duals, bound=bound), vertex
        held = np.full(n, -np.inf)
        np.maximum.at(held, copies.leads[vertex.jobs], weighted[vertex.machines, vertex.jobs])
        weighted += noise
        master.hide_known(weighted)
        if not master.add(*_gainful_pairs(weighted, held)):
            break


def _closest_pairs(weighted: Floats, least: Floats) -> tuple[Indices, Indices]:
    """For each machine the jobs that it most nearly won, and the jobs that were most nearly lost."""
    m, n = weighted.shape
    count = min(n, _FIRST_COLUMNS_PER_MACHINE)
    weighted -= least
    weighted /= np.abs(least) + _TOLERANCE * max(np.abs(least).max(), 1)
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
    """Rows: the machines, the mean, any counts and caps, then the jobs that have a move.

    Columns: the makespan, any breaches, then the moves. Copies that must be apart have different homes, and
    move only to other machines. Their moves to one machine share a row.
    """

    def __init__(
        self, load: Floats, home: Indices, row: Regret | None, sides: Sides | None, copies: Copies
    ) -> None:
        m, n = load.shape
        self.load, self.home, self.row, self.sides, self.copies = load, home, row, sides, copies
        self.machines = self.jobs = np.empty(0, dtype=np.intp)
        self.known = ~np.isfinite(load)
        self.known[home, copies.leads] = True
        at_home = np.bincount(home, load[home, np.arange(n)], m).astype(np.float64)
        # HiGHS's tolerances are absolute, so a typical job is made to cost about 1.
        typical = float(np.abs(at_home).sum()) / n
        self.scale = typical if typical > _LEAST_SCALE else 1.0
        self.regret_scale = (abs(row.budget) / n or 1.0) if row else 1.0
        spare = (row.budget - row.table[home, np.arange(n)].sum()) / self.regret_scale if row else np.inf
        upper = np.concatenate([-(at_home + (sides.starts if sides else 0)) / self.scale, [spare]])
        self.job_row = np.zeros(n, dtype=np.intp)

        self.highs = Highs(solver="simplex")
        self._add_rows(upper)
        self.highs.addCol(m, -np.inf, np.inf, m, np.arange(m, dtype=np.int32), -np.ones(m))
        if sides:
            self._add_sides(sides, at_home)
        self._first_move: int = self.highs.getNumCol()

    def _add_sides(self, sides: Sides, at_home: Floats) -> None:
        m, n = self.load.shape
        counts = np.bincount(self.home, minlength=m)
        most, least = (
            np.where(sides.most < n, sides.most, np.inf),
            np.where(sides.least, sides.least, -np.inf),
        )
        self._add_rows(most - counts, least - counts)
        self._add_rows((sides.caps - at_home) / self.scale)
        rows = np.concatenate([np.arange(m, 3 * m + 1), np.arange(m + 1, 2 * m + 1)]).astype(np.int32)
        signs, zeros = np.repeat([-1.0, 1.0], [2 * m + 1, m]), np.zeros(len(rows))
        starts = np.arange(len(rows), dtype=np.int32)
        self.highs.addCols(
            len(rows), zeros + _PRICE_OF_A_BREACH, zeros, zeros + np.inf, len(rows), starts, rows, signs
        )

    def _add_rows(self, upper: Floats, lower: Floats | float = -np.inf) -> None:
        no_entries = np.empty(0, dtype=np.int32)
        self.highs.addRows(
            len(upper), np.full(len(upper), lower), upper, 0, no_entries, no_entries, np.empty(0)
        )

    def hide_known(self, weighted: Floats) -> None:
        """Leave only the pairs that `add` would take, of which a class's lead stands for all its copies."""
        weighted[self.home, self.copies.leads] = weighted[self.machines, self.jobs] = np.inf
        weighted[:, self.copies.repeats] = np.inf

    def add(self, machines: Indices, jobs: Indices) -> bool:
        """Add the pairs that are new, and say whether there were any."""
        m, n = self.load.shape
        leads = self.copies.leads[jobs]
        takers, leads = np.divmod(np.unique((machines * n + leads)[~self.known[machines, leads]]), n)
        self.known[takers, leads] = True
        jobs, pairs = self.copies.with_repeats(leads)
        machines, count, home = takers[pairs], len(jobs), self.home[jobs]
        self.machines, self.jobs = np.append(self.machines, machines), np.append(self.jobs, jobs)
        new_jobs = np.unique(jobs[self.job_row[jobs] == 0])
        self.job_row[new_jobs] = self.highs.getNumRow() + np.arange(len(new_jobs))
        self._add_rows(np.ones(len(new_jobs)))
        arrives, leaves = self.load[machines, jobs] / self.scale, -self.load[home, jobs] / self.scale
        regret = self.row.table[machines, jobs] - self.row.table[home, jobs] if self.row else 0
        entries = [
            (machines, arrives),
            (home, leaves),
            (m, regret / self.regret_scale),
            (self.job_row[jobs], 1),
        ]
        if len(self.copies.repeats):
            entries += [(self.highs.getNumRow() + pairs, 1)]
            self._add_rows(np.ones(len(leads)))
        if self.sides:
            entries += [(m + 1 + machines, 1), (m + 1 + home, -1)]
        if self.sides and np.isfinite(self.sides.caps).any():
            entries += [(2 * m + 1 + machines, arrives), (2 * m + 1 + home, leaves)]
        rows, values = np.empty((count, len(entries)), np.int32), np.empty((count, len(entries)))
        for at, (row, value) in enumerate(entries):
            rows[:, at], values[:, at] = row, np.clip(value, -_LARGEST_ENTRY, _LARGEST_ENTRY)
        zeros, starts = np.zeros(count), np.arange(0, rows.size, len(entries), dtype=np.int32)
        self.highs.addCols(
            count, zeros, zeros, zeros + np.inf, rows.size, starts, rows.ravel(), values.ravel()
        )
        return count > 0

    def solve(self, seconds: float) -> bool:
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + seconds)
        return self.highs.outcome() == "kOptimal"

    def vertex(self) -> Vertex:
        n = len(self.home)
        makespan = self.highs.getObjectiveValue() / len(self.load)
        moved = self.highs.getSolution().col_value[self._first_move :]
        shares: Floats = np.concatenate([moved, 1 - np.bincount(self.jobs, moved, n)])
        machines, jobs = np.append(self.machines, self.home), np.append(self.jobs, np.arange(n))
        used = shares > _TOLERANCE
        return Vertex(machines[used], jobs[used], shares[used], makespan * self.scale)

    def duals(self) -> LpDuals:
        m, sides = len(self.load), self.sides
        duals = -np.array(self.highs.getSolution().row_dual[: 3 * m + 1])
        duals /= np.maximum(0, duals[:m]).sum()
        weights, mean = np.maximum(0, duals[:m]), max(0.0, float(duals[m])) * self.scale / self.regret_scale
        if not sides:
            return LpDuals(weights, mean, -np.inf)
        fees, of_caps = duals[m + 1 : 2 * m + 1] * self.scale, np.maximum(0, duals[2 * m + 1 :])
        charged = fees @ np.where(fees > 0, sides.most, sides.least) + of_caps @ np.where(
            of_caps, sides.caps, 0
        )
        return LpDuals(weights + of_caps, mean, -np.inf, fees, float(weights @ sides.starts - charged))
