"""Attempts to make the kernel accept what is false."""

import copy
import dataclasses
import pickle
from fractions import Fraction

import pytest

from proofs.tactics.proof import Proof, unfold
from proofs.trusted.judging import closed_theorem
from proofs.trusted.logic import kernel
from proofs.trusted.logic.kernel import RuleError, Theorem, UnprovedError, record
from proofs.trusted.logic.notation import (
    every,
    family,
    for_any,
    implies,
    integers,
    reals,
    recursion,
    some,
    sum_of,
    there_is,
)
from proofs.trusted.logic.smtlib import script
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import BOOL, INT, REAL, Function, Symbol, Term

n, k = integers("n k")
x, y = reals("x y")
f, g = family("f", REAL), family("g", REAL)
FALSE = Term(False)


@pytest.fixture(autouse=True)
def small_limit():
    token = kernel.resource_limit.set(200_000)
    yield
    kernel.resource_limit.reset(token)


def fails(goal, *by):
    with pytest.raises(UnprovedError):
        kernel.prove("wrong", goal, by)


def test_a_true_formula_is_proved_and_a_false_one_is_not():
    assert record(kernel.prove("order", implies(x < y, x <= y), [])).suppositions == frozenset()
    fails(implies(x <= y, x < y))


def test_to_int_rounds_a_real_down():
    whole = Term("to_int", (x,))
    kernel.prove("down", (whole <= x) & (x < whole + 1), [])
    fails(whole == x)


def test_unknown_is_not_a_proof():
    kernel.resource_limit.set(1)
    fails(implies((x > 1) & (y > 1), x * y > 1))


def test_a_theorem_cannot_be_forged():
    real = kernel.prove("true", x == x, [])

    class Impostor:
        formula = FALSE

        def __hash__(self):
            return hash(real)

        def __eq__(self, other):
            return True

    with pytest.raises(RuleError):
        Theorem()
    with pytest.raises(RuleError):
        type("Mine", (Theorem,), {})
    with pytest.raises(AttributeError):
        object.__setattr__(real, "formula", FALSE)
    fakes = [object.__new__(Theorem), copy.copy(real), pickle.loads(pickle.dumps(real)), Impostor(), FALSE]
    for fake in [*fakes, record(real)._replace(formula=FALSE)]:
        with pytest.raises(RuleError):
            kernel.prove("forged", FALSE, [fake])


def test_terms_are_frozen_and_well_sorted():
    with pytest.raises(dataclasses.FrozenInstanceError):
        (x < y).head = "<="
    for build in (
        lambda: Term("false) (assert false"),
        lambda: Term("and", [x < y, x < y]),
        lambda: Term("+", (x, n)),
        lambda: Term(0.5),
        lambda: f(x),
        lambda: Symbol("s", "Int) (assert false"),
        lambda: Function((n.head, n.head), n),
        lambda: Term("forall", (Function((n.head,), n),)),
        lambda: bool(x < y),
        lambda: kernel.suppose(x),
    ):
        with pytest.raises(TypeError):
            build()


def test_names_mean_nothing():
    fails(Symbol("x", REAL)() == Symbol("x", REAL)())
    fails(Symbol("true", BOOL)())
    fails(Symbol("a () Bool) (assert false) (declare-fun b", BOOL)())
    outer = Symbol("v0", INT)()
    fails(every(2, lambda i: i == outer))


def test_a_supposition_stays_until_it_is_discharged():
    absurd = kernel.suppose(FALSE)
    derived = kernel.generalise(kernel.prove("anything", x < x, [absurd]), x.head)
    assert record(kernel.specialise(derived, 0)).suppositions == {absurd}
    assert record(kernel.discharge(derived, kernel.suppose(FALSE))).suppositions == {absurd}
    fails(FALSE, kernel.discharge(derived, absurd))


def test_a_claim_cannot_rest_on_a_supposition_or_prove_something_else():
    statement = Statement({}, {"wrong": x < y})
    with pytest.raises(RuleError, match="open supposition"):
        closed_theorem("cheat", statement, kernel.suppose(FALSE))
    with pytest.raises(UnprovedError):
        closed_theorem("cheat", statement, kernel.prove("true", x == x, []))


@pytest.mark.parametrize(
    "formula", [n == 0, sum_of(3, lambda i: i + n) == 3, for_any(f, lambda f: f(n) == f(0))]
)
def test_what_a_supposition_mentions_is_not_arbitrary(formula):
    supposed = kernel.suppose(formula)
    with pytest.raises(RuleError):
        kernel.generalise(kernel.prove("again", formula, [supposed]), n.head)
    with pytest.raises(RuleError):
        kernel.induct("every n", formula, n.head, [supposed])


def test_a_witness_cannot_escape():
    proof = Proof("cheat", {})
    small, known = proof.obtain("one exists", some(2, lambda i: i == 1))
    with pytest.raises(RuleError):
        proof.conclude("so it is 1", small == 1, known)


def test_induction_needs_its_base_and_its_step():
    gauss = sum_of(n, lambda i: i)
    step = [unfold(gauss).theorem]
    kernel.induct("Gauss", implies(n >= 0, 2 * gauss == n * (n - 1)), n.head, step)
    for wrong in (implies(n >= 0, 2 * gauss == n * (n - 1) + 2), implies(n >= 0, gauss == 0), n >= 0, FALSE):
        with pytest.raises(UnprovedError):
            kernel.induct("wrong", wrong, n.head, step)
    with pytest.raises(RuleError):
        kernel.induct("over the reals", x <= 0, x.head, [])


def test_substitution_captures_nothing():
    differs = ~Term("forall", (Function((k.head,), k == n),))
    theorem = kernel.generalise(kernel.prove("some other integer", differs, []), n.head)
    fails(FALSE, kernel.specialise(theorem, k))
    total = sum_of(2, lambda _: n)
    bound = total.arguments[1].parameters[0]
    assert bound in Function((n.head,), total)(bound()).free


def test_a_python_function_is_fixed_when_it_is_substituted():
    answers = iter(range(10))
    same = kernel.generalise(kernel.prove("same", f(0) == f(0), []), f)
    fails(FALSE, kernel.specialise(same, lambda _: next(answers)))


def test_no_recursion_is_contradictory():
    liar = recursion("liar", BOOL, lambda _: True, lambda _, below, i: ~below(i + 1), n, k)
    fails(FALSE, *(unfold(liar).for_all(n, k).at(count, 0).theorem for count in (-1, 0, 1, 2)))
    base, step, *_ = sum_of(n, f).arguments
    for arguments in ((step, base, n), (base, step, x), (base, step, n, n), (base, step)):
        with pytest.raises(TypeError):
            Term("recursion", arguments)


def test_different_binders_are_not_confused():
    h = family("h", REAL, 2)

    def double(entry):
        return sum_of(n, lambda i: sum_of(k, lambda j: entry(i, j)))

    kernel.prove("renaming", double(h) == double(h), [])
    kernel.prove(
        "congruence", implies(x == y, sum_of(n, lambda i: x * f(i)) == sum_of(n, lambda i: y * f(i))), []
    )
    fails(double(h) == double(lambda i, j: h(j, i)))
    fails(sum_of(n, f) == sum_of(n, g))
    fails(sum_of(n, lambda i: f(i + 1)) == sum_of(n, lambda i: f(i + 2)))
    fails(sum_of(n, lambda i: x - f(i)) == sum_of(n, lambda i: f(i) - x))
    fails(every(n, lambda a: sum_of(k, lambda j: h(a, j)) == sum_of(k, lambda j: h(0, j))))
    fails(there_is(f, lambda f: f(0) > x) == there_is(f, lambda f: f(0) > f(0)))


def test_a_symbol_that_is_bound_twice_or_also_free():
    def universal(body):
        return Term("forall", (Function((n.head,), body),))

    fails(implies(n == 0, universal(n == 0)))
    fails(universal(implies(n == 0, universal(n == 0))))
    fails(universal(implies((n == k) & (k == 0), universal(n == k))))


def test_scripts_are_first_order_and_spell_numbers_as_the_standard_does():
    text = script([for_any(f, lambda f: sum_of(n, f) <= Fraction(-1, 3)), n == -2])
    assert "(- (/ 1.0 3.0))" in text and "(- 2)" in text
    assert "lambda" not in text and "forall" not in text
