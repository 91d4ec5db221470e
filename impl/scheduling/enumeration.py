"""The best fair schedule of a small instance, by looking at every schedule in integer arithmetic."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.problem import Problem


# A plan's schedule and its bound ask for the same search.
@lru_cache(maxsize=1)
def best_by_enumeration(problem: Problem) -> tuple[int, ...]:
    """The shortest schedule that payments can make fair, and of those the cheapest."""
    m = problem.shape[0]
    schedule = np.array(problem.cheapest_schedule())
    free = np.flatnonzero(problem.allowed.sum(axis=0) > 1)
    ranked = _rank(problem, schedule, free.tolist())
    if problem.needs_mean_efficiency:
        grand_total = sum(problem.row_sums)
        ranked = [entry for entry in ranked if m * entry[1] <= grand_total]
    if not problem.notion.is_envy:
        schedule[free] = min(ranked)[2]
        return tuple(schedule.tolist())

    candidates = np.array([entry[2] for entry in sorted(ranked)], dtype=np.intp)
    while True:
        schedule[free] = candidates[0]
        cycle = heaviest_paths(problem.envy_graph(schedule)).cycle
        if not cycle:
            return tuple(schedule.tolist())
        # One cycle rules out every schedule on which it is positive, not just this one.
        weight = problem.cycle_costs(cycle)
        forced = np.delete(weight[schedule, np.arange(len(schedule))], free).sum()
        candidates = candidates[weight[candidates, free].sum(axis=1) + forced <= 0]


def _rank(problem: Problem, schedule: np.ndarray, free: list[int]) -> list[tuple[int, int, tuple[int, ...]]]:
    """The makespan and total cost of each choice of machines for the free jobs."""
    m, n = problem.shape
    load = problem.loads(schedule)
    options = []
    for job in free:
        column = problem.costs[:, job].tolist()
        load[schedule[job]] -= column[schedule[job]]
        options.append([(i, column[i]) for i in np.flatnonzero(problem.allowed[:, job]).tolist()])
    forced = np.unique(np.delete(schedule, free)).tolist()

    def extend(chosen: tuple[int, ...], total: int) -> Iterator[tuple[int, int, tuple[int, ...]]]:
        if len(chosen) == len(free):
            # With fewer jobs than machines, one idle machine stands for all of them.
            yield max(load if m <= n else [0, *(load[i] for i in (*forced, *chosen))]), total, chosen
            return
        for machine, cost in options[len(chosen)]:
            load[machine] += cost
            yield from extend((*chosen, machine), total + cost)
            load[machine] -= cost

    return list(extend((), sum(load)))
