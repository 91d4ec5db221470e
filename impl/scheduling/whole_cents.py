"""Rents in whole cents that keep their sum, and that stay envy-free if any can."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from impl.checking.ledger import Ledger

# The search can be as hard as a knapsack, where many are torn between rooms.
_MOST_STEPS = 10_000


def dues_in_cents(ledger: Ledger, dues: Sequence[Fraction]) -> list[Fraction]:
    """The nearest envy-free cents, or else those by largest remainder. No due falls below 0 by rounding.

    If any cents are envy-free, some are within a cent for each flatmate. The best off pay an odd cent first.
    """
    m, exact = len(dues), [100 * due for due in dues]
    cents = [math.floor(each) for each in exact]
    odd, unit = int(sum(exact)) - sum(cents), ledger.instance.denominator
    gains = [value - due for value, due in zip(ledger.loads, dues, strict=True)]
    order = sorted(range(m), key=lambda i: (exact[i] - cents[i], gains[i], -i))
    # So that i does not envy k, k must add this much more to their cents than i does.
    more = np.array(
        [
            [max(cents[i] - cents[k] - (-100 * weight // unit), -2 * m - 1) for k, weight in enumerate(row)]
            for i, row in enumerate(ledger.graph.weights)
        ]
    )
    for via in range(m):
        more = np.minimum(np.maximum(more, more[:, [via]] + more[via]), 2 * m + 2)
    lowest = np.array([max(-m, -each) if min(dues) >= 0 else -m for each in cents])
    has_part = np.array([each.denominator > 1 for each in exact])
    steps = (
        step
        for reach in range(m + 1 if more.diagonal().max() <= 0 else 0)
        for step in _search(more, np.maximum(lowest, -reach), has_part + reach, odd, order)
    )
    by_remainder = [int(order.index(i) >= m - odd) for i in range(m)]
    added = next(filter(None, islice(steps, _MOST_STEPS)), by_remainder)
    return [Fraction(whole + each, 100) for whole, each in zip(cents, added, strict=True)]


def _search(
    more: NDArray[np.int64], low: NDArray[np.int64], high: NDArray[np.int64], total: int, order: Sequence[int]
) -> Iterator[list[int]]:
    """What each may add within these limits, with an empty list for each step that finds nothing."""
    low, high = (low[:, None] + more).max(axis=0), (high - more).min(axis=1)
    is_possible = (low <= high).all() and low.sum() <= total <= high.sum()
    yield low.tolist() if is_possible and low.sum() == total else []
    if is_possible and (i := next((i for i in order if low[i] < high[i]), None)) is not None:
        for choice in sorted(range(low[i], high[i] + 1), key=abs):
            low[i] = high[i] = choice
            yield from _search(more, low, high, total, order)
