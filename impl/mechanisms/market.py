"""The Hungarian method, in exact arithmetic. SciPy's works in floats, which cannot tell 10¹⁷ from 10¹⁷ + 1.

It only proposes: each caller returns the fees as a certificate, which verified code checks.
"""

from collections.abc import Sequence

from impl.mechanisms.reallocation import NOBODY
from impl.spec.numbers import Costs, Number


class Market:
    """Each machine has so many seats, and a fee that rises only while all of them are taken.

    Every placed bundle is where its cost and the fee are least together. No entry above `limit` is used.
    """

    def __init__(self, table: Costs, seats: int, limit: Number | None = None) -> None:
        self._table, self._seats, self._limit = table, seats, limit
        self._held: list[list[int]] = [[] for _ in table]
        self._full: set[int] = set()
        self.owners = [NOBODY] * len(table)
        self.fees: list[Number] = [0] * len(table)

    def enter(self, bundle: int, reserve: Number | None = None) -> None:
        """Make room for one more bundle at the least cost. Leaving any bundle out costs `reserve`."""
        bundle, machine, bidder = self.bid([bundle], reserve)
        while True:
            former, self.owners[bundle] = self.owners[bundle], machine
            if machine != NOBODY:
                self._held[machine].append(bundle)
                if len(self._held[machine]) == self._seats:
                    self._full.add(machine)
            if former == NOBODY:
                return
            self._held[former].remove(bundle)
            bundle, machine = bidder[former], former

    def bid(self, bundles: Sequence[int], reserve: Number | None) -> tuple[int, int, dict[int, int]]:
        """Raise the fees that these bundles compete for, until some bundle would take a free seat, or leave.

        Return it, that seat's machine or `NOBODY`, and for each machine the bundle that would move there.
        This is Dijkstra's algorithm, and a seat wins a tie against leaving.
        """
        table, fees, limit = self._table, self.fees, self._limit
        settled: dict[int, Number] = {}
        distance: dict[int, Number] = {}
        bidder: dict[int, int] = {}
        reached: list[tuple[Number, int]] = [(0, bundle) for bundle in bundles]
        least, leaving = reached[0]
        while True:
            for offset, bundle in reached:
                if reserve is not None and offset < least:
                    least, leaving = offset, bundle
                for machine, row in enumerate(table):
                    if machine not in settled and (limit is None or row[bundle] <= limit):
                        through = offset + row[bundle] + fees[machine]
                        if machine not in distance or through < distance[machine]:
                            distance[machine], bidder[machine] = through, bundle
            # Machines with a free seat come first, so that a tie ends the search at once.
            nearest = min(sorted(distance, key=self._full.__contains__), key=distance.__getitem__)
            level = distance.pop(nearest)
            if reserve is not None and least + reserve < level:
                level, last, nearest = least + reserve, leaving, NOBODY
                break
            if nearest not in self._full:
                last = bidder[nearest]
                break
            settled[nearest] = level
            reached = [(level - table[nearest][each] - fees[nearest], each) for each in self._held[nearest]]
        for machine, earlier in settled.items():
            fees[machine] = fees[machine] + level - earlier
        return last, nearest, bidder
