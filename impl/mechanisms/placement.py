"""One round of `falling_reserves`: the least-cost placement under a reserve, and its certificate."""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

from impl.contracts import assumes, certified, ensure
from impl.mechanisms.market import Market
from impl.mechanisms.reallocation import NOBODY, is_square
from impl.spec.numbers import Costs, Number, Truth, every


class Placement(NamedTuple):
    """Each bundle's machine or `NOBODY`, and each machine's fee for a seat."""

    owners: tuple[int, ...]
    fees: tuple[Number, ...]


def is_placement(waiting: Sequence[bool], placement: Placement) -> bool:
    """It places only waiting bundles, and gives each machine a fee."""
    owners, fees = placement
    return len(owners) == len(fees) == len(waiting) and all(
        i == NOBODY or (0 <= i < len(owners) and waiting[bundle]) for bundle, i in enumerate(owners)
    )


@assumes(lambda placement: len(placement.owners) == len(placement.fees))
def only_full_machines_charge(placement: Placement, seats: int) -> Truth:
    """No machine has more bundles than seats. No fee is negative, and with a free seat there is none."""
    owners, fees = placement
    return every(
        (owners.count(i) <= seats) & (fee >= 0) & ((owners.count(i) == seats) | (fee == 0))
        for i, fee in enumerate(fees)
    )


@assumes(lambda table, waiting: is_square(table) and len(waiting) == len(table))
@assumes(lambda waiting, placement: is_placement(waiting, placement))
def is_cleared(table: Costs, waiting: Sequence[bool], placement: Placement, reserve: Number) -> Truth:
    """With the fees, each placed bundle is where it is cheapest, and each other is above the reserve at home.

    A placed bundle costs its machine at most the reserve, and no more than any that is left would.
    """
    owners, fees = placement
    return every(
        every(table[i][k] + fees[i] <= row[k] + fee for row, fee in zip(table, fees, strict=True))
        & every(
            table[i][k] <= table[i][left] for left, j in enumerate(owners) if waiting[left] and j == NOBODY
        )
        & (table[i][k] <= reserve)
        for k, i in enumerate(owners)
        if i != NOBODY
    ) & every(table[k][k] + fees[k] > reserve for k, i in enumerate(owners) if waiting[k] and i == NOBODY)


@certified
@assumes(lambda table, waiting: is_square(table) and len(waiting) == len(table))
@assumes(lambda seats: seats >= 1)
@assumes(lambda table, reserve: every(0 <= row[k] <= reserve for k, row in enumerate(table)))
@ensure(lambda waiting, result: is_placement(waiting, result), "only waiting bundles are placed")
@ensure(lambda seats, result: only_full_machines_charge(result, seats), "only full machines charge a fee")
@ensure(
    lambda table, waiting, reserve, result: is_cleared(table, waiting, result, reserve), "the fees certify it"
)
def cheapest_placement(table: Costs, waiting: Sequence[bool], seats: int, reserve: Number) -> Placement:
    """Place waiting bundles so that the sum of (cost − reserve) is least, and then as many as possible.

    >>> cheapest_placement([[2, 0, 9], [9, 2, 0], [9, 9, 2]], [True, True, True], 1, 2)
    Placement(owners=(-1, 0, 1), fees=(2, 0, 0))
    """
    market, bundles = Market(table, seats), [*compress(range(len(table)), waiting)]
    for bundle in bundles:
        market.enter(bundle, reserve)
    if left := [bundle for bundle in bundles if market.owners[bundle] == NOBODY]:
        # No free seat is within the reserve, so the fees can rise until these pay strictly more.
        market.bid(left, 2 * reserve)
    return Placement(tuple(market.owners), tuple(market.fees))
