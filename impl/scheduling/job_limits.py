"""Part a schedule's copies and bring it within the limits on jobs, or find why that cannot be done."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from impl.checking.price_tree.cases import TreeStep
from impl.checking.price_tree.record import PriceTree
from impl.scheduling.problem import Problem
from impl.scheduling.scaled import Floats, Indices
from impl.spec.numbers import Assignment


@dataclass(frozen=True)
class Conflict:
    """The `jobs` can go only to the `overfull` machines, and are more than those may have.

    Or they are all that can go to the `underfull` ones, and are too few. A machine in both has limits that
    contradict each other. With no machines at all, the jobs are copies that have too few places to go.

    Where copies must be apart, `outside` counts the exceptions for each machine: those of the jobs that it
    can take although it is not overfull, or the other jobs that it can take although it is underfull.
    """

    overfull: tuple[int, ...] = ()
    underfull: tuple[int, ...] = ()
    jobs: tuple[int, ...] = ()
    outside: tuple[int, ...] = ()

    def certificate(self, problem: Problem) -> PriceTree:
        """One step that counts these jobs against these limits, for a problem that asks no fairness."""
        (m, n), terms = problem.shape, problem.terms
        prices = np.zeros(n, dtype=np.int64)
        prices[list(self.jobs)] = -1 if self.underfull else 1
        multipliers = [int(i in self.overfull) for i, most in enumerate(terms.max_jobs) if most < n]
        multipliers += [int(i in self.underfull) for i, least in enumerate(terms.min_jobs) if least > 0]
        return PriceTree(
            problem.ceiling,
            (),
            (TreeStep(0, 0, prices.tolist(), multipliers, [0] * m, self.outside or [0] * m),),
        )


class _Stuck(Exception):
    def __init__(self, conflict: Conflict) -> None:
        self.conflict = conflict


def first_conflict(problem: Problem) -> Conflict | None:
    """Why no schedule keeps to the terms and forbidden pairs. None if one does."""
    if not problem.team.restricts:
        return None
    for pairs, leads in (
        (problem.instance.allowed, problem.first_copies),
        (problem.allowed, problem.copies.leads),
    ):
        if (short := np.flatnonzero(pairs.sum(axis=0) < np.bincount(leads)[leads])).size:
            copies = np.flatnonzero(leads == short[0])
            return Conflict((), (), tuple(copies.tolist()), tuple(pairs[:, short[0]].astype(int).tolist()))
    for i, (least, most) in enumerate(zip(problem.terms.min_jobs, problem.terms.max_jobs, strict=True)):
        if least > most < problem.shape[1]:
            return Conflict((i,), (i,))
        if least > problem.shape[1]:
            return Conflict((), (i,), tuple(np.flatnonzero(problem.allowed[i]).tolist()))
    jobs = np.arange(problem.shape[1])
    dealt = jobs % problem.shape[0]
    try:
        within_job_limits(
            problem, np.where(problem.allowed[dealt, jobs], dealt, problem.allowed.argmax(axis=0))
        )
    except _Stuck as stuck:
        return stuck.conflict
    return None


def within_job_limits(
    problem: Problem, assignment: Assignment | Indices, table: Floats | None = None
) -> Indices:
    """The schedule after as few moves as the limits and `distinct` need, each cheap in this table."""
    at = np.array(assignment, dtype=np.intp)
    if problem.is_within_limits(at) and problem.is_distinct(at):
        return at
    least, most = np.array(problem.terms.min_jobs), np.array(problem.terms.max_jobs)
    mover = _Mover(problem, at, table)
    for machine in np.flatnonzero(mover.counts > most).tolist():
        while mover.counts[machine] > most[machine]:
            mover.shed(machine, mover.counts[machine] - most[machine], most)
    for machine in np.flatnonzero(mover.counts < least).tolist():
        while mover.counts[machine] < least[machine]:
            mover.fill(machine, least[machine] - mover.counts[machine], least)
    return at


class _Mover:
    """Direct moves come first, many at a time. Only where there is none does it seek a chain of them."""

    def __init__(self, problem: Problem, at: Indices, table: Floats | None) -> None:
        self.problem, self.at = problem, at
        self.allowed, self.firsts = problem.allowed, problem.first_copies
        # A pair that the table finds useless is a last resort, and is still allowed.
        self.table = (
            np.zeros(problem.shape, np.int8)
            if table is None
            else np.minimum(table, np.finfo(np.float64).max / 4)
        )
        # Where copies must be apart: whether a machine has one, in the column of the first.
        self.holds = np.zeros(problem.shape, np.bool_) if problem.team.distinct else None
        if self.holds is not None:
            self._part(self.holds)
        self.counts = np.bincount(at, minlength=problem.shape[0])

    def _part(self, holds: NDArray[np.bool_]) -> None:
        """Of the copies on one machine the first stays. Each other goes where it is cheapest, in turn."""
        machines, waiting = np.arange(len(holds))[:, None], np.ones(len(self.at), np.bool_)
        holds[self.at, self.firsts] = True
        waiting[np.unique(self.firsts * len(holds) + self.at, return_index=True)[1]] = False
        jobs = np.flatnonzero(waiting)
        turns = np.arange(len(jobs)) - np.searchsorted(self.firsts[jobs], self.firsts[jobs])
        for turn in range(turns.max(initial=-1) + 1):
            batch = jobs[turns == turn]
            self.at[batch] = self._rises(machines, batch).argmin(axis=0)
            holds[self.at[batch], self.firsts[batch]] = True

    def _may(self, machines: Any, jobs: Any) -> NDArray[np.bool_]:
        may = self.allowed[machines, jobs]
        return np.asarray(may if self.holds is None else may & ~self.holds[machines, self.firsts[jobs]])

    def _send(self, jobs: Any, to: Any) -> None:
        if self.holds is not None:
            self.holds[self.at[jobs], self.firsts[jobs]], self.holds[to, self.firsts[jobs]] = False, True
        self.at[jobs] = to

    def _rises(self, machines: Any, jobs: Indices) -> Floats:
        rises = self.table[machines, jobs] - self.table[self.at[jobs], jobs]
        return np.where(self._may(machines, jobs), rises, np.inf)

    def shed(self, machine: int, excess: int, most: Indices) -> None:
        jobs, takers = np.flatnonzero(self.at == machine), np.flatnonzero(self.counts < most)
        rises = self._rises(takers[:, None], jobs)
        if not np.isfinite(rises).any():
            self._chain(machine, excess, most - self.counts, outwards=True)
            return
        # Each job in turn goes to the best taker that has room. A batch that fits does just the same.
        waiting, size = np.argsort(rises.min(axis=0), kind="stable")[:excess], 1
        while len(waiting):
            batch, room = waiting[:size], most[takers] - self.counts[takers]
            columns = np.where(room[:, None] > 0, rises[:, batch], np.inf)
            can_go = columns.min(axis=0) < np.inf
            chosen = columns.argmin(axis=0)[can_go]
            arrivals = np.bincount(chosen, minlength=len(takers))
            if (arrivals > room).any():
                size //= 2
                continue
            self._send(jobs[batch[can_go]], takers[chosen])
            self.counts[takers] += arrivals
            self.counts[machine] -= len(chosen)
            waiting, size = waiting[size:], 2 * size

    def fill(self, machine: int, lack: int, least: Indices) -> None:
        jobs = np.flatnonzero((self.counts > least)[self.at] & self._may(machine, slice(None)))
        if not jobs.size:
            self._chain(machine, lack, self.counts - least, outwards=False)
        for job in jobs[np.argsort(self._rises(machine, jobs), kind="stable")[:lack]].tolist():
            if self.counts[self.at[job]] > least[self.at[job]] and (
                self.holds is None or self._may(machine, job)
            ):
                self.counts[self.at[job]] -= 1
                self.counts[machine] += 1
                self._send(job, machine)

    def _pass_along(self, path: list[int], most: int) -> None:
        """Each machine gives the next as many jobs as all of them can, the cheapest first."""
        links = [
            (np.flatnonzero((self.at == giver) & self._may(to, slice(None))), to)
            for giver, to in pairwise(path)
        ]
        count = min(most, *(len(jobs) for jobs, _ in links))
        for jobs, to in links:
            self._send(jobs[np.argsort(self._rises(to, jobs), kind="stable")[:count]], to)
        self.counts[[path[0], path[-1]]] += -count, count

    def _chain(self, first: int, wanted: int, slack: Indices, outwards: bool) -> None:
        """Pass jobs along machines, breadth first, from the first to one with slack or the other way."""
        reached, came_from = [first], {first: first}
        unseen = np.arange(len(self.allowed)) != first
        for machine in reached:
            if slack[machine] > 0:
                path = [machine]
                while path[-1] != first:
                    path.append(came_from[path[-1]])
                self._pass_along(path[::-1] if outwards else path, min(wanted, slack[machine]))
                return
            if outwards:
                others = np.flatnonzero(self._may(slice(None), self.at == machine).any(axis=1) & unseen)
            else:
                others = np.unique(self.at[self._may(machine, slice(None)) & unseen[self.at]])
            came_from |= dict.fromkeys(others.tolist(), machine)
            reached += others.tolist()
            unseen[others] = False
        raise _Stuck(self._conflict(~unseen, outwards))

    def _conflict(self, is_reached: NDArray[np.bool_], outwards: bool) -> Conflict:
        """It counts the jobs of which the reached machines have a copy, or if they lack jobs, every copy."""
        is_held, leads = is_reached[self.at], self.problem.copies.leads
        held = np.bincount(leads, is_held)[leads]
        counts = held > 0 if outwards else held == self.problem.copies.counts
        outside = tuple(np.bincount(self.at[counts != is_held], minlength=len(is_reached)).tolist())
        group, jobs = (tuple(np.flatnonzero(each).tolist()) for each in (is_reached, counts))
        return Conflict(group, (), jobs, outside) if outwards else Conflict((), group, jobs, outside)
