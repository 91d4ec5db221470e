"""The best fair schedule of a small instance, by looking at every schedule in integer arithmetic."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from impl.instance import exact_array
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.problem import EVEN, Problem
from impl.scheduling.scaled import Indices

# A makespan, a total cost, and a machine for each job that has a choice.
_Entry: TypeAlias = tuple[int, int, tuple[int, ...]]


# A plan's schedule and its bound ask for the same search.
@lru_cache(maxsize=1)
def best_by_enumeration(problem: Problem) -> tuple[int, ...] | None:
    """The shortest fair schedule within the terms. Of those, the most even if asked, then the cheapest."""
    longest = problem.makespan(problem.cheapest_schedule()) if problem.is_plain else problem.ceiling
    return best_among(problem, problem.allowed, longest)


def best_among(problem: Problem, pairs: NDArray[np.bool_], longest: int) -> tuple[int, ...] | None:
    """The same among the schedules on these pairs that are no longer than this."""
    space = _Space(problem, pairs)
    ranked = space.within_limits(longest)
    if problem.needs_mean_efficiency:
        most = sum(problem.scaled_shares) // sum(problem.terms.portions)
        ranked = [entry for entry in ranked if entry[1] <= most]
    if ranked and problem.money and not problem.notion.is_envy:
        shortest = min(ranked)[0]
        ranked = [entry for entry in ranked if entry[0] == shortest]
    ranked.sort()
    if (first := space.first_fair(ranked)) is None:
        return None
    if problem.ties == EVEN:
        tied = [entry for entry in ranked if entry[0] == first[0] and entry >= first]
        first = space.first_fair(sorted(tied, key=space.unevenness)) or first
    return tuple(space.schedule(first[2]).tolist())


class _Space:
    """The jobs that have a choice are `free`. `base` is each machine's finish with the others alone."""

    def __init__(self, problem: Problem, pairs: NDArray[np.bool_]) -> None:
        self.problem, self._pairs, self._first = problem, pairs, pairs.argmax(axis=0)
        has_choice = pairs.sum(axis=0) > 1
        self.free, self.forced = np.flatnonzero(has_choice), np.flatnonzero(~has_choice)
        self.holders, self.base = self._first[self.forced], list(problem.starts)
        for machine, time in zip(
            self.holders, problem.times[self.holders, self.forced].tolist(), strict=True
        ):
            self.base[machine] += time
        self._times = problem.times[:, self.free].T.tolist()

    def schedule(self, chosen: Sequence[int] | Indices) -> Indices:
        schedule = self._first.copy()
        schedule[self.free] = chosen
        return np.asarray(schedule)

    def within_limits(self, longest: int) -> list[_Entry]:
        problem, m, finish, entries = self.problem, len(self.base), list(self.base), list[_Entry]()
        columns = zip(
            self._pairs[:, self.free].T, self._times, problem.costs[:, self.free].T.tolist(), strict=True
        )
        options = [
            [(i, times[i], costs[i]) for i in np.flatnonzero(may).tolist()] for may, times, costs in columns
        ]
        # Among many machines, the latest of those that get nothing more is one of these.
        latest = sorted(range(m), key=finish.__getitem__)[-len(options) - 1 :]
        is_wide = m > 2 * len(latest)

        def extend(chosen: tuple[int, ...], total: int) -> None:
            if len(chosen) == len(options):
                if (
                    makespan := max([finish[i] for i in (*latest, *chosen)] if is_wide else finish)
                ) <= longest:
                    entries.append((makespan, total, chosen))
                return
            for machine, time, cost in options[len(chosen)]:
                finish[machine] += time
                if finish[machine] <= longest or problem.goods:
                    extend((*chosen, machine), total + cost)
                finish[machine] -= time

        extend((), sum(problem.costs[self.holders, self.forced].tolist()))
        if not problem.team.has_limits:
            return entries
        candidates, kept = self._as_array(entries), np.arange(len(entries))
        forced = np.bincount(self.holders, minlength=m)
        for i, (least, most) in enumerate(zip(problem.terms.min_jobs, problem.terms.max_jobs, strict=True)):
            if least > forced[i] or most < forced[i] + len(options):
                counts = forced[i] + (candidates[kept] == i).sum(axis=1)
                kept = kept[(least <= counts) & (counts <= most)]
        return [entries[at] for at in kept.tolist()]

    def unevenness(self, entry: _Entry) -> list[tuple[int, ...]]:
        """A key that orders schedules as their finishes would, from the latest down.

        It lists only the finishes that come and go against `base`, so it is short among many machines too.
        """
        finishes: dict[int, int] = {}
        for machine, times in zip(entry[2], self._times, strict=True):
            finishes[machine] = finishes.get(machine, self.base[machine]) + times[machine]
        changes: dict[int, int] = {}
        for machine, finish in finishes.items():
            changes[finish] = changes.get(finish, 0) + 1
            changes[self.base[machine]] = changes.get(self.base[machine], 0) - 1
        latest_first = sorted(changes.items(), reverse=True)
        return [*((1, at, n) if n > 0 else (-1, -at, n) for at, n in latest_first if n), (0,)]

    def first_fair(self, entries: Sequence[_Entry]) -> _Entry | None:
        """What makes one schedule unfair rules out every other that it is true of too."""
        if entries and self.problem.can_be_fair(self.schedule(entries[0][2])):
            return entries[0]
        candidates, places = self._as_array(entries), np.arange(len(entries))
        while len(places):
            if (excess := self._fault(self.schedule(candidates[0]))) is None:
                return entries[int(places[0])]
            kept = np.asarray(excess(candidates) <= 0, dtype=np.bool_)
            candidates, places = candidates[kept], places[kept]
        return None

    def _as_array(self, entries: Sequence[_Entry]) -> Indices:
        return np.array([entry[2] for entry in entries], dtype=np.intp).reshape(len(entries), len(self.free))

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
                    return lambda candidates: self._summed(weights, candidates) - cap
        if not (problem.notion.is_envy and (arcs := list(self._envious_arcs(schedule)))):
            return None
        for i, k in arcs:
            weights[i] += alpha.numerator * paces[i] * costs[i]
            weights[k] -= alpha.denominator * paces[k] * costs[i]
        droppers = [(i, k if problem.goods else i) for i, k in arcs if problem.notion.sees_jobs]
        return lambda candidates: (
            self._summed(weights, candidates)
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

    def _summed(self, weights: NDArray[Any], candidates: Indices) -> NDArray[Any]:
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
