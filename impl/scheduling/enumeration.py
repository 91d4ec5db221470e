"""The best fair schedule of a small instance, by looking at every schedule in integer arithmetic."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.model.instance import exact_array
from impl.scheduling.problem import EVEN, Problem
from impl.scheduling.scaled import Indices


class _Candidates(NamedTuple):
    """A row for each schedule, and a column for each job that has a choice."""

    machines: Indices
    # The finish of the job's machine.
    ends: NDArray[Any]

    def only(self, rows: NDArray[Any]) -> "_Candidates":
        return _Candidates(self.machines[rows], self.ends[rows])


# A plan's schedule and its bound ask for the same search.
@lru_cache(maxsize=1)
def best_by_enumeration(problem: Problem) -> tuple[int, ...] | None:
    """The shortest fair schedule within the terms. Of those, the most even if asked, then the cheapest."""
    longest = problem.makespan(problem.cheapest_schedule) if problem.is_plain else problem.ceiling
    space = _Space(problem)
    candidates = space.within_job_limits(space.candidates(longest))
    makespans, totals = space.makespans(candidates), space.summed(problem.costs, candidates.machines)
    kept = makespans <= longest
    if problem.needs_mean_efficiency:
        kept &= totals <= sum(problem.weighted_row_sums) // sum(problem.terms.portions)
    if kept.any() and problem.money and not problem.notion.is_envy:
        kept &= makespans == makespans[kept].min()
    ranked = np.flatnonzero(kept)
    for key in (totals, makespans):
        ranked = ranked[np.argsort(key[ranked], kind="stable")]
    if (first := space.first_fair(candidates.machines[ranked])) is None:
        return None
    tied = ranked[first:][makespans[ranked[first:]] == makespans[ranked[first]]]
    if problem.ties == EVEN and len(tied) > 1:
        tied = tied[space.by_evenness(candidates.only(tied))]
        tied = tied[space.first_fair(candidates.machines[tied]) :]
    return tuple(space.schedule(candidates.machines[tied[0]]).tolist())


def _is_first(rows: NDArray[Any]) -> NDArray[np.bool_]:
    """Whether each entry is the first of its value in its row."""
    is_first = np.ones(rows.shape, dtype=np.bool_)
    for column in range(rows.shape[1]):
        is_first[:, column + 1 :] &= rows[:, column + 1 :] != rows[:, [column]]
    return is_first


def _sums_by_value(rows: NDArray[Any], amounts: NDArray[np.int8]) -> NDArray[np.int8]:
    """For each entry, the sum of the amounts of all that equal it in its row."""
    sums = np.zeros(rows.shape, dtype=np.int8)
    for column in range(rows.shape[1]):
        sums += (rows == rows[:, [column]]) * amounts[:, [column]]
    return sums


class _Space:
    """The jobs that have a choice are `free`. `base` is each machine's finish with the others alone.

    No table here has a column for each machine, since there may be thousands of those and two free jobs.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self._first = problem, problem.allowed.argmax(axis=0)
        has_choice = problem.allowed.sum(axis=0) > 1
        self.free, self.forced = np.flatnonzero(has_choice), np.flatnonzero(~has_choice)
        self.holders = self._first[self.forced]
        held = np.zeros(problem.shape[0], dtype=problem.costs.dtype)
        np.add.at(held, self.holders, problem.costs[self.holders, self.forced])
        times = problem.costs[:, self.free] * np.array(problem.whole.paces, dtype=object)[:, None]
        table = np.column_stack([np.array(problem.finishes(held.tolist()), dtype=object), times])
        self.base, *self._times = exact_array(table, table.shape[1]).T

    def schedule(self, chosen: Indices) -> Indices:
        schedule = self._first.copy()
        schedule[self.free] = chosen
        return np.asarray(schedule)

    def candidates(self, longest: int) -> _Candidates:
        """In lexicographic order. A chore that ends too late is dropped at once, with all that follows it."""
        found = _Candidates(np.zeros((1, 0), dtype=np.intp), np.zeros((1, 0), dtype=self.base.dtype))
        firsts = self.problem.first_copies
        if not self.problem.is_distinct(self.holders, self.forced):
            return _Candidates(*(np.zeros((0, len(self.free)), each.dtype) for each in found))
        for at, (job, times) in enumerate(zip(self.free, self._times, strict=True)):
            options, count = np.flatnonzero(self.problem.allowed[:, job]), len(found.machines)
            if self.problem.team.distinct:
                options = np.setdiff1d(options, self.holders[firsts[self.forced] == firsts[job]])
            machines, ends = found.only(np.arange(count).repeat(len(options)))
            machine, end = np.tile(options, count), np.tile((self.base + times)[options], count)
            rows, columns = np.nonzero(machines == machine[:, None])
            ends[rows, columns] = end[rows] = ends[rows, columns] + times[machine[rows]]
            found = _Candidates(np.column_stack([machines, machine]), np.column_stack([ends, end]))
            found = found if self.problem.goods else found.only(end <= longest)
            if len(copies := np.flatnonzero(firsts[self.free[:at]] == firsts[job])):
                found = found.only((found.machines[:, copies] != found.machines[:, [at]]).all(axis=1))
        return found

    def within_job_limits(self, candidates: _Candidates) -> _Candidates:
        if not self.problem.team.has_limits:
            return candidates
        machines, terms = candidates.machines, self.problem.terms
        forced = np.bincount(self.holders, minlength=len(self.base))
        room, lack = terms.max_jobs - forced, np.maximum(terms.min_jobs - forced, 0)
        counts = _sums_by_value(machines, np.ones(machines.shape, dtype=np.int8))
        made_up = (np.minimum(counts, lack[machines]) * _is_first(machines)).sum(axis=1)
        return candidates.only(
            (room.min() >= 0) & (counts <= room[machines]).all(axis=1) & (made_up == lack.sum())
        )

    def makespans(self, candidates: _Candidates) -> NDArray[Any]:
        if not len(self.free):
            return np.full(len(candidates.ends), self.base.max(), dtype=self.base.dtype)
        makespans = candidates.ends.max(axis=1)
        # The latest of the machines that get no free job is one of these.
        for machine in np.argsort(self.base)[-len(self.free) - 1 :]:
            is_idle = (candidates.machines != machine).all(axis=1)
            makespans[is_idle & (makespans < self.base[machine])] = self.base[machine]
        return np.asarray(makespans)

    def by_evenness(self, candidates: _Candidates) -> Indices:
        """The order of the schedules by their finishes, from the latest down.

        Only the finishes that come and go against `base` can differ. The later one is, the more its coming
        counts against a schedule, and its going for it.
        """
        is_first = _is_first(candidates.machines)
        columns = np.argsort(~is_first, axis=1, kind="stable")[:, : is_first.sum(axis=1).max()]
        machines, ends, once = (np.take_along_axis(each, columns, axis=1) for each in (*candidates, is_first))
        finishes, once = np.hstack([ends, self.base[machines]]), once.astype(np.int8)
        ranks = np.unique(finishes, return_inverse=True)[1].reshape(finishes.shape) + 1
        changes = _sums_by_value(ranks, np.hstack([once, -once])) * _is_first(ranks)
        keys = np.sign(changes) * ranks * finishes.shape[1] * 2 + changes
        keys = np.take_along_axis(keys, np.argsort(-np.abs(keys), axis=1), axis=1)
        return np.lexsort(keys.T[::-1])

    def first_fair(self, candidates: Indices) -> int | None:
        """Its place. What makes one schedule unfair rules out every other that it is true of too."""
        if len(candidates) and self.problem.can_be_fair(self.schedule(candidates[0])):
            return 0
        places = np.arange(len(candidates))
        while len(places):
            if (excess := self._fault(self.schedule(candidates[0]))) is None:
                return int(places[0])
            kept = np.asarray(excess(candidates) <= 0, dtype=np.bool_)
            candidates, places = candidates[kept], places[kept]
        return None

    def _fault(self, schedule: Indices) -> Callable[[Indices], NDArray[Any]] | None:
        """A quantity that is positive for this schedule, and for no fair one."""
        problem, n = self.problem, self.problem.shape[1]
        paces, alpha = problem.whole.paces, problem.alpha
        costs = exact_array(problem.costs, 4 * n * alpha.denominator * max(paces))
        weights = np.zeros_like(costs)
        if problem.caps:
            for i, (load, cap) in enumerate(zip(problem.loads(schedule), problem.caps, strict=True)):
                if load > cap:
                    weights[i] = costs[i]
                    return lambda candidates: self.summed(weights, candidates) - cap
        if not (problem.notion.is_envy and (arcs := list(self._envious_arcs(schedule)))):
            return None
        for i, k in arcs:
            weights[i] += alpha.numerator * paces[i] * costs[i]
            weights[k] -= alpha.denominator * paces[k] * costs[i]
        droppers = [(i, k if problem.goods else i) for i, k in arcs if problem.notion.sees_jobs]
        return lambda candidates: (
            self.summed(weights, candidates)
            - sum(self._relief(paces[holder] * abs(costs[i]), holder, candidates) for i, holder in droppers)
        )

    def _envious_arcs(self, schedule: Indices) -> Iterator[tuple[int, int]]:
        """Those of a cycle that no payments can meet. Without money, one arc will do."""
        graph = self.problem.envy_graph(schedule)
        if self.problem.money:
            cycle = heaviest_paths(graph).cycle
            yield from zip(cycle, [*cycle[1:], *cycle[:1]], strict=True)
            return
        envy, i, k = max((row[k], i, k) for i, row in enumerate(graph.weights) for k in graph.looks_at[i])
        if envy > 0:
            yield i, k

    def summed(self, weights: NDArray[Any], candidates: Indices) -> NDArray[Any]:
        return np.asarray(
            weights[candidates, self.free].sum(axis=1) + weights[self.holders, self.forced].sum()
        )

    def _relief(self, sizes: NDArray[Any], holder: int, candidates: Indices) -> NDArray[Any]:
        """The size of the item that the notion drops from this machine's bundle, in each candidate."""
        held, forced = candidates == holder, sizes[self.forced[self.holders == holder]]
        if not self.problem.notion.sees_free_jobs:
            return np.asarray(np.where(held, sizes[self.free], 0).max(axis=1, initial=forced.max(initial=0)))
        least = np.where(held, sizes[self.free], sizes.max()).min(
            axis=1, initial=forced.min(initial=sizes.max())
        )
        return np.where(held.any(axis=1) | (len(forced) > 0), least, 0)
