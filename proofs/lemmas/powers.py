"""Whole powers of a whole number q ≥ 2."""

from typing import Any

from proofs.lemmas.products import multiple
from proofs.tactics.proof import Fact, Facts, Proof, lemma, unfold
from proofs.trusted.logic.notation import both, implies, integers, power
from proofs.trusted.logic.terms import REAL, Term, as_term
from proofs.trusted.words.families import whole_power
from proofs.trusted.words.variables import j, k

(q,) = integers("q")


def real_power(base: Any, exponent: Any) -> Term:
    """What `**` means in code."""
    return power(as_term(base, REAL), exponent)


@lemma(
    both(
        whole_power(q, k) > k,
        whole_power(q, k) == real_power(q, k),
        whole_power(q, k + 1) == q * whole_power(q, k),
        whole_power(q, k + 1) >= 2 * whole_power(q, k),
        whole_power(q, 0) == 1,
    ),
    sizes=(q >= 2) & (k >= 0),
)
def whole_powers(proof: Proof) -> Facts:
    """q^k is above k, is the same as an integer and as a real, and at least doubles with each step."""
    doubles = proof.show("a step", implies(j >= 0, q * j >= 2 * j))
    above = proof.up_to(
        "above the exponent", k, lambda t: whole_power(q, t) > t, each=lambda t: doubles(j=whole_power(q, t))
    )
    same = proof.up_to(
        "as a real",
        k,
        lambda t: whole_power(q, t) == real_power(q, t),
        each=lambda t: multiple(x=whole_power(q, t), y=real_power(q, t), z=q),
    )
    return above, same, doubles(j=whole_power(q, k)), [unfold(whole_power(q, t)) for t in (0, k + 1)]


def powers_of_two(k: Any) -> Fact:
    """`whole_powers`, for q = 2."""
    return whole_powers(q=2, k=k)


@lemma(whole_power(q, j) <= whole_power(q, k), sizes=(q >= 2) & (j >= 0) & (j <= k))
def powers_grow(proof: Proof) -> Facts:
    """A larger exponent gives no smaller power."""
    return proof.up_to(
        "step by step",
        k,
        lambda t: implies(j <= t, whole_power(q, j) <= whole_power(q, t)),
        each=lambda t: whole_powers(k=t),
    )
