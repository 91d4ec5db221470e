"""The MILP over the pairs that a better schedule could use, which is the method `exact`."""

import math
from collections.abc import Sequence
from contextlib import closing

import numpy as np

from impl.scheduling.attempt import Attempt
from impl.scheduling.local.parameters import ROUND
from impl.scheduling.lp.reduced import ReducedCosts
from impl.scheduling.milp.highs_process import HighsProcess
from impl.scheduling.milp.model import ScheduleModel
from impl.scheduling.outcome import Found, Listener, RunLimits
from impl.scheduling.price_tree.prover import Prover
from impl.scheduling.problem import Problem
from impl.scheduling.stages import run_stages

# A larger model takes longer to build than a time limit may be overrun, and HiGHS gets nowhere on it.
_MAX_ENTRIES = 1_000_000
_SECONDS_BETWEEN_LOOKS = 0.05


def milp_schedule(
    problem: Problem, limits: RunLimits, start: Sequence[int] | None = None, listener: Listener | None = None
) -> Found:
    """Give HiGHS the whole problem, less the pairs that no better schedule can use."""
    return run_stages(Attempt(problem, limits, listener), start, _branch_and_bound)


def _branch_and_bound(attempt: Attempt) -> None:
    deadline, work = attempt.clock.deadline, attempt.limits.work
    attempt.searched = True
    with closing(Milp(attempt)) as milp:
        milp.begin()
        while milp.running and deadline.left and not attempt.settled:
            milp.collect(min(_SECONDS_BETWEEN_LOOKS, deadline.left))
            attempt.report()
    # Only a certificate can show that no schedule exists, and HiGHS has no rows for EF1 and EFX.
    if not attempt.incumbent.found:
        Prover(attempt).advance(deadline, (work or math.inf) * ROUND.steps_per_unit)


class Milp:
    """Runs a model in the background, and hands its schedules to the incumbent.

    A model that closes settles the attempt only if it had every pair that a better schedule could use. The
    envy rows are added once a schedule has needed them.
    """

    def __init__(self, attempt: Attempt) -> None:
        self.attempt, self.process = attempt, HighsProcess()
        self.running = self._with_envy = False

    def begin(self) -> None:
        """Where the useful pairs are too many, take the cheapest, each job's best and the incumbent's."""
        attempt, incumbent, limits = self.attempt, self.attempt.incumbent, self.attempt.limits
        reduced = ReducedCosts(attempt.relaxation, attempt.relaxation.duals)
        table, useful = reduced.table, reduced.useful_pairs(incumbent.makespan)
        m, n = table.shape
        if not useful.any(axis=0).all():
            attempt.solver_optimal = True
            return
        if self._with_envy and m * (n + 3 * m) > _MAX_ENTRIES:
            return
        most = n + _MAX_ENTRIES // (m + 3 if self._with_envy else 3)
        self._whole = bool(useful.sum() <= most)
        pairs = useful
        if not self._whole:
            pairs = np.zeros_like(useful)
            candidates = np.flatnonzero(useful)
            pairs.flat[candidates[np.argpartition(table[useful], most)[:most]]] = True
            copies = attempt.problem.copies
            pairs[copies.cheapest(np.where(useful, table, np.inf)), copies.leads] = True
            pairs[incumbent.assignment, copies.leads] = True
            pairs &= useful
        bound = attempt.relaxation.bound
        self._model = ScheduleModel(incumbent.scaled, pairs, bound, incumbent.makespan, self._with_envy)
        nodes = {} if limits.work is None else {"mip_max_nodes": min(limits.work, 2**31 - 1)}
        self.process.submit(self._model.for_highs(random_seed=limits.seed % 2**31, **nodes))
        self.running = self._last_was_fair = True

    def collect(self, seconds: float) -> None:
        """Wait this long for news, and take all that there is."""
        incumbent = self.attempt.incumbent
        while self.running and (message := self.process.receive(seconds)) is not None:
            seconds = 0
            if not isinstance(message, str):
                self._last_was_fair = incumbent.offer(self._model.schedule(message))
                notion = incumbent.problem.notion
                if not (self._last_was_fair or self._with_envy) and notion.is_envy and not notion.sees_jobs:
                    self._with_envy = True
                    self.close()
                    self.begin()
                continue
            self.running = False
            if message == "closed" and self._whole and self._last_was_fair:
                self.attempt.solver_optimal = True

    def close(self) -> None:
        self.running = False
        self.process.close()
