"""A result's witness, judged by brute force."""

import math
from fractions import Fraction

from tests.oracles import oracle


def brute_ratio(result, assignment=None):
    """The ratio to OPT of the best fair schedule of the result's instance, or of this assignment."""
    table, goods = (
        [[int(c) if c.denominator == 1 else c for c in row] for row in result.instance],
        result.goods,
    )
    assert not result.normalized or len(set(map(sum, table))) == 1
    optimum = oracle.best(table, goods=goods)
    if assignment is None:
        reached = oracle.best(table, result.fairness, result.alpha, goods)
    else:
        reached = oracle.objective(table, assignment, goods)
    more, less = (optimum, reached) if goods else (reached, optimum)
    return Fraction(more, less) if less else math.inf if more else 1
