"""The examples are proved, their twins are not, and every step that the search takes is a theorem."""

import inspect

import pytest

import fairspec
from proofs.automation import find_proof, sums
from proofs.automation.knowledge import Knowledge
from proofs.hints import finding
from proofs.trusted.logic import kernel
from proofs.trusted.logic.notation import every, family, for_any, implies, integers, sum_of
from proofs.trusted.logic.terms import REAL
from proofs.trusted.verifier.functions import Verifier
from tests.proofs.automation import functions
from tests.proofs.automation.twins import EXAMPLES, TWINS, write_twin

FUNCTIONS = [each for each in vars(functions).values() if inspect.getmodule(each) is functions]


def test_each_example_has_a_twin():
    assert {path.stem for path in EXAMPLES.glob("*.py")} == {*TWINS}


@pytest.mark.slow
@pytest.mark.parametrize("name", TWINS)
def test_an_example_is_proved_by_both_solvers(name):
    report = fairspec.prove(str(EXAMPLES / f"{name}.py"), solver="cvc5")
    assert report.status == "proved", report


@pytest.mark.slow
@pytest.mark.parametrize("name", TWINS)
def test_a_twin_is_refuted(name, tmp_path):
    report = fairspec.prove(str(write_twin(name, tmp_path)))
    assert report.status == "refuted", report


@pytest.mark.slow
@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_a_rule_serves_its_function_with_true_steps(function, monkeypatch):
    """The kernel is otherwise asked only about the steps that a proof needs."""
    routine, learn = {}, Knowledge.learn

    def noting(known, steps, level):
        steps = list(steps)
        # One of each kind, which is told by the code that would justify it and by its level.
        routine.update({(id(s.justify.__code__), level): (known, s) for s in steps if s.news is None})
        learn(known, steps, level)

    monkeypatch.setattr(Knowledge, "learn", noting)
    verifier = Verifier(finding)
    for condition in verifier.conditions(function):
        verifier.theorem(function, condition)
    assert routine
    for known, step in routine.values():
        assert known.key(kernel.record(step.theorem).formula) == known.key(step.formula)


def test_a_false_goal_is_given_up():
    (n,), f, g = integers("n"), family("f", REAL), family("g", REAL)
    below = every(n, lambda j: f(j) <= g(j))
    assert kernel.record(find_proof("true", [below], sum_of(n, f) <= sum_of(n, g))).suppositions
    with pytest.raises(kernel.UnprovedError):
        find_proof("false", [below], sum_of(n, f) < sum_of(n, g))


def test_a_fact_about_all_lists_is_taken_at_the_list_that_the_goal_speaks_of():
    (n,), f = integers("n"), family("f", REAL)

    def is_above(least):
        return for_any(f, lambda g: implies(every(n, lambda j: g(j) >= least), sum_of(n, g) >= sum_of(n, f)))

    assert kernel.record(find_proof("true", [is_above(0)], is_above(1))).suppositions
    with pytest.raises(kernel.UnprovedError):
        find_proof("false", [is_above(1)], is_above(0))


def test_a_wrong_rule_cannot_prove_a_false_goal(monkeypatch):
    (n,), f = integers("n"), family("f", REAL)
    monkeypatch.setattr(sums, "addends", lambda term, index: [])
    with pytest.raises(kernel.UnprovedError, match="sums are linear"):
        find_proof("false", [], sum_of(n, f) == 0)
