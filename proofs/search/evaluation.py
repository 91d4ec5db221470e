"""The short schedules of one instance, by enumeration in exact arithmetic and without Z3."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import TYPE_CHECKING

from impl.spec.numbers import Costs, Number
from proofs.search.obstacles import why_unfair
from proofs.search.setting import Schedule, SearchSetting

if TYPE_CHECKING:
    from proofs.search.deadline import Z3Deadline

FrozenCosts = tuple[tuple[Number, ...], ...]


def as_integers(costs: Costs) -> FrozenCosts:
    """The least multiple of the costs that is whole.

    >>> from fractions import Fraction
    >>> as_integers([[Fraction(2, 3), 2], [0, 4]])
    ((1, 3), (0, 6))
    """
    scale = math.lcm(*(cost.denominator for row in costs for cost in row))
    whole = [[int(cost * scale) for cost in row] for row in costs]
    common = math.gcd(*(cost for row in whole for cost in row)) or 1
    return tuple(tuple(cost // common for cost in row) for row in whole)


def schedules_below(
    setting: SearchSetting, costs: Costs, ceiling: Callable[[], Number], deadline: Z3Deadline
) -> Iterator[tuple[Schedule, Number]]:
    """The schedules shorter than `ceiling()`, which may fall on the way, each with its makespan.

    Jobs that cost nobody anything stay together. Only EFX can tell where they are, and they hurt it least so.
    Machines with equal rows get their first jobs in order, unless their place on a ring tells them apart.
    """
    machines, notion = range(len(costs)), setting.notion
    columns = list(zip(*costs, strict=True))
    free = [job for job, column in enumerate(columns) if not any(column)]
    jobs = sorted((j for j, column in enumerate(columns) if any(column)), key=lambda j: -abs(min(columns[j])))
    choices = [sorted(machines, key=columns[job].__getitem__) for job in jobs]
    schedule, held = [0] * len(columns), [0] * len(costs)
    twin = {i: k for k, i in combinations(machines, 2) if costs[i] == costs[k] and not notion.on_ring}
    # For goods, what each agent would have with all the goods from some depth on.
    the_rest = [[sum(row[j] for j in jobs[depth:]) for row in costs] for depth in range(len(jobs) + 1)]

    def can_end_below(load: list[Number], depth: int) -> bool:
        limit = ceiling()
        if not setting.goods:
            return bool(max(load) < limit)
        needy = [i for i in machines if load[i] >= limit]
        return len(needy) <= len(jobs) - depth and all(load[i] + the_rest[depth][i] < limit for i in needy)

    def extend(depth: int, load: list[Number]) -> Iterator[tuple[Schedule, Number]]:
        deadline.check()
        if depth == len(jobs):
            for holder in machines if free and notion.sees_free_jobs else [0]:
                for job in free:
                    schedule[job] = holder
                if max(load) < ceiling():
                    yield tuple(schedule), max(load)
            return
        for machine in choices[depth]:
            if machine in twin and not held[twin[machine]]:
                continue
            after = load.copy()
            after[machine] += costs[machine][jobs[depth]]
            if can_end_below(after, depth + 1):
                schedule[jobs[depth]] = machine
                held[machine] += 1
                yield from extend(depth + 1, after)
                held[machine] -= 1

    return extend(0, [0] * len(costs))


def shortest(setting: SearchSetting, costs: Costs, deadline: Z3Deadline, *, fair: bool = False) -> Schedule:
    """A shortest schedule, or a shortest of those that payments can make fair."""
    best: Schedule = ()
    record: Number = math.inf
    for schedule, length in schedules_below(setting, costs, lambda: record, deadline):  # noqa: B023
        if not fair or why_unfair(setting, costs, schedule) is None:
            best, record = schedule, length
    return best


def with_all_jobs(setting: SearchSetting, costs: Costs) -> FrozenCosts:
    """The costs, filled up to the setting's size with jobs that cost nobody anything."""
    return tuple((*row, *[0] * (setting.jobs - len(row))) for row in costs)
