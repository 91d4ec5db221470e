"""The best fair schedule so far. Floats propose schedules, and only this exact check accepts them."""

import copy
import math
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from impl.checking.price_tree.record import MAX_STEPS, PriceTree
from impl.runtime.alarm import OutOfTime, in_time
from impl.runtime.deadline import Deadline
from impl.scheduling.fast_bounds import counting_bound
from impl.scheduling.greedy import first_fit, greedy_schedule
from impl.scheduling.job_limits import within_job_limits
from impl.scheduling.local.exchanges import break_ties, descend
from impl.scheduling.lp.relaxation import Relaxation
from impl.scheduling.lp.rounding import round_vertex
from impl.scheduling.outcome import Found, Listener, NothingFound, RunLimits, Update
from impl.scheduling.picking import by_turns
from impl.scheduling.problem import Problem
from impl.scheduling.repair import make_fair, rematch_until_fair
from impl.scheduling.scaled import Indices, Scaled

_PROBES = 6
_MAX_DUAL_UPDATES = 4
_MAX_PAIRS_TO_DESCEND = 100_000
_SECONDS_TO_DESCEND = 0.03
# The cheapest schedule can be very long, so even the shortest run has this long to make a greedy one.
_GRACE_TO_SEARCH = 0.3
# A tree whose check takes no longer than this is always worth it.
_QUICK_CHECK = 0.1
_SECONDS_TO_FIT_A_JOB, _SECONDS_TO_FIT_A_PAIR, _SHARE_FOR_A_FIT = 6e-6, 1e-8, 0.2
# Each target of `first_fit` is above the bound by one part in so many of the gap.
_PARTS_OF_THE_GAP = (8, 2, 3)
# With less time than this for each pair of machines, HiGHS does not get past the smoothed weights.
_SECONDS_FOR_LPS_PER_PAIR = 1.5e-5
_SECONDS_BETWEEN_UPDATES = 0.1
_SHARE_BEYOND_A_HORIZON = 0.3
# A tree is checked twice: here, and by the audit. One that leaves a gap may take a part of the run for that:
# so many times the relative gap, within these limits.
_SHARE_FOR_A_TREE, _LEAST_SHARE, _MOST_SHARE = 5, 0.05, 0.3
_SECONDS_PER_STEP_OF_A_CHECK = 1e-6
# Ties get this part of the limit at least, and at most this part if the search ends early.
_LEAST_SHARE_FOR_TIES, _MOST_SHARE_FOR_TIES = 0.005, 0.25


class Incumbent:
    """A run's schedule, bound and deadline.

    In the paper's model it can give a valid answer from the moment that it exists. Under terms, `assignment`
    keeps to them, but is fair only once one is `found`. Until then `makespan` is the problem's ceiling.
    """

    def __init__(self, problem: Problem, limits: RunLimits, listener: Listener | None) -> None:
        self._began, self._due, self.deadline = time.monotonic(), limits.deadline, copy.copy(limits.deadline)
        self.problem, self.listener = problem, listener
        self.scaled = Scaled(problem)
        self.relaxation = Relaxation(self.scaled)
        self.assignment = self.scaled.cheapest
        self.makespan = problem.makespan(self.assignment) if problem.is_plain else problem.ceiling
        self.solver_optimal = self.fairness_binds = self.searched = False
        self.pass_seconds = self.elapsed
        self.check_seconds = 0.0
        self._dual_updates = 0
        self._counted = None if problem.goods or not problem.is_plain else counting_bound(problem)
        self._trees: list[PriceTree] = []
        self._tree_seconds, self._limit = 0.0, self.deadline.left
        self._last_update = -_SECONDS_BETWEEN_UPDATES
        self._tie_seconds = _LEAST_SHARE_FOR_TIES * self._limit if problem.ties and not limits.work else 0.0
        # The last step of the search may end a few passes late.
        self.deadline.reserve(self._tie_seconds + 3 * self.pass_seconds)
        # Until there is a schedule within a horizon, time is kept to look for one beyond it.
        is_in_doubt = problem.horizon is not None and not (self.found or limits.work)
        self._seconds_beyond = _SHARE_BEYOND_A_HORIZON * self._limit if is_in_doubt else 0.0
        self.deadline.reserve(self._seconds_beyond)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    def refund(self, seconds: float) -> None:
        """Do not count this much of the time that has passed."""
        self._began += seconds
        self.deadline.postpone(seconds)
        self._due.postpone(seconds)

    @property
    def bound(self) -> int:
        if self._trees:
            return self._trees[-1].target
        return self.relaxation.bound if self._counted is None else max(self.relaxation.bound, self._counted)

    @property
    def found(self) -> bool:
        return self.makespan < self.problem.ceiling

    @property
    def proved(self) -> bool:
        return self.makespan <= self.bound

    @property
    def settled(self) -> bool:
        """Whether nothing better is left to find."""
        return self.solver_optimal or self.proved

    def offer(self, assignment: Sequence[int] | Indices) -> bool:
        """Keep the schedule if it is shorter and fair. False if it is shorter but unfair.

        One that breaks a limit on jobs is first brought within them.
        """
        if self.problem.team.has_limits:
            assignment = within_job_limits(self.problem, assignment, self.scaled.load)
        makespan = self.problem.makespan(assignment)
        if makespan >= self.makespan:
            return True
        began = self.elapsed
        fair = self.problem.can_be_fair(assignment)
        self._note_check(self.elapsed - began)
        if fair or not self.found:
            self.assignment = tuple(map(int, assignment))
        if fair:
            self.makespan = makespan
            self.deadline.postpone(self._seconds_beyond)
            self._seconds_beyond = 0.0
        return fair

    def offer_and_repair(self, assignment: Sequence[int] | Indices) -> None:
        """Offer the schedule, and if it is unfair, its repairs as far as time allows."""
        if self.offer(assignment):
            return
        self.fairness_binds = True
        schedule = tuple(map(int, assignment))
        # Against envy, a rematch of the bundles has no guarantee but is often shorter than the mechanism.
        if self.problem.notion.is_envy and self.problem.is_plain and self.can_afford(checks=2):
            self.offer(rematch_until_fair(self.problem, schedule))
        if self.problem.money and self.can_afford(checks=4):
            self.offer(make_fair(self.problem, schedule))

    def can_check(self, seconds: float, target: int) -> bool:
        """Whether a tree for this bound is worth a check that takes so long, and leaves time for it."""
        most = self.deadline.left + self._tree_seconds + _QUICK_CHECK
        if target < self.makespan:
            gap = (self.makespan - self.bound) / max(abs(self.makespan), abs(self.bound))
            share = min(max(_SHARE_FOR_A_TREE * gap, _LEAST_SHARE), _MOST_SHARE)
            most = min(most, max(_QUICK_CHECK, share * self._limit))
        return 2 * seconds <= min(most, MAX_STEPS * _SECONDS_PER_STEP_OF_A_CHECK)

    def offer_tree(self, tree: PriceTree, seconds: float) -> None:
        """Take its bound on trust until the run ends, and keep this much time for each check."""
        if tree.target > self.bound:
            self._trees.append(tree)
            self.deadline.reserve(2 * seconds - self._tree_seconds)
            self._tree_seconds = 2 * seconds

    def _checked_tree(self) -> PriceTree | None:
        """The best tree, or else the one before it, if the verified checker accepts it in time."""
        best_two = reversed(self._trees[-2:])
        accepted = (tree for tree in best_two if tree.bound(self.problem) == tree.target)
        with suppress(OutOfTime):
            return in_time(lambda: next(accepted, None), self._due, 2 * _QUICK_CHECK) if self._trees else None
        return None

    def can_afford(self, passes: int = 0, checks: int = 0) -> bool:
        """Whether there is time for so many passes over the table and checks of fairness."""
        return self.deadline.left > passes * self.pass_seconds + checks * self.check_seconds

    def _note_check(self, seconds: float) -> None:
        # One more schedule is checked at the end, and its payments cost as much.
        if seconds > self.check_seconds:
            self.deadline.reserve(2 * (seconds - self.check_seconds))
            self.check_seconds = seconds

    def _relax(self) -> None:
        """Find the bound, and round the LP's solutions."""
        relaxation, deadline = self.relaxation, self.deadline
        m, is_large = self.problem.shape[0], self.scaled.load.size > _MAX_PAIRS_TO_DESCEND
        if is_large and self._can_fit:
            self.offer_and_repair(first_fit(self.scaled, np.ones(m), 0))
        has_time_for_lps = deadline.left > _SECONDS_FOR_LPS_PER_PAIR * m * m
        relaxation.estimate(deadline.share(0.25 if has_time_for_lps else 0.7))
        if not is_large and "highspy" not in sys.modules and deadline.end < math.inf:
            # On a cold or busy machine, loading the solvers can take all the time that there is.
            schedule = greedy_schedule(self.scaled, relaxation.duals.machines)
            self.offer_and_repair(descend(self.scaled, schedule, Deadline.after(_SECONDS_TO_DESCEND)))
        if has_time_for_lps and self.can_afford(passes=12):
            relaxation.solve(deadline.share(0.4))
        self._round(0)
        solved = len(relaxation.vertices)
        probes = _PROBES if has_time_for_lps and self.can_afford(passes=60) else 0
        relaxation.tighten(self.makespan, deadline.share(0.1), probes)
        if len(relaxation.vertices) > solved:
            self._round(solved)
        self.update_duals()
        self.report()

    def update_duals(self) -> bool:
        """Bring the duals up to date with the makespan, and say whether they changed."""
        if self.settled or self._dual_updates == _MAX_DUAL_UPDATES or not self.can_afford(passes=100):
            return False
        changed = self.relaxation.update_duals(self.makespan, self.deadline.share(0.2))
        self._dual_updates += changed
        return changed

    def _round(self, first: int) -> None:
        schedules = [round_vertex(vertex) for vertex in self.relaxation.vertices[first:]]
        is_rough = not self.relaxation.converged
        if is_rough and not self._can_fit:
            schedules.append(greedy_schedule(self.scaled, self.relaxation.duals.machines))
        if schedules:
            self.offer_and_repair(min(schedules, key=self.problem.makespan))
        for part in _PARTS_OF_THE_GAP if is_rough and self._can_fit else ():
            # The first fit at these weights gains the most, so it is made even if the time is up.
            if self.settled or not (part == _PARTS_OF_THE_GAP[0] or self.can_afford(3)):
                break
            target = (self.bound + (self.makespan - self.bound) // part) / self.scaled.unit
            self.offer_and_repair(first_fit(self.scaled, self.relaxation.duals.machines, target))

    @property
    def _can_fit(self) -> bool:
        """Whether `first_fit` applies, and takes a small part of the limit."""
        m, n = self.problem.shape
        seconds = n * (_SECONDS_TO_FIT_A_JOB + m * _SECONDS_TO_FIT_A_PAIR)
        return not self.problem.goods and seconds <= _SHARE_FOR_A_FIT * self._limit

    def report(self, notice: str = "") -> None:
        now = self.elapsed
        if self.listener and (notice or now >= self._last_update + _SECONDS_BETWEEN_UPDATES):
            self._last_update = now
            self.listener(Update(now, self.makespan, self.bound, notice))

    def _break_ties(self) -> None:
        seconds = min(self.deadline.left + self._tie_seconds, _MOST_SHARE_FOR_TIES * self._limit)
        if self.problem.ties and seconds > 2 * self.pass_seconds + self.check_seconds:
            self.assignment = break_ties(self.scaled, self.assignment, Deadline.after(seconds))
            self.makespan = self.problem.makespan(self.assignment)

    def _offer_the_obvious(self) -> None:
        if not self.problem.money:
            self.offer(by_turns(self.problem))
        if not self.problem.is_plain:
            self.offer(self.scaled.cheapest)

    def _search(self, start: Sequence[int] | None, improve: Callable[[], None]) -> None:
        if self.problem.team.has_limits:
            self._offer_the_obvious()
        if start is not None:
            self.offer(make_fair(self.problem, start))
        self._relax()
        if not self.settled and self.deadline.left:
            improve()

    def run(self, start: Sequence[int] | None, improve: Callable[[], None]) -> Found:
        """Take the start, find the bound, and improve until that returns or is stopped."""
        interrupted = False
        try:
            # Whatever the time limit, these give a schedule where one is promised, and none worse than a fair
            # start. To bring them within limits on jobs may take long, so that is part of the search.
            if not self.problem.team.has_limits:
                self._offer_the_obvious()
            if start is not None:
                self.offer(start)
            with suppress(OutOfTime):
                in_time(lambda: self._search(start, improve), self.deadline, _GRACE_TO_SEARCH)
            if self.found:
                self._break_ties()
        except KeyboardInterrupt:
            interrupted = True
        hurried = not (self.searched or self.settled or interrupted)
        relaxed, tree = self.relaxation.certificate, self._checked_tree()
        if not self.found:
            bound = tree.target if tree else self.relaxation.bound
            raise NothingFound((tree or relaxed) if bound >= self.problem.ceiling else None, interrupted)
        return Found(self.assignment, relaxed, self.solver_optimal, interrupted, hurried, tree)
