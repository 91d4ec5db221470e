"""The schedulers on tables small enough for the oracle, which `solve` would hand to its exact search."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from impl.model.instance import Instance
from impl.runtime.deadline import Deadline
from impl.scheduling.auto import best_fair_schedule
from impl.scheduling.fast_bounds import certified_bound
from impl.scheduling.greedy import first_fit, greedy_schedule
from impl.scheduling.local.exchanges import descend
from impl.scheduling.lp.linear import Vertex
from impl.scheduling.lp.relaxation import quick_certificate
from impl.scheduling.lp.rounding import lp_rounding, round_vertex
from impl.scheduling.milp.solving import milp_schedule
from impl.scheduling.outcome import RunLimits
from impl.scheduling.problem import Problem
from impl.scheduling.repair import make_fair
from impl.scheduling.scaled import Scaled
from tests.oracles import oracle
from tests.strategies import grid, noisy_triangles, questions, tables, with_forbidden_pairs, with_schedule

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

outliers = grid(st.sampled_from([0, 1, 2, 7, 10**30, 10**400]), 3, 4)
any_table = tables(jobs=5) | with_forbidden_pairs(tables(jobs=5)) | outliers
BINDING = [("proportional", 1), ("envy-free", 1), ("envy-free", Fraction(9, 10)), ("cyclic", 1)]


def pose(table, notion="none", alpha=1, goods=False):
    rows = [[None if cost == math.inf else Fraction(cost) for cost in row] for row in table]
    return Problem(Instance.from_rows(rows), notion, Fraction(alpha), goods)


def bound_of(problem, weights):
    bound = weights.bound(problem)
    assert bound == certified_bound(problem, weights)
    return problem.in_money(bound)


def assert_valid(table, question, found):
    """The schedule is fair and the bound is true. Returns the objective, and the best one."""
    sign = -1 if question[2] else 1
    assert all(table[machine][job] != math.inf for job, machine in enumerate(found.assignment))
    assert oracle.can_be_fair(table, found.assignment, *question)
    best = oracle.best(table, *question)
    assert sign * bound_of(pose(table, *question), found.relaxed) <= sign * best
    return oracle.objective(table, found.assignment, question[2]), best


def triangle(seed, machines=4):
    """Theorem 2's instance with noise, and two small jobs."""
    noise = np.random.default_rng(seed)
    i, j = np.indices((machines, machines))
    large = np.where(i == j, 100, np.where(j < i, 50, 135)) + noise.integers(-9, 10, i.shape)
    return np.hstack([large, noise.integers(1, 9, (machines, 2))]).tolist()


@pytest.mark.slow
@settings(max_examples=300)
@given(any_table, questions())
def test_the_bound_is_true(table, question):
    problem, sign = pose(table, *question), -1 if question[2] else 1
    bound = bound_of(problem, quick_certificate(problem, Deadline(math.inf)))
    assert sign * bound <= sign * oracle.best(table, *question)


@pytest.mark.parametrize(
    ("table", "options", "bound"),
    [
        ([[10, 10, 10]] * 2, {}, 20),  # 15, rounded up to the grid
        ([[9, 1]] * 3, {}, 9),  # no machine does the large job for less
        ([[2, 2, 2], [7, 7, 7]], {}, 6),  # 14/3 with the slow machine, which no short schedule can use
        ([[100, 1, 1]] * 2, {"goods": True}, 2),  # one of them does without the prize
        ([[0, 1], [1, 6]], {"goods": True, "notion": "proportional"}, 0),  # Theorem 4
    ],
)
def test_the_bound_is_tightened(table, options, bound):
    problem = pose(table, **options)
    assert bound_of(problem, quick_certificate(problem, Deadline(math.inf))) == bound


@pytest.mark.slow
@pytest.mark.parametrize("scale", [Fraction(1, 10**15), 1, 10**9 + 7, 2**80 + 1])
@settings(max_examples=60)
@given(table=tables(jobs=5) | with_forbidden_pairs(tables(jobs=5)))
def test_rounding_is_within_twice_the_optimum(scale, table):
    table = [[cost * scale for cost in row] for row in table]
    problem = pose(table, "proportional")
    assignment, weights, within_two = lp_rounding(problem, RunLimits(work=1))
    assert within_two
    assert oracle.objective(table, assignment) <= 2 * bound_of(problem, weights) <= 2 * oracle.best(table)


def test_rounding_gives_no_machine_two_split_jobs():
    # Machine 0 holds the larger part of all three jobs.
    vertex = Vertex(np.array([0, 1, 0, 2, 0, 3]), np.repeat([0, 1, 2], 2), np.tile([0.6, 0.4], 3), 1.8)
    assert len(set(round_vertex(vertex))) == 3


@given(any_table, st.booleans())
def test_the_greedy_schedule_avoids_forbidden_pairs(table, goods):
    weights = np.arange(len(table), dtype=float)
    scaled = Scaled(pose(table, goods=goods))
    greedy = greedy_schedule(scaled, weights)
    fitted = [] if goods else [first_fit(scaled, weights, target) for target in (0, 9)]
    for schedule in (greedy, descend(scaled, greedy, Deadline.after(math.inf)), *fitted):
        assert all(table[machine][job] != math.inf for job, machine in enumerate(schedule))


@pytest.mark.slow
@settings(max_examples=250)
@given(with_schedule(any_table), questions())
def test_the_search_is_fair_and_no_worse_than_the_repair_of_its_start(case, question):
    table, start = case
    problem = pose(table, *question)
    found = best_fair_schedule(problem, RunLimits(work=2), start)
    assert_valid(table, question, found)
    assert problem.makespan(found.assignment) <= problem.makespan(make_fair(problem, start))


@pytest.mark.slow
@pytest.mark.parametrize("schedule", [best_fair_schedule, milp_schedule])
@pytest.mark.parametrize(("notion", "alpha"), BINDING)
def test_the_best_is_found_where_fairness_binds(schedule, notion, alpha):
    binds = 0
    for seed in range(3):
        table = triangle(seed)
        found = schedule(pose(table, notion, alpha), RunLimits(work=60))
        objective, best = assert_valid(table, (notion, alpha, False), found)
        assert objective == best
        binds += best > oracle.best(table)
    assert binds


@pytest.mark.slow
@settings(max_examples=30)
@given(
    noisy_triangles() | grid(st.integers(0, 99), 3, 6) | with_forbidden_pairs(grid(st.integers(0, 99), 3, 6)),
    questions(),
)
def test_the_milp_closes_small_tables_on_the_best_value(table, question):
    problem = pose(table, *question)
    found = milp_schedule(problem, RunLimits(work=10**6))
    objective, best = assert_valid(table, question, found)
    assert objective == best
    assert found.solver_optimal or objective == bound_of(problem, found.relaxed)
