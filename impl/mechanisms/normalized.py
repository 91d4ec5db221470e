"""Proportionality at no loss when the rows have equal sums (Theorems 3 and 5).

Costs may have any sign, so goods are served too.
"""

from impl.contracts import assumes, ensure, promises, require
from impl.mechanisms.matching import cheapest_matching
from impl.mechanisms.reallocation import Reallocation, Step, is_square, start_makespan
from impl.spec.efficiency import is_mean_efficient
from impl.spec.numbers import Assignment, Costs, Truth, all_schedules, every
from impl.spec.schedules import is_normalized, is_schedule, makespan, total_cost


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
def _is_shortest(costs: Costs, assignment: Assignment) -> Truth:
    length = makespan(costs, assignment)
    return every(length <= makespan(costs, other) for other in all_schedules(len(costs), len(costs[0])))


@require(lambda costs: is_normalized(costs))
@ensure(lambda costs, result: is_schedule(costs, result), "every job is assigned once")
@ensure(lambda costs, result: is_mean_efficient(costs, result), "payments can make it proportional")
@ensure(lambda costs, result: _is_shortest(costs, result), "no schedule is shorter")
@promises(
    lambda costs, result: all(
        total_cost(costs, result) <= total_cost(costs, other)
        for other in all_schedules(len(costs), len(costs[0]))
        if makespan(costs, other) <= makespan(costs, result)
    ),
    "none that is as short is cheaper",
)
def shortest_then_cheapest(costs: Costs) -> tuple[int, ...]:
    """The paper's rule: of the shortest schedules, one of least total cost. It tries all mⁿ.

    >>> shortest_then_cheapest([[3, 1, 2], [1, 3, 2]])
    (1, 0, 0)
    """
    return min(
        all_schedules(len(costs), len(costs[0])),
        key=lambda each: (makespan(costs, each), total_cost(costs, each)),
    )


@require(lambda table: is_square(table))
@require(lambda table: is_normalized(table))
@ensure(lambda table, result: is_schedule(table, result.assignment), "every bundle is assigned once")
@ensure(
    lambda table, result: is_mean_efficient(table, result.assignment), "payments can make it proportional"
)
@ensure(
    lambda table, result: makespan(table, result.assignment) <= start_makespan(table),
    "the makespan is at most M",
)
def normalized_repair(table: Costs) -> Reallocation:
    """Match bundles to machines at least total cost, using only entries of at most M.

    No cycle of machines can then each run the next one's bundle for less than its owner does. So some
    machine beats no owner, and its row sum, which is the mean, is at least the total cost.

    >>> normalized_repair([[3, 1], [1, 3]]).assignment
    (1, 0)
    """
    matching = cheapest_matching(table, [True] * len(table), start_makespan(table))
    owners = matching.owners
    return Reallocation(owners, (Step("match", tuple(enumerate(owners))),))
