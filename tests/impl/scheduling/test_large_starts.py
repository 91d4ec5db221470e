"""The first schedule and weights of a table on which the LP has no time to finish."""

import math

import numpy as np
import pytest
from scipy.optimize import linprog

from impl.runtime.deadline import Deadline
from impl.scheduling import opening
from impl.scheduling.attempt import Attempt
from impl.scheduling.copies import Copies
from impl.scheduling.greedy import first_fit
from impl.scheduling.lp.relaxation import Relaxation
from impl.scheduling.lp.smoothing import smoothed_weights
from impl.scheduling.outcome import RunLimits
from impl.scheduling.scaled import Scaled
from impl.scheduling.stages import run_stages
from tests.impl.scheduling.test_against_brute_force import pose


def consistent(machines, jobs):
    """The machines are in one order for all jobs."""
    noise = np.random.default_rng(0)
    return np.sort(noise.integers(1, 3001, jobs) * noise.integers(1, 1001, (machines, jobs)), axis=0)


def textbook_makespan(table):
    loads = [0] * len(table)
    for column in sorted(table.T.tolist(), key=min, reverse=True):
        machine = min(range(len(table)), key=lambda i: loads[i] + column[i])
        loads[machine] += column[machine]
    return max(loads)


def test_first_fit_with_no_target_is_the_textbook_greedy():
    problem = pose((table := consistent(20, 200)).tolist())
    assert problem.makespan(first_fit(Scaled(problem), np.ones(20), 0)) == textbook_makespan(table)


@pytest.mark.slow
def test_without_the_lp_the_first_schedule_is_near_the_bound_and_beats_the_greedy(monkeypatch):
    monkeypatch.setattr(Relaxation, "solve", lambda *_: None)
    monkeypatch.setattr(opening, "_PROBES", 0)
    attempt = Attempt(pose((table := consistent(200, 2000)).tolist()), RunLimits(work=1))
    run_stages(attempt, None, lambda _: None)
    assert attempt.incumbent.makespan <= 1.1 * attempt.bound.value < textbook_makespan(table)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_smoothed_weights_are_within_a_percent_of_the_lp(sign):
    m, n = 12, 120
    load = sign * consistent(m, n) / 1000
    rows = np.column_stack([np.kron(np.eye(m), np.ones(n)) * load.ravel(), -np.ones(m)])
    jobs = np.column_stack([np.tile(np.eye(n), m), np.zeros(n)])
    bounds = [(0, None)] * (m * n) + [(None, None)]
    best = linprog([0] * (m * n) + [1], rows, np.zeros(m), jobs, np.ones(n), bounds).fun
    weights = smoothed_weights(load, Copies.singles(load.shape[1]), sign < 0, Deadline(math.inf))
    assert (load * weights[:, None]).min(axis=0).sum() == pytest.approx(best, rel=0.01)
