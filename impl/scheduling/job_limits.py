"""Bring a schedule within the limits on jobs, or find the machines for which that cannot be done."""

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
    contradict each other. With no machines at all, the one job has nowhere to go.
    """

    overfull: tuple[int, ...] = ()
    underfull: tuple[int, ...] = ()
    jobs: tuple[int, ...] = ()

    def certificate(self, problem: Problem) -> PriceTree:
        """One step that counts these jobs against these limits, for a problem that asks no fairness."""
        (m, n), terms = problem.shape, problem.terms
        prices = np.zeros(n, dtype=np.int64)
        prices[list(self.jobs)] = -1 if self.underfull else 1
        multipliers = [int(i in self.overfull) for i, most in enumerate(terms.max_jobs) if most < n]
        multipliers += [int(i in self.underfull) for i, least in enumerate(terms.min_jobs) if least > 0]
        return PriceTree(
            problem.ceiling, (), (TreeStep(0, 0, prices.tolist(), multipliers, [0] * m, [0] * m),)
        )


class _Stuck(Exception):
    def __init__(self, conflict: Conflict) -> None:
        self.conflict = conflict


def first_conflict(problem: Problem) -> Conflict | None:
    """Why no schedule keeps to the limits, pins and forbidden pairs. None if one does."""
    if not (problem.team.pinned or problem.team.has_limits):
        return None
    if (stranded := np.flatnonzero(~problem.allowed.any(axis=0))).size:
        return Conflict(jobs=(int(stranded[0]),))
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
    """The schedule after as few moves as the limits need, each chosen to be cheap in this table."""
    at = np.array(assignment, dtype=np.intp)
    if problem.is_within_limits(at):
        return at
    least, most = np.array(problem.terms.min_jobs), np.array(problem.terms.max_jobs)
    mover = _Mover(problem.allowed, at, table)
    for machine in np.flatnonzero(mover.counts > most).tolist():
        while mover.counts[machine] > most[machine]:
            mover.shed(machine, mover.counts[machine] - most[machine], most)
    for machine in np.flatnonzero(mover.counts < least).tolist():
        while mover.counts[machine] < least[machine]:
            mover.fill(machine, least[machine] - mover.counts[machine], least)
    return at


class _Mover:
    """Direct moves come first, many at a time. Only where there is none does it seek a chain of them."""

    def __init__(self, allowed: NDArray[np.bool_], at: Indices, table: Floats | None) -> None:
        self.allowed, self.at = allowed, at
        self.counts = np.bincount(at, minlength=len(allowed))
        # A pair that the table finds useless is a last resort, and is still allowed.
        self.table = (
            np.zeros(allowed.shape, np.int8)
            if table is None
            else np.minimum(table, np.finfo(np.float64).max / 4)
        )

    def _move(self, job: int, to: int) -> None:
        self.counts[self.at[job]] -= 1
        self.counts[to] += 1
        self.at[job] = to

    def _rises(self, machines: Any, jobs: Indices) -> Floats:
        rises = self.table[machines, jobs] - self.table[self.at[jobs], jobs]
        return np.where(self.allowed[machines, jobs], rises, np.inf)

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
            self.at[jobs[batch[can_go]]] = takers[chosen]
            self.counts[takers] += arrivals
            self.counts[machine] -= len(chosen)
            waiting, size = waiting[size:], 2 * size

    def fill(self, machine: int, lack: int, least: Indices) -> None:
        jobs = np.flatnonzero((self.counts > least)[self.at] & self.allowed[machine])
        if not jobs.size:
            self._chain(machine, lack, self.counts - least, outwards=False)
        for job in jobs[np.argsort(self._rises(machine, jobs), kind="stable")[:lack]].tolist():
            if self.counts[self.at[job]] > least[self.at[job]]:
                self._move(job, machine)

    def _pass_along(self, path: list[int], most: int) -> None:
        """Each machine gives the next as many jobs as all of them can, the cheapest first."""
        links = [(np.flatnonzero((self.at == giver) & self.allowed[to]), to) for giver, to in pairwise(path)]
        count = min(most, *(len(jobs) for jobs, _ in links))
        for jobs, to in links:
            self.at[jobs[np.argsort(self._rises(to, jobs), kind="stable")[:count]]] = to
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
                others = np.flatnonzero(self.allowed[:, self.at == machine].any(axis=1) & unseen)
            else:
                others = np.unique(self.at[self.allowed[machine] & unseen[self.at]])
            came_from |= dict.fromkeys(others.tolist(), machine)
            reached += others.tolist()
            unseen[others] = False
        group, jobs_held = tuple(sorted(reached)), tuple(np.flatnonzero(~unseen[self.at]).tolist())
        raise _Stuck(Conflict(group, (), jobs_held) if outwards else Conflict((), group, jobs_held))
