"""The best fair schedule so far. Floats propose schedules, and only this check in integers accepts them."""

from collections.abc import Sequence

from impl.scheduling.clock import Clock, Reserve
from impl.scheduling.job_limits import within_job_limits
from impl.scheduling.repair import make_fair, rematch_until_fair
from impl.scheduling.scaled import Indices, Scaled

_SHARE_BEYOND_A_HORIZON = 0.3


class Incumbent:
    """In the paper's model it is a valid answer from the moment that it exists.

    Under terms, `assignment` keeps to them, but is fair only once one is `found`. Until then `makespan` is
    the problem's ceiling.
    """

    def __init__(self, scaled: Scaled, clock: Clock) -> None:
        self.scaled, self.problem, self._clock = scaled, scaled.problem, clock
        self.assignment = scaled.cheapest
        problem = scaled.problem
        self.makespan = problem.makespan(self.assignment) if problem.is_plain else problem.ceiling
        self.fairness_binds = False
        self._beyond = Reserve(clock.deadline)

    @property
    def found(self) -> bool:
        return self.makespan < self.problem.ceiling

    def keep_time_beyond_the_horizon(self) -> None:
        """Until there is a schedule within a horizon, time is kept to look for one beyond it."""
        if self.problem.horizon is not None and not self.found:
            self._beyond.keep(_SHARE_BEYOND_A_HORIZON * self._clock.whole_seconds)

    def offer(self, assignment: Sequence[int] | Indices) -> bool:
        """Keep the schedule if it is shorter and fair. False if it is shorter but unfair.

        One that breaks a limit on jobs, or has two copies together, is first mended.
        """
        if self.problem.team.restricts:
            assignment = within_job_limits(self.problem, assignment, self.scaled.load)
        makespan = self.problem.makespan(assignment)
        if makespan >= self.makespan:
            return True
        began = self._clock.elapsed
        fair = self.problem.can_be_fair(assignment)
        self._clock.note_check(self._clock.elapsed - began)
        if fair or not self.found:
            self.assignment = tuple(map(int, assignment))
        if fair:
            self.makespan = makespan
            self._beyond.keep(0)
        return fair

    def offer_and_repair(self, assignment: Sequence[int] | Indices) -> bool:
        """`offer` the schedule, and if it is unfair, its repairs as far as time allows."""
        if self.offer(assignment):
            return True
        self.fairness_binds = True
        schedule = tuple(map(int, assignment))
        # Against envy, a rematch of the bundles has no guarantee but is often shorter than the mechanism.
        if self.problem.notion.is_envy and self.problem.is_plain and self._clock.can_afford(checks=2):
            self.offer(rematch_until_fair(self.problem, schedule))
        if self.problem.money and self._clock.can_afford(checks=4):
            self.offer(make_fair(self.problem, schedule))
        return False
