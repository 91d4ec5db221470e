"""The checker of weights: the `dual-bound` claim."""

from collections.abc import Sequence
from typing import NamedTuple

from impl.checking.rivals import (
    IntegerCosts,
    Ruling,
    accept,
    every_job_has_a_machine,
    implies_mean_efficiency,
    refuse,
)
from impl.contracts import assumes, ghost, promises, require
from impl.spec.efficiency import is_mean_efficient
from impl.spec.numbers import all_schedules
from impl.spec.rivals import Allowed, Fairness, can_be_fair, is_allowed
from impl.spec.schedules import makespan


class Duals(NamedTuple):
    """A weight y_i for each machine, and the weight μ of the mean-efficiency row."""

    machines: Sequence[int]
    mean: int


def are_weights(duals: Duals) -> bool:
    return duals.mean >= 0 and all(weight >= 0 for weight in duals.machines) and sum(duals.machines) > 0


def is_on_grid(costs: IntegerCosts, grid: int) -> bool:
    return grid == 1 or (grid > 0 and all(cost // grid * grid == cost for row in costs for cost in row))


@ghost
def bounds_makespan(
    bound: int, costs: IntegerCosts, counted: IntegerCosts, usable: Allowed, if_efficient: bool
) -> bool:
    """No schedule on usable pairs, or no mean-efficient one, has a smaller makespan under `counted`."""
    return all(
        bound <= makespan(counted, schedule)
        for schedule in all_schedules(len(costs), len(costs[0]))
        if is_allowed(schedule, usable) and (not if_efficient or is_mean_efficient(costs, schedule))
    )


@assumes(lambda costs, counted: len(counted) == len(costs) and len(counted[0]) == len(costs[0]))
@assumes(lambda costs, usable: len(usable) == len(costs) and len(usable[0]) == len(costs[0]))
@assumes(lambda costs, duals: len(duals.machines) == len(costs))
@assumes(lambda usable: every_job_has_a_machine(usable), "a machine for each job")
@assumes(lambda duals: are_weights(duals), "weights")
@assumes(lambda counted, grid: is_on_grid(counted, grid), "a grid")
@promises(
    lambda costs, counted, usable, duals, result: bounds_makespan(
        result, costs, counted, usable, duals.mean > 0
    ),
    "it bounds the makespan",
)
def dual_bound(costs: IntegerCosts, counted: IntegerCosts, usable: Allowed, duals: Duals, grid: int) -> int:
    """(Σ_j min_i (y_i·counted_ij + μ·c_ij) − μ·Σc/m) / Σy, rounded up to the grid."""
    m, mean = len(costs), duals.mean
    rows = list(zip(duals.machines, counted, costs, usable, strict=True))
    least = [
        min(weight * load[job] + mean * cost[job] for weight, load, cost, may in rows if may[job])
        for job in range(len(costs[0]))
    ]
    scaled = m * sum(least) - mean * sum(sum(row) for row in costs)
    return -(-scaled // (m * sum(duals.machines) * grid)) * grid


@require(lambda costs, allowed: len(allowed) == len(costs) and len(allowed[0]) == len(costs[0]))
@require(lambda allowed: every_job_has_a_machine(allowed))
@require(lambda fairness: fairness.denominator > 0)
@promises(
    lambda costs, allowed, fairness, result: (
        not result.accepted
        or bounds_makespan(result.bound, costs, costs, allowed, implies_mean_efficiency(fairness))
    ),
    "an accepted bound bounds the makespan",
)
@promises(
    lambda costs, allowed, fairness, result: (
        not result.accepted
        or all(
            result.bound <= makespan(costs, schedule)
            for schedule in all_schedules(len(costs), len(costs[0]))
            if is_allowed(schedule, allowed) and can_be_fair(costs, schedule, [1] * len(costs), fairness)
        )
    ),
    "no fair schedule beats an accepted bound",
)
def check_weights(
    costs: IntegerCosts,
    allowed: Allowed,
    fairness: Fairness,
    duals: Duals,
    grid: int,
    goods: bool,
    has_target: bool,
    target: int,
) -> Ruling:
    """The bound that the weights give, rounded up to a grid on which every cost must lie.

    A target tightens it. For chores, a schedule either uses a pair that costs at least the target, or is
    bounded without those pairs. For goods, an allocation that gives everyone the target still does with each
    value capped at it.

    >>> anything, costs = Fairness(False, False, False, 1, 1), [[10, 10, 10], [10, 10, 10]]
    >>> check_weights(costs, [[True] * 3] * 2, anything, Duals([1, 1], 0), 10, False, False, 0).bound
    20
    >>> check_weights(costs, [[True] * 3] * 2, anything, Duals([1, 1], 0), 20, False, False, 0).fault
    'the costs do not lie on the grid'
    """
    if len(duals.machines) != len(costs):
        return refuse("there are {weights} weights for {machines} machines")
    if not are_weights(duals):
        return refuse("the weights must be at least zero, and the machines' not all zero")
    if duals.mean != 0 and not implies_mean_efficiency(fairness):
        return refuse("the mean has a weight, but this fairness notion does not imply mean efficiency")
    if not is_on_grid(costs, grid):
        return refuse("the costs do not lie on the grid")
    if not has_target:
        return accept(dual_bound(costs, costs, allowed, duals, grid))
    if goods:
        if target > 0:
            return refuse("the target is negative")
        if any(cost > 0 for row in costs for cost in row):
            return refuse("a value is negative")
        # Capped loads must lie on the grid too, or rounding up to it would prove too much.
        cap = target // grid * grid
        capped = [[cost if cost > cap else cap for cost in row] for row in costs]
        bound = dual_bound(costs, capped, allowed, duals, grid)
        return accept(bound) if bound > cap else refuse("the certificate's weights do not reach its target")
    if any(cost < 0 for row in costs for cost in row):
        return refuse("a cost is negative")
    cheap = [
        [may and cost < target for may, cost in zip(mays, row, strict=True)]
        for mays, row in zip(allowed, costs, strict=True)
    ]
    if not every_job_has_a_machine(cheap):
        return accept(target)
    bound = dual_bound(costs, costs, cheap, duals, grid)
    return accept(min(bound, target))
