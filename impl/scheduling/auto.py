"""The default method: the LP's duals, a local search on every core, and the exact solver beside it."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import TypeAlias

from impl.runtime.cores import usable_cores
from impl.runtime.deadline import Deadline
from impl.scheduling.attempt import Attempt
from impl.scheduling.kernels import compiling
from impl.scheduling.kernels.chains import Goal
from impl.scheduling.local.bottleneck import spread_largest_jobs
from impl.scheduling.local.bundle_walks import BundleWalker
from impl.scheduling.local.parameters import ROUND, STALL, START
from impl.scheduling.local.squads import Squad, Squads
from impl.scheduling.local.walks import Walker
from impl.scheduling.lp.reduced import ReducedCosts
from impl.scheduling.milp.stand_in import StandIn
from impl.scheduling.outcome import Found, Listener, RunLimits
from impl.scheduling.price_tree.parameters import PROVER
from impl.scheduling.price_tree.prover import Prover
from impl.scheduling.problem import Problem
from impl.scheduling.stages import run_stages

# Floats cannot be trusted to tell apart two makespans that differ by less than this part.
_RESOLUTION = 1e-12

# Work until a deadline, or for so many steps.
_Aside: TypeAlias = Callable[[Deadline, float], object]


def best_fair_schedule(
    problem: Problem, limits: RunLimits, start: Sequence[int] | None = None, listener: Listener | None = None
) -> Found:
    """The shortest fair schedule that the limits allow, and never a longer one than the start's repair."""
    return run_stages(Attempt(problem, limits, listener), start, _search)


def _search(attempt: Attempt) -> None:
    prover = Prover(attempt)
    if attempt.problem.costs.size <= PROVER.cells_uncompiled:
        prover.advance(attempt.clock.deadline.share(PROVER.share_uncompiled), PROVER.steps_uncompiled)
    if not attempt.settled and attempt.clock.can_afford(START.passes_to_prepare):
        _Search(attempt, prover).run()


class _Search:
    """Walks run side by side in rounds, and between rounds they learn the shortest makespan so far."""

    def __init__(self, attempt: Attempt, prover: Prover) -> None:
        self.attempt, self.prover, self.incumbent = attempt, prover, attempt.incumbent
        self.limits, self.deadline = attempt.limits, attempt.clock.deadline
        self.threads = min(self.limits.workers or usable_cores(), usable_cores())
        self.work_left = math.inf if self.limits.work is None else self.limits.work
        self.reduced = ReducedCosts(attempt.relaxation, attempt.relaxation.duals)
        self.pool = ThreadPoolExecutor(self.threads)
        self.milp = StandIn(prover)
        self.squads = Squads(
            attempt, self.threads if self.limits.work is None else ROUND.walks_under_a_work_limit
        )
        self.has_spread = False
        self.steps = ROUND.steps_per_unit

    def run(self) -> None:
        incumbent, relaxation, squads = self.incumbent, self.attempt.relaxation, self.squads
        with self.pool, closing(self.milp):
            squads.chains = squads.new_chains(self.reduced, fair=True)
            if not self._load_kernel(squad := squads.next_squad()):
                return
            if incumbent.problem.is_plain and (incumbent.fairness_binds or relaxation.unfair_duals):
                self._repair_a_short_schedule()
                for walker in squads.chains:
                    walker.walk.at[:] = incumbent.assignment
            self._improve(squad)

    def _load_kernel(self, squad: Squad) -> bool:
        """Load the compiled search, or if there is no time for that, say whether plain Python will do."""
        if compiling.at_hand() is compiling.UNCOMPILED:
            if self.deadline.left < START.seconds_to_load:
                self.steps = START.steps_uncompiled
                self.threads = 1
                return self.attempt.problem.costs.size <= START.max_pairs_uncompiled
            if self.threads > 1:
                # Loading keeps one core busy, and leaves another to HiGHS.
                self.milp.tend()
        self._load(squad)
        self.attempt.searched = self.deadline.left > ROUND.seconds
        if not self.attempt.searched:
            # The first round gains the most by far, and is not to be lost to a slow load.
            self.deadline.end = Deadline.after(ROUND.seconds).end
        return True

    def _load(self, squad: Squad) -> None:
        loops = {
            squad[0].loop: squad[0].arguments(self._goal(self.reduced, squad)),
            **self.prover.kernels(),
        }
        compiling.load(loops, self.attempt.report, self.attempt.clock.refund)

    def _repair_a_short_schedule(self) -> None:
        """Search for a while as if fairness were not asked for, and let the mechanism repair the result."""
        relaxation = self.attempt.relaxation
        deadline = self.deadline.share(ROUND.share_without_fairness)
        stop_at = self.work_left * (1 - ROUND.share_without_fairness)
        if deadline.left <= START.passes_to_prepare * self.attempt.clock.pass_seconds:
            return
        reduced = ReducedCosts(relaxation, relaxation.unfair_duals or relaxation.duals)
        walkers = self.squads.new_chains(reduced, fair=False)
        record = math.inf
        while deadline.left and self.work_left >= max(stop_at, 1):
            # The certified bound may rest on fairness, and so does not hold here.
            self._round(walkers, self._goal(reduced, walkers)._replace(bound=reduced.bound))
            previous, record = record, min(walker.record for walker in walkers)
            if record == previous:
                break
        self.squads.offer_best(walkers)

    def _improve(self, squad: Squad) -> None:
        attempt, squads = self.attempt, self.squads
        pairs = attempt.problem.shape[0] ** 2 if attempt.problem.notion.is_envy else 0
        rounds_per_check = 1 + pairs // ROUND.pairs_checked
        rounds = stalled = 0
        try:
            while self.deadline.left and self.work_left and not attempt.settled:
                goal = self._goal(self.reduced, squad)
                is_fine = goal.record - goal.bound > STALL.fine_gap * goal.grid
                waited = stalled // STALL.patience_when_fine if is_fine else stalled
                self.milp.tend()
                wants_a_turn = self._is_the_provers_turn(rounds, waited)
                lends_a_core = self.milp.running or (wants_a_turn and self.limits.work is None)
                walking = squad[: self.threads - 1] if lends_a_core else squad
                self._round(walking, goal, self.prover.advance if wants_a_turn else None)
                record = min(walker.record for walker in squad)
                is_due = (rounds := rounds + 1) % rounds_per_check == 0 or record <= goal.bound
                was_unfair = is_due and squads.offer_best(squad)
                stalled = 0 if record < goal.record and not was_unfair else stalled + 1
                if is_due:
                    if stalled:
                        self._start_over_if_helped()
                    squad = self._next_squad()
                attempt.report()
        finally:
            self.pool.shutdown()
            squads.offer_best(squad)

    def _is_the_provers_turn(self, rounds: int, stalled: int) -> bool:
        # The exact solver would keep a lone core to itself, and against envy it finds schedules slowly.
        must_share = self.threads == 1 and self.limits.work is None and self.attempt.problem.notion.is_envy
        if self.milp.running or (must_share and rounds % ROUND.rounds_per_walk_on_one_core == 1):
            return False
        return self.prover.wants_a_turn(rounds, stalled)

    def _next_squad(self) -> Squad:
        squad, loops = self.squads.next_squad(), compiling.at_hand()
        if loops is not compiling.UNCOMPILED and getattr(loops, squad[0].loop) in compiling.UNCOMPILED:
            self._load(squad)
        return squad

    def _start_over_if_helped(self) -> None:
        """Replace the chains if there is a schedule that they could not reach, or duals that fit better."""
        relaxation = self.attempt.relaxation
        spread = self.squads.chains_lead and self._spread_largest_jobs()
        updated = not self.attempt.settled and self.attempt.bound.update_duals(self.incumbent.makespan)
        if spread or updated:
            self.reduced = ReducedCosts(relaxation, relaxation.duals)
            self.squads.chains = self.squads.new_chains(self.reduced, fair=True)

    def _spread_largest_jobs(self) -> bool:
        """Try this once, if a few large jobs may be what keeps the gap wide. True if it helped."""
        incumbent, before = self.incumbent, self.incumbent.makespan
        m, n = incumbent.problem.shape
        is_wide = STALL.wide_gap * (before - self.attempt.relaxation.bound) > abs(before)
        is_quick = min(m, n) * m <= STALL.max_pairs_to_match and self.deadline.left > STALL.seconds_to_match
        if self.has_spread or not (is_wide and is_quick):
            return False
        self.has_spread = True
        if (schedule := spread_largest_jobs(incumbent.scaled, incumbent.assignment)) is not None:
            incumbent.offer_and_repair(schedule)
        return incumbent.makespan < before

    def _goal(self, reduced: ReducedCosts, walkers: Squad) -> Goal:
        incumbent, unit = self.incumbent, self.incumbent.scaled.unit
        record = min(incumbent.makespan / unit, *(walker.record for walker in walkers))
        is_on_bundles = isinstance(walkers[0], BundleWalker)
        bound = (self.attempt.bound.value if is_on_bundles else self.attempt.relaxation.bound) / unit
        grid = max(incumbent.scaled.grid / unit, _RESOLUTION * max(abs(record), abs(bound)))
        return Goal(record, grid, bound, reduced.bound - reduced.error, self.steps)

    def _round(self, walkers: Squad, goal: Goal, aside: _Aside | None = None) -> None:
        seconds = min(ROUND.seconds, self.deadline.left)
        if self.limits.work is None:
            deadline, units = Deadline.after(seconds), [math.inf] * len(walkers)
        else:
            total = int(min(self.work_left, ROUND.units * len(walkers)))
            self.work_left -= total
            deadline, units = self.deadline, [len(range(i, total, len(walkers))) for i in range(len(walkers))]

        is_settled = threading.Event()

        def advance(walker: Walker | BundleWalker, units: float) -> None:
            while units and deadline.left and walker.record > goal.bound and not is_settled.is_set():
                walker.advance(goal)
                units -= 1

        # Plain Python gains nothing from a thread, and only this one can be stopped in the middle of a step.
        is_plain = compiling.at_hand() is compiling.UNCOMPILED
        walking = list(map(advance, walkers, units)) if is_plain else self.pool.map(advance, walkers, units)
        if aside:
            aside(deadline, math.inf if self.limits.work is None else ROUND.units * ROUND.steps_per_unit)
            # Under a work limit the walks end as they would have, whatever the timing.
            if self.attempt.settled and self.limits.work is None:
                is_settled.set()
        list(walking)
        self.milp.collect(0 if walkers else seconds)
