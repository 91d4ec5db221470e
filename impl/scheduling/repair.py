"""Run the bundle mechanisms on a real schedule, and pick the one whose guarantee fits."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from impl.mechanisms.catalogue import Mechanism, guaranteeing
from impl.mechanisms.matching import cheapest_matching, largest_entry
from impl.mechanisms.reallocation import Step
from impl.scheduling.problem import Problem
from impl.spec.numbers import Assignment, Number

# Each rematch lowers the total cost, but by as little as one unit, so their number is capped.
_MAX_REMATCHES = 20


@dataclass(frozen=True)
class RepairWork:
    """A mechanism's work on a starting schedule. In `steps`, bundle k is what machine k had in `start`.

    The objective is within `factor` of the start's. It is None where no theorem applies, as when forbidden
    pairs overruled the mechanism.
    """

    mechanism: str
    start: tuple[int, ...]
    factor: Fraction | None
    steps: tuple[Step, ...]


class Repaired(NamedTuple):
    """A fair schedule, how it came about, and any payments that came with it, in the table's units."""

    assignment: tuple[int, ...]
    repair: RepairWork
    carried: tuple[Number, ...]


def guaranteed_mechanism(problem: Problem) -> Mechanism | None:
    """The mechanism with the least factor. None has one under terms, or for all goods (Theorem 4)."""
    if problem.notion.asks_nothing or not problem.is_plain:
        return None
    fitting = guaranteeing(
        problem.notion, problem.alpha, goods=problem.goods, equal_rows=problem.is_normalized
    )
    return min(
        (each for each in fitting if each.reallocate),
        key=lambda each: (factor_of(problem, each), each.notion is not problem.notion),
        default=None,
    )


def factor_of(problem: Problem, mechanism: Mechanism) -> Fraction | None:
    """How many times worse than its start, or else than OPT, the mechanism's schedule is known to be."""
    if mechanism.theorem_for(problem.goods) is None:
        return None
    return mechanism.stated_factor(*problem.shape, problem.alpha)


def run_mechanism(problem: Problem, mechanism: Mechanism, start: tuple[int, ...]) -> Repaired:
    """Move the bundles of `start` as the mechanism says, whether or not they were fair already."""
    assert mechanism.reallocate is not None
    table = problem.bundle_table(start)
    moved = mechanism.reallocate(table, *mechanism.arguments(len(table), problem.alpha))
    assignment, factor = on_allowed_pairs(problem, mechanism, [moved.assignment[i] for i in start])
    return Repaired(assignment, RepairWork(mechanism.name, start, factor, moved.steps), moved.payments)


def on_allowed_pairs(
    problem: Problem, mechanism: Mechanism, chosen: Assignment
) -> tuple[tuple[int, ...], Fraction | None]:
    """The mechanism's schedule and factor. If it chose a forbidden pair, another fair one and no factor."""
    assignment = tuple(chosen)
    allowed = _evict_forbidden(problem, assignment)
    if allowed == assignment:
        return assignment, factor_of(problem, mechanism)
    return rematch_until_fair(problem, allowed), None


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
    if not problem.is_restricted:
        return assignment
    stays = problem.allowed[np.asarray(assignment), np.arange(len(assignment))]
    return tuple(np.where(stays, assignment, problem.cheapest_schedule).tolist())


def rematch_until_fair(problem: Problem, assignment: tuple[int, ...]) -> tuple[int, ...]:
    """A least-cost matching of the bundles is envy-freeable, unless it needs a forbidden pair.

    Under terms or without money this is only a proposal.
    """
    for _ in range(_MAX_REMATCHES):
        if problem.can_be_fair(assignment):
            return assignment
        table = problem.bundle_table(assignment)
        owner = cheapest_matching(table, [True] * len(table), largest_entry(table)).owners
        assignment = _evict_forbidden(problem, tuple(owner[machine] for machine in assignment))
        if not problem.is_plain:
            return assignment
    return problem.cheapest_schedule
