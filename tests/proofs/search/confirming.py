"""A mechanism's paths, followed in this process, and a result's witness, judged by brute force."""

import math
from fractions import Fraction

from proofs.search.deadline import Z3Deadline
from proofs.search.faults.deciding import Findings, decide
from proofs.search.faults.outcomes import Examiner
from proofs.search.setting import SearchSetting
from tests.oracles import oracle

SMALL = SearchSetting(2, 2)


def explored(mechanism, setting=SMALL, exceeds=None, **more):
    report, examiner = Findings(), Examiner(setting, mechanism, exceeds and Fraction(exceeds), **more)
    list(decide(examiner, Z3Deadline(math.inf), report))
    return report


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
