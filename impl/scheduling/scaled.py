"""A problem in floats, for searching. Nothing computed from it is believed until integers confirm it."""

import operator
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from impl.scheduling.problem import Problem

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]

# Sums of integers below 2^53 are exact in floats, so smaller costs are left as they are.
_EXACT_BITS = 50
_FLOAT_BITS = 1000
_PACE_BITS = 20
# Portions that differ by more than this are as good as equal to it, and their products stay finite.
_SLOWEST = 2**200


class Regret(NamedTuple):
    """The costs that fairness sees, over a unit of their own.

    With money and α = 1, no verdict on bundles changes when a job's least cost is taken from all its costs,
    and floats then keep the differences that decide. A schedule is mean-efficient when its total is at most
    `budget`. Without money, each machine's own total must be within its entry of `caps`, if there are any.
    """

    table: Floats
    budget: float
    caps: Floats
    unit: int


class Sides(NamedTuple):
    """For each machine: what it has already, its fewest and most jobs, and the most load within its share."""

    starts: Floats
    least: Indices
    most: Indices
    caps: Floats
    problem: Problem


class Scaled:
    """`load[i, j]` is what the job adds to the machine's finish, over `unit`, and `starts` what it has.

    It is infinite if no best schedule uses the pair. `reach` is a size that the best fair makespan cannot
    exceed. A dearer chore is never assigned and a dearer good counts only just more, so an outlier does not
    set the scale. `paces` are over `pace_unit`.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.grid = problem, problem.tick
        self.cheapest = problem.cheapest_schedule
        if problem.is_plain:
            self.reach = _welfare_bound(problem) if problem.goods else problem.makespan(self.cheapest)
        else:
            self.reach = (
                -max(problem.finishes(problem.row_sums)) if problem.goods else problem.ceiling - self.grid
            )
        self.unit = _unit_for(self.reach + self.grid)
        self.dearest = max(int(problem.usable_costs.max()), -int(problem.usable_costs.min()))
        self.load = self._paced_costs()
        self.starts = _floats(np.array(problem.starts, dtype=object), self.unit, self.reach + self.grid)
        self.pace_unit = 1 << max(0, max(problem.whole.paces).bit_length() - _PACE_BITS)
        self.paces = np.array([max(pace / self.pace_unit, 1e-30) for pace in problem.whole.paces])
        if not problem.goods and self.dearest > self.reach:
            self.load[~problem.pairs_within(self.reach)] = np.inf
        if problem.is_restricted:
            self.load[~problem.allowed] = np.inf

    def _paced_costs(self) -> Floats:
        """Costs and paces become floats apart, since paces may have thousands of digits."""
        paces, cap = self.problem.whole.paces, self.reach + self.grid
        most = -(-cap // min(paces))
        unit = _unit_for(most)
        load = _floats(self.problem.usable_costs, unit, most)
        if max(paces) > 1:
            load *= np.array([min(pace * unit, _SLOWEST * self.unit) / self.unit for pace in paces])[:, None]
            np.clip(load, -cap / self.unit, cap / self.unit, out=load)
        return load

    @cached_property
    def sides(self) -> Sides | None:
        problem = self.problem
        if problem.is_plain:
            return None
        caps = np.full(problem.shape[0], np.inf)
        if problem.caps:
            paced = np.array(problem.caps, dtype=object) * np.array(problem.whole.paces, dtype=object)
            caps = _floats(paced, self.unit, (self.reach + self.grid) * problem.shape[1])
        return Sides(
            self.starts, np.array(problem.terms.min_jobs), np.array(problem.terms.max_jobs), caps, problem
        )

    @cached_property
    def longest_job(self) -> int:
        """For chores, the most that a job costs on its cheapest machine."""
        return int(self.problem.costs[self.cheapest, np.arange(len(self.cheapest))].max())

    def below(self, target: int) -> Floats:
        """`load`, as a schedule that beats this makespan sees it: see `check_weights`."""
        if self.problem.goods:
            return np.maximum(self.load, target / self.unit)
        return np.where(self.problem.pairs_within(target - 1), self.load, np.inf)

    @cached_property
    def regret(self) -> Regret:
        problem = self.problem
        (m, n), portions = problem.shape, problem.terms.portions
        may_shift = problem.alpha == 1 and problem.money and not problem.notion.sees_jobs
        table = problem.costs - problem.costs.min(axis=0) if may_shift else problem.costs
        cap = max(int(table.max()), -int(table.min()))
        if not problem.goods:
            # No cycle of envy passes through a chore that costs more than all loads together.
            cap = min(cap, (m + 1) * self.reach // min(problem.whole.paces))
        # Whole numbers with room for their sums, so that equal totals stay equal.
        unit = _unit_for(cap * n)
        budget = sum(map(operator.mul, table.sum(axis=1).tolist(), portions)) // sum(portions)
        caps = np.array([min(most, cap * n) / unit for most in problem.caps or ()])
        return Regret(np.floor(_floats(table, unit, cap)), float(min(budget, cap * n) // unit), caps, unit)


def _unit_for(magnitude: int) -> int:
    return 1 << max(0, magnitude.bit_length() - _EXACT_BITS)


def _floats(integers: NDArray[Any], unit: int, cap: int) -> Floats:
    """The integers over the unit, each at most `cap` in size."""
    if max(int(integers.max()), -int(integers.min())).bit_length() > _FLOAT_BITS:
        return np.asarray(np.clip(integers, -cap, cap) / unit, dtype=np.float64)
    floats = integers.astype(np.float64)
    floats *= 1 / unit
    return np.asarray(np.clip(floats, -cap / unit, cap / unit, out=floats))


def _welfare_bound(problem: Problem) -> int:
    """Whoever gets the k best goods, the other agents share the rest."""
    m, values = problem.shape[0], problem.instance.units
    best = sorted(values.max(axis=0).tolist(), reverse=True)
    bound, rest = int(values.sum(axis=1).min()), sum(best)
    for k, value in enumerate([*best, 0][:m]):
        bound = min(bound, rest // (m - k))
        rest -= value
    return bound
