"""Least-cost matching in exact arithmetic. SciPy's works in floats, which cannot tell 10¹⁷ from 10¹⁷ + 1."""

from collections.abc import Sequence

from impl.spec.numbers import Costs, Number


def cheapest_matching(table: Costs, bundles: Sequence[int], limit: Number | None = None) -> dict[int, int]:
    """Give each of `bundles` a machine of its own at least total cost, using no entry above `limit`.

    The Hungarian method: each bundle enters along a shortest augmenting path. A matching must exist.

    >>> cheapest_matching([[4, 5], [2, 4]], [0, 1]), cheapest_matching([[4, 5], [2, 4]], [0, 1], limit=4)
    ({0: 1, 1: 0}, {0: 0, 1: 1})
    """
    price: list[Number] = [0] * len(table)
    holds: dict[int, int] = {}
    for entering in bundles:
        settled: dict[int, Number] = {}
        distance: dict[int, Number] = {}
        previous: dict[int, int | None] = {}
        bundle, via, offset = entering, None, 0
        while True:
            for machine, row in enumerate(table):
                if machine not in settled and (limit is None or row[bundle] <= limit):
                    through = offset + row[bundle] + price[machine]
                    if machine not in distance or through < distance[machine]:
                        distance[machine], previous[machine] = through, via
            # Free machines come first, so that a tie ends the search at once.
            via = min(sorted(distance, key=holds.__contains__), key=distance.__getitem__)
            settled[via] = distance.pop(via)
            if via not in holds:
                break
            bundle = holds[via]
            offset = settled[via] - table[via][bundle] - price[via]
        for machine, reached in settled.items():
            price[machine] = price[machine] + settled[via] - reached
        while via is not None:
            before = previous[via]
            holds[via] = entering if before is None else holds[before]
            via = before
    return dict(sorted((bundle, machine) for machine, bundle in holds.items()))
