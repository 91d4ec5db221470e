"""Whichever phase of `solve` runs long, the call ends, and says no more than was shown.

How long it takes is a matter for `benchmarks/awkward.py`.
"""

import re
import sys
from fractions import Fraction

import numpy as np
import pytest

import fairspec
from fairspec._solving import auditing
from tests.endless import endless
from tests.oracles.team_oracle import Question
from tests.seeded_tables import household

SMALL, LARGER = household(3, 6, 1), household(5, 40, 1)
NO_TIME = {"time_limit": 0.01}


def refusal_of(table, **options):
    with pytest.raises(fairspec.NoSchedule) as raised:
        fairspec.solve(table, **options)
    return raised.value


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "phase", "options"),
    [
        (LARGER, "impl.scheduling.lp.relaxation.Relaxation.estimate", {}),
        (LARGER, "impl.scheduling.lp.relaxation.Relaxation.estimate", {"method": "lp-rounding"}),
        (LARGER, "impl.scheduling.opening.greedy_schedule", {"portions": [1, 2, 3, 4, 5]}),
        (LARGER, "impl.scheduling.stages.make_fair", {"start": [0] * 40, "fairness": "envy-free"}),
        (LARGER, "impl.scheduling.opening.greedy_schedule", {"fairness": "ef1", "payments": "none"}),
        (LARGER, "impl.scheduling.planning.without_outliers", {}),
        (SMALL, "impl.scheduling.enumeration._Space", {"fairness": "efx"}),
        (SMALL, "impl.scheduling.enumeration._Space", {"method": "min-work"}),
    ],
)
def test_a_search_that_is_stopped_still_gives_a_confirmed_result(table, phase, options, monkeypatch):
    monkeypatch.delitem(sys.modules, "highspy", raising=False)
    monkeypatch.setattr(phase, endless)
    result = fairspec.solve(table, **options, **NO_TIME)
    assert result.certificate.kind != "exact-search" and fairspec.check(table, result).ok


def test_the_uncompiled_knapsack_can_be_stopped_in_the_middle(monkeypatch):
    monkeypatch.setattr("impl.scheduling.price_tree.pricing.Pricer.price", endless)
    result = fairspec.solve(household(4, 12, 0), time_limit=1)
    assert result.status == "feasible" and "little or no time" in result.notes[0]


def test_an_audit_that_is_stopped_is_not_said_to_have_passed(monkeypatch):
    monkeypatch.setattr("impl.checking.exact_search.record.search_below", endless)
    result = fairspec.solve(SMALL, **NO_TIME)
    assert not result.audited and result.notes == (auditing.NOT_AUDITED,)
    assert result.objective == Question(SMALL).objective(Question(SMALL).best())


@pytest.mark.parametrize(
    ("checker", "options", "reason"),
    [
        (
            "impl.checking.exact_search.record.search_below",
            {"payments": "none"},
            "It seems that no schedule is",
        ),
        ("impl.checking.price_tree.record.check_tree", {"min_jobs": 1}, "must have at least 2 jobs together"),
    ],
)
def test_none_exists_is_unknown_until_the_verified_check_ends(checker, options, reason, monkeypatch):
    assert refusal_of([[1], [1]], **options, **NO_TIME).proved
    monkeypatch.setattr(checker, endless)
    refusal = refusal_of([[1], [1]], **options, **NO_TIME)
    assert not refusal.proved and reason in str(refusal) and "--time-limit" in str(refusal)


@pytest.mark.parametrize(
    ("phase", "options", "message"),
    [
        ("fairspec._solving.refusing.first_conflict", {"max_jobs": 2}, "was found within the limit"),
        (
            "impl.scheduling.planning.run_mechanism",
            {"method": "anti-diagonal"},
            "anti-diagonal did not finish",
        ),
    ],
)
def test_work_with_nothing_to_show_halfway_is_unknown(phase, options, message, monkeypatch):
    monkeypatch.setattr(phase, endless)
    refusal = refusal_of(SMALL, **options, **NO_TIME)
    assert not refusal.proved and message in str(refusal)


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ((100_000, 1), {}),
        ((10_000, 1), {"rate": "0." + "3" * 2000}),
        ((1900, 2), {"fairness": "envy-free", "cents": True, "time_limit": 0.5}),
        ((2, 60_000), {"pinned": [0] * 60_000, "time_limit": 0.1}),
        ((2, 3), {"copies": {0: 300_000}, "payments": "none", "time_limit": 0.1}),
    ],
)
def test_a_size_that_cannot_be_served_is_refused_with_a_limit_that_will_do(shape, options, monkeypatch):
    def begin(*_):
        raise InterruptedError

    table = fairspec.read(np.ones(shape, dtype=int))
    monkeypatch.setattr("fairspec._solving.require_compatible_terms", begin)
    with pytest.raises(fairspec.InputError, match="before any search") as refusal:
        fairspec.solve(table, **options)
    advised = int(re.search(r"--time-limit (\d+)", str(refusal.value))[1])
    for enough in ({"time_limit": advised}, {"work_limit": 1}):
        with pytest.raises(InterruptedError):
            fairspec.solve(table, **options | enough)


def test_a_limit_that_more_time_cannot_lift_is_named_first():
    with pytest.raises(fairspec.InputError, match="takes at most 2,000"):
        fairspec.solve(np.ones((50_000, 1), dtype=int), "envy-free")


@pytest.mark.parametrize(
    ("machines", "name", "copies", "message"),
    [
        (3, "wash", 6_000_000, "5,999,999 more jobs"),
        (100, "wash", 900_000, "90,000,000 cells"),
        (3, "w" * 99_000, 40_000, "3,960,000,000 characters"),
    ],
    ids=["jobs", "cells", "names"],
)
def test_copies_are_counted_before_they_are_made(machines, name, copies, message, monkeypatch):
    monkeypatch.setattr("fairspec._terms.originals", lambda _: pytest.fail("they were made"))
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.solve({f"p{i}": {name: 1} for i in range(machines)}, copies=copies, work_limit=1)


def test_unrounded_portions_are_served_up_to_a_common_multiple_of_stated_length():
    portions = np.random.default_rng(0).uniform(0.2, 1, 1000).tolist()
    table = household(120, 150, 0)
    result = fairspec.solve(table, portions=portions[:120], time_limit=0.5)
    assert result.objective == Question(table, terms={"portions": result.terms.portions}).objective(
        result.assignment
    )
    assert fairspec.check(table, result, fairness="proportional", portions=portions[:120]).ok
    with pytest.raises(fairspec.InputError, match="past the limit of 10,000; round each"):
        fairspec.solve([[1]] * 1000, portions=portions)


def test_a_least_number_of_jobs_past_64_bits_is_a_plain_conflict():
    refusal = refusal_of(SMALL, min_jobs=10**23)
    assert refusal.proved and refusal.conflict == ("min_jobs",)


@pytest.mark.parametrize("goods", [False, True])
@pytest.mark.parametrize("term", ["busy", "portions"])
@pytest.mark.parametrize("digits", [60, 320])
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_term_far_larger_than_the_costs_gets_a_bound_that_check_confirms(digits, term, goods):
    terms = {term: {0: 10**digits if term == "busy" else Fraction(1, 10**digits)}}
    result = fairspec.solve(LARGER, goods=goods, work_limit=1, **terms)
    assert fairspec.check(LARGER, result.to_dict()).ok
    assert goods or "busy" not in terms or (result.objective, result.status) == (10**digits, "optimal")
