"""A knapsack in which the last item that a bundle takes, in the order of the list, earns a bonus on top.

It stands for the item that EF1 or EFX drops. As in `knapsack`, `taken[j]` is 1 if a bundle has the j-th.
Copies of one job are of one *kind*, and a bundle has at most one of each.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

from impl.checking.price_tree.knapsack import Choice, Finding, covers, is_by_load, merged, steps_for_choices
from impl.contracts import assumes, ghost, invariant, promises
from impl.spec.numbers import Number, Truth, all_schedules, largest

# Its cost and its profit; then, if it is the last, its bonus and how far the level may be below the load.
Item: TypeAlias = tuple[Number, Number, Number, Number]


@ghost
def among_first(items: Sequence[Item], taken: Sequence[int], count: int) -> Choice:
    """The load and the profit of the items that a bundle has among the first so many."""
    load = sum(items[j][0] for j in range(count) if taken[j])
    return load, sum(items[j][1] for j in range(count) if taken[j])


@ghost
def last_of(taken: Sequence[int]) -> int:
    """The place of a bundle's last item, or -1."""
    return max([-1, *[j if each else -1 for j, each in enumerate(taken)]])


@ghost
def earns_more(
    items: Sequence[Item], taken: Sequence[int], limit: Number, ceiling: Number, most: Number
) -> Truth:
    """The bundle has an item, is within the limit, may be below the ceiling, and earns more."""
    (load, earned), (_, _, bonus, dropped) = among_first(items, taken, len(items)), items[last_of(taken)]
    return last_of(taken) >= 0 and load <= limit and load - dropped < ceiling and earned + bonus > most


@ghost
def _has_kind(kinds: Sequence[int], taken: Sequence[int], count: int, kind: int) -> bool:
    return any(kinds[j] == kind for j in range(count) if taken[j])


@ghost
def has_no_kind_twice(kinds: Sequence[int], taken: Sequence[int]) -> bool:
    return all(not _has_kind(kinds, taken, j, kind) for j, kind in enumerate(kinds) if taken[j])


@ghost
def _lightening(items: Sequence[Item], count: int) -> Number:
    return sum(items[j][0] for j in range(count) if items[j][0] < 0)


@ghost
def _surplus(items: Sequence[Item], slope: Number, count: int) -> Number:
    return sum(items[j][1] - slope * items[j][0] for j in range(count) if items[j][1] > slope * items[j][0])


@assumes(lambda slope: slope >= 0)
@assumes(lambda items, kinds: len(kinds) == len(items))
@promises(
    lambda items, kinds, limit, ceiling, most, result: (
        not result.shown
        or all(
            not earns_more(items, taken, limit, ceiling, most)
            for taken in all_schedules(2, len(items))
            if has_no_kind_twice(kinds, taken)
        )
    ),
    "no bundle earns more",
)
def earns_at_most(
    items: Sequence[Item],
    kinds: Sequence[int],
    slope: Number,
    limit: Number,
    ceiling: Number,
    most: Number,
    steps: int,
) -> Finding:
    """Whether no bundle that has an item earns more. The slope only makes that quicker to show.

    Items of a kind are kept apart only within a *run*, where they stand next to each other.

    >>> items = [(4, 3, 0, 0), (5, 3, 2, 0), (6, 1, 9, 0)]
    >>> [earns_at_most(items, [0, 1, 2], 0, 9, ceiling=99, most=most, steps=99).shown for most in (9, 10)]
    [False, True]
    >>> [earns_at_most(items, kinds, 0, 99, 99, most=13, steps=99).shown for kinds in ([0, 1, 2], [0, 0, 2])]
    [False, True]
    """
    top = largest([0, *[bonus for _, _, bonus, _ in items]])
    # The items still to come cannot bring a choice from above the cap within the limit. Nor can they make one
    # earn more, if its profit less the slope times its load is at most `hopeless`.
    first_cap = limit - sum(cost for cost, _, _, _ in items if cost < 0)
    surplus = sum(profit - slope * cost for cost, profit, _, _ in items if profit > slope * cost)
    cap, hopeless = first_cap, most - top - slope * limit - surplus
    floor = sum(profit for _, profit, _, _ in items if profit < 0) - 1
    choices: list[Choice] = [(0, 0)]
    # An item is added only to the choices from before its run.
    before_run: list[Choice] = []
    for done, item in enumerate(items):
        if TYPE_CHECKING:
            invariant(lambda: cap == first_cap + _lightening(items, done))
            invariant(lambda: hopeless == most - top - slope * limit - surplus + _surplus(items, slope, done))
            invariant(lambda: is_by_load(choices) and is_by_load(before_run))
            invariant(
                lambda: all(
                    done <= last_of(taken)
                    and covers(choices, among_first(items, taken, done))
                    and (
                        done == 0
                        or _has_kind(kinds, taken, done, kinds[done - 1])
                        or covers(before_run, among_first(items, taken, done))
                    )
                    for taken in all_schedules(2, len(items))
                    if earns_more(items, taken, limit, ceiling, most) and has_no_kind_twice(kinds, taken)
                ),
                "a bundle that earns more is covered",
            )
        cost, profit, bonus, dropped = item
        is_copy = done > 0 and kinds[done] == kinds[done - 1]
        steps -= steps_for_choices(max(len(choices), len(before_run)) if is_copy else len(choices))
        if steps < 0:
            return Finding(False, steps)
        hopeful = [choice for choice in choices if choice[1] - slope * choice[0] > hopeless]
        before_run = before_run if is_copy else hopeful
        cap += cost if cost < 0 else 0
        hopeless += profit - slope * cost if profit > slope * cost else 0
        added = [(load + cost, earned + profit) for load, earned in before_run if load + cost <= cap]
        if any(
            earned + bonus > most and load <= limit and load - dropped < ceiling for load, earned in added
        ):
            return Finding(False, steps)
        choices = merged(hopeful, added, cap, floor)
    return Finding(True, steps)
