"""Fixed-size calls of the real contracted functions, for CrossHair.

The contracts run as ordinary code, so a broken one is an exception, which CrossHair reports. Each harness
also states a conclusion in its own words. Costs are integers, on which CrossHair is complete.
"""

from impl.mechanisms.anti_diagonal import anti_diagonal, settle_pair
from impl.mechanisms.envy_free_rounds import envy_free_rounds
from impl.mechanisms.heaviest_paths import PositiveCycle, heaviest_paths
from impl.mechanisms.min_work import min_work, second_price_payments
from impl.mechanisms.normalized import normalized_repair
from impl.mechanisms.reduction import separating_total


def _loads(table, assignment):
    return [sum(row[job] for job, at in enumerate(assignment) if at == i) for i, row in enumerate(table)]


def pair_step(a: int, b: int, c: int, d: int, longest: int) -> list[int]:
    """
    pre: 0 <= a <= longest and 0 <= d <= longest and b >= 0 and c >= 0
    post: 2 * _[0] <= 3 * longest and 2 * _[1] <= 3 * longest and _[0] + _[1] <= b + c
    """
    held = settle_pair([[a, b], [c, d]], 0, 1, longest).held
    return [sum([a, b][bundle] for bundle in held[0]), sum([c, d][bundle] for bundle in held[1])]


def anti_diagonal_on_two(a: int, b: int, c: int, d: int) -> list[int]:
    """
    pre: a >= 0 and b >= 0 and c >= 0 and d >= 0
    post: 2 * sum(_) <= a + b + c + d and 2 * max(_) <= 3 * max(a, d)
    """
    return _loads([[a, b], [c, d]], anti_diagonal([[a, b], [c, d]]).assignment)


def normalized_repair_on_two(a: int, b: int, c: int) -> list[int]:
    """
    post: sum(_) <= a + b and max(_) <= max(a, a + b - c)
    """
    table = [[a, b], [c, a + b - c]]
    return _loads(table, normalized_repair(table).assignment)


def rounds_on_two(a: int, b: int, c: int, d: int) -> list[int]:
    """
    pre: a >= 0 and b >= 0 and c >= 0 and d >= 0
    post: sum(_) == min(a + d, b + c)
    """
    return _loads([[a, b], [c, d]], envy_free_rounds([[a, b], [c, d]]).assignment)


def heaviest_paths_on_a_ring(a: int, b: int, c: int) -> bool:
    """
    post: _ == (a + b + c > 0)
    """
    return isinstance(heaviest_paths(3, {(0, 1): a, (1, 2): b, (2, 0): c}), PositiveCycle)


def second_prices(a: int, b: int, c: int, d: int) -> int:
    """
    post: _ == max(a, c) + max(b, d)
    """
    return sum(second_price_payments([[a, b], [c, d]], min_work([[a, b], [c, d]])))


def separating_row_sum(a: int, b: int, longest: int) -> int:
    """
    pre: a >= 0 and b >= 0 and longest >= 0
    post: _ > 2 * longest and _ > longest + a + b
    """
    return separating_total([[a, b]], longest)


def too_strong(a: int, b: int, c: int, d: int) -> list[int]:
    """
    pre: a >= 0 and b >= 0 and c >= 0 and d >= 0
    post: 100 * max(_) <= 149 * max(a, d)
    """
    return _loads([[a, b], [c, d]], anti_diagonal([[a, b], [c, d]]).assignment)


def breaks_a_contract(a: int, b: int, c: int, d: int) -> int:
    """
    post: True
    """
    return sum(second_price_payments([[a, b], [c, d]], (0, 1)))


def vacuous(a: int) -> int:
    """
    pre: a < 0 < a
    post: False
    """
    return a
