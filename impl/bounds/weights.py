"""The `dual-bound` claim: integer weights that bound the best fair makespan, checked in one exact pass."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from impl.bounds.record import CertificateRecord, Entry, NoBound, Stored
from impl.contracts import require
from impl.instance import exact_array
from impl.problem import Problem
from impl.spec.numbers import Number


@dataclass(frozen=True)
class Weights(CertificateRecord):
    """A weight y_i for each machine, the weight μ of the mean-efficiency row, and an optional target.

    The target is a makespan in the problem's signed units. It tightens the bound: see `certified_bound`.
    """

    machines: tuple[int, ...]
    mean: int = 0
    target: int | None = None

    kind = "weights"
    source = "by the certificate's weights"
    keys = ("weights", "mean_weight", "target")

    def bound(self, problem: Problem) -> int | NoBound:
        if fault := flaw(problem, self):
            return NoBound(fault)
        bound = certified_bound(problem, self)
        return NoBound("the certificate's weights do not reach its target") if bound is None else bound

    def entries(self, problem: Problem) -> tuple[Entry, ...]:
        target = None if self.target is None else problem.in_money(self.target)
        return tuple(map(Fraction, self.machines)), Fraction(self.mean), target

    @classmethod
    def read(cls, problem: Problem, stored: Stored) -> Self:
        """Integer weights in the same proportions. Any target gives a valid bound, so it may be rounded."""
        machines, mean = stored.numbers("weights"), stored.number("mean_weight", default=0)
        target = math.ceil(stored.number("target") / problem.in_money(1)) if stored.has("target") else None
        scale = math.lcm(*(weight.denominator for weight in (*machines, mean)))
        return cls(tuple(int(weight * scale) for weight in machines), int(mean * scale), target)


def scaled_dual_bound(weighted: NDArray[Any], mean_weight: Number, grand_total: Number) -> Number:
    """m·Σy times the bound, where `weighted[i, j]` is (y_i + μ)·c_ij and `grand_total` sums all costs."""
    return len(weighted) * sum(weighted.min(axis=0).tolist()) - mean_weight * grand_total


def flaw(problem: Problem, weights: Weights) -> str | None:
    """Why these weights certify nothing about this problem, if so."""
    if len(weights.machines) != problem.shape[0]:
        return f"there are {len(weights.machines)} weights for {problem.shape[0]} machines"
    if min(*weights.machines, weights.mean) < 0 or not any(weights.machines):
        return "the weights must be at least zero, and the machines' not all zero"
    if weights.mean and not problem.needs_mean_efficiency:
        return "the mean has a weight, but this fairness notion does not imply mean efficiency"
    if problem.goods and weights.target is not None and weights.target > 0:
        return "the target is negative"
    return None


@require(lambda problem, weights: flaw(problem, weights) is None)
def certified_bound(problem: Problem, weights: Weights) -> int | None:
    """No fair schedule has a smaller makespan. None if the weights fail to reach their target (goods only).

    Loads lie on the grid of the costs' greatest common divisor, so the bound is rounded up to it.
    For chores, a schedule either uses a pair that costs at least the target, or is bounded without those
    pairs. For goods, an allocation that gives everyone the target still does with each value capped at it.
    """
    m, target = problem.shape[0], weights.target
    grid = problem.grid
    if problem.goods and target is not None:
        # Capped loads must lie on the grid too, or rounding up to it would prove too much.
        target = target // grid * grid
    costs = exact_array(problem.costs, 2 * (max(weights.machines) + weights.mean))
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
    scaled = scaled_dual_bound(weighted, weights.mean, sum(problem.row_sums))
    bound: int = -(-scaled // (m * sum(weights.machines) * grid)) * grid
    if target is None:
        return bound
    if problem.goods:
        return bound if bound > target else None
    return min(bound, target)
