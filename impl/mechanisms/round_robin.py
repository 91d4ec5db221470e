"""Taking turns, which is EF1 without any money."""

from impl.contracts import ensure, promises, require
from impl.spec.envy import is_ef1
from impl.spec.numbers import Costs, every
from impl.spec.schedules import is_schedule

NOBODY = -1


@require(
    lambda costs, goods: every(cost <= 0 if goods else cost >= 0 for row in costs for cost in row),
    "no cost is negative, or for goods none is positive",
)
@ensure(lambda costs, result: is_schedule(costs, result), "every job is assigned once")
@promises(lambda costs, goods, result: is_ef1(costs, result, [0] * len(costs), goods), "EF1 without payments")
def round_robin(costs: Costs, goods: bool) -> tuple[int, ...]:
    """From machine 0 on, each in its turn takes the first of its cheapest remaining jobs.

    With `goods`, `costs` are the negated values. That changes what EF1 means, and no pick.

    >>> round_robin([[2, 1, 1], [5, 1, 4]], goods=False)
    (0, 0, 1)
    """
    jobs = range(len(costs[0]))
    owners = [NOBODY] * len(jobs)
    machine = 0
    while NOBODY in owners:
        pick = min((job for job in jobs if owners[job] == NOBODY), key=lambda job: costs[machine][job])
        owners[pick] = machine
        machine = (machine + 1) % len(costs)
    return tuple(owners)
