"""What each part of the check costs in steps. No theorem needs this, but stored certificates rely on it."""

from collections.abc import Sequence

from impl.checking.price_tree.cases import (
    Case,
    TreeStep,
)
from impl.contracts import assumes


def steps_for_trades(m: int, trades: int) -> int:
    return trades * (8 + m // 2 + m * m // 64)


@assumes(lambda case: len(case) >= 1)
def steps_for(step: TreeStep, case: Case, open_cases: int, reaches: Sequence[int]) -> int:
    """What a step takes apart from its knapsacks' choices. That covers the memory of a split too.

    `reaches` says how many machines each cut touches.
    """
    m, pairs, cuts = len(case), sum(len(jobs) for jobs in case), len(step.multipliers)
    widest = max(len(jobs) for jobs in case)
    used = sum(
        m + min(pairs, reach * widest) // 4
        for k, reach in enumerate(reaches)
        if k < cuts and step.multipliers[k] != 0
    )
    return (
        10
        + 8 * m
        + pairs
        + used
        + len(step.siblings) * (m + pairs // 4)
        + cuts * (m + 8) // 16
        + (len(step.prices) + open_cases) // 32
    )
