"""The sums 1 + b + … + b^r, by which a round with b seats thins the waiting bundles."""

from typing import Any

from proofs.tactics.proof import Facts, Proof, lemma, unfold
from proofs.trusted.logic.notation import both, integers, power
from proofs.trusted.logic.terms import REAL, Term, as_term
from proofs.trusted.statements.falling_reserves import geometric

b, r = integers("b r")


def _grows(t: Term) -> Term:
    top = power(as_term(b, REAL), t)
    return both(top >= 1, geometric(b, t) >= top + t, geometric(b, t + 1) == 1 + b * geometric(b, t))


@lemma(_grows(r) & (geometric(b, 0) == 1), sizes=(b >= 1) & (r >= 0))
def geometric_sums(proof: Proof) -> Facts:
    """Each is above its degree and its last term, and gives the next by Horner's rule."""

    def unfolded(t: Any) -> Facts:
        return unfold(geometric(b, t)), unfold(power(as_term(b, REAL), t))

    first = proof.show("the first", geometric(b, 0) == 1, unfolded(0), unfolded(-1))
    return first, proof.up_to("termwise", r, _grows, first, each=lambda t: map(unfolded, (t, t + 1, t + 2)))
