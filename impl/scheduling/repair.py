"""Run the bundle mechanisms on a real schedule, and pick the one whose guarantee fits."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from impl.mechanisms.anti_diagonal import anti_diagonal
from impl.mechanisms.cyclic import cyclic, cyclic_factor
from impl.mechanisms.envy_free_rounds import envy_free_rounds, rounds_factor
from impl.mechanisms.matching import cheapest_matching
from impl.mechanisms.normalized import normalized_repair
from impl.mechanisms.reallocation import Step
from impl.problem import Problem
from impl.spec.numbers import Assignment

# Each rematch lowers the total cost, but by as little as one unit, so their number is capped.
_MAX_REMATCHES = 20


class Repaired(NamedTuple):
    """A fair schedule, and the mechanism's steps. `exact` is false if forbidden pairs forced more changes."""

    assignment: tuple[int, ...]
    steps: tuple[Step, ...]
    exact: bool


def guaranteed_mechanism(problem: Problem) -> str | None:
    """The mechanism that bounds the loss from fairness. For goods there is none in general (Theorem 4)."""
    if problem.fairness == "proportional" and problem.is_normalized:
        return "normalized"
    if problem.goods or problem.fairness == "none":
        return None
    if problem.fairness == "proportional":
        return "anti-diagonal"
    return "cyclic" if problem.fairness == "cyclic" and problem.alpha < 1 else "envy-free-rounds"


def factor_of(problem: Problem, mechanism: str) -> Fraction:
    """How many times longer than its start the mechanism's schedule can be."""
    machines = problem.shape[0]
    if mechanism == "cyclic":
        # The sharper sum has m times the digits of α, and soon gains nothing on the paper's 1/ε.
        return Fraction(cyclic_factor(machines, problem.alpha)) if machines <= 8 else 1 / (1 - problem.alpha)
    if mechanism == "envy-free-rounds":
        return Fraction(rounds_factor(machines))
    return {"anti-diagonal": Fraction(3, 2), "normalized": Fraction(1)}[mechanism]


def run_mechanism(problem: Problem, mechanism: str, start: Assignment) -> Repaired:
    """Move the bundles of `start` as the mechanism says, whether or not they were fair already."""
    table = problem.bundle_table(start)
    if mechanism == "cyclic":
        moved = cyclic(table, problem.alpha)
    else:
        rules = {
            "anti-diagonal": anti_diagonal,
            "normalized": normalized_repair,
            "envy-free-rounds": envy_free_rounds,
        }
        moved = rules[mechanism](table)
    assignment = tuple(moved.assignment[machine] for machine in start)
    allowed = _evict_forbidden(problem, assignment)
    if allowed == assignment:
        return Repaired(assignment, moved.steps, exact=True)
    return Repaired(rematch_until_fair(problem, allowed), moved.steps, exact=False)


def make_fair(problem: Problem, assignment: Assignment) -> tuple[int, ...]:
    """The schedule itself if payments can make it fair, and otherwise its repair."""
    schedule = tuple(map(int, assignment))
    if problem.can_be_fair(schedule):
        return schedule
    if mechanism := guaranteed_mechanism(problem):
        return run_mechanism(problem, mechanism, schedule).assignment
    return rematch_until_fair(problem, schedule)


def _evict_forbidden(problem: Problem, assignment: tuple[int, ...]) -> tuple[int, ...]:
    """Send each job on a forbidden machine to its cheapest one, which cannot raise the total cost."""
    if not problem.has_forbidden:
        return assignment
    stays = problem.allowed[np.asarray(assignment), np.arange(len(assignment))]
    return tuple(np.where(stays, assignment, problem.cheapest_schedule()).tolist())


def rematch_until_fair(problem: Problem, assignment: tuple[int, ...]) -> tuple[int, ...]:
    """A least-cost matching of the bundles is envy-freeable, unless it needs a forbidden pair."""
    for _ in range(_MAX_REMATCHES):
        if problem.can_be_fair(assignment):
            return assignment
        owner = cheapest_matching(problem.bundle_table(assignment), range(problem.shape[0]))
        assignment = _evict_forbidden(problem, tuple(owner[machine] for machine in assignment))
    return problem.cheapest_schedule()
