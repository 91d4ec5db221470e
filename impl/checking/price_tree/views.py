"""What each bundle counts for in each machine's eyes, once EF1 or EFX has dropped its item.

Machine i's *view* of bundle k is what that costs it, without the item. Its view of its own is its *level*.
A view depends on one bundle alone, so the knapsack of that bundle's machine can price it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from impl.contracts import assumes, ghost
from impl.spec.numbers import Assignment, Costs, Number, Payments, Truth, all_payments, largest
from impl.spec.rivals import Fairness, asks_up_to_one
from impl.spec.schedules import held_by


class Envy(NamedTuple):
    """If i looks at k, `own[i]` times its level is at most `other[k]` times its view, but for payments."""

    fairness: Fairness
    own: Sequence[Number]
    other: Sequence[Number]


def envy_of(fairness: Fairness, paces: Sequence[int]) -> Envy:
    takes_alpha = not asks_up_to_one(fairness)
    own = [pace * (fairness.numerator if takes_alpha else 1) for pace in paces]
    return Envy(fairness, own, [pace * (fairness.denominator if takes_alpha else 1) for pace in paces])


@assumes(lambda machines: machines > 0)
def looks(fairness: Fairness, machines: int, i: int, k: int) -> bool:
    return i != k and (
        fairness.envy_free or asks_up_to_one(fairness) or (fairness.cyclic and k == (i - 1) % machines)
    )


def drops(fairness: Fairness, i: int, k: int) -> bool:
    """A chore is dropped from one's own bundle, and a good from the others'."""
    return asks_up_to_one(fairness) and (i != k) == fairness.goods


def worth(goods: bool, cost: Number) -> Number:
    """The most by which dropping an item of this cost lowers envy."""
    amount = -cost if goods else cost
    return amount if amount > 0 else 0


@ghost
def relief(row: Sequence[Number], fairness: Fairness, schedule: Assignment, i: int, k: int) -> Number:
    """The largest worth in bundle k, or for EFX the least. It is 0 if there is none, or none is dropped."""
    goods, jobs = fairness.goods, range(len(row))
    most = largest([0, *[(-row[j] if goods else row[j]) if schedule[j] == k else 0 for j in jobs]])
    spread = largest([0, *[most - worth(goods, row[j]) if schedule[j] == k else 0 for j in jobs]])
    return most - (spread if fairness.efx else 0) if drops(fairness, i, k) else 0


@ghost
def view(costs: Costs, fairness: Fairness, schedule: Assignment, i: int, k: int) -> Number:
    sign = -1 if i == k else 1
    return held_by(k, schedule, costs[i]) + sign * relief(costs[i], fairness, schedule, i, k)


@ghost
def is_content(costs: Costs, envy: Envy, schedule: Assignment, paid: Payments, i: int, k: int) -> Truth:
    level, seen = view(costs, envy.fairness, schedule, i, i), view(costs, envy.fairness, schedule, i, k)
    return envy.own[i] * level - paid[i] <= envy.other[k] * seen - paid[k]


@ghost
def can_be_content(costs: Costs, envy: Envy, schedule: Assignment) -> bool:
    """Some payments, which are zero without money, leave nobody with envy."""
    m = len(costs)
    return any(
        all(envy.fairness.money or payment == 0 for payment in paid)
        and all(
            is_content(costs, envy, schedule, paid, i, k)
            for i in range(m)
            for k in range(m)
            if looks(envy.fairness, m, i, k)
        )
        for paid in all_payments(m)
    )


def lowest_level(row: Sequence[Number]) -> Number:
    """No bundle gives a machine with these costs a lower level."""
    return -2 * sum(abs(cost) for cost in row)
