"""The check that no bundle within a limit earns more than is claimed: a knapsack, by dynamic programming.

At a *slope* y ≥ 0 an item's *surplus* is its profit less y times its cost. A bundle within the limit earns
at most y·limit plus the positive surpluses. It falls short of that by y for each unit of the limit that it
leaves unused, and by a *toll* for each item that it *flips*: that it takes although the surplus is not
positive, or leaves although it is. The toll is the size of that surplus.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from impl.contracts import assumes, promises
from impl.spec.numbers import Number

# Plain tuples, since named ones take several times as long to make.
Item: TypeAlias = tuple[Number, Number]  # its cost and its surplus
Flip: TypeAlias = tuple[Number, Number]  # the load that it adds, and its toll
Choice: TypeAlias = tuple[Number, Number]  # the load and the profit that some flips add

_STEPS_PER_FLIP = 3
# A list of this many choices pays double, and so on. Memory then grows only as the square root of the steps.
_MANY_CHOICES = 20_000


class Finding(NamedTuple):
    """`steps_left` is negative if they ran out, and then nothing is `shown`."""

    shown: bool
    steps_left: int


def is_by_load(choices: Sequence[Choice]) -> bool:
    count = len(choices)
    return all(choices[a][0] < choices[b][0] for a in range(count) for b in range(count) if a < b)


@assumes(lambda first: is_by_load(first), "the first in order")
@assumes(lambda second: is_by_load(second), "the second in order")
@promises(lambda result: is_by_load(result), "in order of load")
def merged(first: Sequence[Choice], second: Sequence[Choice], cap: Number, floor: Number) -> list[Choice]:
    """For each choice within the cap that earns more than the floor, one no heavier that earns no less.

    >>> merged([(0, 0), (3, 4), (5, 5), (9, 9)], [(3, 6), (7, 8)], cap=8, floor=0)
    [(3, 6), (7, 8)]
    """
    kept: list[Choice] = []
    at, count, best = 0, len(first), floor
    for choice in second:
        load, profit = choice
        while at < count:
            other_load, other_profit = first[at]
            if other_load >= load and (other_load > load or other_profit < profit):
                break
            if other_profit > best:
                best = other_profit
                kept.append(first[at])
            at += 1
        if profit > best:
            best = profit
            kept.append(choice)
    kept.extend([other for other in first[at:] if other[1] > best and other[0] <= cap])
    return kept


@assumes(lambda slope: slope >= 0)
@assumes(lambda flips: all(toll >= 0 for _, toll in flips), "tolls")
def flips_lose(flips: Sequence[Flip], slope: Number, room: Number, loss: Number, steps: int) -> Finding:
    """Whether each set of flips that fits in the room loses at least `loss`, in tolls and unused room."""
    most = slope * room - loss
    # The flips still to come cannot bring a choice from above the cap into the room, or from the floor past
    # the most that may be earned.
    cap = room - sum(change for change, _ in flips if change < 0)
    floor = most - sum(slope * change - toll for change, toll in flips if slope * change > toll)
    choices: list[Choice] = [(0, 0)]
    for change, toll in flips:
        steps -= _STEPS_PER_FLIP + len(choices) + len(choices) * len(choices) // _MANY_CHOICES
        if steps < 0:
            return Finding(False, steps)
        gain, spare = slope * change - toll, loss - toll
        cap += change if change < 0 else 0
        floor += gain if gain > 0 else 0
        flipped = [
            (load + change, profit + gain)
            for load, profit in choices
            if slope * load - profit < spare and load + change <= cap
        ]
        choices = merged(choices, flipped, cap, floor)
    return Finding(all(load > room or profit <= most for load, profit in choices), steps)


@assumes(lambda slope: slope >= 0)
def loses_at_least(items: Sequence[Item], slope: Number, limit: Number, loss: Number, steps: int) -> Finding:
    """Whether every bundle within the limit falls short by at least `loss`.

    >>> [loses_at_least([(6, 1), (6, 0)], slope=1, limit=10, loss=loss, steps=99).shown for loss in (4, 5)]
    [True, False]
    """
    room = limit - sum(cost for cost, surplus in items if surplus > 0)
    flips = [
        (-cost, surplus) if surplus > 0 else (cost, -surplus)
        for cost, surplus in items
        if abs(surplus) < loss
    ]
    return flips_lose(flips, slope, room, loss, steps)
