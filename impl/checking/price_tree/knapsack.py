"""The check that no bundle within a limit earns more than is claimed: a knapsack, by dynamic programming.

At a *slope* y ≥ 0 an item's *surplus* is its profit less y times its cost. A bundle within the limit earns
at most y·limit plus the positive surpluses. It falls short of that by y for each unit of the limit that it
leaves unused, and by a *toll* for each item that it *flips*: that it takes although the surplus is not
positive, or leaves although it is. The toll is the size of that surplus.

A set of items or flips is written as a schedule on two machines: `taken[j]` is 1 if it has the j-th.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from impl.contracts import assumes, ghost, invariant, promises, variant
from impl.spec.numbers import Number, Truth, all_schedules

# Plain tuples, since named ones take several times as long to make.
Item: TypeAlias = tuple[Number, Number]  # its cost and its surplus
Flip: TypeAlias = tuple[Number, Number]  # the load that it adds, and its toll
Choice: TypeAlias = tuple[Number, Number]  # the load and the profit that some flips add

_STEPS_PER_ITEM = 3
# A list of this many choices pays double, and so on. Memory then grows only as the square root of the steps.
_MANY_CHOICES = 20_000


class Finding(NamedTuple):
    """`steps_left` is negative if they ran out, and then nothing is `shown`."""

    shown: bool
    steps_left: int


def steps_for_choices(count: int) -> int:
    """What it takes to try one more item on so many choices."""
    return _STEPS_PER_ITEM + count + count * count // _MANY_CHOICES


def is_by_load(choices: Sequence[Choice]) -> bool:
    count = len(choices)
    return all(choices[a][0] < choices[b][0] for a in range(count) for b in range(count) if a < b)


@ghost
def covers(choices: Sequence[Choice], choice: Choice) -> bool:
    """One of the choices is no heavier than this one, and earns no less."""
    return any(load <= choice[0] and profit >= choice[1] for load, profit in choices)


@ghost
def _covers_all(kept: Sequence[Choice], choices: Sequence[Choice], cap: Number, floor: Number) -> bool:
    return all(covers(kept, each) for each in choices if each[0] <= cap and each[1] > floor)


@ghost
def _is_front(kept: Sequence[Choice], best: Number, floor: Number) -> Truth:
    """They are in order, and `best` is what the next must beat."""
    return is_by_load(kept) and best == (kept[-1][1] if kept else floor)


@ghost
def _is_merged(kept: Sequence[Choice], choices: Sequence[Choice], done: int, floor: Number) -> bool:
    """Those kept cover the first so many choices, and the last of them comes before the others."""
    load, profit = kept[-1]
    return 0 <= done <= len(choices) and all(
        (each[1] <= floor or covers(kept, each))
        if at < done
        else (not kept or load < each[0] or (load == each[0] and profit >= each[1]))
        for at, each in enumerate(choices)
    )


@assumes(lambda first: is_by_load(first), "the first in order")
@assumes(lambda second: is_by_load(second), "the second in order")
@promises(lambda result: is_by_load(result), "in order of load")
@promises(lambda first, cap, floor, result: _covers_all(result, first, cap, floor), "the first are covered")
@promises(lambda second, cap, floor, result: _covers_all(result, second, cap, floor), "so are the second")
def merged(first: Sequence[Choice], second: Sequence[Choice], cap: Number, floor: Number) -> list[Choice]:
    """For each choice within the cap that earns more than the floor, one no heavier that earns no less.

    >>> merged([(0, 0), (3, 4), (5, 5), (9, 9)], [(3, 6), (7, 8)], cap=8, floor=0)
    [(3, 6), (7, 8)]
    """
    kept: list[Choice] = []
    at, count, best = 0, len(first), floor
    for done, choice in enumerate(second):
        if TYPE_CHECKING:
            invariant(lambda: _is_front(kept, best, floor))
            invariant(lambda: _is_merged(kept, first, at, floor))
            invariant(lambda: _is_merged(kept, second, done, floor))
        load, profit = choice
        while at < count:
            if TYPE_CHECKING:
                invariant(lambda: _is_front(kept, best, floor))
                invariant(lambda: _is_merged(kept, first, at, floor))
                invariant(lambda: _is_merged(kept, second, done, floor))
                variant(lambda: len(first) - at)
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
    kept.extend([each for each in first[at:] if each[1] > best and each[0] <= cap])
    return kept


@ghost
def _loses_too_little(
    flips: Sequence[Flip], taken: Sequence[int], slope: Number, room: Number, loss: Number
) -> Truth:
    """These flips fit in the room, and their tolls and the unused room come to less than the loss."""
    load = sum(change for j, (change, _) in enumerate(flips) if taken[j])
    tolls = sum(toll for j, (_, toll) in enumerate(flips) if taken[j])
    return load <= room and tolls + slope * room - slope * load < loss


@ghost
def _choice(flips: Sequence[Flip], taken: Sequence[int], slope: Number) -> Choice:
    load = sum(change for j, (change, _) in enumerate(flips) if taken[j])
    return load, sum(slope * change - toll for j, (change, toll) in enumerate(flips) if taken[j])


@ghost
def _least_load(flips: Sequence[Flip]) -> Number:
    return sum(change for change, _ in flips if change < 0)


@ghost
def _most_profit(flips: Sequence[Flip], slope: Number) -> Number:
    return sum(slope * change - toll for change, toll in flips if slope * change > toll)


@assumes(lambda slope: slope >= 0)
@assumes(lambda flips: all(toll >= 0 for _, toll in flips), "tolls")
@promises(
    lambda flips, slope, room, loss, result: (
        not result.shown
        or all(
            not _loses_too_little(flips, taken, slope, room, loss) for taken in all_schedules(2, len(flips))
        )
    ),
    "each set loses that much",
)
def flips_lose(flips: Sequence[Flip], slope: Number, room: Number, loss: Number, steps: int) -> Finding:
    """Whether each set of flips that fits in the room loses at least `loss`, in tolls and unused room."""
    most = slope * room - loss
    # The flips still to come cannot bring a choice from above the cap into the room, or from the floor past
    # the most that may be earned.
    cap = room - sum(change for change, _ in flips if change < 0)
    floor = most - sum(slope * change - toll for change, toll in flips if slope * change > toll)
    choices: list[Choice] = [(0, 0)]
    for done, flip in enumerate(flips):
        if TYPE_CHECKING:
            invariant(lambda: cap == room - _least_load(flips) + _least_load(flips[:done]))
            invariant(lambda: floor == most - _most_profit(flips, slope) + _most_profit(flips[:done], slope))
            invariant(lambda: is_by_load(choices))
            invariant(
                lambda: all(
                    covers(choices, _choice(flips[:done], taken, slope))
                    for taken in all_schedules(2, len(flips))
                    if _loses_too_little(flips, taken, slope, room, loss)
                ),
                "a set that loses too little is covered",
            )
        change, toll = flip
        steps -= steps_for_choices(len(choices))
        if steps < 0:
            return Finding(False, steps)
        gain, spare = slope * change - toll, loss - toll
        cap += change if change < 0 else 0
        floor += gain if gain > 0 else 0
        heaviest = cap - change
        flipped = [
            (load + change, profit + gain)
            for load, profit in choices
            if slope * load - profit < spare and load <= heaviest
        ]
        choices = merged(choices, flipped, cap, floor)
    return Finding(all(load > room or profit <= most for load, profit in choices), steps)


@ghost
def _falls_short(
    items: Sequence[Item], taken: Sequence[int], slope: Number, limit: Number, loss: Number
) -> Truth:
    """This bundle passes the limit, or earns at least `loss` less than the most that the slope allows."""
    load = sum(cost for j, (cost, _) in enumerate(items) if taken[j])
    earned = slope * load + sum(surplus for j, (_, surplus) in enumerate(items) if taken[j])
    return load > limit or earned <= slope * limit + sum(each for _, each in items if each > 0) - loss


@assumes(lambda slope: slope >= 0)
@promises(
    lambda items, slope, limit, loss, result: (
        not result.shown
        or all(_falls_short(items, taken, slope, limit, loss) for taken in all_schedules(2, len(items)))
    ),
    "each bundle falls short",
)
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
