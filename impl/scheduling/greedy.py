"""A decent schedule from NumPy alone, for when the solvers do not load or finish in time."""

import numpy as np

from impl.scheduling.scaled import Floats, Scaled

_MAX_BATCHES = 1000
# How many times less a full machine appeals than an empty one, as a power of e.
_CROWDING = 3.0
# These two keep a machine's weight above zero and finite.
_MIN_WEIGHT, _MAX_FULLNESS = 1e-30, 20
# Noise of up to this factor keeps a batch from crowding onto one of several equal machines.
_NOISE = 1.02


def greedy_schedule(scaled: Scaled, lp_weights: Floats) -> tuple[int, ...]:
    """Larger jobs first, each to its cheapest machine at weights that rise as the machines fill."""
    m, n = scaled.load.shape
    sizes = np.abs(scaled.load[scaled.cheapest, np.arange(n)])
    full = (sizes.sum() + np.abs(scaled.starts).sum()) / m or 1.0
    crowding = -_CROWDING if scaled.problem.goods else _CROWDING
    loads, schedule = np.abs(scaled.starts), np.zeros(n, dtype=np.intp)
    noise, firsts = np.random.default_rng(0), scaled.problem.first_copies
    holds = np.zeros((m, n), np.bool_) if scaled.problem.team.distinct else None
    for jobs in np.array_split(np.argsort(-sizes, kind="stable"), min(n, _MAX_BATCHES)):
        costs = scaled.load[:, jobs]
        if holds is not None:
            costs[holds[:, firsts[jobs]]] = np.inf
        fullness = np.minimum(loads / full, _MAX_FULLNESS)
        weights = np.maximum(lp_weights, _MIN_WEIGHT) * np.exp(crowding * fullness)
        machines = (costs * weights[:, None] * noise.uniform(1, _NOISE, costs.shape)).argmin(axis=0)
        schedule[jobs] = machines
        if holds is not None:
            holds[machines, firsts[jobs]] = True
        loads += np.bincount(machines, np.abs(costs[machines, np.arange(len(jobs))]), m)
    return tuple(schedule.tolist())


def first_fit(scaled: Scaled, weights: Floats, target: float) -> tuple[int, ...]:
    """Larger chores first, each to the machine that is cheapest at these weights and stays within the target.

    If there is none, it goes to the machine that finishes it soonest. So equal weights and a target of zero
    give the textbook's greedy schedule. A machine that has its most jobs gets another only if no other may.
    """
    n = scaled.load.shape[1]
    weights = np.maximum(weights, _MIN_WEIGHT)
    sizes = (scaled.load * weights[:, None]).min(axis=0)
    loads, schedule = scaled.starts.copy(), [0] * n
    places, is_full = list(scaled.problem.terms.max_jobs), np.array(scaled.problem.terms.max_jobs) == 0
    ranks, holders = scaled.problem.copies.ranks.tolist(), list[int]()
    for job in np.lexsort((scaled.problem.copies.leads, -sizes)).tolist():
        costs = scaled.load[:, job].copy()
        # A class's copies come one after the other.
        holders = holders if ranks[job] else []
        if holders:
            costs[holders] = np.inf
        ends = loads + costs
        if is_full[machine := ends.argmin()] and not np.isinf(ends[~is_full]).all():
            ends[is_full] = np.inf
            machine = ends.argmin()
        if ends[machine] <= target and not is_full[machine]:
            machine = np.where((ends <= target) & ~is_full, costs * weights, np.inf).argmin()
        loads[machine], schedule[job] = ends[machine], int(machine)
        holders.append(schedule[job])
        places[machine] -= 1
        is_full[machine] = places[machine] <= 0
    return tuple(schedule)
