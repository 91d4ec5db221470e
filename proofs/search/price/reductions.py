"""The few cases that stand for all instances. The claim `search-reductions` proves the steps.

A case fixes an optimal schedule, scaled to makespan `sign`, and asks every fair one to reach a level.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, permutations

import z3

from impl.spec.numbers import Costs, Truth, all_schedules
from impl.spec.schedules import bundle_table, loads
from proofs.search.region import Region
from proofs.search.setting import Schedule, SearchSetting
from proofs.symbolic.numbers import Symbolic


@dataclass(frozen=True)
class ReducedCase:
    """Unknown costs of the essential jobs, what is assumed of them, and the makespan that is to be forced."""

    costs: Costs
    assumptions: tuple[Truth, ...]
    level: Symbolic
    # A further assumption, which unlike the others need not be convex or closed.
    within: z3.BoolRef | None = None


@dataclass(frozen=True)
class Shape:
    """An optimal schedule, and an order in which no machine beats a later one on that one's bundle."""

    optimal: Schedule
    order: tuple[int, ...]


def _bundle_sizes(setting: SearchSetting) -> Iterator[Sequence[int]]:
    """The sizes of the optimal bundles along the order. Idle machines come first."""
    m, n = setting.machines, setting.essential_jobs
    most = min(m, n)
    # An idle agent has value 0, and then every allocation is optimal.
    fewest = m if setting.goods else 1 if setting.notion.sees_jobs else most
    for busy in range(most, fewest - 1, -1):
        for cuts in combinations(range(1, n), busy - 1):
            yield [0] * (m - busy) + [end - start for start, end in pairwise([0, *cuts, n])]


def shapes(setting: SearchSetting) -> Iterator[Shape]:
    """Every instance with a ratio above 1 has a counterpart of one of these shapes.

    >>> [shape.optimal for shape in shapes(SearchSetting(3, 2))]
    [(1, 2)]
    >>> [shape.optimal for shape in shapes(SearchSetting(2, 3, "ef1"))]
    [(0, 1, 1), (0, 0, 1), (1, 1, 1)]
    """
    for sizes in _bundle_sizes(setting):
        for order in _orders(setting):
            yield Shape(tuple(i for i, size in zip(order, sizes, strict=True) for _ in range(size)), order)


def _orders(setting: SearchSetting) -> Iterator[tuple[int, ...]]:
    """Machines on a ring may be rotated, but not otherwise renamed. Idle ones need no order."""
    *others, last = range(setting.machines)
    for busy in permutations(reversed(others), setting.essential_jobs - 1 if setting.notion.on_ring else 0):
        yield (*(machine for machine in others if machine not in busy), *reversed(busy), last)


def case_of(setting: SearchSetting, shape: Shape, costs: Costs | None = None) -> ReducedCase:
    """The case for a shape. Given `costs` with fewer unknowns, it is the part of the case that they span."""
    can_shift_columns = not setting.goods and not setting.notion.sees_jobs and setting.alpha == 1
    costs = costs or [
        [
            Symbolic(1) if holder == i and can_shift_columns else Symbolic.named(f"c_{i}_{job}")
            for job, holder in enumerate(shape.optimal)
        ]
        for i in range(setting.machines)
    ]
    table = bundle_table(costs, shape.optimal)
    assumptions = [setting.admits(costs), *(table[i][i] <= setting.sign for i in shape.order)]
    assumptions += [table[i][k] >= table[k][k] for i, k in combinations(shape.order, 2)]
    assumptions += [
        costs[i][job] >= costs[i][job + 1] for job, (i, k) in enumerate(pairwise(shape.optimal)) if i == k
    ]
    level = level_variable()
    if not setting.goods and not setting.normalized:
        assumptions += [cost <= level for row in costs for cost in row]
    return ReducedCase(costs, tuple(assumptions), level)


def cases(setting: SearchSetting, region: Region | None = None) -> Iterator[ReducedCase]:
    """Cases that cover the setting. No reduction need keep a region, so there each optimum is a case."""
    if region is None:
        yield from (case_of(setting, shape) for shape in shapes(setting))
        return
    costs = region.costs
    for optimal in all_schedules(setting.machines, setting.jobs):
        short = tuple(load <= setting.sign for load in loads(costs, optimal))
        yield ReducedCase(costs, short, level_variable(), region.cone)


def level_variable() -> Symbolic:
    """The makespan that every fair schedule is to reach."""
    return Symbolic.named("level")
