"""Machines take turns to pick the job that suits them best, which is EF1 with no money."""

import heapq

import numpy as np

from impl.scheduling.problem import Problem


def by_turns(problem: Problem) -> tuple[int, ...]:
    """Round robin. Forbidden pairs, pins and `distinct` can spoil its fairness. It does not look at limits.

    Under portions the next turn is that of the machine with the fewest turns for its portion (Chakraborty,
    Igarashi, Suksompong and Zick). For chores those turns are taken in reverse (Wu, Zhang and Zhou).
    """
    m, n = problem.shape
    turns = _turns(problem)[:: -1 if problem.team.portions and not problem.goods else 1]
    schedule, taken = np.array(problem.cheapest_schedule), np.zeros(n, dtype=np.bool_)
    wishes = [
        jobs[may[jobs]]
        for jobs, may in zip(np.argsort(problem.costs, kind="stable"), problem.allowed, strict=True)
    ]
    for machine in turns:
        jobs = wishes[machine]
        while len(jobs) and taken[jobs[first := taken[jobs[:m]].argmin()]]:
            jobs = jobs[m:]
        if len(jobs):
            schedule[jobs[first]], taken[jobs[first]] = machine, True
            # Copies stand side by side among the wishes too.
            firsts = problem.first_copies[jobs[first : first + m]] if problem.team.distinct else None
            jobs = jobs[first + (1 if firsts is None else (firsts == firsts[0]).sum()) :]
        wishes[machine] = jobs
    return tuple(schedule.tolist())


def _turns(problem: Problem) -> list[int]:
    m, n = problem.shape
    if not problem.team.portions:
        return [turn % m for turn in range(n)]
    waiting, turns = [(0, machine) for machine in range(m)], []
    for _ in range(n):
        had, machine = waiting[0]
        heapq.heapreplace(waiting, (had + problem.whole.paces[machine], machine))
        turns.append(machine)
    return turns
