"""The exact solver alone against brute force, and through `solve` at the sizes that people bring."""

import math
import subprocess
import sys
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import fairspec
from impl.checking.price_tree.record import PriceTree
from impl.runtime.deadline import Deadline
from impl.scheduling.attempt import Attempt
from impl.scheduling.kernels import ascent, compiling
from impl.scheduling.outcome import RunLimits
from impl.scheduling.price_tree import ascent_tree, parameters, pricing, tree
from impl.scheduling.price_tree.prover import Prover
from impl.scheduling.stages import run_stages
from tests.impl.scheduling.test_against_brute_force import pose
from tests.oracles import oracle
from tests.seeded_tables import QUESTIONS, binding_table, four_kinds_of_job, household

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def solve_exactly(problem):
    """The schedule and the verified bound, with no help from the local search or the enumeration."""
    attempt = Attempt(problem, RunLimits(work=1))
    found = run_stages(attempt, None, lambda attempt: Prover(attempt).advance(Deadline(math.inf), 1e9))
    assert attempt.settled
    certificate = found.tree or found.relaxed
    return found, max(certificate.bound(problem), -math.inf if attempt.bound.trees else attempt.bound.value)


@pytest.mark.slow
@pytest.mark.parametrize("question", QUESTIONS, ids=str)
def test_it_finds_and_shows_the_best_where_fairness_binds(question, monkeypatch):
    # So that these small tables also get the first step that large ones do.
    monkeypatch.setattr(ascent_tree, "TREE", parameters.TreeParameters(cells_worth_narrowing=14))
    binds = trees = 0
    for seed in range(25):
        table = binding_table(seed, goods=question[2])
        problem, best = pose(table, *question), oracle.best(table, *question)
        found, bound = solve_exactly(problem)
        assert oracle.can_be_fair(table, found.assignment, *question)
        assert oracle.objective(table, found.assignment, question[2]) == problem.in_money(bound) == best, seed
        binds += best != oracle.best(table, goods=question[2])
        trees += isinstance(found.tree, PriceTree)
    assert trees and (binds or question[0] == "none")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("max_choices", [ascent.MAX_CHOICES, 2])
def test_a_knapsack_is_exact_or_else_errs_on_the_safe_side(sign, max_choices, monkeypatch):
    noise, choices, inexact = np.random.default_rng(0), pricing._empty_choices(), 0
    monkeypatch.setattr(ascent, "MAX_CHOICES", max_choices)
    bundles = np.array(list(product((0, 1), repeat=9)))
    for _ in range(200):
        costs = sign * noise.integers(0, 30, 9).astype(float)
        profits, room = costs + noise.integers(-4, 5, 9), np.floor(costs.sum() * noise.random())
        room = max(room, np.minimum(costs, 0).sum())
        pairs = ascent.Pairs([0, 9], range(9), costs, [], [room], [1] * 9, [0] * 9)
        _, sacks = pricing._fresh(pairs, profits)
        sacks.order[:], sacks.toll[:] = range(9), profits
        ascent.fill_knapsack(pairs, sacks, choices, 0)
        best = (bundles @ profits)[bundles @ costs <= room].max()
        assert sacks.earned[0] >= best - 1e-9
        inexact += not (sacks.earned[0] == pytest.approx(best) == sacks.taken @ profits)
    assert bool(inexact) == (max_choices == 2)


@pytest.mark.parametrize("fairness", ["proportional", "envy-free"])
@pytest.mark.parametrize("shape", [(4, 12), (5, 20), (6, 30)], ids=str)
@pytest.mark.parametrize("seed", [0, 1])
def test_a_household_gets_a_schedule_that_check_confirms_to_be_optimal(shape, seed, fairness):
    table = household(*shape, seed)
    result = fairspec.solve(table, fairness, work_limit=400)
    assert (result.status, result.certificate.kind) == ("optimal", "price-tree")
    assert fairspec.check(table, result.to_dict()).ok


@pytest.mark.slow
@pytest.mark.parametrize("goods", [False, True])
def test_highs_agrees_on_the_optimum(goods):
    table = household(4, 12, 1)
    ours = fairspec.solve(table, "envy-free", goods=goods, work_limit=400)
    theirs = fairspec.solve(table, "envy-free", goods=goods, method="exact", work_limit=10**6)
    assert (ours.status, theirs.status, ours.objective) == ("optimal", "solver-optimal", theirs.objective)


def test_identical_machines_and_equal_jobs_need_no_search_through_their_symmetries():
    # The LP and counting both allow 60, but no machine then holds more than four of the 26 large jobs.
    result = fairspec.solve([[13] * 26 + [5] * 4] * 6, work_limit=400)
    assert (result.status, result.objective, len(result.certificate.tree)) == ("optimal", 65, 1)


def test_a_split_on_one_job_settles_its_siblings():
    table = four_kinds_of_job(4, 12, 22)
    result = fairspec.solve(table, "envy-free", work_limit=400)
    theirs = fairspec.solve(table, "envy-free", method="exact", work_limit=10**6)
    assert (result.status, theirs.status, result.objective) == ("optimal", "solver-optimal", theirs.objective)
    stored = result.to_dict()
    assert fairspec.check(table, stored).ok
    for step in stored["certificate"]["tree"]:
        step.pop("siblings", None)
    assert fairspec.check(table, stored).status == "refuted"


@pytest.mark.slow
def test_a_certificate_does_not_depend_on_the_unit_of_the_costs():
    table = household(4, 12, 0)
    plain, scaled = (
        fairspec.solve([[x * unit for x in row] for row in table]) for unit in (1, Fraction(7, 4))
    )
    assert (scaled.status, scaled.objective) == ("optimal", plain.objective * Fraction(7, 4))


def test_a_mechanism_starts_from_a_schedule_that_is_known_to_be_shortest():
    result = fairspec.solve(household(4, 12, 0), method="anti-diagonal", work_limit=400)
    assert result.guarantee.endswith("so at most 3/2 times OPT.")


def test_a_tree_that_the_checker_refuses_is_dropped(monkeypatch):
    monkeypatch.setattr(tree.Tree, "certificate", lambda self: PriceTree(self.limit + 1, (), ()))
    result = fairspec.solve(household(4, 12, 0), work_limit=1)
    assert (result.status, result.certificate.kind) == ("feasible", "weights")


def test_four_people_and_twelve_chores_need_no_compiler():
    program = (
        "import sys, fairspec; from tests.seeded_tables import household;"
        "print(fairspec.solve(household(4, 12, 2), work_limit=9).status, 'numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["optimal", "False"]


@pytest.mark.slow
def test_the_compiled_loop_gives_the_same_tree(monkeypatch):
    fairspec.solve(household(6, 30, 0), "envy-free", work_limit=1)
    assert compiling.at_hand().fill_all is not compiling.UNCOMPILED.fill_all
    compiled = fairspec.solve(household(4, 12, 1), "envy-free", goods=True, work_limit=1)
    monkeypatch.setattr(compiling, "at_hand", lambda: compiling.UNCOMPILED)
    assert fairspec.solve(household(4, 12, 1), "envy-free", goods=True, work_limit=1) == compiled
    assert len(compiled.certificate.tree) > 1 and any("envies" in step for step in compiled.certificate.tree)
