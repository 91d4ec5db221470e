"""Methods that `solve` was not written for: a user's function, and a new entry in the catalogue."""

import json
import sys
from fractions import Fraction
from importlib import import_module
from itertools import product
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairspec
from impl.mechanisms.anti_diagonal import anti_diagonal
from impl.mechanisms.catalogue import MECHANISMS, Citation, Mechanism
from impl.model.notions import PROPORTIONAL
from impl.model.returned import unpack
from tests.oracles import oracle
from tests.running import run
from tests.strategies import grid, questions, tables, with_schedule

TRIANGLE = [[20, 29], [10, 20]]


def cheapest(costs):
    return [column.index(min(column)) for column in zip(*costs, strict=True)]


@pytest.mark.slow
@settings(max_examples=200)
@given(with_schedule(tables()), questions())
def test_a_functions_schedule_is_accepted_exactly_when_it_can_be_fair(case, question):
    table, assignment = case
    if not oracle.can_be_fair(table, assignment, *question):
        with pytest.raises(fairspec.InputError, match="no payments make"):
            fairspec.solve(table, *question, method=lambda costs: assignment)
        return
    result = fairspec.solve(table, *question, method=lambda costs: assignment)
    assert result.assignment == tuple(assignment)
    assert oracle.is_fair(table, assignment, result.payments, *question)
    assert result.bound == oracle.best(table, *question)
    assert (result.status == "optimal") == (result.objective == result.bound)
    assert "no factor is guaranteed" in result.guarantee and result.repair is None


@pytest.mark.slow
@settings(max_examples=150)
@given(
    grid(st.fractions(0, 3, max_denominator=3), 2, 3),
    st.lists(st.fractions(-2, 2, max_denominator=3), min_size=2, max_size=2),
    st.sampled_from(["proportional", "envy-free"]),
)
def test_a_functions_payments_are_kept_only_if_they_are_fair(table, payments, notion):
    def rule(costs):
        return cheapest(costs), payments

    fair = oracle.is_fair(table, cheapest(table), payments, notion, 1, False)
    balanced = fairspec.solve(table, notion, payments="balanced", method=rule)
    assert oracle.is_fair(table, balanced.assignment, balanced.payments, notion, 1, False)
    assert (f"are not {notion}" in balanced.notes[0]) == (not fair)
    if fair:
        kept = fairspec.solve(table, notion, payments="paper", method=rule)
        assert (kept.scheme, list(kept.payments)) == ("own", payments)
        assert "returned them" in " ".join(str(kept).split())
        assert fairspec.check(table, kept).ok
        assert not fairspec.check(table, {**kept.to_dict(), "payments": [99, -99], "shares": None}).ok
    else:
        with pytest.raises(fairspec.InputError, match=f"are not {notion}"):
            fairspec.solve(table, notion, payments="paper", method=rule)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ([[1.0, inf], [2, 3]], "[[1, inf], [2, 3]]"),
        ([[0.5, inf], [2, 3]], repr([[Fraction(1, 2), inf], [Fraction(2), Fraction(3)]])),
    ],
)
@pytest.mark.parametrize("goods", [False, True])
def test_the_function_sees_the_table_as_written_and_may_spoil_its_copy(table, expected, goods):
    def rule(costs):
        assert repr(costs) == expected
        costs[1][1] = 0
        return [0, 1]

    assert fairspec.solve(table, "none", goods=goods, method=rule).loads[1] == 3


def test_a_large_table_gets_a_bound_that_check_confirms():
    table = np.random.default_rng(0).integers(1, 100, (5, 30))
    result = fairspec.solve(table, method=cheapest, work_limit=1)
    assert (result.certificate.kind, result.status) == ("weights", "feasible")
    assert fairspec.check(table, result).ok


def test_a_function_cannot_pass_for_a_mechanism_of_the_same_name():
    def normalized(costs):
        return cheapest(costs)

    result = fairspec.solve(TRIANGLE, method=normalized)
    assert result.method == "normalized()" and "Citation" not in result.guarantee


@pytest.mark.parametrize(
    ("method", "message"),
    [
        (lambda costs: None, "must be a list"),
        (lambda costs: [0], "length 1"),
        (lambda costs: [0, 2], "no machine from 0 to 1"),
        (lambda costs: [[0], []], "job 1 is in no bundle"),
        (lambda costs: [{0}, {0, 1}], "job 0 is handed out twice"),
        (lambda costs: {0: [0], 1: [2]}, "holds 2, which is no job from 0 to 1"),
        (lambda costs: {0: [False], 1: [True]}, "holds False"),
        (lambda costs: {"Ada": [0, 1]}, "a bundle for 'Ada'"),
        (lambda costs: {0: [0], 1: 1}, "machine 1 must be a list or a set"),
        (lambda costs: ([0], [5, 5]), "the assignment has length 1"),
        (lambda costs: ([0, 1], [5]), "the payments have length 1"),
        (lambda costs: [0, 0], "invalid answer.*job 1"),
        (lambda costs: ([0, 1], [0, inf]), "not a finite number"),
        (lambda costs: 1 // 0, r"raised ZeroDivisionError.*test_methods.py, line \d+"),
        (lambda costs: sys.exit(), "raised SystemExit"),
        (lambda costs, start: start, "must take one argument"),
        ("absent.py:rule", "no such file"),
        (["auto"], "FILE.py:FUNCTION or one of auto"),
    ],
)
def test_a_bad_function_is_an_error_that_names_the_cause(method, message):
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.solve([[1, inf], [2, 3]], method=method)


@pytest.mark.parametrize("machines", [1, 2, 3])
@pytest.mark.parametrize("jobs", [1, 2, 3])
def test_each_form_of_each_schedule_is_read_alike(machines, jobs):
    for schedule in product(range(machines), repeat=jobs):
        held = [[j for j in range(jobs) if schedule[j] == i] for i in range(machines)]
        busy = {i: set(bundle) for i, bundle in enumerate(held) if bundle}
        arrays = tuple(np.array(bundle, dtype=int) for bundle in held)
        for form in (schedule, dict(enumerate(schedule)), held, busy, arrays, [*map(frozenset, held)]):
            paid = list(range(machines))
            assert unpack(form, machines, jobs) == (schedule, None)
            assert unpack([form, paid], machines, jobs) == (schedule, paid)


def test_a_static_method_may_return_bundles(tmp_path):
    (tmp_path / "mine.py").write_text("class Rule:\n @staticmethod\n def run(costs): return [{1}, {0}]")
    assert fairspec.solve([[2, 1], [1, 2]], method=f"{tmp_path / 'mine.py'}:Rule.run").assignment == (1, 0)


def test_a_function_takes_no_start():
    with pytest.raises(fairspec.InputError, match="takes no start"):
        fairspec.solve(TRIANGLE, method=cheapest, start=[0, 1])


def test_the_command_takes_a_function_in_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", sys.dont_write_bytecode)
    (tmp_path / "table.json").write_text(json.dumps(TRIANGLE))
    (tmp_path / "rules.py").write_text(
        "def fast(costs):\n    print('thinking')\n    return [1, 1]\ndef unfair(costs):\n    return [0, 1]\n"
    )
    solved = run("solve", "table.json", "--method", "rules.py:fast", "--json", "-o", "result.json")
    document = json.loads(solved.stdout)
    assert (document["method"], document["assignment"]) == ("rules.py:fast", [1, 1])
    assert solved.stderr == "thinking\n"
    refused = run("solve", "table.json", "--method", "rules.py:unfair")
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "no payments make proportional" in refused.stderr
    assert "FILE.py:FUNCTION or one of auto" in run("solve", "table.json", "--method", "rules.py").stderr
    # A result names the file, but checking it must never run that file.
    (tmp_path / "rules.py").unlink()
    assert run("check", "table.json", "result.json").exit_code == 0


def test_one_entry_in_the_catalogue_makes_a_method(monkeypatch, tmp_path):
    toy = Mechanism(
        "toy",
        PROPORTIONAL,
        lambda machines, jobs, alpha: Fraction(7, 5),
        Citation("toy", "the toy theorem"),
        reallocate=anti_diagonal,
        steps=dict.fromkeys(MECHANISMS["anti-diagonal"].steps, "Play"),
    )
    assert "toy" not in run("solve", "--help").stdout
    monkeypatch.setitem(MECHANISMS, toy.name, toy)
    # The command reads the catalogue as it is imported.
    monkeypatch.delitem(sys.modules, import_module("fairspec._cli.solve").__name__)
    assert "toy" in run("solve", "--help").stdout

    table = [[9, 1], [1, 9]]
    result = fairspec.solve(table, method="toy", start=[0, 1])
    assert (result.assignment, result.repair.to_dict()["mechanism"]) == ((1, 0), "toy")
    assert result.guarantee == "The makespan is at most 7/5 times that of the start (the toy theorem)."
    result.save_report(tmp_path / "report.html")
    assert "Play: " in (tmp_path / "report.html").read_text(encoding="utf-8")
    with pytest.raises(fairspec.InputError, match="toy gives proportional fairness, not envy-free"):
        fairspec.solve(table, "envy-free", method="toy")
    # Its factor is below the anti-diagonal's, so it also bounds what the other methods find.
    assert "7/5 times OPT, the best without fairness (the toy theorem)" in fairspec.solve(TRIANGLE).guarantee


@pytest.mark.parametrize(("machines", "jobs"), [(4, 2), (2, 4)])
def test_min_work_is_within_the_lesser_of_machines_and_jobs(machines, jobs):
    assert "at most 2 times OPT" in fairspec.solve([[1] * jobs] * machines, method="min-work").guarantee
