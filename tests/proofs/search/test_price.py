"""The price of fairness, against the plain encoding, brute force and published values."""

import json
import math
import time
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairspec
from benchmarks.search_plain import Plain
from impl.model.notions import NOTIONS
from proofs.search.deadline import Z3Deadline
from proofs.search.formulas import is_unfair, linear_solver
from proofs.search.price.bracketing import PriceSearch
from proofs.search.price.witnesses import evaluate
from proofs.search.setting import SearchSetting
from proofs.symbolic.numbers import Symbolic
from tests.oracles import oracle
from tests.proofs.search.confirming import brute_ratio

FOREVER = Z3Deadline(math.inf)
KINDS = [
    (notion, Fraction(alpha), goods, normalized)
    for notion in NOTIONS
    for alpha, goods in [(1, False), (1, True), *[("3/4", False)] * (notion in ("envy-free", "cyclic"))]
    for normalized in (False, True)
]
LARGER = [
    SearchSetting(3, 3),
    SearchSetting(4, 2),
    SearchSetting(3, 3, "cyclic"),
    SearchSetting(3, 3, "cyclic", Fraction(1, 2)),
    SearchSetting(4, 2, "cyclic"),
    SearchSetting(4, 2, "cyclic", normalized=True),
    SearchSetting(3, 3, "cyclic", normalized=True),
    SearchSetting(3, 3, "envy-free", Fraction(1, 2)),
    SearchSetting(3, 3, "envy-free", normalized=True),
    SearchSetting(3, 3, "cyclic", goods=True, normalized=True),
    SearchSetting(3, 3, "ef1", goods=True),
    SearchSetting(2, 4, "efx"),
    SearchSetting(2, 4, "efx", normalized=True),
    SearchSetting(2, 4, "efx", goods=True),
    SearchSetting(2, 4, "ef1", goods=True),
]


def name(setting):
    return "-".join(str(value) for value in vars(setting).values())


@pytest.mark.slow
@pytest.mark.parametrize(
    "setting", [SearchSetting(m, n, *kind) for m, n in [(2, 3), (3, 2)] for kind in KINDS] + LARGER, ids=name
)
def test_the_reductions_lose_no_instance(setting):
    result = fairspec.search(**vars(setting), time_limit=600)
    assert result.status == "exact"
    assert brute_ratio(result) == result.ratio
    if result.price == math.inf:
        assert result.ratio > 1000
    else:
        assert result.price - Fraction(1, 1000) < result.ratio <= result.price
        assert not Plain(**vars(setting)).exceeds(result.price)


def test_the_plain_encoding_can_disagree():
    assert Plain(3, 2).exceeds(Fraction(4, 3) - Fraction(1, 10**6))
    assert Plain(2, 2, goods=True).exceeds(1000)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("machines", "jobs", "fairness", "alpha", "price"),
    [
        (4, 4, "proportional", 1, "3/2"),
        (3, 2, "proportional", 1, "4/3"),
        (3, 40, "envy-free", 1, "5/3"),
        (3, 3, "envy-free", "1/2", "7/6"),
        (2, 4, "efx", 1, "5/4"),
        (1, 3, "envy-free", 1, "1"),
        (3, 1, "efx", 1, "1"),
    ],
)
def test_known_prices(machines, jobs, fairness, alpha, price):
    result = fairspec.search(machines, jobs, fairness, alpha, time_limit=600)
    assert (result.price, result.lower, result.upper) == (Fraction(price),) * 3
    assert result.proof == ("z3" if min(machines, jobs) > 1 else "trivial")
    assert [len(row) for row in result.instance] == [jobs] * machines
    assert json.loads(json.dumps(result.to_dict()))["price"] == price


@pytest.mark.slow
@pytest.mark.parametrize("gap", [Fraction(1, 6), Fraction(1, 10**20)])
def test_exceeds_is_sharp(gap, monkeypatch):
    monkeypatch.setattr("fairspec._searching.answering._SECONDS_TO_SIMPLIFY", 600)
    found = fairspec.search(3, 3, "envy-free", exceeds=Fraction(5, 3) - gap, time_limit=6000)
    assert found.status == "found" and brute_ratio(found) == found.ratio > Fraction(5, 3) - gap
    assert max(map(max, found.instance)) <= 4 / gap
    none = fairspec.search(3, 3, "envy-free", exceeds=Fraction(5, 3))
    assert (none.status, none.proof, none.instance) == ("none", "z3", None)


def test_a_search_that_is_cut_short_gives_only_bounds():
    began = time.monotonic()
    result = fairspec.search(5, 5, "envy-free", time_limit=0.5)
    assert time.monotonic() - began < 30
    assert (result.status, result.price, result.decided) == ("bounds", None, False)
    assert brute_ratio(result) == result.ratio <= result.lower < result.upper
    assert fairspec.search(5, 5, "envy-free", exceeds="1.9", time_limit=0.2).status == "unknown"


def test_a_weaker_ceiling_is_proved_and_true():
    search = PriceSearch(SearchSetting(3, 3, "envy-free"))
    search._lower_the_ceiling(FOREVER)
    assert search.ceiling.proof == "z3"
    assert search.best.limit <= Fraction(5, 3) <= search.ceiling.ratio < Fraction(7, 4)


@pytest.mark.slow
def test_envy_freeness_bounds_the_weaker_notions():
    result = fairspec.search(3, 12, "efx", exceeds="5/3", time_limit=600)
    assert (result.status, result.proof, result.z3_size) == ("none", "z3-envy-free", (3, 3))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "exceeds"),
    [
        ({"fairness": "envy-free"}, "1.87"),
        ({"fairness": "envy-free", "normalized": True}, "1.87"),
        ({"fairness": "efx"}, "1.2"),
        ({"fairness": "envy-free", "goods": True, "normalized": True}, "100"),
    ],
)
def test_guesses_reach_eight_machines(options, exceeds):
    result = fairspec.search(8, 8, **options, exceeds=exceeds, time_limit=600)
    assert result.status == "found" and result.ratio > Fraction(exceeds)
    for schedule, fair in (result.optimal, False), (result.assignment, True):
        report = fairspec.check(result.instance, schedule, goods=result.goods)
        assert report.verdicts[result.fairness].holds == fair


def test_ctrl_c_leaves_what_is_known():
    def interrupt(progress):
        raise KeyboardInterrupt

    result = fairspec.search(6, 6, "envy-free", time_limit=600, progress=interrupt)
    assert result.status == "bounds" and "interrupted" in result.notes[0]


def tables(machines, jobs):
    return st.lists(
        st.lists(st.integers(0, 6), min_size=jobs, max_size=jobs), min_size=machines, max_size=machines
    )


@settings(max_examples=150)
@given(
    st.tuples(st.integers(1, 3), st.integers(1, 4)).flatmap(lambda size: tables(*size)),
    st.sampled_from(KINDS),
)
def test_evaluation_agrees_with_brute_force(table, kind):
    notion, alpha, goods, _ = kind
    setting = SearchSetting(len(table), len(table[0]), notion, alpha, goods)
    witness = evaluate(setting, [[setting.sign * cost for cost in row] for row in table], FOREVER)
    assert oracle.objective(table, witness.optimal, goods) == oracle.best(table, goods=goods)
    assert oracle.objective(table, witness.fair, goods) == oracle.best(table, notion, alpha, goods)
    assert oracle.can_be_fair(table, witness.fair, notion, alpha, goods)


@pytest.mark.slow
@settings(max_examples=60)
@given(
    tables(5, 6),
    st.permutations([0, 1, 2, 3, 4, 4]) | st.lists(st.integers(0, 4), min_size=6, max_size=6),
    st.sampled_from(KINDS),
    st.integers(0, 8),
)
def test_both_encodings_of_unfairness_agree_with_brute_force(table, schedule, kind, dearer_elsewhere):
    notion, alpha, goods, _ = kind
    table = [
        [c + dearer_elsewhere * ((i == schedule[j]) == goods) for j, c in enumerate(row)]
        for i, row in enumerate(table)
    ]
    setting, solver = SearchSetting(5, 6, notion, alpha, goods), linear_solver()
    solver.add(is_unfair(setting, [[Symbolic(setting.sign * c) for c in row] for row in table], schedule))
    assert FOREVER.satisfiable(solver) != oracle.can_be_fair(table, schedule, notion, alpha, goods)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"machines": 0}, "number of machines"),
        ({"jobs": 2.5}, "number of jobs"),
        ({"fairness": "fair"}, "fairness must be one of"),
        ({"alpha": "1/2"}, "means nothing for proportional"),
        ({"alpha": "1/2", "fairness": "envy-free", "goods": True}, "chores only"),
        ({"exceeds": 0}, "at least 1"),
        ({"exceeds": "nan"}, "must be a number"),
        ({"time_limit": 0}, "time limit"),
        ({"progress": 3}, "progress must be a function"),
        ({"machines": 12, "jobs": 12}, r"cannot fit in memory.*12\^12"),
        ({"jobs": 40, "fairness": "ef1"}, r"cannot fit in memory.*2\^40"),
        ({"machines": 10**12, "jobs": 10**12}, "cannot fit in memory"),
        ({"machines": 500}, "cannot fit in memory"),
    ],
)
def test_bad_questions_are_refused(options, message):
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.search(**{"machines": 2, "jobs": 2, **options})
