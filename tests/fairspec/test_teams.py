"""Terms, notions, money and ties together, against brute force."""

import json
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import ceil, floor

import numpy as np
import pytest

import fairspec
from impl.mechanisms.round_robin import round_robin
from impl.model.team import Team
from impl.scheduling.enumeration import best_by_enumeration
from impl.scheduling.picking import by_turns
from impl.scheduling.price_tree import prover
from impl.scheduling.problem import Problem
from tests.oracles import oracle
from tests.oracles.team_oracle import Question, random_question
from tests.seeded_tables import household, team_terms


def outcome_of(question, **options):
    """What `solve` says, once brute force has found nothing untrue in it."""
    best = question.best()
    try:
        result = fairspec.solve(question.table, **question.keywords, **options)
    except fairspec.NoSchedule as refusal:
        assert best is None or not refusal.proved
        assert ("fairness" in refusal.conflict) == bool(question.schedules())
        if not refusal.proved:
            return "unknown" if best is None else "missed"
        return "unfair" if "fairness" in refusal.conflict else "conflict"
    assert question.keeps_to_terms(result.assignment) and question.is_fair(result.assignment, result.payments)
    assert result.objective == question.objective(result.assignment)
    assert result.needs_money != question.is_fair(result.assignment, [0] * len(question.table))
    sign, shortest = -1 if question.goods else 1, question.objective(best)
    assert sign * result.bound <= sign * shortest
    assert fairspec.check(question.table, json.loads(json.dumps(result.to_dict()))).ok
    if result.objective != shortest:
        assert result.status == "feasible"
        return "longer"
    return result.status if question.finishes(result.assignment) == question.finishes(best) else "uneven"


@pytest.mark.slow
@pytest.mark.parametrize("first", [0, 120])
def test_a_small_table_gets_the_most_even_shortest_fair_schedule_or_the_true_reason(first):
    outcomes = Counter(outcome_of(random_question(seed)) for seed in range(first, first + 120))
    assert outcomes.keys() == {"optimal", "unfair", "conflict"} and min(outcomes.values()) >= 5


@pytest.mark.slow
def test_the_solver_for_large_tables_decides_every_notion(no_enumeration):
    outcomes = Counter(outcome_of(random_question(seed), work_limit=1) for seed in range(240, 360))
    assert outcomes.keys() <= {"optimal", "uneven", "unfair", "conflict"}
    assert outcomes["unfair"] >= 3 and outcomes["optimal"] >= 10 * outcomes["uneven"] + 30


@pytest.mark.slow
def test_the_local_search_alone_finds_the_best_schedule_under_terms(no_enumeration, monkeypatch):
    monkeypatch.setattr(prover, "_suits", lambda attempt: False)
    outcomes = Counter(outcome_of(random_question(seed), work_limit=2) for seed in range(360, 450))
    assert not outcomes["missed"] and not outcomes["longer"] and outcomes["feasible"] >= 10


@pytest.mark.slow
def test_highs_keeps_to_the_terms(no_enumeration):
    questions = [each for each in map(random_question, range(600, 624)) if "ef" not in each.fairness]
    outcomes = Counter(outcome_of(question, method="exact", work_limit=1000) for question in questions)
    assert not outcomes["missed"] and not outcomes["longer"] and outcomes["solver-optimal"] >= 2


@pytest.mark.parametrize("fairness", ["proportional", "envy-free"])
def test_a_household_with_terms_is_optimal(fairness):
    table, terms = household(6, 27, 2), team_terms(6, 30, 2) | {"copies": {0: 4}, "busy": {1: 45}}
    result = fairspec.solve(table, fairness, work_limit=200, **terms)
    assert (result.status, result.certificate.kind) == ("optimal", "price-tree")
    assert fairspec.check(table, result.to_dict()).ok


@pytest.mark.parametrize("scale", [Fraction(1, 7), 10**40])
def test_costs_of_any_magnitude_get_a_bound_under_terms(scale):
    table = [[cost * scale + Fraction(1, 3) for cost in row] for row in household(4, 14, 0)]
    result = fairspec.solve(
        table, portions=[0.37, 0.81, 1, 1], max_jobs=4, busy={3: 50 * scale}, work_limit=4
    )
    assert result.gap < Fraction(1, 5) and fairspec.check(table, result.to_dict()).ok


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["balanced", "needed", "subsidy", "paper"])
def test_each_scheme_is_fair_under_portions(scheme):
    paid = 0
    for question in map(random_question, range(1000, 1090)):
        if question.money and "portions" in question.terms and question.best():
            result = fairspec.solve(question.table, payments=scheme, **question.keywords)
            assert question.is_fair(result.assignment, result.payments)
            assert scheme not in ("balanced", "needed") or sum(result.payments) == 0
            assert scheme != "subsidy" or min(result.payments) >= 0
            assert scheme != "needed" or any(result.payments) == result.needs_money
            paid += any(result.payments)
    assert paid >= 3


@pytest.mark.slow
@pytest.mark.parametrize("goods", [False, True])
def test_cents_keep_everyone_within_a_fair_share_if_any_rounding_does(goods):
    kept = 0
    for seed in range(40):
        question = Question(table := household(3, 4, seed), goods=goods)
        result = fairspec.solve(table, goods=goods, cents=True)
        near = ({Fraction(move(100 * paid), 100) for move in (floor, ceil)} for paid in result.payments)
        can = any(sum(cents) == 0 and question.is_fair(result.assignment, cents) for cents in product(*near))
        assert result.rounded.fair == can
        kept += can and result.rounded.payments != result.payments
    assert kept >= 5


def test_needed_payments_give_each_overloaded_machine_just_the_difference():
    result = fairspec.solve([[90, 10], [120, 30], [120, 60]], payments="needed")
    assert result.loads == (90, 30, 0)
    assert (
        result.payments[0] == 90 - Fraction(100, 3) == -sum(result.payments[1:])
        and max(result.payments[1:]) < 0
    )


@pytest.mark.parametrize("goods", [False, True])
def test_taking_turns_is_the_verified_round_robin_and_is_ef1_under_portions(goods):
    for seed in range(40):
        noise = np.random.default_rng(seed)
        table = noise.integers(0, 6, (noise.integers(1, 5), noise.integers(1, 14))).tolist()
        problem = Problem(fairspec.read(table), "ef1", goods=goods, money=False)
        assert list(by_turns(problem)) == list(round_robin(problem.costs.tolist(), goods))
        terms = {"portions": noise.integers(1, 5, len(table)).tolist()}
        schedule = by_turns(replace(problem, team=Team(portions=tuple(map(Fraction, terms["portions"])))))
        assert Question(table, "ef1", goods=goods, terms=terms).is_fair(schedule, [0] * len(table))


@pytest.mark.parametrize("goods", [False, True])
def test_ef1_without_money_gets_a_schedule_with_no_time_at_all(goods):
    table = household(12, 150, 1)
    result = fairspec.solve(table, "ef1", goods=goods, payments="none", time_limit=1e-6)
    assert oracle.is_fair(table, result.assignment, [0] * 12, "ef1", goods=goods) and not any(result.payments)


@pytest.mark.slow
def test_efx_without_money_is_decided_just_past_the_enumeration():
    table = household(4, 9, 1)
    best = Problem(fairspec.read(table), "efx", money=False)
    result = fairspec.solve(table, "efx", payments="none", work_limit=40)
    assert result.objective == best.makespan(best_by_enumeration(best)) == result.bound


def test_envy_that_even_split_jobs_cannot_avoid_is_shown_at_once():
    with pytest.raises(fairspec.NoSchedule, match="Fairness is the obstacle"):
        fairspec.solve(household(6, 27, 47), "envy-free", work_limit=4, **team_terms(6, 30, 47))


def test_a_small_portion_does_not_get_the_first_pick_of_the_chores():
    table, portions = [[0, 1, 1, 1, 1]] * 2, (Fraction(1), Fraction(4))
    schedule = by_turns(Problem(fairspec.read(table), "ef1", team=Team(portions=portions), money=False))
    assert Question(table, "ef1", terms={"portions": portions}).is_fair(schedule, [0, 0])


def test_an_empty_search_does_not_say_that_none_exists():
    with pytest.raises(fairspec.NoSchedule, match="unknown") as raised:
        fairspec.solve(household(12, 150, 1), "envy-free", payments="none", time_limit=1e-6)
    assert not raised.value.proved


@pytest.mark.parametrize(
    ("table", "loads"),
    [
        ([[1] * 5] * 4, [2, 1, 1, 1]),
        ([[120, 10, 10, 10, 10]] * 3, [120, 20, 20]),
        ([[1] * 41] * 10, [5, *[4] * 9]),
        ([[1000, *[10] * 60]] * 7, [1000, *[100] * 6]),
        ([[9, 1]] * 300, [9, 1, *[0] * 298]),
    ],
)
def test_ties_are_even_by_default(table, loads):
    assert sorted(fairspec.solve(table, work_limit=2).loads, reverse=True) == loads


@pytest.mark.parametrize("small_jobs", [4, 30])
def test_ties_can_be_cheapest(small_jobs):
    table = [[100, *[9] * small_jobs], [900, *[1] * small_jobs], [900, *[2] * small_jobs]]
    cheapest, even = (fairspec.solve(table, "none", ties=ties, work_limit=2) for ties in ("cheapest", "even"))
    assert cheapest.loads == (100, small_jobs, 0) and even.loads[0] == 100 and even.loads[2] > 0
