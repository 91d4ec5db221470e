"""The term `distinct`: nobody takes two copies of one job."""

import json
import math
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

import fairspec
from impl.model.team import Team
from impl.scheduling.copies import Copies
from impl.scheduling.price_tree import prover
from impl.scheduling.problem import Problem
from tests.fairspec.test_teams import outcome_of
from tests.oracles.team_oracle import Question, distinct_question
from tests.running import run
from tests.seeded_tables import household, reviews

TABLE = {
    "Ines": {"essay": 30, "proof": 90, "lab": 60},
    "Jon": {"essay": 70, "proof": 40, "lab": 65},
    "Kim": {"essay": 80, "proof": math.inf, "lab": 20},
}
TWICE = {"copies": 2, "distinct": True}


@pytest.mark.slow
def test_a_small_table_gets_the_most_even_shortest_fair_schedule_or_the_true_reason():
    outcomes = Counter(outcome_of(distinct_question(seed)) for seed in range(180))
    assert outcomes.keys() == {"optimal", "unfair", "conflict"} and min(outcomes.values()) >= 20


@pytest.mark.slow
@pytest.mark.usefixtures("no_enumeration")
def test_the_solver_for_large_tables_decides_every_notion_that_looks_at_bundles():
    questions = [each for each in map(distinct_question, range(200, 380)) if "ef" not in each.fairness]
    outcomes = Counter(outcome_of(question, work_limit=1) for question in questions)
    assert outcomes.keys() <= {"optimal", "uneven", "unfair", "conflict"}
    assert outcomes["unfair"] >= 10 and outcomes["optimal"] >= 10 * outcomes["uneven"] + 30


@pytest.mark.slow
@pytest.mark.usefixtures("no_enumeration")
def test_the_local_search_alone_finds_the_best_schedule(monkeypatch):
    monkeypatch.setattr(prover, "_suits", lambda attempt: False)
    outcomes = Counter(outcome_of(distinct_question(seed), work_limit=2) for seed in range(400, 490))
    assert not outcomes["missed"] and not outcomes["longer"] and outcomes["feasible"] >= 10


@pytest.mark.slow
@pytest.mark.usefixtures("no_enumeration")
def test_highs_keeps_copies_apart():
    questions = [each for each in map(distinct_question, range(500, 536)) if "ef" not in each.fairness]
    outcomes = Counter(outcome_of(question, method="exact", work_limit=1000) for question in questions)
    assert not outcomes["missed"] and not outcomes["longer"] and outcomes["solver-optimal"] >= 4


def is_past_enumeration(question):
    columns = zip(zip(*question.copied, strict=True), question.pins, strict=True)
    return (
        math.prod(sum(cost != math.inf for cost in column) for column, pin in columns if pin is None)
        > 150_000
    )


@pytest.mark.slow
def test_a_table_just_past_enumeration_is_decided():
    drawn = (distinct_question(seed, ((3, 6),), most_copies=12) for seed in range(600, 690))
    outcomes = Counter(
        ("ef" in each.fairness, outcome_of(each, work_limit=4)) for each in filter(is_past_enumeration, drawn)
    )
    assert {outcome for _, outcome in outcomes} <= {"optimal", "uneven", "unfair", "conflict"}
    assert outcomes[False, "optimal"] >= 10 and outcomes[True, "optimal"] >= 5


@pytest.mark.parametrize(("shape", "copies", "has_terms"), [((12, 150), 2, True), ((30, 200), 3, False)])
def test_many_reviews_are_within_a_percent_of_a_verified_bound(shape, copies, has_terms):
    table, terms = reviews(*shape, copies, 0, has_terms)
    result = fairspec.solve(table, work_limit=16, **terms)
    assert Question(table, terms=terms).keeps_to_terms(result.assignment)
    assert result.gap < 0.01 and result.audited


@pytest.mark.parametrize("goods", [False, True])
def test_a_tree_that_needs_the_term_is_refuted_without_it(goods):
    table, terms = reviews(6, 10, 3, 2, False)
    result = fairspec.solve(table, goods=goods, work_limit=100, **terms)
    assert (result.status, result.certificate.kind) == ("optimal", "price-tree")
    stored = json.loads(json.dumps(result.to_dict()))
    assert stored["terms"]["distinct"] is True and fairspec.check(table, stored).ok
    del stored["terms"]["distinct"]
    assert {claim.name for claim in fairspec.check(table, stored).claims if not claim.holds} == {
        "bound",
        "status",
    }


@pytest.mark.parametrize("scale", [1, 10**40])
@pytest.mark.parametrize("payments", ["needed", "none"])
def test_with_no_time_at_all_copies_are_still_apart(scale, payments):
    table = [[cost * scale + 1 for cost in row] for row in household(8, 40, 0)]
    terms = {"copies": [3] * 40, "distinct": True}
    result = fairspec.solve(table, "ef1", payments=payments, time_limit=1e-9, **terms)
    assert Question(table, terms=terms).keeps_to_terms(result.assignment)


@pytest.mark.parametrize(
    ("terms", "conflict", "reason"),
    [
        ({"copies": {"lab": 4}}, ("copies",), "lab has 4 copies, but only Ines, Jon and Kim may take it"),
        ({"copies": {"proof": 3}}, ("copies",), "proof has 3 copies, but only Ines and Jon may take it"),
        (
            {"copies": {"lab": 9}, "pinned": {"lab (8)": "Kim", "lab (9)": "Kim"}},
            ("copies",),
            "lab has 9 copies",
        ),
        ({"pinned": {"essay": "Jon"}}, ("pinned",), r"essay \(1\) and essay \(2\) are pinned to Jon"),
        ({"max_jobs": {"Ines": 0}}, ("max_jobs",), "Ines may have at most 0 .* must take 1 copy of proof"),
        ({"max_jobs": {"Ines": 1, "Kim": 1}}, ("max_jobs",), "must take 3 copies of essay, proof and lab"),
        ({"min_jobs": {"Kim": 3}}, ("min_jobs",), "Kim must have at least 3 .* can get only 2"),
    ],
)
def test_where_copies_cannot_be_apart_that_is_shown_and_said(terms, conflict, reason):
    with pytest.raises(fairspec.NoSchedule, match=f"{reason}.* nobody may take two copies") as refusal:
        fairspec.solve(TABLE, "none", **TWICE | terms)
    assert refusal.value.proved and refusal.value.conflict == (*conflict, "distinct")
    assert fairspec.solve(TABLE, "none", **TWICE | terms | {"distinct": False}).status == "optimal"


@pytest.mark.slow
def test_limits_on_a_larger_table_are_refused_just_where_halls_condition_fails():
    outcomes = Counter()
    for seed in range(40):
        noise, (table, terms) = np.random.default_rng(seed), reviews(6, 20, 3, seed, True)
        most, may = noise.integers(3, 22, 6), np.isfinite(table)
        groups = (list(group) for size in range(7) for group in combinations(range(6), size))
        fits = all(
            np.maximum(3 - np.delete(may, group, axis=0).sum(axis=0), 0).sum() <= most[group].sum()
            for group in groups
        )
        terms["max_jobs"] = most.tolist()
        try:
            result = fairspec.solve(table, "none", work_limit=1, **terms)
        except fairspec.NoSchedule as refusal:
            assert refusal.proved and not fits
            outcomes[refusal.conflict] += 1
        else:
            assert Question(table, terms=terms).keeps_to_terms(result.assignment)
            outcomes["met"] += 1
    assert outcomes["met"] >= 10 and outcomes["max_jobs", "distinct"] >= 2


def test_check_refutes_two_copies_together_only_under_the_term():
    plan = {"Ines": ["essay", "essay"], "Jon": ["proof", "proof"], "Kim": ["lab", "lab"]}
    assert fairspec.check(TABLE, plan, copies=2).ok
    (refuted,) = [claim for claim in fairspec.check(TABLE, plan, **TWICE).claims if not claim.holds]
    assert refuted.name == "terms" and "'Ines' has two copies of 'essay'" in str(refuted)


def test_a_result_may_not_choose_the_term_once_fairness_is_asked():
    result = fairspec.solve(TABLE, **TWICE)
    assert fairspec.check(TABLE, result, fairness="proportional", **TWICE).ok
    with pytest.raises(fairspec.InputError, match="give --distinct"):
        fairspec.check(TABLE, result, fairness="proportional", copies=2)
    assert not fairspec.check(TABLE, result, distinct=False).ok


@pytest.mark.parametrize(
    ("keywords", "fault"),
    [
        ({"copies": None}, "no copies are given"),
        ({"distinct": "yes"}, "distinct"),
        ({"method": "min-work"}, "cannot honour distinct"),
        ({"method": "lp-rounding"}, "cannot honour distinct"),
        ({"method": lambda costs: [0, 0, 1, 1, 2, 2]}, "two copies of 'essay'"),
        ({"start": [0, 0, 1, 1, 2, 2]}, "in the start, 'Ines' has two copies"),
    ],
)
def test_what_cannot_honour_it_is_refused(keywords, fault):
    with pytest.raises(fairspec.InputError, match=fault):
        fairspec.solve(TABLE, **TWICE | keywords)


def test_with_one_copy_of_each_it_asks_nothing():
    assert not fairspec.solve(TABLE, copies=1, distinct=True, method="min-work").terms.given


def test_an_earlier_plan_is_completed_with_its_copies_apart():
    table = household(4, 12, 0)
    named = {f"grader {i}": {f"paper {j}": cost for j, cost in enumerate(row)} for i, row in enumerate(table)}
    terms = {"copies": [3] * 12, "distinct": True}
    result = fairspec.solve(named, start=fairspec.solve(named, copies=2, work_limit=1), work_limit=1, **terms)
    assert Question(table, terms=terms).keeps_to_terms(result.assignment)


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_the_command_saves_the_term_with_the_result(suffix, tmp_path):
    table, saved = tmp_path / "table.csv", tmp_path / f"plan.{suffix}"
    table.write_text("submission,Ines,Jon,Kim\nessay,30,70,80\nproof,90,40,inf\nlab,60,65,20\n")
    assert "nobody takes two" in run("solve", table, "--copies", 2, "--distinct", "-o", saved).stdout
    report = json.loads(run("check", table, saved, "--json").stdout)
    assert (report["status"], report["objective"], report["terms"]["distinct"]) == ("confirmed", "120", True)


@pytest.mark.parametrize("kind", [np.int64, np.float32, object])
def test_a_class_of_copies_takes_its_cheapest_machines_in_order(kind):
    table = np.repeat(np.random.default_rng(0).integers(0, 4, (5, 3)), [4, 1, 5], axis=1).astype(kind)
    problem = Problem(fairspec.read(table), team=Team(copies=(4, 1, 5), distinct=True))
    order = np.argsort(table, axis=0, kind="stable")
    assert problem.copies.cheapest(table).tolist() == [*order[:4, 0], order[0, 4], *order[:, 5]]
    assert Copies.singles(10).cheapest(table).tolist() == order[0].tolist()
