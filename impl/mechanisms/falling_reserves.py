"""An envy-free schedule within O(log m/log log m) of any start. No mechanism has a better rate.

M is the start's makespan, and a fee is the price of a seat in that round.

    for each round of the plan, with b seats and the reserve r:
        place waiting bundles, at most b on each machine, so that the sum of (cost − r·M) is least
        pay each machine the cost of its new bundles, and b times its fee
"""

from collections.abc import Sequence

from impl.contracts import assumes, ensure, ghost, invariant, promises, require, variant
from impl.mechanisms.placement import Placement, cheapest_placement, is_placement
from impl.mechanisms.plans import Round, are_rounds, places_all, plan_factor, thinning, total_thinning
from impl.mechanisms.reallocation import NOBODY, Reallocation, Step, is_square, start_makespan
from impl.spec.envy import is_envy_free
from impl.spec.numbers import Costs, Number
from impl.spec.schedules import held_by, is_nonnegative, is_schedule, loads, makespan


@ghost
def _nobody_envies(table: Costs, owners: Sequence[int], bonus: Sequence[Number]) -> bool:
    """If each machine is paid its load and its bonus."""
    return all(
        held_by(j, owners, table[j]) + bonus[j] <= held_by(j, owners, table[i]) + bonus[i]
        for i in range(len(table))
        for j in range(len(table))
    )


@ghost
def _are_no_dearer(table: Costs, owners: Sequence[int], seats: int, left: Sequence[bool]) -> bool:
    """Each machine's load is at most what any bundle that is left would cost it in each of its seats."""
    return all(
        held_by(i, owners, table[i]) <= seats * table[i][k]
        for i in range(len(table))
        for k in range(len(table))
        if left[k]
    )


@assumes(lambda table, waiting: is_square(table) and len(waiting) == len(table))
@assumes(lambda table: is_nonnegative(table))
@assumes(lambda seats, reserve: seats >= 1 and reserve >= 1)
@promises(lambda waiting, result: is_placement(waiting, result), "only waiting bundles are placed")
@promises(
    lambda table, seats, result: _nobody_envies(table, result.owners, [seats * fee for fee in result.fees]),
    "nobody envies",
)
@promises(
    lambda table, waiting, seats, reserve, result: (
        sum(waiting[k] and i == NOBODY for k, i in enumerate(result.owners))
        * thinning(seats, reserve, len(table))
        <= sum(waiting)
    ),
    "few are left",
)
@promises(
    lambda table, waiting, seats, result: _are_no_dearer(
        table, result.owners, seats, [waiting[k] and i == NOBODY for k, i in enumerate(result.owners)]
    ),
    "those left are dearer",
)
@promises(
    lambda table, reserve, result: all(
        table[i][k] <= reserve * start_makespan(table) for k, i in enumerate(result.owners) if i != NOBODY
    ),
    "no bundle is above the reserve",
)
@promises(
    lambda table, seats, reserve, result: all(
        held_by(i, result.owners, row) <= seats * (reserve * start_makespan(table))
        for i, row in enumerate(table)
    ),
    "no load is above the reserves of its seats",
)
def _round(table: Costs, waiting: Sequence[bool], seats: int, reserve: int) -> Placement:
    """What follows from the certificate of a round."""
    return cheapest_placement(table, waiting, seats, reserve * start_makespan(table))


@require(lambda table: is_square(table))
@require(lambda table: is_nonnegative(table))
@require(lambda plan: are_rounds(plan))
@require(lambda table, plan: places_all(plan, len(table)))
@ensure(lambda table, result: is_schedule(table, result.assignment), "every bundle is assigned once")
@ensure(lambda table, result: len(result.payments) == len(table), "every machine is paid")
@ensure(
    lambda table, plan, result: (
        makespan(table, result.assignment) <= plan_factor(plan) * start_makespan(table)
    ),
    "the makespan is at most K·M",
)
@ensure(
    lambda table, result: is_envy_free(table, result.assignment, result.payments),
    "its payments are envy-free",
)
def falling_reserves(table: Costs, plan: Sequence[Round]) -> Reallocation:
    """Make any schedule envy-free, at no more than `plan_factor(plan)` times its makespan.

    A high reserve leaves few bundles waiting. A machine's bundles only get dearer from round to round, so the
    reserve of its last round bounds them all. Here machine 0 takes one bundle in each of two rounds.

    >>> result = falling_reserves([[2, 0, 9], [9, 2, 0], [9, 9, 2]], [Round(1, 1), Round(1, 1)])
    >>> result.assignment, result.payments
    ((0, 0, 1), (4, 0, 0))
    """
    m = len(table)
    owners, used = [NOBODY] * m, 0
    bonus: list[Number] = [0] * m
    steps: list[Step] = []
    while NOBODY in owners:
        invariant(
            lambda: len(owners) == len(bonus) == m and all(NOBODY <= i < m for i in owners),
            "they are machines",
        )
        invariant(
            lambda: len(steps) <= len(plan) and used == sum(b for b, _ in plan[: len(steps)]) >= 0,
            "the seats are counted",
        )
        invariant(
            lambda: owners.count(NOBODY) * total_thinning(plan[: len(steps)], m) <= m,
            "each round has thinned the waiting",
        )
        invariant(lambda: _nobody_envies(table, owners, bonus), "nobody envies")
        invariant(
            lambda: _are_no_dearer(table, owners, used, [i == NOBODY for i in owners]),
            "those left are dearer",
        )
        invariant(
            lambda: all(
                held_by(i, owners, row) <= plan_factor(plan) * start_makespan(table)
                for i, row in enumerate(table)
            ),
            "no load is above K·M",
        )
        variant(lambda: len(plan) - len(steps))
        seats, reserve = plan[len(steps)]
        placed, fees = _round(table, [i == NOBODY for i in owners], seats, reserve)
        owners = [new if old == NOBODY else old for old, new in zip(owners, placed, strict=True)]
        bonus = [earned + seats * fee for earned, fee in zip(bonus, fees, strict=True)]
        used += seats
        moves = tuple((bundle, i) for bundle, i in enumerate(placed) if i != NOBODY)
        steps.append(Step("round", moves))
    payments = tuple(load + earned for load, earned in zip(loads(table, owners), bonus, strict=True))
    return Reallocation(tuple(owners), tuple(steps), payments)
