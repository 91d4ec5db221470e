"""Mechanisms for the tests: sound ones, faulty ones, and ones that no set of paths can vouch for."""

import copy
import math
import os
import random
import sys
import time
from fractions import Fraction


def cheapest(costs):
    return [column.index(min(column)) for column in zip(*costs, strict=True)]


def dearest(costs):
    return [column.index(max(column)) for column in zip(*costs, strict=True)]


def paid(costs):
    assignment = cheapest(costs)
    loads = [sum(c for c, at in zip(row, assignment, strict=True) if at == i) for i, row in enumerate(costs)]
    return assignment, [load - sum(row) / len(costs) for load, row in zip(loads, costs, strict=True)]


def untidy(costs):
    """It prints, copies, mixes in fractions and floats, and spoils its input, and is sound all the same."""
    print("costs:", costs)
    assignment = cheapest([[Fraction(1, 3) * c * 0.5 for c in row] for row in copy.deepcopy(costs)])
    costs.clear()
    return dict(enumerate(assignment))


def squares(costs):
    return cheapest([[c**2 for c in row] for row in costs])


def unpaid(costs):
    return cheapest(costs), [0] * len(costs)


def thin(costs):
    a, b = costs[0][0], costs[1][0]
    return dearest(costs) if 123456 * b < 100000 * a < 123457 * b else cheapest(costs)


def tiny(costs):
    return dearest(costs) if 0 < costs[0][0] < 0.001 else cheapest(costs)


def tolerant(costs):
    return [0 if a <= b + 1e-12 else 1 for a, b in zip(*costs, strict=True)]


def divides(costs):
    return cheapest(
        [[c / sum(column) for c, column in zip(row, zip(*costs, strict=True), strict=True)] for row in costs]
    )


def exits(costs):
    return sys.exit(0) if costs[0][0] > 2 * costs[1][1] else cheapest(costs)


def short(costs):
    return cheapest(costs)[: 1 if costs[0][0] == 7 else 2]


def negative(costs):
    return [-1, 0]


def pays_nan(costs):
    return cheapest(costs), [math.nan, 0]


def numpy_dearest(costs):
    import numpy as np

    return np.array(costs, dtype=float).argmax(axis=0)


def numpy_paid(costs):
    import numpy as np

    table = np.array(costs)
    assignment = table.argmin(axis=0)
    return assignment, np.bincount(assignment, table.min(axis=0), len(table)) - table.sum(axis=1) / len(table)


def _rarely(condition, costs):
    return dearest(costs) if condition else cheapest(costs)


def _swallowing(use):
    def mechanism(costs):
        try:
            use(costs[0][0])
        except BaseException:
            return cheapest(costs)
        return cheapest(costs)

    return mechanism


def by_chance(costs):
    return _rarely(random.random() < 1e-15, costs)


def by_the_clock(costs):
    return _rarely(time.time() < 0, costs)


def by_instance_check(costs):
    return _rarely(isinstance(costs[0][0], int) and costs[0][0] == 10**15, costs)


def by_type(costs):
    return _rarely(type(costs[0][0]) in (int,) and costs[0][0] == 10**15, costs)


def by_text(costs):
    return _rarely(f"{costs[0][0]}" == "123456789123", costs)


def by_identity(costs):
    return _rarely(costs[0][0] is costs[1][0] and costs[0][0] == 255, costs)


def below_the_mean(costs):
    """Sound on real numbers, but six sixths of 1 are less than 1 in floating point."""
    mean = 0
    for row in costs:
        mean += row[0] / len(costs)
    return [next(i for i, row in enumerate(costs) if row[0] <= mean)]


def by_turns(costs):
    TURN[0] = 1 - TURN[0]
    return cheapest(costs)


TURN = [0]
CALLS = [0]


def by_memory(costs):
    CALLS[0] += 1
    return _rarely(CALLS[0] > 10**12, costs)


OPAQUE = {
    "float": _swallowing(float),
    "rounds": _swallowing(round),
    "as a key": _swallowing(hash),
    "`math`": _swallowing(math.sqrt),
    "numerator": _swallowing(lambda cost: cost.numerator),
    "// or %": _swallowing(lambda cost: cost % 2),
    "random": by_chance,
    "clock": by_the_clock,
    "type of a cost": by_instance_check,
    "type or the identity": by_type,
    "text": by_text,
    "state": by_memory,
    "one call to the next": by_turns,
    "`is`": by_identity,
}


def stubborn(costs):
    while True:
        try:
            time.sleep(1000)
        except BaseException:
            continue


def crashes(costs):
    os._exit(7)
