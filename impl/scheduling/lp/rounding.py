"""The rounding of Lenstra, Shmoys and Tardos: a schedule for chores within twice the shortest.

Take the least T at which the LP has a solution of makespan T that uses no pair dearer than T. At a vertex
the split jobs can be matched to machines that hold a part of them, which adds at most T to any load.
"""

from collections import defaultdict
from contextlib import suppress

import numpy as np

from impl.checking.record import CertificateRecord
from impl.runtime.alarm import OutOfTime, in_time
from impl.scheduling.greedy import greedy_schedule
from impl.scheduling.lp.linear import Vertex
from impl.scheduling.lp.relaxation import Relaxation
from impl.scheduling.outcome import RunLimits
from impl.scheduling.problem import Problem
from impl.scheduling.scaled import Scaled

# Enough to bisect the distinct costs of any table.
_PROBES = 64
_GRACE = 0.1


def lp_rounding(problem: Problem, limits: RunLimits) -> tuple[tuple[int, ...], CertificateRecord, bool]:
    """A schedule, weights that bound OPT, and whether they show that it is within twice OPT."""
    deadline, scaled = limits.deadline, Scaled(problem)
    relaxation = Relaxation(scaled, fair=False)

    def relax() -> None:
        relaxation.estimate(deadline.share(0.3))
        relaxation.solve(deadline)
        relaxation.tighten(scaled.reach + scaled.grid, deadline, _PROBES)

    with suppress(KeyboardInterrupt, OutOfTime):
        in_time(relax, deadline, _GRACE)
    schedules = [round_vertex(vertex) for vertex in relaxation.vertices]
    if not relaxation.converged:
        schedules.append(greedy_schedule(scaled, relaxation.duals.machines))
    schedule = min(schedules, key=problem.makespan)
    return schedule, relaxation.certificate, problem.makespan(schedule) <= 2 * relaxation.bound


def round_vertex(vertex: Vertex) -> tuple[int, ...]:
    """Whole jobs stay, and each machine takes at most one of the jobs that it shares."""
    parts = np.bincount(vertex.jobs)
    schedule = np.zeros(len(parts), dtype=np.intp)
    schedule[vertex.jobs] = vertex.machines
    split = np.flatnonzero(parts[vertex.jobs] > 1)
    split = split[np.argsort(-vertex.shares[split], kind="stable")]
    holders = defaultdict(list)
    for job, machine in zip(vertex.jobs[split].tolist(), vertex.machines[split].tolist(), strict=True):
        holders[job].append(machine)
    taken: dict[int, int] = {}
    for job, machines in holders.items():
        schedule[job] = machines[0]
        _augment(job, holders, taken)
    schedule[list(taken.values())] = list(taken)
    return tuple(schedule.tolist())


def _augment(job: int, holders: dict[int, list[int]], taken: dict[int, int]) -> None:
    """Match one more job by an augmenting path. Only a side row can leave it without one."""
    came_from: dict[int, int | None] = dict.fromkeys(holders[job])
    frontier = list(came_from)
    for machine in frontier:
        if machine not in taken:
            while (previous := came_from[machine]) is not None:
                taken[machine], machine = taken[previous], previous
            taken[machine] = job
            return
        for other in holders[taken[machine]]:
            if other not in came_from:
                came_from[other] = machine
                frontier.append(other)
