"""Deal a few machines' jobs out again in every possible way, and keep the best fair one.

Without money the fair schedules are few and far apart, and a chain of moves seldom leads to the next.
"""

import math

import numpy as np
from numpy.typing import NDArray

from impl.runtime.deadline import Deadline
from impl.scheduling.attempt import Attempt
from impl.scheduling.enumeration import best_among
from impl.scheduling.local.parameters import RESHUFFLE


class Reshuffler:
    """It goes on from a fair schedule of its own, which may be a little longer than the incumbent's."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt, self.noise = attempt, np.random.default_rng(attempt.limits.seed)
        incumbent, problem = attempt.incumbent, attempt.problem
        self.suits = (
            not problem.money and problem.notion.is_envy and problem.costs.size <= RESHUFFLE.max_cells
        )
        self._at, self._record, self._failures = np.array(incumbent.assignment), incumbent.makespan, 0

    def advance(self, deadline: Deadline, steps: float) -> None:
        incumbent, problem = self.attempt.incumbent, self.attempt.problem
        while steps > 0 and deadline.left and not self.attempt.settled:
            steps -= RESHUFFLE.steps_per_schedule * RESHUFFLE.schedules
            if incumbent.makespan < self._record or not incumbent.found:
                self._at, self._record = np.array(incumbent.assignment), incumbent.makespan
            is_stuck = self._failures >= RESHUFFLE.patience
            longest = problem.makespan(self._at) if incumbent.found and not is_stuck else problem.ceiling
            best = best_among(problem, self._pairs(is_stuck), longest)
            has_changed = best is not None and best != tuple(self._at)
            self._failures = 0 if has_changed else self._failures + 1
            if best is not None:
                self._at = np.array(best)
                incumbent.offer(best)

    def _pairs(self, is_stuck: bool) -> NDArray[np.bool_]:
        """Some jobs may go to any of a few machines, often with the latest. If stuck, one must move."""
        problem, at, noise = self.attempt.problem, self._at, self.noise
        m, n = problem.shape
        finishes = problem.finishes(problem.loads(at))
        machines = noise.permutation(m)[: noise.integers(2, RESHUFFLE.most_machines + 1)]
        if (
            latest := finishes.index(max(finishes))
        ) not in machines and noise.random() < RESHUFFLE.share_of_latest:
            machines[0] = latest
        count = int(math.log(RESHUFFLE.schedules, max(len(machines), 2)))
        jobs = noise.permutation(np.flatnonzero(np.isin(at, machines)))[:count]
        pairs = np.zeros((m, n), dtype=np.bool_)
        pairs[at, np.arange(n)] = True
        pairs[np.ix_(machines, jobs)] = problem.allowed[np.ix_(machines, jobs)]
        if is_stuck and len(jobs) and pairs[:, jobs[0]].sum() > 1:
            pairs[at[jobs[0]], jobs[0]] = False
        return pairs
