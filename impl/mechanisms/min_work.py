"""The MinWork mechanism of Nisan and Ronen: a second-price auction for each job."""

from heapq import nsmallest

from impl.contracts import ensure, require
from impl.spec.envy import is_envy_free
from impl.spec.numbers import Assignment, Costs, Number, Truth, every
from impl.spec.schedules import is_schedule


def _each_job_is_cheapest(costs: Costs, assignment: Assignment) -> Truth:
    return every(costs[machine][job] <= row[job] for row in costs for job, machine in enumerate(assignment))


@ensure(lambda costs, result: is_schedule(costs, result), "every job is assigned once")
@ensure(
    lambda costs, result: _each_job_is_cheapest(costs, result),
    "the total cost is least, so at most m·OPT for chores",
)
def min_work(costs: Costs) -> tuple[int, ...]:
    """Give each job to the first of its cheapest machines.

    >>> min_work([[1, 5, 2], [3, 4, 2]])
    (0, 1, 0)
    """
    return tuple(min(range(len(costs)), key=column.__getitem__) for column in zip(*costs, strict=True))


@require(lambda costs, assignment: _each_job_is_cheapest(costs, assignment))
@ensure(lambda costs, assignment, result: is_envy_free(costs, assignment, result), "envy-free")
def second_price_payments(costs: Costs, assignment: Assignment) -> list[Number]:
    """Pay for each job its second-lowest cost. A lone machine is paid its own.

    >>> second_price_payments([[1, 5, 2], [3, 4, 2]], (0, 1, 0))
    [5, 5]
    """
    payments: list[Number] = [0] * len(costs)
    for machine, column in zip(assignment, zip(*costs, strict=True), strict=True):
        payments[machine] = payments[machine] + nsmallest(2, column)[-1]
    return payments
