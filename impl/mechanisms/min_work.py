"""The MinWork mechanism of Nisan and Ronen: a second-price auction for each job."""

from impl.contracts import assumes, ensure, require
from impl.spec.efficiency import each_job_is_cheapest
from impl.spec.envy import is_envy_free
from impl.spec.numbers import Assignment, Costs, Number, smallest
from impl.spec.schedules import by_bundle, is_schedule


@ensure(lambda costs, result: is_schedule(costs, result), "every job is assigned once")
@ensure(
    lambda costs, result: each_job_is_cheapest(costs, result),
    "the total cost is least, so at most m·OPT for chores",
)
def min_work(costs: Costs) -> tuple[int, ...]:
    """Give each job to the first of its cheapest machines.

    >>> min_work([[1, 5, 2], [3, 4, 2]])
    (0, 1, 0)
    """
    machines = range(len(costs))
    return tuple(min(machines, key=lambda i: costs[i][job]) for job in range(len(costs[0])))


@assumes(lambda costs, winner, job: 0 <= winner < len(costs) and 0 <= job < len(costs[0]))
def _second_price(costs: Costs, winner: int, job: int) -> Number:
    """The least of the other machines' costs."""
    others = range(len(costs) - 1)
    return smallest(costs[i if i < winner else i + 1][job] for i in others) if others else costs[winner][job]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@require(lambda costs, assignment: each_job_is_cheapest(costs, assignment))
@ensure(lambda costs, assignment, result: is_envy_free(costs, assignment, result), "envy-free")
def second_price_payments(costs: Costs, assignment: Assignment) -> list[Number]:
    """Pay for each job its second-lowest cost. A lone machine is paid its own.

    >>> second_price_payments([[1, 5, 2], [3, 4, 2]], (0, 1, 0))
    [5, 5]
    """
    prices = [_second_price(costs, winner, job) for job, winner in enumerate(assignment)]
    return by_bundle(len(costs), assignment, prices)
