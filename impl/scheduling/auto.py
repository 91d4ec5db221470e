"""A fair schedule for an instance too large to enumerate."""

from impl.scheduling.milp import exact_fair_schedule as best_fair_schedule

__all__ = ["best_fair_schedule"]
