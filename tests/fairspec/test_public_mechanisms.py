"""`fairspec.mechanisms`, against the brute force and against `solve`."""

import pydoc
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fairspec
from fairspec import InputError, mechanisms
from fairspec.mechanisms import (
    anti_diagonal,
    auction,
    cyclic,
    envy_free_rounds,
    falling_reserves,
    min_work,
    normalized,
)
from impl.mechanisms import on_jobs
from impl.mechanisms.catalogue import MECHANISMS
from impl.mechanisms.reallocation import Reallocation
from tests.oracles import oracle
from tests.strategies import alphas, normalized_tables, tables, with_forbidden_pairs, with_schedule

TABLE = [[4, 5], [2, 4]]


def assert_as_solve(outcome, table, method, **options):
    result = fairspec.solve(table, method=method, payments="paper", **options)
    assert (outcome.assignment, outcome.payments) == (result.assignment, result.payments)
    assert outcome.steps == (result.repair.steps if result.repair else ())


@pytest.mark.slow
@given(with_schedule(tables() | with_forbidden_pairs(tables())), alphas)
def test_a_start_is_made_fair_within_the_factor(case, alpha):
    table, start = case
    m = len(table)
    for outcome, method, notion, at, factor in [
        (anti_diagonal(table, start), "anti-diagonal", "proportional", 1, Fraction(3, 2)),
        (envy_free_rounds(table, start), "envy-free-rounds", "envy-free", 1, 2 * m.bit_length()),
        (falling_reserves(table, start), "falling-reserves", "envy-free", 1, min(m, 2)),
        (cyclic(table, start, alpha), "cyclic", "cyclic", alpha, sum(alpha**k for k in range(m))),
        (auction(table, start, alpha), "auction", "envy-free", alpha, Fraction(21, 20) / (1 - alpha)),
    ]:
        assert oracle.is_fair(table, outcome.assignment, outcome.payments, notion, at)
        assert oracle.objective(table, outcome.assignment) < inf
        if outcome.factor is not None or not any(inf in row for row in table):
            assert outcome.factor == factor
            assert oracle.objective(table, outcome.assignment) <= factor * oracle.objective(table, start)
        assert_as_solve(outcome, table, method, start=start, alpha=at)


@pytest.mark.slow
@given(with_schedule(normalized_tables()), st.booleans())
def test_equal_rows_lose_nothing(case, goods):
    table, start = case
    repaired, best = normalized(table, start, goods=goods), normalized(table, goods=goods)
    before, after = (oracle.objective(table, each, goods) for each in (start, repaired.assignment))
    assert after >= before if goods else after <= before
    assert oracle.objective(table, best.assignment, goods) == oracle.best(table, goods=goods)
    for outcome, first in ((repaired, start), (best, None)):
        assert oracle.is_fair(table, outcome.assignment, outcome.payments, "proportional", goods=goods)
        assert_as_solve(outcome, table, "normalized", start=first, goods=goods)


@pytest.mark.slow
@given(tables() | with_forbidden_pairs(tables()), st.booleans())
def test_min_work_is_cheapest_and_envy_free(table, goods):
    outcome, costs = min_work(table, goods=goods), oracle.burdens(table, goods)
    assert sum(oracle.loads(costs, outcome.assignment)) == sum(map(min, zip(*costs, strict=True)))
    assert oracle.is_fair(table, outcome.assignment, outcome.payments, "envy-free", goods=goods)
    assert outcome.factor == (None if goods else min(len(table), len(table[0])))
    assert_as_solve(outcome, table, "min-work", goods=goods)


def test_a_forbidden_choice_voids_the_factor():
    outcome = anti_diagonal([[4, 4], [inf, 1]], [0, 0])
    assert (outcome.assignment, outcome.factor) == ((0, 1), None)


def test_tables_and_starts_in_other_forms():
    named = {"Ada": {"cook": 4, "shop": 5}, "Ben": {"cook": 2, "shop": 4}}
    for start in ({"cook": "Ada", "shop": "Ben"}, fairspec.solve(named, "none")):
        assert anti_diagonal(named, start) == anti_diagonal(TABLE, [0, 1])
    assert anti_diagonal(TABLE, min_work(TABLE)) == anti_diagonal(TABLE, [1, 1])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: anti_diagonal([[1, -1], [1, 1]], [0, 1]), "'job 1' on 'machine 0'.* negative"),
        (lambda: anti_diagonal(TABLE, [0]), "the start has 1 entries"),
        (lambda: anti_diagonal(TABLE, None), "the start must be a list"),
        (lambda: envy_free_rounds(TABLE, [0, 2]), "the start, for 'job 1', has 2"),
        (lambda: envy_free_rounds([[1], [inf]], [1]), "in the start, .* may not run it"),
        (lambda: falling_reserves(TABLE, [0, 1], [(1, 1)]), "serves at most 1 of the 2 machines"),
        (lambda: falling_reserves(TABLE, [0, 1], []), "1 to 64 rounds"),
        (lambda: falling_reserves(TABLE, [0, 1], [(1, 2)] * 65), "1 to 64 rounds"),
        (lambda: falling_reserves(TABLE, [0, 1], [(1, 2, 3)]), "each a pair"),
        (lambda: falling_reserves(TABLE, [0, 1], [1, 2]), "a round of the plan must be a list"),
        (lambda: falling_reserves(TABLE, [0, 1], [(0, 2)]), "seats must be a whole number of at least 1"),
        (lambda: falling_reserves(TABLE, [0, 1], [(1, 2.5)]), "a reserve must be a whole number"),
        (lambda: falling_reserves(TABLE, [0, 1], [(10**9, 2)]), "at most 10,000 seats"),
        (lambda: cyclic(TABLE, [0, 1], 1), "needs an alpha below 1"),
        (lambda: auction(TABLE, [0, 1], 1), "needs an alpha below 1"),
        (lambda: cyclic(TABLE, [0, 1], 0), "alpha must be above 0"),
        (lambda: normalized(TABLE, [0, 1]), "needs equal row sums, but 'machine 0' has 9"),
        (lambda: normalized([[1] * 30] * 2), "needs a start"),
        (lambda: min_work(TABLE, goods="yes"), "goods must be true or false"),
    ],
)
def test_a_broken_precondition_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize(
    ("table", "wrong", "fault"),
    [([[1, 9], [9, 1]], (0, 0), "not within 3/2|at most 3M/2"), (TABLE, (0, 1), "mean.efficient")],
)
@pytest.mark.parametrize("form", [list, np.array])
def test_a_broken_mechanism_is_caught(monkeypatch, table, wrong, fault, form):
    broken = replace(MECHANISMS["anti-diagonal"], reallocate=lambda table: Reallocation(wrong, ()))
    monkeypatch.setitem(MECHANISMS, "anti-diagonal", broken)
    monkeypatch.setattr(on_jobs, "anti_diagonal", broken.reallocate)
    with pytest.raises(AssertionError, match=fault):
        anti_diagonal(form(table), [0, 1])


@pytest.mark.parametrize("name", MECHANISMS)
def test_each_mechanism_of_the_catalogue_is_public_and_shows_its_contract(name):
    public = name.replace("-", "_")
    shown = pydoc.render_doc(getattr(mechanisms, public))
    assert public in mechanisms.__all__ and "Requires:" in shown
    assert MECHANISMS[name].notion.name in shown.partition("Ensures:")[2]


def test_no_solver_is_imported():
    script = """
import sys
from fairspec import spec
from fairspec.mechanisms import *
costs = [[(i + j) % 10 + 1 for j in range(60)] for i in range(10)]
start = [j % 10 for j in range(60)]
for outcome in (
    anti_diagonal(costs, start), envy_free_rounds(costs, start), normalized(costs, start), min_work(costs)
):
    assert spec.is_proportional(costs, outcome.assignment, outcome.payments)
cyclic(costs, start, "1/2")
auction(costs, start, "1/2")
falling_reserves(costs, start)
print(sorted({"z3", "cvc5", "highspy", "scipy", "numba", "proofs"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
