"""The copies of a job that must be on different machines, and can change places unnoticed."""

from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray


class Copies(NamedTuple):
    """A *class* is the copies of one job that have the same machines to choose from. A pin parts them.

    For each job: the first of its class, which *leads* it; the last; the next, in a ring; its place in
    the class; and their number. `repeats` are the jobs that do not lead.
    Without `distinct`, each job is a class of its own.
    """

    leads: NDArray[np.intp]
    lasts: NDArray[np.intp]
    nexts: NDArray[np.intp]
    ranks: NDArray[np.intp]
    counts: NDArray[np.intp]
    repeats: NDArray[np.intp]

    @classmethod
    def singles(cls, jobs: int) -> Self:
        every_job, zeros = np.arange(jobs), np.zeros(jobs, dtype=np.intp)
        return cls(every_job, every_job, every_job, zeros, zeros + 1, zeros[:0])

    @classmethod
    def on(cls, usable: NDArray[np.bool_], first_copies: NDArray[np.intp]) -> Self:
        """Two copies must have the same usable pairs, or no machine in common.

        >>> Copies.on(np.array([[0, 1, 0, 1], [1, 0, 1, 1]], dtype=bool), np.array([0, 0, 0, 3])).leads
        array([0, 1, 0, 3])
        """
        m, n = usable.shape
        keys = first_copies * (m + 1) + np.where(usable.any(axis=0), usable.argmax(axis=0), m)
        order, ranks = np.argsort(keys, kind="stable"), np.zeros(n, dtype=np.intp)
        begins, ends = (np.searchsorted(keys[order], keys, side) for side in ("left", "right"))
        ranks[order] = np.arange(n) - begins[order]
        nexts = order[begins + (ranks + 1) % (ends - begins)]
        return cls(order[begins], order[ends - 1], nexts, ranks, ends - begins, np.flatnonzero(ranks))

    def cheapest(self, table: NDArray[Any]) -> NDArray[np.intp]:
        """A class of k on the k machines with the least entries in its lead's column, the least first."""
        if not len(self.repeats):
            return np.asarray(table.argmin(axis=0))
        machines, jobs = np.zeros_like(self.leads), np.flatnonzero(self.ranks == 0)
        rows, taken = table.T[jobs], np.iinfo(table.dtype).max if table.dtype.kind == "i" else np.inf
        if table.dtype.kind == "f":
            np.minimum(rows, np.finfo(table.dtype).max, out=rows)
        while len(jobs):
            machines[jobs] = rows.argmin(axis=1)
            rows[np.arange(len(jobs)), machines[jobs]] = taken
            goes_on = jobs != self.lasts[jobs]
            rows, jobs = rows[goes_on], self.nexts[jobs[goes_on]]
        return machines

    def least(self, table: NDArray[Any]) -> NDArray[Any]:
        """Those entries. The last of a class is its *price*: the dearest that it needs."""
        if not len(self.repeats):
            return np.asarray(table.min(axis=0))
        return np.asarray(table[self.cheapest(table), self.leads])

    def with_repeats(self, leads: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """All the jobs of these leads, and for each the place of its lead among them."""
        places = np.repeat(np.arange(len(leads)), self.counts[leads])
        if not len(self.repeats):
            return leads, places
        by_class = np.argsort(self.leads, kind="stable")
        within = np.arange(len(places)) - np.searchsorted(places, places)
        return by_class[np.searchsorted(self.leads[by_class], leads)[places] + within], places
