"""Smaller whole costs that still show the same thing."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product

from impl.spec.numbers import Costs, Number
from proofs.search.evaluation import FrozenCosts
from proofs.search.setting import SearchSetting

_PASSES = 4


def bulk(costs: Costs) -> tuple[int, Number, Number]:
    """What shrinking lowers: the common denominator, then the largest number, then their sum."""
    sizes = [abs(cost) for row in costs for cost in row]
    return math.lcm(*(size.denominator for size in sizes)), max(sizes), sum(sizes)


def _rounded(setting: SearchSetting, costs: Costs, scale: int) -> FrozenCosts:
    """Whole numbers in about the same proportions: the largest is `scale`, or each row sums to it."""
    if not setting.normalized:
        factor = Fraction(scale) / bulk(costs)[1]
        return tuple(tuple(round(cost * factor) for cost in row) for row in costs)
    rows = []
    for row in costs:
        scaled = [cost * Fraction(scale) / sum(row) for cost in row]
        whole = [math.floor(part) for part in scaled]
        for job in sorted(range(len(row)), key=lambda j: whole[j] - scaled[j])[: scale - sum(whole)]:
            whole[job] += 1
        rows.append(tuple(setting.sign * part for part in whole))
    return tuple(rows)


def _scales(largest: Number) -> Iterator[int]:
    scale = 1
    while scale < largest:
        yield scale
        scale += 1 + scale // 24


def shrink(setting: SearchSetting, costs: FrozenCosts, holds: Callable[[FrozenCosts], bool]) -> FrozenCosts:
    """Smaller costs of which `holds` is still true. They are the last for which it said so."""
    largest = abs(sum(costs[0])) if setting.normalized else bulk(costs)[1]
    for scale in _scales(largest):
        if bulk(coarse := _rounded(setting, costs, scale)) < bulk(costs) and holds(coarse):
            costs = coarse
            break
    # Where only each machine's own proportions matter, one row can shrink alone.
    for i, row in enumerate(costs):
        if all(type(cost) is int for cost in row) and (common := math.gcd(*row)) > 1:
            divided = (*costs[:i], tuple(cost // common for cost in row), *costs[i + 1 :])
            costs = divided if setting.admits(divided) and holds(divided) else costs
    machines, jobs = range(len(costs)), range(len(costs[0]))
    # Lowering a whole column keeps the row sums equal.
    groups = [[(i, j) for i in machines] for j in jobs]
    groups += [] if setting.normalized else [[cell] for cell in product(machines, jobs)]
    for _ in range(_PASSES):
        before = costs
        for cells in groups:
            step = min(abs(costs[i][j]) for i, j in cells)
            while step:
                lower = tuple(
                    tuple(cost - setting.sign * step * ((i, j) in cells) for j, cost in enumerate(row))
                    for i, row in enumerate(costs)
                )
                if setting.admits(lower) and holds(lower):
                    costs = lower
                step //= 2
        if costs == before:
            break
    return costs
