"""Whether a last row is the sum of the rows above it, and whether that can be chance."""

import math
from typing import Any

from numpy.typing import NDArray

from fairspec._reading.grid import SAMPLE

_ODDS = 10_000


def last_is_sum(units: NDArray[Any]) -> bool:
    if len(units) < 3:
        return False
    # The first column nearly always says no.
    return all(2 * column[-1] == sum(column) for column in (line.tolist() for line in units.T))


def unlikely_by_chance(units: NDArray[Any]) -> bool:
    """A cell that could hold anything up to t is the sum t about once in t times."""
    columns = [column.tolist() for column in units.T[:SAMPLE]]
    # Machines of speeds 1, 2 and 3 give a sum in every column, and that is one coincidence, not many.
    totals = {
        tuple(cost // math.gcd(*column) for cost in column[:SAMPLE]): column[-1]
        for column in (column[:SAMPLE] + column[-1:] for column in columns if sum(map(bool, column)) > 2)
    }
    step = math.gcd(*(cost for column in columns for cost in column))
    odds = math.prod(total // step for total in totals.values())
    return len(totals) > 1 and (odds >= _ODDS or last_is_sum(units.T))
