"""The plans that `falling_reserves` follows: what each guarantees, and the best one for so many machines."""

from collections.abc import Sequence
from itertools import count
from math import prod
from typing import NamedTuple

from impl.contracts import assumes, certified, ensure, require
from impl.spec.numbers import Number, largest


class Round(NamedTuple):
    """A machine takes at most `seats` bundles in it, and none that costs more than `reserve` times M."""

    seats: int
    reserve: int


def are_rounds(plan: Sequence[Round]) -> bool:
    """There is a round, and each has a seat and a reserve."""
    return len(plan) >= 1 and all(seats >= 1 and reserve >= 1 for seats, reserve in plan)


def thinning(seats: int, reserve: int, machines: int) -> Number:
    """1 + b + … + b^r: so many bundles enter a round for each that it leaves waiting.

    Terms beyond b^m are left out, as the sum is then above m anyway.
    """
    return sum(seats**depth for depth in range(min(reserve, machines) + 1))


def total_thinning(plan: Sequence[Round], machines: int) -> Number:
    """So many bundles enter these rounds for each that is left after them."""
    return prod(thinning(seats, reserve, machines) for seats, reserve in plan)


def places_all(plan: Sequence[Round], machines: int) -> bool:
    """Less than one bundle can be left waiting after the last round.

    >>> [places_all([Round(1, 2), Round(1, 1)], machines) for machines in (5, 6)]
    [True, False]
    """
    return bool(total_thinning(plan, machines) > machines)


@assumes(lambda plan: len(plan) >= 1)
def plan_factor(plan: Sequence[Round]) -> Number:
    """K, the largest product of a round's reserve and the seats up to that round.

    >>> plan_factor([Round(2, 4), Round(2, 2), Round(1, 2)])
    10
    """
    return largest(sum(seats for seats, _ in plan[: t + 1]) * plan[t].reserve for t in range(len(plan)))


def is_small_factor(factor: Number, machines: int) -> bool:
    """It is at most 1 for one machine, 2 for up to five, and so on. From 6,480 machines on, any will do."""
    most_served = (1, 5, 15, 59, 143, 671, 1535, 6479)
    return all(factor <= least for least, most in enumerate(most_served, start=1) if machines <= most)


@certified
@require(lambda machines: machines >= 1)
@ensure(lambda result: are_rounds(result), "they are rounds")
@ensure(lambda machines, result: places_all(result, machines), "they place every bundle")
@ensure(lambda machines, result: is_small_factor(plan_factor(result), machines), "their factor is small")
def best_plan(machines: int) -> tuple[Round, ...]:
    """A plan of the least factor.

    >>> best_plan(5), [plan_factor(best_plan(machines)) for machines in (6, 15, 16, 1000)]
    ((Round(seats=1, reserve=2), Round(seats=1, reserve=1)), [3, 3, 4, 7])
    """
    for factor in count(1):
        # For each number of seats in all: the greatest product of thinnings, and its plan.
        best: list[tuple[int, tuple[Round, ...]]] = [(1, ())]
        for total in range(1, factor + 1):
            reserve = factor // total
            choices = (
                (product * thinning(seats, reserve, machines), (*plan, Round(seats, reserve)))
                for seats, (product, plan) in enumerate(reversed(best), 1)
            )
            best.append(max(choices, key=lambda choice: choice[0]))
        if best[-1][0] > machines:
            break
    return best[-1][1]
