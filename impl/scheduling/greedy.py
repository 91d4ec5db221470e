"""A quick schedule for when the LP does not finish in time."""

import numpy as np

from impl.scheduling.linear import Prices
from impl.scheduling.scaled import Scaled

_MAX_BATCHES = 1000
# How many times less a full machine appeals than an empty one, as a power of e.
_CROWDING = 3.0


def greedy_schedule(scaled: Scaled, prices: Prices) -> tuple[int, ...]:
    """Larger jobs first, each to its cheapest machine at prices that rise as the machines fill."""
    m, n = scaled.load.shape
    sizes = np.abs(scaled.load[scaled.cheapest, np.arange(n)])
    full = sizes.sum() / m or 1.0
    crowding = -_CROWDING if scaled.problem.goods else _CROWDING
    loads, schedule = np.zeros(m), np.zeros(n, dtype=np.intp)
    noise = np.random.default_rng(0)
    for jobs in np.array_split(np.argsort(-sizes, kind="stable"), min(n, _MAX_BATCHES)):
        costs = scaled.load[:, jobs]
        weights = np.maximum(prices.machines, 1e-30) * np.exp(crowding * np.minimum(loads / full, 20))
        # The noise keeps a batch from crowding onto one of several equal machines.
        machines = (costs * weights[:, None] * noise.uniform(1, 1.02, costs.shape)).argmin(axis=0)
        schedule[jobs] = machines
        loads += np.bincount(machines, np.abs(costs[machines, np.arange(len(jobs))]), m)
    return tuple(schedule.tolist())
