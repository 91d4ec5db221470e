"""A problem in floats, for searching. Nothing computed from it is believed until integers confirm it."""

from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from impl.instance import INT64_ROOM
from impl.problem import Problem

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]

# Sums of integers below 2^53 are exact in floats, so smaller costs are left as they are.
_EXACT_BITS = 50


class Regret(NamedTuple):
    """The costs that fairness sees, over a unit of their own.

    At α = 1 no verdict changes when a job's least cost is taken from all its costs, and floats then keep
    the differences that decide. A schedule is mean-efficient when its total is at most `budget`.
    """

    table: Floats
    budget: float
    unit: int


class Scaled:
    """`load[i, j]` is the signed cost over `unit`, or infinity if no best schedule uses the pair.

    `reach` is a size that the best fair makespan cannot exceed. A dearer chore is never assigned and a
    dearer good counts only just more, so an outlier does not set the scale.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.grid = problem, problem.grid
        self.cheapest = problem.cheapest_schedule()
        self.reach = _welfare_limit(problem) if problem.goods else problem.makespan(self.cheapest)
        self.unit = _unit_for(self.reach + self.grid)
        self.dearest = int(problem.instance.units.max())
        self.load = _floats(problem.costs, self.unit, self.reach + self.grid)
        if not problem.goods and self.dearest > self.reach:
            self.load[problem.costs > self.reach] = np.inf
        if problem.has_forbidden:
            self.load[~problem.allowed] = np.inf

    @cached_property
    def longest_job(self) -> int:
        """For chores, the most that a job costs on its cheapest machine."""
        return int(self.problem.costs[self.cheapest, np.arange(len(self.cheapest))].max())

    def below(self, target: int) -> Floats:
        """`load`, as a schedule that beats this makespan sees it: see `check_weights`."""
        if self.problem.goods:
            return np.maximum(self.load, target / self.unit)
        return np.where(self.problem.costs < target, self.load, np.inf)

    @cached_property
    def regret(self) -> Regret:
        problem = self.problem
        m, n = problem.shape
        table = problem.costs - problem.costs.min(axis=0) if problem.alpha == 1 else problem.costs
        cap = int(table.max())
        if not problem.goods:
            # No cycle of envy passes through a chore that costs more than all loads together.
            cap = min(cap, (m + 1) * self.reach)
        # Whole numbers with room for their sums, so that equal totals stay equal.
        unit = _unit_for(cap * n)
        budget = sum(map(int, table.sum(axis=1))) // m
        return Regret(np.floor(_floats(table, unit, cap)), float(min(budget, cap * n) // unit), unit)


def _unit_for(magnitude: int) -> int:
    return 1 << max(0, magnitude.bit_length() - _EXACT_BITS)


def _floats(integers: NDArray[Any], unit: int, cap: int) -> Floats:
    if integers.dtype == object or unit > 1:
        integers = integers.astype(object, copy=False) if cap >= INT64_ROOM else integers
        return np.asarray(np.clip(integers, -cap, cap) / unit, dtype=np.float64)
    floats = integers.astype(np.float64)
    return np.asarray(np.clip(floats, -cap, cap, out=floats))


def _welfare_limit(problem: Problem) -> int:
    """Whoever gets the k best goods, the other agents share the rest."""
    m, values = problem.shape[0], problem.instance.units
    best = sorted(values.max(axis=0).tolist(), reverse=True)
    limit, rest = int(values.sum(axis=1).min()), sum(best)
    for k, value in enumerate([*best, 0][:m]):
        limit = min(limit, rest // (m - k))
        rest -= value
    return limit
