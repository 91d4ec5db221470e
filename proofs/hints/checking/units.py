"""Why the functions of `impl.checking.units` keep their contracts. Z3 sees it alone, but cvc5 does not."""

from typing import Any

from impl.checking.units import _whole_portions
from proofs.automation import auto
from proofs.hints.writing import State, hint
from proofs.lemmas.products import multiple
from proofs.lemmas.shares import dividing, scaling
from proofs.tactics.proof import Facts, Proof, body_at
from proofs.trusted.logic.notation import both, implies, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.variables import i


def _without_the_quotient(proof: Proof, s: State, found: Any, top: Term, bottom: Term) -> Facts:
    """The i-th integer that was `found` is top/bottom times the common denominator."""
    (integers, common), inside, quotient = found, within(i, s.portions.length), top / bottom
    known = both(integers(i) == quotient * common, common > 0, top > 0, bottom > 0)
    given = auto(proof, "an integer", implies(inside, known), proof.facts())
    products = (
        dividing(high=top, factor=bottom),
        multiple(x=bottom * quotient, y=top, z=common),
        multiple(x=integers(i), y=quotient * common, z=bottom),
        scaling(low=integers(i), high=0, factor=bottom),
        scaling(low=common, high=0, factor=top),
    )
    is_multiple = (integers(i) > 0) & (integers(i) * bottom == common * top)
    one = proof.show("a product", implies(inside, is_multiple), given, products)
    size = auto(proof, "a first", s.portions.length >= 1, proof.facts())
    first = proof.show("the first", integers(0) == common, size, one(i=0), given(i=0))
    return proof.show("a machine", body_at(s.goal, i), one, first).for_all(i)


@hint(_whole_portions, "the same proportions", where="same")
def _same(proof: Proof, s: State) -> Facts:
    return _without_the_quotient(proof, s, s.same, s.portions(i), s.portions(0))


@hint(_whole_portions, "the inverse proportions", where="inverse")
def _inverse(proof: Proof, s: State) -> Facts:
    return _without_the_quotient(proof, s, s.inverse, s.portions(0), s.portions(i))
