"""An attempt from start to end: the obvious schedules, the LP, a method's own search, and the ties."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from impl.runtime.alarm import OutOfTime, in_time
from impl.runtime.deadline import Deadline
from impl.scheduling.attempt import Attempt
from impl.scheduling.clock import Reserve
from impl.scheduling.incumbent import Incumbent
from impl.scheduling.local.exchanges import break_ties
from impl.scheduling.opening import relax_and_round
from impl.scheduling.outcome import Found, NothingFound
from impl.scheduling.picking import by_turns
from impl.scheduling.repair import make_fair

# The cheapest schedule can be very long, so even the shortest run has this long to make a greedy one.
_GRACE_TO_SEARCH = 0.3
# Ties get this part of the time at least, and at most this part if the search ends early.
_LEAST_SHARE_FOR_TIES, _MOST_SHARE_FOR_TIES = 0.005, 0.25


def run_stages(attempt: Attempt, start: Sequence[int] | None, improve: Callable[[Attempt], object]) -> Found:
    """Take the start, find the bound, and improve until that returns or is stopped."""
    problem, incumbent, clock = attempt.problem, attempt.incumbent, attempt.clock
    for_ties, interrupted = Reserve(clock.deadline), False
    if not attempt.limits.work:
        for_ties.keep(_LEAST_SHARE_FOR_TIES * clock.whole_seconds if problem.ties else 0)
        incumbent.keep_time_beyond_the_horizon()

    def search() -> None:
        if problem.team.has_limits:
            _offer_the_obvious(incumbent)
        if start is not None:
            incumbent.offer(make_fair(problem, start))
        relax_and_round(attempt)
        if not attempt.settled and clock.deadline.left:
            improve(attempt)

    try:
        # Whatever the time limit, these give a schedule where one is promised, and none worse than a fair
        # start. To bring them within limits on jobs may take long, so that is part of the search.
        if not problem.team.has_limits:
            _offer_the_obvious(incumbent)
        if start is not None:
            incumbent.offer(start)
        with suppress(OutOfTime):
            in_time(search, clock.deadline, _GRACE_TO_SEARCH)
        if incumbent.found and problem.ties:
            _break_ties(attempt, for_ties)
    except KeyboardInterrupt:
        interrupted = True
    return _outcome(attempt, interrupted)


def _offer_the_obvious(incumbent: Incumbent) -> None:
    if not incumbent.problem.money:
        incumbent.offer(by_turns(incumbent.problem))
    if not incumbent.problem.is_plain:
        incumbent.offer(incumbent.scaled.cheapest)


def _break_ties(attempt: Attempt, kept: Reserve) -> None:
    incumbent, clock = attempt.incumbent, attempt.clock
    seconds = min(clock.deadline.left + kept.seconds, _MOST_SHARE_FOR_TIES * clock.whole_seconds)
    if seconds > 2 * clock.pass_seconds + clock.check_seconds:
        incumbent.assignment = break_ties(attempt.scaled, incumbent.assignment, Deadline.after(seconds))
        incumbent.makespan = attempt.problem.makespan(incumbent.assignment)


def _outcome(attempt: Attempt, interrupted: bool) -> Found:
    hurried = not (attempt.searched or attempt.settled or interrupted)
    relaxed, tree = attempt.relaxation.certificate, attempt.bound.checked_tree()
    if not attempt.incumbent.found:
        bound = tree.target if tree else attempt.relaxation.bound
        raise NothingFound((tree or relaxed) if bound >= attempt.problem.ceiling else None, interrupted)
    return Found(attempt.incumbent.assignment, relaxed, attempt.solver_optimal, interrupted, hurried, tree)
