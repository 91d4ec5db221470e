"""Least-cost matching in exact arithmetic. SciPy's works in floats, which cannot tell 10¹⁷ from 10¹⁷ + 1."""

from collections.abc import Sequence
from typing import NamedTuple

from impl.contracts import assumes, certified, ensure
from impl.mechanisms.reallocation import is_square
from impl.spec.numbers import Costs, Number, Truth, every, largest

NOBODY = -1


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

    The Hungarian method: each bundle enters along a shortest augmenting path.

    >>> [cheapest_matching([[4, 5], [2, 4]], [True, True], limit).owners for limit in (5, 4)]
    [(1, 0), (0, 1)]
    >>> cheapest_matching([[4, 5], [2, 4]], [True, False], 5)
    Matching(owners=(1, -1), potentials=(0, 0))
    """
    potentials: list[Number] = [0] * len(table)
    holds: dict[int, int] = {}
    for entering in (bundle for bundle, is_wanted in enumerate(wanted) if is_wanted):
        settled: dict[int, Number] = {}
        distance: dict[int, Number] = {}
        previous: dict[int, int | None] = {}
        bundle, via, offset = entering, None, 0
        while True:
            for machine, row in enumerate(table):
                if machine not in settled and row[bundle] <= limit:
                    through = offset + row[bundle] + potentials[machine]
                    if machine not in distance or through < distance[machine]:
                        distance[machine], previous[machine] = through, via
            # Free machines come first, so that a tie ends the search at once.
            via = min(sorted(distance, key=holds.__contains__), key=distance.__getitem__)
            settled[via] = distance.pop(via)
            if via not in holds:
                break
            bundle = holds[via]
            offset = settled[via] - table[via][bundle] - potentials[via]
        for machine, reached in settled.items():
            potentials[machine] = potentials[machine] + settled[via] - reached
        while via is not None:
            before = previous[via]
            holds[via] = entering if before is None else holds[before]
            via = before
    owner = {bundle: machine for machine, bundle in holds.items()}
    return Matching(tuple(owner.get(bundle, NOBODY) for bundle in range(len(table))), tuple(potentials))
