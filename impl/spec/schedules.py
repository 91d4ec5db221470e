"""Instances, schedules, loads and the two objectives."""

from collections.abc import Iterator
from itertools import product

from impl.spec.numbers import Assignment, Costs, Number, Truth, every, largest, smallest


def is_nonnegative(costs: Costs) -> Truth:
    """A general instance (Definition 2.1)."""
    return every(cost >= 0 for row in costs for cost in row)


def is_normalized(costs: Costs) -> Truth:
    """All the jobs together cost every machine the same (Definition 2.1)."""
    totals = [sum(row) for row in costs]
    return every(total == totals[0] for total in totals[1:])


def as_costs(values: Costs) -> list[list[Number]]:
    """Goods as chores: every definition for goods is the one for chores on these numbers."""
    return [[-value for value in row] for row in values]


def is_schedule(costs: Costs, assignment: Assignment) -> bool:
    """Every job goes to exactly one machine."""
    return len(assignment) == len(costs[0]) and all(0 <= machine < len(costs) for machine in assignment)


def all_schedules(machines: int, jobs: int) -> Iterator[tuple[int, ...]]:
    """Each of the mⁿ assignments."""
    return product(range(machines), repeat=jobs)


def bundles(machines: int, assignment: Assignment) -> list[list[int]]:
    """The jobs of each machine."""
    held: list[list[int]] = [[] for _ in range(machines)]
    for job, machine in enumerate(assignment):
        held[machine].append(job)
    return held


def loads(costs: Costs, assignment: Assignment) -> list[Number]:
    """What each machine's own jobs cost it.

    >>> loads([[1, 2, 3], [4, 5, 6]], [0, 1, 0])
    [4, 5]
    """
    load: list[Number] = [0] * len(costs)
    for job, machine in enumerate(assignment):
        load[machine] = load[machine] + costs[machine][job]
    return load


def bundle_table(costs: Costs, assignment: Assignment) -> list[list[Number]]:
    """Entry (i, k) is what machine k's jobs would cost machine i.

    The table is itself an instance, with a job for each bundle, and there the schedule is `range(m)`.

    >>> bundle_table([[1, 2, 3], [4, 5, 6]], [0, 1, 0])
    [[4, 2], [10, 5]]
    """
    table: list[list[Number]] = [[0] * len(costs) for _ in costs]
    for row, sums in zip(costs, table, strict=True):
        for cost, machine in zip(row, assignment, strict=True):
            sums[machine] = sums[machine] + cost
    return table


def total_cost(costs: Costs, assignment: Assignment) -> Number:
    """The sum of the loads."""
    return sum(loads(costs, assignment))


def makespan(costs: Costs, assignment: Assignment) -> Number:
    """The largest load."""
    return largest(loads(costs, assignment))


def egalitarian_welfare(values: Costs, assignment: Assignment) -> Number:
    """The least value that an agent receives: minus the makespan of `as_costs(values)`."""
    return smallest(loads(values, assignment))
