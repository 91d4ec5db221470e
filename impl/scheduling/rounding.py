"""A first schedule for chores, whatever its fairness."""

from impl.problem import Problem
from impl.scheduling.certificate import Weights, certified_bound
from impl.scheduling.outcome import Limits
from impl.scheduling.relaxation import bounding_weights


def lp_rounding(problem: Problem, limits: Limits) -> tuple[tuple[int, ...], Weights, bool]:
    """A schedule, its weights, and whether they show that it is within twice the shortest."""
    schedule, weights = problem.cheapest_schedule(), bounding_weights(problem, limits.seconds)
    return schedule, weights, problem.makespan(schedule) <= 2 * (certified_bound(problem, weights) or 0)
