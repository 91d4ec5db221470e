"""A round with b seats: how many are taken, and the sums 1 + b + … + b^r by which it thins the waiting."""

from typing import Any

from proofs.lemmas.powers import real_power
from proofs.tactics.proof import Facts, Proof, lemma, unfold
from proofs.trusted.logic.notation import Family, both, integers, sum_of, when
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.statements.falling_reserves import geometric
from proofs.trusted.words.variables import m

b, r = integers("b r")


def taken(owners: Family, machine: Any, size: Any = m) -> Term:
    """How many of the first bundles this machine holds."""
    return sum_of(size, lambda k: when(owners(k) == machine, 1), INT)


def _grows(t: Term) -> Term:
    top = real_power(b, t)
    return both(top >= 1, geometric(b, t) >= top + t, geometric(b, t + 1) == 1 + b * geometric(b, t))


@lemma(_grows(r) & (geometric(b, 0) == 1), sizes=(b >= 1) & (r >= 0))
def geometric_sums(proof: Proof) -> Facts:
    """Each is above its degree and its last term, and gives the next by Horner's rule."""

    def unfolded(t: Any) -> Facts:
        return unfold(geometric(b, t)), unfold(real_power(b, t))

    first = proof.show("the first", geometric(b, 0) == 1, unfolded(0), unfolded(-1))
    return first, proof.up_to("termwise", r, _grows, first, each=lambda t: map(unfolded, (t, t + 1, t + 2)))
