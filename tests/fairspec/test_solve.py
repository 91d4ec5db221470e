"""`solve` against the oracle, through the public interface."""

import dataclasses
from fractions import Fraction
from itertools import permutations
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairspec
from tests.oracles import oracle
from tests.strategies import (
    alphas,
    grid,
    noisy_triangles,
    normalized_tables,
    questions,
    tables,
    with_forbidden_pairs,
    with_schedule,
)

schemes = st.sampled_from(["balanced", "needed", "subsidy", "paper"])
any_table = tables() | with_forbidden_pairs(tables())
TRIANGLE = [[20, 29], [10, 20]]


def assert_sound(table, result):
    question = (result.fairness, result.alpha, result.goods)
    assert all(table[machine][job] != inf for job, machine in enumerate(result.assignment))
    assert list(result.loads) == oracle.loads(table, result.assignment)
    assert result.objective == oracle.objective(table, result.assignment, result.goods)
    assert oracle.is_fair(table, result.assignment, result.payments, *question)
    assert result.bound == oracle.best(table, *question)
    assert (result.status == "optimal") == (result.objective == result.bound)
    assert {"balanced": sum(result.payments) == 0, "subsidy": min(result.payments) == 0}.get(
        result.scheme, True
    )


@pytest.mark.slow
@settings(max_examples=400)
@given(any_table, questions(), schemes, st.sampled_from(["auto", "exact"]))
def test_small_tables_get_the_best_fair_schedule(table, question, scheme, method):
    result = fairspec.solve(table, *question, scheme, method)
    assert_sound(table, result)
    assert result.status == "optimal"


@pytest.mark.slow
@pytest.mark.parametrize("notion", ["proportional", "envy-free", "cyclic"])
def test_the_best_fair_schedule_where_fairness_binds(notion):
    binds = []

    @given(noisy_triangles(), st.integers(0, 2))
    def holds(triangle, small_jobs):
        table = [[*row, *range(i, i + small_jobs)] for i, row in enumerate(triangle[:3])]
        result = fairspec.solve(table, notion)
        assert_sound(table, result)
        assert result.status == "optimal"
        binds.append(result.objective > oracle.best(table))

    holds()
    assert sum(binds) >= 10


@pytest.mark.slow
@settings(max_examples=200)
@given(
    with_schedule(any_table),
    st.sampled_from(["anti-diagonal", "envy-free-rounds", "cyclic"]),
    alphas,
    schemes,
)
def test_a_mechanism_from_a_start_keeps_its_factor_or_says_why_not(case, method, alpha, scheme):
    table, start = case
    result = fairspec.solve(
        table, alpha=alpha if method == "cyclic" else 1, method=method, start=start, payments=scheme
    )
    assert_sound(table, result)
    promised = {"anti-diagonal": Fraction(3, 2), "cyclic": 1 / (1 - alpha), "envy-free-rounds": 6}[method]
    if result.repair.factor is None:
        assert any(inf in row for row in table) and "forbidden" in result.guarantee
    else:
        assert result.objective <= result.repair.factor * oracle.objective(table, start)
        assert result.repair.factor <= promised


@given(tables())
def test_anti_diagonal_without_a_start_is_within_three_halves_of_opt(table):
    result = fairspec.solve(table, method="anti-diagonal")
    assert result.objective <= Fraction(3, 2) * oracle.best(table)
    assert "3/2 times OPT" in result.guarantee


def test_a_mechanism_with_a_start_is_not_improved_upon():
    result = fairspec.solve([[1, 1, 1, 1], [1, 1, 1, 1]], method="anti-diagonal", start=[0, 0, 0, 0])
    assert (result.objective, result.bound, result.status) == (4, 2, "feasible")


@pytest.mark.slow
@given(with_schedule(normalized_tables()), st.booleans())
def test_equal_row_sums_make_proportionality_free(case, goods):
    table, start = case
    assert fairspec.solve(table, method="normalized", goods=goods).objective == oracle.best(
        table, goods=goods
    )
    repaired = fairspec.solve(table, method="normalized", goods=goods, start=start)
    assert_sound(table, repaired)
    assert (repaired.objective - oracle.objective(table, start, goods)) * (-1 if goods else 1) <= 0


@pytest.mark.slow
def test_lp_rounding_is_within_three_and_reaches_the_repair():
    repairs = []

    @settings(max_examples=150)
    @given(tables())
    def holds(table):
        result = fairspec.solve(table, method="lp-rounding", time_limit=60)
        assert_sound(table, result)
        assert result.objective <= 3 * oracle.best(table)
        repairs.append(result.repair)

    holds()
    assert any(repairs)


@pytest.mark.slow
@given(any_table, st.booleans(), schemes)
def test_min_work(table, goods, scheme):
    result = fairspec.solve(table, method="min-work", goods=goods, payments=scheme)
    assert result.fairness == "envy-free"
    assert_sound(table, result)


def test_the_papers_payments():
    table = [[1, 5, 2], [3, 4, 8]]
    assert fairspec.solve(table, method="min-work", payments="paper").payments == (11, 5)
    assert fairspec.solve(table, payments="paper").payments == (-1, Fraction(-7, 2))
    cyclic = fairspec.solve(table, method="cyclic", alpha="1/2", payments="paper", start=[0, 1, 0])
    assert cyclic.payments == (Fraction(3, 2), 2)
    assert fairspec.solve([[6], [2]], goods=True, payments="paper").payments == (-3, 1)


@pytest.mark.parametrize(
    ("table", "objective"),
    [
        ([[3, 4]], 7),
        ([[5], [2], [9]], 2),
        ([[0, 0], [0, 0]], 0),
        ([[2, 2, 2]] * 3, 2),
        ([["1/3"] * 3] * 2, Fraction(2, 3)),
        ([[0.1, 0.2], [inf, inf]], Fraction(3, 10)),
        ([[1e-15, 2e-15], [2e-15, 1e-15]], Fraction(1, 10**15)),
        ([[10**17 + 1, 10**17], [10**17, 10**17 + 1]], 10**17),
        ([[2**63 - 1] * 3] * 2, 2**64 - 2),
        ([[10**400, 1], [10**400 + 1, 1]], 10**400),
    ],
)
@pytest.mark.parametrize("notion", ["proportional", "envy-free", "cyclic"])
def test_edges(table, objective, notion):
    result = fairspec.solve(table, notion)
    assert (result.objective, result.status) == (objective, "optimal")
    assert fairspec.check(table, result).ok


def test_a_hundred_thousand_schedules_of_huge_numbers_are_solved_exactly():
    table = [[10**30 + (i + j) % 10 for j in range(5)] for i in range(10)]
    result = fairspec.solve(table, "envy-free")
    assert (result.objective, result.certificate.kind) == (10**30, "exact-search")


def test_forbidden_pairs_keep_a_long_table_small():
    table = [[1] * 40 + [5, 7], [inf] * 40 + [50, 9]]
    result = fairspec.solve(table, "none")
    assert (result.objective, result.certificate.kind) == (45, "exact-search")


@pytest.mark.slow
def test_thousands_of_machines_need_no_table_of_pairs():
    table = np.arange(1, 50_001).reshape(-1, 1)
    assert fairspec.solve(table, time_limit=11).objective == 1
    with pytest.raises(fairspec.InputError, match="at most 2,000"):
        fairspec.solve(table, "envy-free")


@pytest.mark.parametrize(
    "method", ["auto", "exact", "lp-rounding", "anti-diagonal", "envy-free-rounds", "min-work"]
)
def test_every_method_on_a_table_too_large_to_enumerate(method):
    table = np.random.default_rng(1).integers(1, 50, (4, 14)).tolist()
    result = fairspec.solve(table, method=method, work_limit=50, workers=1)
    searches = method in ("auto", "anti-diagonal", "envy-free-rounds")
    assert result.certificate.kind == ("price-tree" if searches else "weights")
    assert 0 < result.bound <= result.objective
    assert oracle.is_fair(table, result.assignment, result.payments, result.fairness)
    assert fairspec.check(table, result).ok


@pytest.mark.parametrize(
    ("values", "note"),
    [
        ([[0, 1], [1, 6]], "Fairness is the cause"),
        ([[1], [2]], "Fairness is not the cause"),
        ([[1, 0], [2, 0]], "Fairness is not the cause"),
    ],
)
def test_goods_say_why_someone_has_nothing(values, note):
    result = fairspec.solve(values, goods=True)
    assert result.objective == 0 and note in result.notes[0]


@pytest.mark.slow
@given(any_table, questions(), schemes)
def test_cents_keep_the_sum_and_tell_the_truth(table, question, scheme):
    result = fairspec.solve(table, *question, payments=scheme, cents=True)
    cents = result.rounded.payments
    assert all((100 * p).denominator == 1 for p in cents)
    assert sum(cents) == round(sum(result.payments), 2)
    assert result.rounded.fair == oracle.is_fair(table, result.assignment, cents, *question)


def test_cents_that_cannot_be_fair_say_by_how_much():
    rounded = fairspec.solve([[1], [1], [1]], cents=True).rounded
    assert sorted(rounded.payments) == [Fraction("-0.34"), Fraction("-0.33"), Fraction("0.67")]
    assert (rounded.fair, rounded.shortfall) == (False, Fraction(1, 150))


def test_equal_remainders_are_rounded_so_that_envy_does_not_arise():
    # The first row must be paid 1 more than the second, and all three remainders are equal.
    for table in permutations([[3, 2, 9], [9, 1, 9], [9, 9, 1]]):
        assert fairspec.solve(table, "envy-free", cents=True).rounded.fair


@pytest.mark.parametrize(
    "start", [[0, 1], ["a", "b"], {"x": "a", "y": 1}, {"b": ["y"], "a": ["x"]}, np.array([0, 1])]
)
def test_the_forms_of_a_start(start):
    table = {"a": {"x": 1, "y": 2}, "b": {"x": 2, "y": 1}}
    assert fairspec.solve(table, method="anti-diagonal", start=start).repair.start == (0, 1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"costs": [[1, -2]]}, "negative"),
        ({"costs": [[1, float("nan")]]}, "job 1"),
        ({"costs": [[1, 2], [3]]}, "1"),
        ({"costs": [[inf, 1], [inf, 1]]}, "no machine may run 'job 0'"),
        ({"fairness": "ef2"}, "fairness must be one of"),
        ({"fairness": "envy-free", "alpha": 0}, "above 0"),
        ({"fairness": "envy-free", "alpha": "3/2"}, "at most 1"),
        ({"fairness": "envy-free", "alpha": float("nan")}, "alpha must be a number"),
        ({"fairness": "envy-free", "alpha": "1e-999999999"}, "exponent"),
        ({"alpha": 0.5}, "means nothing for proportional"),
        ({"fairness": "envy-free", "alpha": 0.5, "goods": True}, "chores only"),
        ({"method": "anti-diagonal", "goods": True}, "chores only"),
        ({"method": "anti-diagonal", "fairness": "envy-free"}, "gives proportional"),
        ({"method": "cyclic"}, "alpha below 1"),
        ({"method": "normalized"}, "'machine 0' has 49 and 'machine 1' has 30"),
        ({"method": "min-work", "start": [0, 1]}, "takes no start"),
        ({"start": [0]}, "1 entries, but the table has 2 jobs"),
        ({"start": [0, 2]}, "for 'job 1', has 2"),
        ({"start": [0, -1]}, "has -1"),
        ({"start": [0, 0.5]}, "has 0.5"),
        ({"start": [True, False]}, "has True"),
        ({"start": "01"}, "must be a list"),
        ({"start": {"job 0": 0}}, "leaves out the job 'job 1'"),
        ({"start": {0: [0, 1], 1: [1]}}, "'job 1' twice"),
        ({"costs": [[1, inf], [1, 1]], "start": [0, 0]}, "may not run it"),
        ({"payments": "free"}, "payments must be one of"),
        ({"goods": "no"}, "true or false"),
        ({"time_limit": 0}, "positive"),
        ({"time_limit": float("nan")}, "positive"),
        ({"workers": 0}, "at least 1"),
        ({"seed": -1}, "at least 0"),
        ({"progress": True}, "function"),
    ],
)
def test_bad_input_names_its_cause(options, message):
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.solve(**{"costs": TRIANGLE, **options})


def test_results_are_frozen_comparable_and_silent(capfd):
    result = fairspec.solve(TRIANGLE)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.objective = 0
    assert {result} == {fairspec.solve(TRIANGLE)}
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
@given(grid(st.integers(0, 9), 2, 2) | tables(machines=3, jobs=3), st.just(1) | alphas)
def test_lemma_4_2_there_and_back(table, alpha):
    reduction = fairspec.reduce_to_normalized(table, beta=3)
    larger = reduction.instance.rows()
    assert reduction.instance.shape == (len(table) + 1, len(table[0]) + 1)
    assert len(set(map(sum, larger))) == 1
    assert oracle.best(larger) == oracle.best(table)
    result = fairspec.solve(reduction.instance, "envy-free", alpha)
    assignment, payments = reduction.map_back(result.assignment, result.payments, alpha=alpha)
    assert oracle.is_fair(table, assignment, payments, "envy-free", alpha)
    assert oracle.objective(table, assignment) == result.objective


def test_map_back_refuses_what_the_lemma_does_not_cover():
    reduction = fairspec.reduce_to_normalized(TRIANGLE, beta=2)
    with pytest.raises(fairspec.InputError, match="more than beta"):
        reduction.map_back([0, 1, 0], [0, 0, 0])
    with pytest.raises(fairspec.InputError, match="envies"):
        reduction.map_back([0, 1, 2], [0, 0, 0])
