"""A bound that the LP cannot see, since jobs come whole. It matters where a machine's costs are alike."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from impl.bounds.record import CertificateRecord, NoBound
from impl.problem import Problem


@dataclass(frozen=True)
class Counting(CertificateRecord):
    """Within a shorter time, the machines cannot hold all the jobs."""

    kind = "counting"
    source = "by counting jobs"

    def bound(self, problem: Problem) -> int | NoBound:
        return NoBound("counting jobs bounds chores only") if problem.goods else counting_bound(problem)


def counting_bound(problem: Problem) -> int:
    """The least T at which the machines could hold all n chores, if each cost as little as its cheapest.

    Machine i holds at most ⌊T / min_j c_ij⌋ of them, so no schedule is shorter.

    >>> from impl.instance import Instance
    >>> counting_bound(Problem(Instance.from_rows([[10, 10, 10], [11, 11, 11]])))
    20
    """
    cheapest, jobs = problem.costs.min(axis=1), problem.shape[1]
    step = int(cheapest.min())
    if step <= 0:
        return 0
    below = step * (bisect_left(range(jobs), jobs, key=lambda k: int((k * step // cheapest).sum())) - 1)
    # Within one more step, each machine has room for at most one more job.
    held = below // cheapest
    return int(np.sort((held + 1) * cheapest)[jobs - int(held.sum()) - 1])
