"""Chores so dear that they stand for "cannot", as 1e17 does among costs of 50."""

from dataclasses import replace

import numpy as np

from impl.scheduling.job_limits import first_conflict
from impl.scheduling.problem import Problem

# An outlier takes so many times as long as any schedule without one. Floats cope with a narrower gap.
_GAP = 1000
_MAX_LOOKS = 8


def without_outliers(problem: Problem) -> Problem | None:
    """The problem with a horizon that rules them out. None if there are none, or the terms need one.

    Fairness is still judged on the true costs, and a bound within the horizon holds beyond it too.

    >>> from impl.model.instance import Instance
    >>> without_outliers(Problem(Instance.from_rows([[3, 4, 10**17], [5, 6, 7]]))).horizon
    18
    """
    if problem.goods:
        return None
    horizon = problem.makespan(problem.cheapest_schedule)
    for _ in range(_MAX_LOOKS):
        ordinary = problem.allowed & problem.pairs_within(_GAP * horizon)
        if np.array_equal(ordinary, problem.allowed):
            return None
        horizon = max(problem.finishes(np.where(ordinary, problem.costs, 0).sum(axis=1).tolist()))
        if np.array_equal(ordinary, problem.allowed & problem.pairs_within(_GAP * horizon)):
            nearer = replace(problem, horizon=horizon)
            return None if first_conflict(nearer) else nearer
    return None
