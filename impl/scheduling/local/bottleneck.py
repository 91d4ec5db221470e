"""Spread the largest jobs one to a machine, which can take a longer chain of moves than the search tries."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from impl.scheduling.scaled import Indices, Scaled


def spread_largest_jobs(scaled: Scaled, assignment: Sequence[int]) -> Indices | None:
    """Match the m largest jobs to machines so that the longest load is least. The other jobs stay."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    m, n = scaled.load.shape
    schedule, every_job = np.array(assignment), np.arange(n)
    largest = np.argsort(-np.abs(scaled.load[scaled.cheapest, every_job]), kind="stable")[:m]
    staying = np.delete(every_job, largest)
    rest = np.bincount(schedule[staying], scaled.load[schedule[staying], staying], m)
    loads = scaled.load[:, largest].T + rest + scaled.starts

    def matching(limit: float) -> Indices:
        return np.asarray(maximum_bipartite_matching(csr_array(loads <= limit), perm_type="column"))

    limits = np.unique(loads[np.isfinite(loads)])
    least = bisect_left(limits, True, key=lambda limit: bool(matching(limit).min() >= 0))
    if least == len(limits):
        return None
    schedule[largest] = matching(limits[least])
    return schedule
