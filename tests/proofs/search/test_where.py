"""A restricted search, against brute force and the plain encoding."""

import json
import math
import random
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import pytest
import z3

import fairspec
from benchmarks.search_plain import Plain
from fairspec._searching.restrictions import Predicate, recheck
from proofs.search.deadline import Z3Deadline
from proofs.search.region import Region
from proofs.search.restricting import RestrictionError, region_of
from proofs.search.setting import SearchSetting
from tests.oracles import oracle
from tests.proofs.search.confirming import brute_ratio
from tests.running import run

LONG = {"time_limit": 600}


def cells(costs):
    return [cost for row in costs for cost in row]


def among(values):
    return lambda costs: all(cost in values for row in costs for cost in row)


def cheapest(costs):
    return [column.index(min(column)) for column in zip(*costs, strict=True)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "setting"),
    [
        ((2, 3), SearchSetting(2, 3)),
        ((1, 4, 5), SearchSetting(2, 2, "envy-free")),
        ((2, 5), SearchSetting(3, 2, "cyclic")),
        ((1, 4, 5), SearchSetting(2, 2, "envy-free", Fraction(7, 8))),
        ((1, 2, 7), SearchSetting(2, 2, goods=True)),
        ((1, 3), SearchSetting(2, 3, "efx", goods=True)),
    ],
    ids=str,
)
def test_finitely_many_tables_agree_with_brute_force(values, setting):
    result = fairspec.search(**vars(setting), where=among(values), **LONG)
    tables = product(product(values, repeat=setting.jobs), repeat=setting.machines)
    worst = max(brute_ratio(SimpleNamespace(**vars(setting), instance=table)) for table in tables)
    assert result.price == worst == brute_ratio(result)
    assert among(values)(result.instance)


# Each gives conditions, so that Python and Z3 can both read it. No reduction keeps them all.
RESTRICTIONS = {
    "a box": lambda c: (bound for row in c for x in row for bound in (x >= 3, x <= 4)),
    "an open box": lambda c: (bound for row in c for x in row for bound in (x > 2, x < 3.5)),
    "one machine's rank": lambda c: (x >= 3 * y for x, y in zip(c[0], c[1], strict=True)),
    "the last job is small": lambda c: (4 * row[-1] <= row[0] for row in c),
    "close rows": lambda c: (abs(x - y) <= x / 5 for x, y in zip(c[0], c[1], strict=True)),
    "speeds": lambda c: (x == 3 * y for x, y in zip(c[0], c[1], strict=True)),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", RESTRICTIONS)
@pytest.mark.parametrize(
    "setting",
    [SearchSetting(2, 3, "envy-free"), SearchSetting(3, 2, "cyclic"), SearchSetting(2, 2, goods=True)],
    ids=str,
)
def test_the_price_agrees_with_the_plain_encoding(name, setting):
    conditions = RESTRICTIONS[name]
    result = fairspec.search(**vars(setting), where=lambda costs: all(conditions(costs)), **LONG)
    plain = Plain(**vars(setting), where=lambda costs: z3.And(*conditions(costs)))
    assert result.status == "exact" and all(conditions(result.instance))
    assert brute_ratio(result) == result.ratio > min(result.price - Fraction(1, 1000), 1000)
    assert result.price == math.inf or not plain.exceeds(result.price)
    assert result.price == 1 or plain.exceeds(min(result.price, 10**6) - Fraction(1, 10**6))


@pytest.mark.slow
def test_no_restriction_at_all_gives_the_usual_price():
    assert fairspec.search(2, 3, where=lambda costs: True, **LONG).price == Fraction(3, 2)


def test_the_built_in_restrictions():
    assert fairspec.search(3, 3, "envy-free", where="identical", **LONG).price == 1
    related = fairspec.search(2, 3, "envy-free", goods=True, where="related:1/2,1.5", **LONG)
    by_hand = Plain(2, 3, "envy-free", goods=True, where=lambda c: z3.And(*RESTRICTIONS["speeds"](c)))
    assert all(RESTRICTIONS["speeds"](related.instance)) and related.where == "related:1/2,1.5"
    assert not by_hand.exceeds(related.price) and by_hand.exceeds(related.price - Fraction(1, 1000))


def test_a_bound_that_fails_in_general_can_hold_under_a_restriction():
    assert fairspec.search(2, 2, exceeds="5/4").status == "found"
    assert fairspec.search(2, 2, exceeds="5/4", where=among((4, 5)), **LONG).status == "none"


@pytest.mark.slow
def test_a_mechanism_is_examined_only_on_tables_that_meet_it():
    def first_is_dearer(costs):
        return costs[0][0] > costs[1][0] + 7 and costs[0][1] < costs[1][1]

    asked = {"machines": 2, "jobs": 2, "mechanism": cheapest, "exceeds": 1, **LONG}
    assert fairspec.search(**asked, where=first_is_dearer).status == "none"
    found = fairspec.search(**asked, where=lambda costs: all(100 < x < 101 for x in cells(costs)))
    assert found.fault == "exceeds" and all(100 < x < 101 for x in cells(found.instance))
    assert brute_ratio(found, found.assignment) == found.ratio > 1


@pytest.mark.slow
def test_a_product_of_costs_restricts_a_mechanism_but_not_a_price():
    def rank_one(c):
        return c[0][0] * c[1][1] == c[0][1] * c[1][0] and c[0][0] > 0

    found = fairspec.search(2, 2, mechanism=cheapest, exceeds="3/2", where=rank_one, **LONG)
    assert found.status == "found" and rank_one(found.instance)
    with pytest.raises(
        fairspec.InputError, match=r"rank_one multiplies two costs \((rank_one|test_where.py), line \d+\)"
    ):
        fairspec.search(2, 2, where=rank_one, **LONG)


def test_samples_meet_it_too():
    def opaque(costs):
        return [int(float(costs[0][0]) <= 20)] * 2

    found = fairspec.search(2, 2, "none", mechanism=opaque, exceeds=2, where="related:7,11", **LONG)
    assert found.status == "found" and found.samples
    assert [7 * x for x in found.instance[0]] == [11 * x for x in found.instance[1]]


@pytest.mark.slow
def test_a_built_in_mechanism_is_followed_from_every_start():
    def only_the_reverse_is_short(c):
        return c[0][0] == 1.4 and c[0][1] == 1 and c[1][0] == 1 and c[1][1] == 0.1

    found = fairspec.search(
        2, 2, mechanism="anti-diagonal", exceeds=1, where=only_the_reverse_is_short, **LONG
    )
    assert found.status == "found" and found.optimal == (1, 0)
    assert oracle.best(found.instance, "proportional") > oracle.best(found.instance)


@pytest.mark.slow
@pytest.mark.parametrize("asked", [{}, {"exceeds": 2}, {"mechanism": cheapest}, {"fairness": "none"}])
def test_a_restriction_that_nothing_meets_is_not_none(asked):
    result = fairspec.search(2, 2, where=lambda costs: costs[0][0] < 0, **asked, **LONG)
    assert (result.status, result.price, result.upper, result.instance) == ("empty", None, None, None)
    assert "no table" in str(result)


def test_only_zeros_are_remarked_on():
    result = fairspec.search(2, 2, normalized=True, where="related:1,2", **LONG)
    assert result.price == 1 and "Only the table of zeros" in result.notes[0]


def swallowing(costs):
    try:
        return float(costs[0][0]) > 1
    except Exception:
        return False


CALLS = []


@pytest.mark.parametrize(
    ("predicate", "message"),
    [
        (lambda c: math.sqrt(c[0][0]) > 1, "turns a cost into a float"),
        (swallowing, "turns a cost into a float"),
        (lambda c: c[0][0] % 1 == 0, "uses // or %"),
        (lambda c: isinstance(c[0][0], Fraction), "asks for the type"),
        (lambda c: random.random() < 2, "draws random numbers"),
        (lambda c: CALLS.append(1) is None, "may keep state"),
        (lambda c: None, "must return True or False, not NoneType"),
        (lambda c: c[0][0], "must return True or False, not a number"),
        (lambda c: c[0][0] / c[1][0] < 2, r"raises ZeroDivisionError on \[\["),
        (lambda c: c[2][0] < 2, "raises IndexError"),
    ],
)
def test_what_cannot_be_followed_is_refused(predicate, message):
    with pytest.raises(RestrictionError, match=message):
        region_of(predicate, SearchSetting(2, 2), Z3Deadline(math.inf))


def test_a_restriction_that_never_ends_leaves_the_answer_unknown():
    def endless(costs):
        while True:
            pass

    result = fairspec.search(2, 2, exceeds=2, where=endless, time_limit=1)
    assert (result.status, result.upper) == ("unknown", None) and "not followed" in result.notes[0]


def test_a_witness_that_the_function_rejects_is_not_reported(monkeypatch):
    restriction = Predicate.of(lambda costs: costs[0][0] == 0.1, "the restriction", [])
    recheck(restriction, [[Fraction(1, 10)]])
    monkeypatch.setattr(Predicate, "region", lambda _, setting, *__: Region.of(setting, lambda costs: True))
    with pytest.raises(fairspec.InputError, match="is false on"):
        fairspec.search(2, 2, where=lambda costs: costs[0][0] == 0.1, **LONG)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("related", "has 0 speeds for 2 machines"),
        ("related:1,2,3", "has 3 speeds for 2 machines"),
        ("related:1,x", "a speed must be a number"),
        ("related:1,0", "a speed must be above 0"),
        ("uniform", "must be FILE.py:FUNCTION or one of identical, related"),
        ("absent.py:f", "no such file"),
    ],
)
def test_a_bad_restriction_is_named(where, message):
    outcome = run("search", "--machines", 2, "--jobs", 2, "--where", where)
    assert outcome.exit_code == 2 and message in " ".join(outcome.stderr.split())


@pytest.mark.slow
def test_a_sweep_takes_a_file_and_neither_reads_nor_writes_its_store(tmp_path):
    (file := tmp_path / "mine.py").write_text(
        "def tall(c):\n    return len(c) > 2 and c[0] == c[1] == c[2]\n"
    )
    store = tmp_path / "cells"
    asked = ("search", "--machines", "2-3", "--jobs", 2, "--store", store, "--json")
    outcome = run(*asked, "--where", f"{file}:tall", "--time-limit", 600)
    cells = json.loads(outcome.stdout)["cells"]
    assert [(cell["status"], cell["price"]) for cell in cells] == [("empty", None), ("exact", "1")]
    assert outcome.exit_code == 3 and not store.exists()
