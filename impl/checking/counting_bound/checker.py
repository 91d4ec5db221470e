"""The checker that counts jobs: the `counting-bound` claim."""

from collections.abc import Sequence

from impl.checking.rivals import IntegerCosts, Ruling, accept, refuse
from impl.contracts import assumes, invariant, promises, require, variant
from impl.spec.numbers import all_schedules
from impl.spec.schedules import makespan

CHORES_ONLY = "counting jobs bounds chores only"


@assumes(lambda cheapest: all(cost > 0 for cost in cheapest))
def room(cheapest: Sequence[int], time: int) -> int:
    """How many jobs the machines hold within this time, if each job costs a machine its cheapest."""
    return sum(time // cost for cost in cheapest)


@require(lambda costs: len(costs[0]) >= 1)
@promises(
    lambda costs, result: (
        not result.accepted
        or all(
            result.bound <= makespan(costs, schedule) for schedule in all_schedules(len(costs), len(costs[0]))
        )
    ),
    "no schedule beats an accepted bound",
)
def count_jobs(costs: IntegerCosts) -> Ruling:
    """The least time in which the machines have room for all the chores. No schedule is shorter.

    >>> count_jobs([[10, 10, 10], [11, 11, 11]]).bound
    20
    """
    jobs, cheapest = len(costs[0]), [min(row) for row in costs]
    if any(cost < 0 for cost in cheapest):
        return refuse(CHORES_ONLY)
    if 0 in cheapest:
        return accept(0)
    too_short, enough = 0, jobs * cheapest[0]
    while too_short + 1 < enough:
        invariant(
            lambda: room(cheapest, too_short) < jobs <= room(cheapest, enough), "the least time is between"
        )
        invariant(lambda: too_short < enough)
        variant(lambda: enough - too_short)
        middle = (too_short + enough) // 2
        if room(cheapest, middle) < jobs:
            too_short = middle
        else:
            enough = middle
    return accept(enough)
