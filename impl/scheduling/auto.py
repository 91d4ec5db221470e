"""A fair schedule for an instance too large to enumerate."""

from collections.abc import Sequence

from impl.problem import Problem
from impl.scheduling.outcome import Found, Limits, Listener
from impl.scheduling.relaxation import bounding_weights
from impl.scheduling.repair import make_fair


def best_fair_schedule(
    problem: Problem, limits: Limits, start: Sequence[int] | None = None, listener: Listener | None = None
) -> Found:
    """The shorter of the cheapest schedule and the repair of the start."""
    schedules = [problem.cheapest_schedule(), *([] if start is None else [make_fair(problem, start)])]
    return Found(min(schedules, key=problem.makespan), bounding_weights(problem, limits.seconds))
