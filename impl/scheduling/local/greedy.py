"""A decent schedule from NumPy alone, for when the solvers do not load or finish in time."""

import numpy as np

from impl.deadline import Deadline
from impl.scheduling.lp.linear import Duals
from impl.scheduling.scaled import Floats, Scaled

_MAX_BATCHES = 1000
_MAX_EXCHANGES = 200
_MAX_JOBS_WEIGHED = 32
# How many times less a full machine appeals than an empty one, as a power of e.
_CROWDING = 3.0
# These two keep a machine's weight above zero and finite.
_MIN_WEIGHT, _MAX_FULLNESS = 1e-30, 20
# Noise of up to this factor keeps a batch from crowding onto one of several equal machines.
_NOISE = 1.02


def greedy_schedule(scaled: Scaled, duals: Duals) -> tuple[int, ...]:
    """Larger jobs first, each to its cheapest machine at weights that rise as the machines fill."""
    m, n = scaled.load.shape
    sizes = np.abs(scaled.load[scaled.cheapest, np.arange(n)])
    full = sizes.sum() / m or 1.0
    crowding = -_CROWDING if scaled.problem.goods else _CROWDING
    loads, schedule = np.zeros(m), np.zeros(n, dtype=np.intp)
    noise = np.random.default_rng(0)
    for jobs in np.array_split(np.argsort(-sizes, kind="stable"), min(n, _MAX_BATCHES)):
        costs = scaled.load[:, jobs]
        fullness = np.minimum(loads / full, _MAX_FULLNESS)
        weights = np.maximum(duals.machines, _MIN_WEIGHT) * np.exp(crowding * fullness)
        machines = (costs * weights[:, None] * noise.uniform(1, _NOISE, costs.shape)).argmin(axis=0)
        schedule[jobs] = machines
        loads += np.bincount(machines, np.abs(costs[machines, np.arange(len(jobs))]), m)
    return tuple(schedule.tolist())


def first_fit(scaled: Scaled, weights: Floats, target: float) -> tuple[int, ...]:
    """Larger chores first, each to the machine that is cheapest at these weights and stays within the target.

    If there is none, it goes to the machine that finishes it soonest. So equal weights and a target of zero
    give the textbook's greedy schedule.
    """
    m, n = scaled.load.shape
    weights = np.maximum(weights, _MIN_WEIGHT)
    sizes = (scaled.load * weights[:, None]).min(axis=0)
    loads, schedule = np.zeros(m), [0] * n
    for job in np.argsort(-sizes, kind="stable").tolist():
        costs = scaled.load[:, job].copy()
        ends = loads + costs
        machine = ends.argmin()
        if ends[machine] <= target:
            machine = np.where(ends <= target, costs * weights, np.inf).argmin()
        loads[machine], schedule[job] = ends[machine], int(machine)
    return tuple(schedule)


def descend(scaled: Scaled, assignment: tuple[int, ...], deadline: Deadline) -> tuple[int, ...]:
    """Relieve the longest machine by its best move or swap, for as long as one helps."""
    m, n = scaled.load.shape
    # Each machine also holds an empty job, so that a plain move is an exchange too.
    costs = np.hstack([scaled.load, np.zeros((m, m))])
    at, every_job = np.array([*assignment, *range(m)]), np.arange(n + m)
    for _ in range(_MAX_EXCHANGES):
        burden = costs[at, every_job]
        loads = np.bincount(at, burden, m)
        longest = int(loads.argmax())
        mine = np.flatnonzero(at == longest)[-_MAX_JOBS_WEIGHED:]
        here = loads[longest] - burden[mine, None] + costs[longest]
        there = loads[at] - burden + costs[:, mine].T[:, at]
        worse = np.where(at == longest, np.inf, np.maximum(here, there))
        row, taken = divmod(int(worse.argmin()), n + m)
        if worse[row, taken] >= loads[longest] or not deadline.left:
            break
        for job, machine in ((mine[row], at[taken]), (taken, longest)):
            if job < n:
                at[job] = machine
    return tuple(at[:n].tolist())
