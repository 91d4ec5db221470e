"""The trees that price envy, against brute force and at the sizes that people bring."""

import math
from collections import Counter
from dataclasses import replace
from itertools import product
from unittest import mock

import numpy as np
import pytest

import fairspec
from impl.runtime.deadline import Deadline
from impl.scheduling import auto, planning
from impl.scheduling.kernels import ordered
from impl.scheduling.price_tree import prover
from impl.scheduling.price_tree.cases import Case
from impl.scheduling.price_tree.fairness import CutPool
from impl.scheduling.price_tree.parameters import PROVER
from impl.scheduling.price_tree.views import Duals, Span, Views
from tests.fairspec.test_teams import outcome_of
from tests.impl.scheduling.test_against_brute_force import pose
from tests.oracles.team_oracle import envy_question
from tests.seeded_tables import ranked_goods, uneven_speeds

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def outcome_of_the_exact_solver(question):
    """With no enumeration or local search. Also the steps of its trees, and whether it was done."""
    attempts = []

    def search(attempt):
        attempts.append(attempt)
        prover.Prover(attempt).advance(Deadline(math.inf), 1e10)

    with mock.patch.object(planning, "is_small", lambda _: False), mock.patch.object(auto, "_search", search):
        outcome = outcome_of(question, work_limit=1)
    trees = [(attempt.problem, tree) for attempt in attempts for tree in attempt.bound.trees]
    assert all(tree.bound(problem) == tree.target for problem, tree in trees)
    steps = [step for _, tree in trees for step in tree.tree]
    return outcome, steps, all(attempt.settled for attempt in attempts)


@pytest.mark.slow
def test_it_decides_each_notion_of_envy_as_brute_force_does():
    outcomes, used = Counter(), Counter()
    for seed in range(90):
        outcome, steps, is_settled = outcome_of_the_exact_solver(envy_question(seed))
        assert is_settled, seed
        outcomes[outcome] += 1
        used.update({name for step in steps for name in ("envies", "level", "pivots") if getattr(step, name)})
    assert outcomes.keys() <= {"optimal", "uneven", "unfair", "conflict"}
    assert outcomes["unfair"] >= 5 and len(used) == 3 and used["envies"] >= 20


@pytest.mark.slow
def test_the_full_linear_program_gives_only_true_bounds(monkeypatch):
    monkeypatch.setattr(prover, "PROVER", replace(PROVER, machines_in_a_master=0))
    runs = [outcome_of_the_exact_solver(envy_question(seed)) for seed in range(90, 130)]
    assert sum(any(step.envies for step in steps) for _, steps, _ in runs) >= 5


def earned(table, fairness, goods, duals, limit, ceiling, machine, jobs):
    """The prices of a bundle, less the envy that its machine feels, plus what the others see in it."""
    dropped, seen = max if fairness == "ef1" else min, []
    for i, row in enumerate(table[:, jobs]):
        relief = dropped(row, default=0) if (i != machine) == goods else 0
        seen.append(relief - row.sum() if goods else row.sum() - relief)
    if (-1 if goods else 1) * table[machine, jobs].sum() > limit or seen[machine] >= ceiling:
        return -np.inf
    return (
        duals.prices[jobs].sum()
        - duals.envies[machine].sum() * seen[machine]
        + duals.envies[:, machine] @ seen
    )


@pytest.mark.parametrize(("fairness", "goods"), list(product(["ef1", "efx"], [False, True])))
def test_a_machines_best_bundle_is_that_of_brute_force(fairness, goods):
    noise, (m, n), sign = np.random.default_rng(0), (4, 8), -1.0 if goods else 1.0
    every_bundle = [np.flatnonzero(taken) for taken in product((0, 1), repeat=n)]
    for seed in range(8):
        table = np.array((ranked_goods if goods else uneven_speeds)(m, n, seed))
        views = Views(CutPool(pose(table.tolist(), fairness, goods=goods), np.zeros(n, np.intp)))
        limits, envies = sign * table.sum(axis=1) // 3, noise.integers(0, 4, (m, m)) * (1 - np.eye(m))
        span = Span(np.full(m, -np.inf), limits - noise.integers(0, 40, m))
        duals = Duals(sign * noise.integers(-50, 200, n), np.zeros(0), np.zeros(m), envies)
        asked = [(table, fairness, goods, duals, limits[k], span.ceilings[k], k) for k in range(m)]
        best = np.array([max(earned(*each, jobs) for jobs in every_bundle) for each in asked])
        case = Case(views.pool, limits, np.ones((m, n), np.bool_))
        assert views.best_bundles(case, span, duals, best.copy()).earned.tolist() == best.tolist()
        assert (views.best_bundles(case, span, duals, best - 1).earned >= best).all()


def test_a_knapsack_that_grows_too_long_closes_no_case(monkeypatch):
    monkeypatch.setattr(ordered, "MAX_CHOICES", 1)
    table = uneven_speeds(3, 9, 0)
    views = Views(CutPool(pose(table, "ef1"), np.zeros(9, np.intp)))
    monkeypatch.setattr("impl.scheduling.kernels.compiling._kernels", auto.compiling.UNCOMPILED)
    limits = np.sum(table, axis=1) / 2
    case, span = Case(views.pool, limits, np.ones((3, 9), np.bool_)), Span(np.full(3, -np.inf), limits + 1)
    duals = Duals(np.array(table[0], dtype=float), np.zeros(0), np.zeros(3), np.zeros((3, 3)))
    assert np.isinf(views.best_bundles(case, span, duals, np.zeros(3)).earned).all()


# The optima are CP-SAT's.
@pytest.mark.parametrize(
    ("make", "shape", "fairness", "optimum"),
    [
        (uneven_speeds, (4, 12), "efx", 336),
        (uneven_speeds, (5, 20), "ef1", 385),
        (ranked_goods, (5, 20), "efx", 343),
    ],
)
def test_uneven_speeds_without_money_get_a_confirmed_optimum(make, shape, fairness, optimum):
    table = make(*shape, 0)
    result = fairspec.solve(table, fairness, goods=make is ranked_goods, payments="none", work_limit=1000)
    assert (result.status, result.objective) == ("optimal", optimum)
    assert fairspec.check(table, result.to_dict()).ok


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fairness", "goods", "payments"), [("ef1", False, "none"), ("envy-free", True, "needed")]
)
def test_a_large_table_gets_a_bound_that_knows_of_envy(fairness, goods, payments):
    table = uneven_speeds(21, 210, 0)
    result = fairspec.solve(table, fairness, goods=goods, payments=payments, work_limit=150)
    assert result.gap < 0.08 and result.certificate.tree[0]["envies"]
    assert fairspec.check(table, result.to_dict()).ok


def test_it_shows_that_too_many_want_the_same_favourites():
    # Thirteen people and goods. Each needs one of their favourites, and seven want the same five.
    kinds, favourites = [0] * 5 + [1] * 4 + [2] * 4, [0] * 7 + [1] * 3 + [2] * 3
    table = [
        [100 + i if kind == liked else 80 - i if kind == (liked + 1 + i % 2) % 3 else 0 for kind in kinds]
        for i, liked in enumerate(favourites)
    ]
    with pytest.raises(fairspec.NoSchedule) as refusal:
        fairspec.solve(table, "envy-free", goods=True, payments="none", work_limit=2000)
    assert refusal.value.proved


def test_the_full_linear_program_is_left_alone_while_envy_is_cheap(monkeypatch):
    monkeypatch.setattr(prover, "raise_the_bound", None)
    table = np.random.default_rng(0).integers(1, 101, (25, 120)).tolist()
    assert fairspec.solve(table, "envy-free", work_limit=400).status == "optimal"


@pytest.mark.parametrize("shape", [(30, 40), (3, 130), (5, 90)], ids=str)
@pytest.mark.parametrize("term", ["portions", "busy"])
def test_finishes_too_long_for_machine_numbers_still_get_a_confirmed_result(shape, term):
    table, portions = uneven_speeds(*shape, 0), np.random.default_rng(0).uniform(0.5, 1, shape[0]).tolist()
    terms = {term: portions if term == "portions" else {0: 10**30}}
    result = fairspec.solve(table, "ef1", goods=True, payments="none", work_limit=12, **terms)
    assert fairspec.check(table, result.to_dict()).ok
