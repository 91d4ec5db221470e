"""Walks on the bundle table: the arrays that `bundles` works on, and the ramps that a walk goes through."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from impl.scheduling.job_limits import within_job_limits
from impl.scheduling.kernels import compiling
from impl.scheduling.kernels.bundles import Holdings, Pressure, Rules
from impl.scheduling.kernels.chains import Goal
from impl.scheduling.local.parameters import BUNDLES, HARSH, MILD, between
from impl.scheduling.local.walks import alpha_factors, random_state, regret_in_loads
from impl.scheduling.problem import Problem
from impl.scheduling.scaled import Floats, Scaled


def shared_rules(scaled: Scaled) -> Rules:
    problem = scaled.problem
    m, notion, unit = problem.shape[0], problem.notion, _units(scaled.load)
    own_factor, seen_factor = alpha_factors(problem)
    is_watched = np.roll(np.eye(m), 1, axis=1) if notion.on_ring else 1 - np.eye(m)
    # EF1 drops the largest job and EFX the smallest, and the larger a good, the less its regret.
    drop_sign = 1.0 if notion.sees_free_jobs == problem.goods else -1.0
    return Rules(
        cost=scaled.load.T.copy(),
        regret=scaled.regret.table.T.copy(),
        first_copy=problem.first_copies,
        start=scaled.starts,
        least=np.array(problem.terms.min_jobs, dtype=np.intp),
        most=np.array(problem.terms.max_jobs, dtype=np.intp),
        own_pace=own_factor * scaled.paces,
        seen_pace=seen_factor * scaled.paces,
        load_unit=unit,
        envy_unit=is_watched * unit * (regret_in_loads(scaled) / seen_factor),
        goods=problem.goods,
        money=problem.money,
        drop_sign=drop_sign if notion.sees_jobs else 0.0,
    )


def _units(load: Floats) -> Floats:
    """For each machine, one over the size of a job that suits it, times the jobs for each machine."""
    (m, n), is_usable = load.shape, np.isfinite(load)
    means = np.abs(load).sum(axis=1, where=is_usable) / np.maximum(is_usable.sum(axis=1), 1)
    means[means == 0] = means.max() or 1
    suiting = abs((load / means[:, None]).min(axis=0).mean()) or 1
    return np.asarray(min(max(n / m, BUNDLES.fewest_jobs), BUNDLES.most_jobs) / (suiting * means))


class BundleWalker:
    """One walk. `record` is the makespan of `walk.best`, in floats, or infinity."""

    loop = "exchange_jobs"

    def __init__(self, problem: Problem, rules: Rules, start: Sequence[int], seed: int, index: int) -> None:
        n, m = rules.cost.shape
        self._problem, self.rules, self.record = problem, rules, np.inf
        self.walk = Holdings(
            at=np.array(start, dtype=np.intp),
            best=np.zeros(n, dtype=np.intp),
            members=np.zeros((m, n), dtype=np.int32),
            held=np.zeros(m, dtype=np.intp),
            slot=np.zeros(n, dtype=np.intp),
            load=np.zeros(m),
            paid=np.zeros(m),
            bundles=np.zeros((m, m)),
            dropped=np.zeros((m, m), dtype=np.int32),
            seen=np.zeros((m, m)),
            own=np.zeros(m),
            load_weight=MILD.load_below * rules.load_unit,
            envy_weight=MILD.envy_below * rules.envy_unit,
            blame=np.zeros(m),
            blamed=np.zeros(m + 1, dtype=np.intp),
            random=random_state(seed, index),
        )
        self._longest = max(BUNDLES.last_steps_per_cell * m * n, BUNDLES.last_steps)
        self._length = BUNDLES.first_steps_per_cell * m * n * BUNDLES.growth**index
        self._progress, self._idle_ramps = 0.0, 0

    def arguments(self, goal: Goal) -> tuple[Any, ...]:
        """Those of `bundles.exchange_jobs`."""
        pressure = Pressure(*between(MILD, HARSH, self._progress))
        span = min(self._length, BUNDLES.longest_memory * self.rules.cost.size)
        return self.rules, self.walk, goal, pressure._replace(memory=pressure.memory * span)

    def advance(self, goal: Goal) -> None:
        """Take the goal's steps. `record` and `walk.best` change if that beats the goal's record."""
        self._length = max(self._length, BUNDLES.least_calls * goal.steps)
        goal = goal._replace(record=min(goal.record, self.record))
        if (record := compiling.at_hand().exchange_jobs(*self.arguments(goal))) < goal.record:
            self.record, self._idle_ramps = float(record), 0
        self._progress += goal.steps / self._length
        if self._progress > 1:
            self._progress, self._length = 0.0, min(self._length * BUNDLES.growth, self._longest)
            self._idle_ramps += 1
            if self._idle_ramps % BUNDLES.ramps_before_a_new_start == 0:
                self._start_anew()

    def _start_anew(self) -> None:
        """Terms may wall off schedules that no exchange between two machines leads to."""
        noise, cost = np.random.default_rng(self.walk.random[0]), self.rules.cost.T
        table = np.where(np.isfinite(cost), noise.random(cost.shape), np.inf)
        self.walk.at[:] = within_job_limits(self._problem, table.argmin(axis=0), table)
