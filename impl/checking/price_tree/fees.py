"""What each part of the check costs in steps. No theorem needs this, but stored certificates rely on it."""

from collections.abc import Sequence

from impl.checking.cuts import fits, touches
from impl.checking.price_tree.cases import Pairs, Setting, TreeStep
from impl.contracts import assumes


def steps_for_trades(m: int, trades: int) -> int:
    return trades * (8 + m // 2 + m * m // 64)


@assumes(lambda pairs: len(pairs) >= 1)
def steps_for(step: TreeStep, pairs: Pairs, open_cases: int, reaches: Sequence[int]) -> int:
    """What a step takes apart from its knapsacks' choices. That covers the memory of a split too.

    `reaches` says how many machines each cut touches.
    """
    m, count, cuts = len(pairs), sum(len(jobs) for jobs in pairs), len(step.multipliers)
    widest = max(len(jobs) for jobs in pairs)
    used = sum(
        m + min(count, reach * widest) // 4
        for k, reach in enumerate(reaches)
        if k < cuts and step.multipliers[k] != 0
    )
    return (
        10
        + 8 * m
        + count
        + used
        + len(step.siblings) * (m + count // 4)
        + (0 if len(step.envies) == 0 else m * m)
        + cuts * (m + 8) // 16
        + (len(step.prices) + open_cases) // 32
    )


def steps_for_pivot(pairs: Pairs) -> int:
    """What it takes to make two parts of one, and the memory to keep one of them."""
    return 10 + 8 * len(pairs) + sum(len(jobs) for jobs in pairs) // 2


@assumes(lambda setting: all(fits(len(setting.costs), cut) for cut in setting.cuts), "cuts that fit")
@assumes(lambda setting, step: len(step.multipliers) == len(setting.cuts))
@assumes(lambda setting, pairs, machine: 0 <= machine < len(pairs) == len(setting.costs))
def steps_for_part(setting: Setting, step: TreeStep, pairs: Pairs, machine: int) -> int:
    """What it takes to list the items of a part's knapsack."""
    m, own, count = len(pairs), len(pairs[machine]), sum(len(jobs) for jobs in pairs)
    used = sum(
        1 + own // 4
        for k, multiplier in enumerate(step.multipliers)
        if multiplier != 0 and touches(setting.cuts[k], machine)
    )
    return (
        10 + 2 * m + count // 4 + own * (6 + m) // 3 + used + len(setting.cuts) // 3 + len(step.prices) // 128
    )
