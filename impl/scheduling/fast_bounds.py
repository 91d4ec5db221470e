"""The certificates' bounds at NumPy's speed, to steer a search. `impl.checking` checks the one kept."""

from bisect import bisect_left

import numpy as np

from impl.checking.counting_bound.record import Counting
from impl.checking.dual_bound.record import Weights
from impl.checking.price_tree.record import PriceTree
from impl.checking.record import CertificateRecord
from impl.model.instance import exact_array
from impl.scheduling.enumeration import best_by_enumeration
from impl.scheduling.problem import Problem


def fast_bound(certificate: CertificateRecord, problem: Problem) -> int:
    """The bound of a certificate that a scheduler made."""
    if isinstance(certificate, Counting):
        return counting_bound(problem)
    if isinstance(certificate, PriceTree):
        return certificate.target
    if not isinstance(certificate, Weights):
        best = best_by_enumeration(problem)
        return problem.ceiling if best is None else problem.makespan(best)
    if (bound := certified_bound(problem, certificate)) is None:
        raise AssertionError("a fault in fairspec: the scheduler's weights do not reach their target")
    return bound


def certified_bound(problem: Problem, weights: Weights) -> int | None:
    """What `check_weights` makes of valid weights. None if they fail to reach their target (goods only)."""
    m, target = problem.shape[0], weights.target
    grid = problem.grid
    if problem.goods and target is not None:
        target = target // grid * grid
    costs = exact_array(problem.usable_costs, 2 * (max(weights.machines) + weights.mean))
    usable = problem.allowed
    machine_weights = np.array(weights.machines, dtype=costs.dtype)[:, None]
    if problem.goods and target is not None:
        weighted = machine_weights * np.maximum(costs, max(target, int(costs.min()))) + weights.mean * costs
    else:
        weighted = (machine_weights + weights.mean) * costs
        if target is not None:
            usable = usable & (costs < target)
            if not usable.any(axis=0).all():
                return target
    if not usable.all():
        weighted[~usable] = weighted.max()
    scaled = m * sum(weighted.min(axis=0).tolist()) - weights.mean * sum(problem.row_sums)
    bound: int = -(-scaled // (m * sum(weights.machines) * grid)) * grid
    if target is None:
        return bound
    if problem.goods:
        return bound if bound > target else None
    return min(bound, target)


def counting_bound(problem: Problem) -> int:
    """The least T at which the machines could hold all n chores, if each cost as little as its cheapest.

    Machine i holds at most ⌊T / min_j c_ij⌋ of them, so no schedule is shorter.

    >>> from impl.model.instance import Instance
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
