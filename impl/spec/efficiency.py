"""The efficiency conditions that say when fair payments exist."""

from itertools import permutations

from impl.contracts import assumes
from impl.spec.numbers import Assignment, Costs, Number, Truth, every
from impl.spec.schedules import bundle_table, is_schedule, total_cost


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def scaled_excess(costs: Costs, assignment: Assignment) -> Number:
    """m times the amount by which the total cost exceeds the mean row sum. The factor avoids a division."""
    return len(costs) * total_cost(costs, assignment) - sum(sum(row) for row in costs)


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def is_mean_efficient(costs: Costs, assignment: Assignment) -> Truth:
    """The total cost is at most what all the jobs cost an average machine (Definition 3.1).

    >>> is_mean_efficient([[1, 3], [3, 1]], [0, 1]), is_mean_efficient([[1, 3], [3, 1]], [1, 0])
    (True, False)
    """
    return scaled_excess(costs, assignment) <= 0


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def is_locally_efficient(costs: Costs, assignment: Assignment, alpha: Number = 1) -> Truth:
    """No group of machines can cut its cost below α times the present one by trading whole bundles.

    This is Definition 6.3, where those that keep their bundles count as groups of one. It has m! terms, so
    large schedules are decided through `envy_arcs`.

    >>> is_locally_efficient([[1, 3], [3, 1]], [0, 1]), is_locally_efficient([[1, 3], [3, 1]], [1, 0])
    (True, False)
    """
    table = bundle_table(costs, assignment)
    return every(alpha * row[i] <= row[i] for i, row in enumerate(table)) & every(
        alpha * sum(table[i][i] for i, k in enumerate(trade) if k != i)
        <= sum(table[i][k] for i, k in enumerate(trade) if k != i)
        for trade in permutations(range(len(costs)))
    )


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def each_job_is_cheapest(costs: Costs, assignment: Assignment) -> Truth:
    """No machine would run any job for less than the one that has it."""
    return every(costs[machine][job] <= row[job] for row in costs for job, machine in enumerate(assignment))
