"""Instances, schedules, loads and the two objectives."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from impl.contracts import assumes, equals, ghost, invariant, promises, turns
from impl.spec.numbers import Assignment, Costs, Number, Truth, all_schedules, every, largest, smallest


def is_nonnegative(costs: Costs) -> Truth:
    """A general instance (Definition 2.1)."""
    return every(cost >= 0 for row in costs for cost in row)


def is_normalized(costs: Costs) -> Truth:
    """All the jobs together cost every machine the same (Definition 2.1)."""
    total = sum(costs[0])
    return every(sum(row) == total for row in costs)


def as_costs(values: Costs) -> list[list[Number]]:
    """Goods as chores: every definition for goods is the one for chores on these numbers."""
    return [[-value for value in row] for row in values]


def signed(costs: Costs, goods: bool) -> Costs:
    """The table as costs. With `goods` it holds values."""
    return as_costs(costs) if goods else costs


def is_schedule(costs: Costs, assignment: Assignment) -> bool:
    """Every job goes to exactly one machine."""
    return len(assignment) == len(costs[0]) and all(0 <= machine < len(costs) for machine in assignment)


@assumes(lambda machines, assignment: machines >= 0 and all(0 <= at < machines for at in assignment))
@promises(lambda machines, result: len(result) == machines, "a bundle for each machine")
@promises(
    lambda assignment, result: all(
        0 <= job < len(assignment) and assignment[job] == i for i, held in enumerate(result) for job in held
    ),
    "a bundle has only its machine's jobs",
)
@promises(
    lambda assignment, result: all(job in result[machine] for job, machine in enumerate(assignment)),
    "a bundle has all its machine's jobs",
)
@promises(
    lambda result: all(held[at - 1] < held[at] for held in result for at in range(len(held)) if at > 0),
    "the jobs are in order",
)
def bundles(machines: int, assignment: Assignment) -> list[list[int]]:
    """The jobs of each machine."""
    held: list[list[int]] = [[] for _ in range(machines)]
    for job, machine in enumerate(assignment):
        if TYPE_CHECKING:
            invariant(
                lambda: all(0 <= j < job and assignment[j] == i for i in range(machines) for j in held[i])
            )
            invariant(lambda: all(j in held[assignment[j]] for j in range(job)))
            invariant(
                lambda: all(jobs[at - 1] < jobs[at] for jobs in held for at in range(len(jobs)) if at > 0)
            )
        held[machine].append(job)
    return held


@ghost
def held_by(machine: int, assignment: Assignment, amounts: Sequence[Number]) -> Number:
    """The sum of the amounts of this machine's jobs."""
    return sum(amounts[job] for job, holder in enumerate(assignment) if holder == machine)


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@equals(lambda costs, assignment: [held_by(i, assignment, row) for i, row in enumerate(costs)])
def loads(costs: Costs, assignment: Assignment) -> list[Number]:
    """What each machine's own jobs cost it.

    >>> loads([[1, 2, 3], [4, 5, 6]], [0, 1, 0])
    [4, 5]
    """
    load: list[Number] = [0] * len(costs)
    for job, machine in enumerate(assignment):
        if TYPE_CHECKING:
            invariant(lambda: all(x == held_by(i, assignment[:job], costs[i]) for i, x in enumerate(load)))
        load[machine] = load[machine] + costs[machine][job]
    return load


@assumes(lambda machines, assignment: machines >= 0 and all(0 <= at < machines for at in assignment))
@assumes(lambda assignment, amounts: len(amounts) == len(assignment))
@equals(lambda machines, assignment, amounts: [held_by(k, assignment, amounts) for k in range(machines)])
def by_bundle(machines: int, assignment: Assignment, amounts: Sequence[Number]) -> list[Number]:
    """The sum of the jobs' amounts in each bundle."""
    sums: list[Number] = [0] * machines
    for amount, machine in zip(amounts, assignment, strict=True):
        if TYPE_CHECKING:
            invariant(
                lambda: all(x == held_by(k, assignment[: turns()], amounts) for k, x in enumerate(sums))
            )
        sums[machine] = sums[machine] + amount
    return sums


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def bundle_table(costs: Costs, assignment: Assignment) -> list[list[Number]]:
    """Entry (i, k) is what machine k's jobs would cost machine i.

    The table is itself an instance, with a job for each bundle, and there the schedule is `range(m)`.

    >>> bundle_table([[1, 2, 3], [4, 5, 6]], [0, 1, 0])
    [[4, 2], [10, 5]]
    """
    return [by_bundle(len(costs), assignment, row) for row in costs]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def total_cost(costs: Costs, assignment: Assignment) -> Number:
    """The sum of the loads."""
    return sum(loads(costs, assignment))


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def makespan(costs: Costs, assignment: Assignment) -> Number:
    """The largest load."""
    return largest(loads(costs, assignment))


@assumes(lambda values, assignment: is_schedule(values, assignment))
def egalitarian_welfare(values: Costs, assignment: Assignment) -> Number:
    """The least value that an agent receives: minus the makespan of `as_costs(values)`."""
    return smallest(loads(values, assignment))


def optimal_makespan(costs: Costs) -> Number:
    """OPT, the least makespan of all mⁿ schedules.

    >>> optimal_makespan([[4, 5], [2, 4]])
    4
    """
    return smallest(makespan(costs, x) for x in all_schedules(len(costs), len(costs[0])))


@assumes(lambda costs, machine: 0 <= machine < len(costs))
def maximin_share(costs: Costs, machine: int, *, goods: bool = False) -> Number:
    """What a machine is sure of if it splits the jobs into m bundles, and gets the one that it likes least.

    >>> maximin_share([[3, 3, 1], [0, 0, 0]], 0), maximin_share([[3, 3, 1], [0, 0, 0]], 0, goods=True)
    (4, 3)
    """
    alike = [costs[machine] for _ in costs]
    return -optimal_makespan(as_costs(alike)) if goods else optimal_makespan(alike)
