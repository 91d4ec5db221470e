"""`check` on anyone's outcome, and on results that were tampered with."""

from fractions import Fraction
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairspec
from tests.oracles import oracle
from tests.strategies import alphas, grid, tables, with_forbidden_pairs, with_schedule

SMALL = [[20, 29, 3], [10, 20, 5]]
LARGE = np.random.default_rng(0).integers(1, 100, (5, 30))
NOTIONS = ["proportional", "envy-free", "cyclic", "ef1", "efx"]


def false_claims(report):
    return {claim.name for claim in report.claims if claim.holds is False}


def moved(text, by):
    return str(Fraction(text) + by)


@pytest.mark.slow
@settings(max_examples=200)
@given(with_schedule(tables() | with_forbidden_pairs(tables())), st.just(1) | alphas, st.booleans())
def test_without_payments_each_verdict_says_whether_any_exist(case, alpha, goods):
    table, assignment = case
    report = fairspec.check(table, assignment, goods=goods, alpha=1 if goods else alpha)
    costs = oracle.burdens(table, goods)
    assert list(report.verdicts) == NOTIONS
    for notion, verdict in report.verdicts.items():
        question = (notion, report.alpha if notion in ("envy-free", "cyclic") else 1, goods)
        assert verdict.holds == oracle.can_be_fair(table, assignment, *question)
        if not verdict.holds and notion == "proportional":
            mean = sum(map(sum, costs)) / len(costs)
            assert verdict.witness.amount == sum(oracle.loads(costs, assignment)) - mean
        elif not verdict.holds:
            ring = verdict.witness.machines
            envy = (oracle.envy(costs, assignment, ring[at - 1], j, *question) for at, j in enumerate(ring))
            assert verdict.witness.amount == sum(envy) > 0


@pytest.mark.slow
@settings(max_examples=200)
@given(
    with_schedule(grid(st.fractions(0, 3, max_denominator=3), 3, 4)),
    st.lists(st.fractions(-2, 2, max_denominator=7), min_size=3, max_size=3),
    st.just(1) | alphas,
    st.booleans(),
)
def test_with_payments_each_failure_has_its_witness(case, payments, alpha, goods):
    table, assignment = case
    report = fairspec.check(table, assignment, payments, goods, alpha=1 if goods else alpha)
    costs = oracle.burdens(table, goods)
    for notion, verdict in report.verdicts.items():
        question = (notion, report.alpha if notion in ("envy-free", "cyclic") else 1, goods)
        assert verdict.holds == oracle.is_fair(table, assignment, payments, *question)
        assert verdict.payments_exist == oracle.can_be_fair(table, assignment, *question)
        if not verdict.holds and notion == "proportional":
            (i,) = verdict.witness.machines
            share = (sum(costs[i]) - sum(payments)) / 3
            assert verdict.witness.amount == oracle.loads(costs, assignment)[i] - payments[i] - share
        elif not verdict.holds:
            i, j = verdict.witness.machines
            assert (
                verdict.witness.amount
                == oracle.envy(costs, assignment, i, j, *question) - payments[i] + payments[j]
            )


def test_a_bare_assignment_claims_no_fairness_until_a_notion_is_named():
    assert fairspec.check(SMALL, [0, 0, 1]).ok
    assert false_claims(fairspec.check(SMALL, [0, 0, 1], fairness="proportional")) == {"fairness"}


def test_a_forbidden_pair_is_a_violation():
    assert false_claims(fairspec.check([[1, inf], [1, 1]], [0, 0])) == {"schedule"}


TINY = Fraction(1, 10**30)
ALTERATIONS = {
    "scheme": lambda d: d.update(payments=[moved(d["payments"][0], TINY), *d["payments"][1:]]),
    "fairness": lambda d: d.update(payments=[moved(d["payments"][0], -9999), *d["payments"][1:]]),
    "bound": lambda d: d.update(bound=moved(d["bound"], TINY)),
    "objective": lambda d: d.update(objective=moved(d["objective"], -TINY)),
    "loads": lambda d: d.update(loads=[moved(d["loads"][0], TINY), *d["loads"][1:]]),
    "shares": lambda d: d.update(shares=d["shares"][1:]),
    "rounded": lambda d: d["rounded"].update(fair=not d["rounded"]["fair"]),
    "jobs": lambda d: d.update(jobs=d["jobs"][1:]),
}


@pytest.mark.slow
@pytest.mark.parametrize("claim", ALTERATIONS)
@pytest.mark.parametrize("table", [SMALL, LARGE], ids=["exact-search", "weights"])
@pytest.mark.parametrize(
    "options",
    [{}, {"payments": "balanced"}, {"fairness": "envy-free", "payments": "subsidy"}, {"goods": True}],
)
def test_an_altered_result_is_refuted(claim, table, options):
    document = fairspec.solve(table, method="min-work", cents=True, **options).to_dict()
    assert fairspec.check(table, document).status == "confirmed"
    ALTERATIONS[claim](document)
    report = fairspec.check(table, document)
    assert report.status == "refuted" and claim in false_claims(report)


@pytest.mark.parametrize("table", [SMALL, LARGE])
def test_optimal_is_refuted_unless_the_bound_is_met(table):
    document = fairspec.solve(table, method="anti-diagonal", start=[0] * len(table[0])).to_dict()
    assert document["status"] == "feasible"
    assert false_claims(fairspec.check(table, {**document, "status": "optimal"})) == {"status"}
    raised = {**document, "status": "optimal", "bound": document["objective"]}
    assert false_claims(fairspec.check(table, raised)) == {"status", "bound"}


@pytest.mark.parametrize(
    "certificate",
    [
        {"weights": ["0"] * 5},
        {"weights": ["1"] * 4},
        {"weights": ["-1", "1", "1", "1", "1"]},
        {"weights": ["1"] * 5, "mean_weight": "-1"},
        {"weights": ["1"] * 5, "mean_weight": "1"},
    ],
)
def test_weights_that_certify_nothing_are_refuted(certificate):
    document = {"assignment": [0] * 30, "bound": "1", "certificate": {"kind": "weights", **certificate}}
    assert false_claims(fairspec.check(LARGE, document)) == {"bound"}


def test_weights_may_be_any_fractions():
    certificate = {"kind": "weights", "weights": ["1/3", "2/3"]}
    assert fairspec.check([[6, 6], [3, 3]], {"assignment": [0, 1], "bound": 6, "certificate": certificate}).ok


@pytest.mark.parametrize(
    "claims", [{"bound": "1", "certificate": {"kind": "exact-search"}}, {"bound": "1"}, {"status": "optimal"}]
)
def test_a_search_too_large_to_repeat_is_unknown_and_never_confirmed(claims):
    report = fairspec.check(LARGE, {"assignment": [0] * 30, **claims})
    assert (report.status, report.ok) == ("unknown", False)
    assert "not repeated" in report.claims[-1].detail


def test_a_bound_without_a_certificate_is_decided_where_it_can_be():
    assert fairspec.check(SMALL, {"assignment": [0, 0, 0], "bound": 22}).ok
    assert fairspec.check(SMALL, {"assignment": [0, 0, 0], "bound": 24}).status == "refuted"
    assert fairspec.check(LARGE, {"assignment": [0] * 30, "bound": 10**6}).status == "refuted"


def test_a_false_factor_is_refuted():
    table = [[20, 29], [10, 20]]
    document = fairspec.solve(table, method="anti-diagonal", start=[0, 1]).to_dict()
    document["repair"]["factor"] = "1.1"
    assert false_claims(fairspec.check(table, document)) == {"factor"}


def test_a_result_for_other_names_is_refuted_but_one_without_names_is_not():
    named = {"a": {"x": 1, "y": 1}, "b": {"x": 1, "y": 1}}
    assert false_claims(fairspec.check({"a": named["a"], "c": named["b"]}, fairspec.solve(named))) == {
        "machines"
    }
    assert fairspec.check(named, fairspec.solve([[1, 1], [1, 1]])).ok


def test_a_second_notion_is_checked_beside_the_results_own():
    table = [[6, 9, 9], [3, 6, 9], [30, 30, 1]]
    result = fairspec.solve(table)
    report = fairspec.check(table, result, fairness="envy-free")
    assert [claim.holds for claim in report.claims if claim.name == "fairness"] == [True, False]


STORED = fairspec.solve(SMALL, method="anti-diagonal", payments="paper", cents=True).to_dict()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0, 1],), "2 entries"),
        (([0, 1, 0], [1]), "1 entries"),
        (([0, 1, 0], [1, "x"]), "payment of 'machine 1'"),
        (({**STORED, "format": 3},), "format 3"),
        ((STORED, None, True), "for chores"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.check(SMALL, *arguments)
