"""One order of the jobs stands for all only if the mechanism cannot tell them apart."""

from fractions import Fraction
from textwrap import indent

import pytest

from proofs.search.deadline import Z3Deadline
from proofs.search.faults import cases
from proofs.search.restricting import region_of
from proofs.search.setting import SearchSetting
from tests.proofs.search.confirming import explored

SETTING = SearchSetting(2, 3, "none")
# Longest job first, which is optimal for three jobs on two identical machines.
SOURCE = """
import functools, heapq
from fractions import Fraction
import numpy as np

@functools.cache
def sizes(m, n):
    return m, n

@functools.cache
def count(n):
    return n

def mechanism(costs):
    m, n = len(costs), len(costs[0])
    loads, owner, bundles = [0] * m, [0] * n, [[], []]
    key, reverse = lambda job: costs[0][job], True
{before}
    order = sorted(range(n), key=key, reverse=reverse)
    for job in order:
        machine = loads.index(min(loads))
        owner[job] = machine
        bundles[machine].append(job)
        loads[machine] += costs[machine][job]
{after}
    return owner
"""
ALL_TO_ONE = "return [0] * n"


def answers(
    monkeypatch, before="", after="", where=lambda costs: costs[0] == costs[1], setting=SETTING, **asked
):
    """The findings with the attempt, which must be those without it."""
    found = []
    for fewest in (3, 4):
        names = {"__name__": "mine"}
        exec(SOURCE.format(before=indent(before, "    "), after=indent(after, "    ")), names)
        monkeypatch.setattr(cases, "FEWEST_JOBS_TO_SORT", fewest)
        region = where and region_of(where, setting, Z3Deadline.after(600))
        found.append(explored(names["mechanism"], setting, region=region, **(asked or {"maximizes": True})))
    short, full = found
    assert (short.proved, bool(short.finding)) == (full.proved, bool(full.finding))
    assert not full.proved or short.lower == full.lower
    return short


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", ""),
        ("", "return bundles"),
        ("", "return dict(enumerate(bundles)), loads"),
        ("key = costs[1].__getitem__", "return owner, loads"),
        ("key = lambda job: sum(row[job] for row in costs)", "print(order)"),
        ("key, reverse = lambda job: (-costs[0][job], job), False", ""),
        ("", f"if Fraction(1, n) * 3 != 1 or Fraction(n) / 9 != Fraction(1, 3): {ALL_TO_ONE}"),
        ("owner = [None] * n", "assert all(owner[job] is not None for job in order)"),
    ],
)
def test_a_mechanism_that_knows_jobs_by_their_place_is_followed_in_one_order(before, after, monkeypatch):
    report = answers(monkeypatch, before, after)
    assert (report.is_sorted, report.lower) == (True, 1)


@pytest.mark.parametrize("goods", [False, True])
def test_the_rows_need_not_be_equal(goods, monkeypatch):
    setting = SearchSetting(2, 3, "none", goods=goods)
    box = answers(monkeypatch, where=lambda c: all(2 <= x <= 3 for row in c for x in row), setting=setting)
    assert box.is_sorted and box.lower > 1
    assert answers(monkeypatch, where=None, setting=setting).is_sorted


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", f"if order[0] == 2: {ALL_TO_ONE}"),
        ("", f"if order[0]: {ALL_TO_ONE}"),
        ("", f"if order[0] > order[1]: {ALL_TO_ONE}"),
        ("", f"if order != [0, 1, 2]: {ALL_TO_ONE}"),
        ("", f"if [0, 0, 1][order[0]]: {ALL_TO_ONE}"),
        ("", f"if order[0] in {{1, 2}}: {ALL_TO_ONE}"),
        ("", f"if str(order[0]) == '2': {ALL_TO_ONE}"),
        ("", f"if order[0].real: {ALL_TO_ONE}"),
        ("", f"try: late = order[0] - 0\nexcept BaseException: late = 0\nif late: {ALL_TO_ONE}"),
        ("", f"if costs[0][0] < costs[0][1]: {ALL_TO_ONE}"),
        ("", f"if costs[0][order[0]] > costs[0][0]: {ALL_TO_ONE}"),
        ("", f"if owner[0]: {ALL_TO_ONE}"),
        ("", f"if [*owner][0]: {ALL_TO_ONE}"),
        ("", "owner[0] = 0"),
        ("", "return [0, 1, 1]"),
        ("", "return [[0], [1, 2]]"),
        ("", "return [[0], bundles[1]] if len(bundles[1]) == 2 else bundles"),
        ("", "return [owner[job] for job in order]"),
        ("first = costs[0][0]", f"if first < costs[0][order[0]]: {ALL_TO_ONE}"),
        ("key = lambda job: costs[0][job] - 10 * job", ""),
        ("key = lambda job: costs[0][job] * (job == 0)", ""),
        ("key = lambda job: costs[0][0]", ""),
        ("key = lambda job: costs[0][(job + 1) % 3]", ""),
        ("weights = iter([1, 1, 0])\nkey = lambda job: next(weights) * costs[0][job]", ""),
        ("for row in costs: row.reverse()", ""),
        ("costs[0][0] = 0 * costs[0][0]", ""),
        ("owner = [0, 0, 0]", "owner[0] = 0"),
        ("owner = alias = [0]\nowner *= n", "alias[0] = 0"),
    ],
)
def test_a_mechanism_that_acts_on_a_jobs_number_is_followed_in_every_order(before, after, monkeypatch):
    report = answers(monkeypatch, before, after)
    assert not report.is_sorted and (report.finding or report.lower > 1)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("key = lambda job: (costs[0][job], job)", ""),
        ("key, reverse = lambda job: (-costs[0][job], -job), False", ""),
        ("owner = [0 for _ in range(n)]", ""),
        ("", "if costs[0][0] < costs[0][1]: pass"),
        ("key = lambda job: costs[0][job] + costs[0][1]", ""),
        ("costs[1][0] = 1 * costs[1][0]", ""),
        ("", "return owner, [costs[0][0] - costs[0][0], 0]"),
        ("", "try: order[0] + 1\nexcept BaseException: pass"),
        ("spare = np.zeros(2)\nspare[0] = 1", "return np.array(owner)"),
        ("", "assert isinstance(order[0], int) and isinstance(owner, list)"),
        ("", "assert {*order} == {0, 1, 2}"),
        ("n = count(n)", ""),
        ("", "assert type(owner) is list"),
        ("first, second = costs", "assert first is not second"),
    ],
)
def test_an_attempt_that_fails_costs_no_proof(before, after, monkeypatch):
    report = answers(monkeypatch, before, after)
    assert (report.proved, report.is_sorted, report.lower) == (True, False, 1)


@pytest.mark.parametrize("test", ["type(job) is int", "job is n", "type(owner) is list"])
def test_a_token_is_not_told_from_a_number_unseen(test, monkeypatch):
    monkeypatch.setattr(cases, "FEWEST_JOBS_TO_SORT", 3)
    exec(SOURCE.format(before="", after=f"    if {test}: pass"), names := {"__name__": "mine"})
    assert not explored(names["mechanism"], SETTING).is_sorted


@pytest.mark.parametrize("side", [">", "<="])
def test_a_count_that_a_cache_has_kept_makes_no_false_fault(side, monkeypatch):
    monkeypatch.setattr(cases, "FEWEST_JOBS_TO_SORT", 3)
    after = f"    assert loads[0] {side} 2 * loads[1] or ([0] * sizes(m, n)[1])[0] == 0"
    exec(SOURCE.format(before="", after=after), names := {"__name__": "mine"})
    assert not explored(names["mechanism"], SETTING).finding


def test_payments_that_depend_on_a_jobs_number_are_seen(monkeypatch):
    after = "return owner, [loads[0] + costs[0][0] - costs[0][order[0]], loads[1]]"
    report = answers(monkeypatch, after=after, setting=SearchSetting(2, 3, "envy-free"), exceeds=2)
    assert report.finding.fault == "unfair"


def test_a_restriction_that_tells_jobs_apart_rules_the_attempt_out(monkeypatch):
    def rising(costs):
        return costs == [[1, 2, 3], [3, 3, 1]]

    report = answers(monkeypatch, where=rising)
    assert (report.is_sorted, report.lower) == (False, Fraction(4, 3))
