"""Least-cost matching, and the certificate that shows it to be least."""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

from impl.contracts import assumes, certified, ensure
from impl.mechanisms.market import Market
from impl.mechanisms.reallocation import NOBODY, is_square
from impl.spec.numbers import Costs, Number, Truth, every, largest


class Matching(NamedTuple):
    """Each bundle's machine or `NOBODY`, and a potential for each machine that shows the cost to be least."""

    owners: tuple[int, ...]
    potentials: tuple[Number, ...]


@assumes(lambda table: is_square(table))
def largest_entry(table: Costs) -> Number:
    """A limit that excludes nothing."""
    return largest(largest(row) for row in table)


def is_matching(machines: int, owners: Sequence[int]) -> bool:
    """No machine has two bundles."""
    return (
        len(owners) == machines
        and all(NOBODY <= machine < machines for machine in owners)
        and all(a == b for a, i in enumerate(owners) if i != NOBODY for b, j in enumerate(owners) if i == j)
    )


@assumes(lambda table, owners: is_square(table) and is_matching(len(table), owners))
def is_within(table: Costs, owners: Sequence[int], limit: Number) -> Truth:
    """No bundle costs its machine more than the limit."""
    return every(table[i][bundle] <= limit for bundle, i in enumerate(owners) if i != NOBODY)


@assumes(lambda table, matching: is_square(table) and is_matching(len(table), matching.owners))
@assumes(lambda table, matching: len(matching.potentials) == len(table))
def is_certificate(table: Costs, matching: Matching, limit: Number) -> Truth:
    """With each machine's potential added to its costs, every bundle is where it is cheapest.

    No potential is negative and a free machine has none, so no other matching pays more in potentials.
    """
    owners, potentials = matching
    return (
        every(potential >= 0 for potential in potentials)
        & every(potential == 0 for i, potential in enumerate(potentials) if i not in owners)
        & every(
            (row[bundle] > limit) | (table[i][bundle] + potentials[i] <= row[bundle] + potential)
            for bundle, i in enumerate(owners)
            if i != NOBODY
            for row, potential in zip(table, potentials, strict=True)
        )
    )


@certified
@assumes(lambda table, wanted: is_square(table) and len(wanted) == len(table))
@assumes(
    lambda table, wanted, limit: every(row[k] <= limit for k, row in enumerate(table) if wanted[k]),
    "that a matching exists, as each bundle may stay",
)
@ensure(lambda table, result: is_matching(len(table), result.owners), "no machine has two bundles")
@ensure(lambda table, result: len(result.potentials) == len(table), "each machine has a potential")
@ensure(
    lambda wanted, result: all((i != NOBODY) == wanted[k] for k, i in enumerate(result.owners)),
    "just the wanted bundles are matched",
)
@ensure(lambda table, limit, result: is_within(table, result.owners, limit), "no entry is above the limit")
@ensure(lambda table, limit, result: is_certificate(table, result, limit), "the potentials certify it")
def cheapest_matching(table: Costs, wanted: Sequence[bool], limit: Number) -> Matching:
    """Give each wanted bundle a machine of its own at least total cost, using no entry above `limit`.

    >>> [cheapest_matching([[4, 5], [2, 4]], [True, True], limit).owners for limit in (5, 4)]
    [(1, 0), (0, 1)]
    >>> cheapest_matching([[4, 5], [2, 4]], [True, False], 5)
    Matching(owners=(1, -1), potentials=(0, 0))
    """
    market = Market(table, 1, limit)
    for bundle in compress(range(len(table)), wanted):
        market.enter(bundle)
    return Matching(tuple(market.owners), tuple(market.fees))
