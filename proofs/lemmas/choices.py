"""Largest values, first indices, powers, and choosing a witness for each index."""

from typing import Any

from proofs.lemmas.sums import f, g
from proofs.tactics.proof import Proof, lemma, unfold, witness
from proofs.trusted.logic.notation import (
    every,
    family,
    first,
    implies,
    max_of,
    power,
    reals,
    some,
    there_is,
    within,
)
from proofs.trusted.logic.terms import BOOL
from proofs.trusted.words.variables import A, i, j, k, m, n, t

P, R = family("P", BOOL), family("R", BOOL, 2)
(x,) = reals("x")


@lemma(implies(within(k, n), f(k) <= max_of(n, f)))
def at_most_max(proof: Proof) -> Any:
    return proof.up_to("termwise", n, lambda t: implies(within(k, t), f(k) <= max_of(t, f)))


@lemma(some(n, lambda k: f(k) == max_of(n, f)), size=n >= 1)
def max_is_attained(proof: Proof) -> Any:
    return proof.up_to(
        "termwise", n, lambda t: (f(0) == max_of(t, f)) | some(t, lambda k: f(k) == max_of(t, f))
    )


@lemma(max_of(n, f) == max_of(n, g), size=n >= 1, equal=every(n, lambda j: f(j) == g(j)))
def equal_maxima(proof: Proof) -> Any:
    first_terms = proof["equal"].at(0)
    return proof.up_to(
        "termwise", n, lambda t: max_of(t, f) == max_of(t, g), first_terms, each=proof["equal"].at
    )


def _is_first(index: Any, size: Any) -> Any:
    return within(index, size + 1) & implies(index < size, P(index)) & implies(within(k, index), ~P(k))


@lemma(_is_first(first(n, P), n), size=n >= 0)
def first_is_least(proof: Proof) -> Any:
    """`first` has the property unless it is n, and no smaller k has it."""
    return proof.up_to("termwise", n, lambda t: _is_first(first(t, P), t))


_CHOICE = there_is(A, lambda A: every(n, lambda j: within(A(j), m) & R(j, A(j))))


@lemma(_CHOICE, size=m >= 0, each=every(n, lambda j: some(m, lambda k: R(j, k))))
def choice(proof: Proof) -> Any:
    def chosen(j: Any) -> Any:
        return first(m, lambda k: R(j, k))

    case = proof.supposing(item=within(i, n))
    other, known = case.obtain("a candidate", some(m, lambda k: R(i, k)), proof["each"].at(i))
    fits = case.conclude(
        "the first candidate",
        within(chosen(i), m) & R(i, chosen(i)),
        known,
        first_is_least(n=m, k=other, P=lambda k: R(i, k)),
    )
    return fits.for_all(i), witness(_CHOICE, chosen)


def choose(proof: Proof, name: str, size: Any, target: Any, fits: Any, *by: Any) -> tuple[Any, ...]:
    """A function that gives each index below `size` a fitting value below `target`, and that fact."""
    exists = there_is(A, lambda A: every(size, lambda j: within(A(j), target) & fits(j, A(j))))
    return proof.obtain(name, exists, choice(n=size, m=target, R=fits), by)


@lemma(
    implies(
        t >= 0, (power(x, t) > 0) & implies(x <= 1, power(x, t) <= 1) & (power(x, t + 1) == x * power(x, t))
    ),
    positive=x > 0,
)
def powers(proof: Proof) -> Any:
    bounds = proof.induct("bounds", t, (power(x, t) > 0) & implies(x <= 1, power(x, t) <= 1))
    return bounds, unfold(power(x, t + 1))


@lemma(j <= k, exponents=(j >= 0) & (k >= 0), less=power(2, j) < 2 * power(2, k))
def smaller_exponent(proof: Proof) -> Any:
    return proof.up_to(
        "doubling", j, lambda t: (power(2, t) > 0) & implies(k < t, 2 * power(2, k) <= power(2, t))
    )
