"""The first bound and the first good schedules: the LP, its rounding, and greedy choice at its weights."""

import math
import sys

import numpy as np

from impl.runtime.deadline import Deadline
from impl.scheduling.attempt import Attempt
from impl.scheduling.greedy import first_fit, greedy_schedule
from impl.scheduling.local.exchanges import descend
from impl.scheduling.lp.rounding import round_vertex

_PROBES = 6
_MAX_PAIRS_TO_DESCEND = 100_000
_SECONDS_TO_DESCEND = 0.03
_SECONDS_TO_FIT_A_JOB, _SECONDS_TO_FIT_A_PAIR, _SHARE_FOR_A_FIT = 6e-6, 1e-8, 0.2
# Each target of `first_fit` is above the bound by one part in so many of the gap.
_PARTS_OF_THE_GAP = (8, 2, 3)
# With less time than this for each pair of machines, HiGHS does not get past the smoothed weights.
_SECONDS_FOR_LPS_PER_PAIR = 1.5e-5


def relax_and_round(attempt: Attempt) -> None:
    incumbent, relaxation, scaled = attempt.incumbent, attempt.relaxation, attempt.scaled
    clock, deadline = attempt.clock, attempt.clock.deadline
    m, is_large = attempt.problem.shape[0], scaled.load.size > _MAX_PAIRS_TO_DESCEND
    if is_large and _can_fit(attempt):
        incumbent.offer_and_repair(first_fit(scaled, np.ones(m), 0))
    has_time_for_lps = deadline.left > _SECONDS_FOR_LPS_PER_PAIR * m * m
    relaxation.estimate(deadline.share(0.25 if has_time_for_lps else 0.7))
    if not is_large and "highspy" not in sys.modules and deadline.end < math.inf:
        # On a cold or busy machine, loading the solvers can take all the time that there is.
        schedule = greedy_schedule(scaled, relaxation.duals.machines)
        incumbent.offer_and_repair(descend(scaled, schedule, Deadline.after(_SECONDS_TO_DESCEND)))
    if has_time_for_lps and clock.can_afford(passes=12):
        relaxation.solve(deadline.share(0.4))
    _round(attempt, 0)
    solved = len(relaxation.vertices)
    probes = _PROBES if has_time_for_lps and clock.can_afford(passes=60) else 0
    relaxation.tighten(incumbent.makespan, deadline.share(0.1), probes)
    if len(relaxation.vertices) > solved:
        _round(attempt, solved)
    if not attempt.settled:
        attempt.bound.update_duals(incumbent.makespan)
    attempt.report()


def _round(attempt: Attempt, first: int) -> None:
    """Offer the best rounding of the vertices from `first` on, and greedy schedules if the LP is rough."""
    incumbent, relaxation, scaled = attempt.incumbent, attempt.relaxation, attempt.scaled
    schedules = [round_vertex(vertex) for vertex in relaxation.vertices[first:]]
    is_rough, can_fit = not relaxation.converged, _can_fit(attempt)
    if is_rough and not can_fit:
        schedules.append(greedy_schedule(scaled, relaxation.duals.machines))
    if schedules:
        incumbent.offer_and_repair(min(schedules, key=attempt.problem.makespan))
    for part in _PARTS_OF_THE_GAP if is_rough and can_fit else ():
        # The first fit at these weights gains the most, so it is made even if the time is up.
        if attempt.settled or not (part == _PARTS_OF_THE_GAP[0] or attempt.clock.can_afford(passes=3)):
            break
        bound = attempt.bound.value
        target = (bound + (incumbent.makespan - bound) // part) / scaled.unit
        incumbent.offer_and_repair(first_fit(scaled, relaxation.duals.machines, target))


def _can_fit(attempt: Attempt) -> bool:
    """Whether `first_fit` applies, and takes a small part of the time."""
    m, n = attempt.problem.shape
    seconds = n * (_SECONDS_TO_FIT_A_JOB + m * _SECONDS_TO_FIT_A_PAIR)
    return not attempt.problem.goods and seconds <= _SHARE_FOR_A_FIT * attempt.clock.whole_seconds
