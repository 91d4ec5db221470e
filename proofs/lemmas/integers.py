"""Division rounded down, and products of integers. Each step is alone in its query, as solvers need."""

from proofs.tactics.proof import Facts, Proof, lemma
from proofs.trusted.logic.notation import implies, integers, quotient

a, b, d = integers("a b d")


@lemma((a * d <= b) == (a <= quotient(b, d)), positive=d > 0)
def floor(proof: Proof) -> Facts:
    """b // d is the largest whole number whose d-fold is at most b."""
    return ()


@lemma(implies(a <= b, a * d <= b * d), positive=d > 0)
def scaling(proof: Proof) -> Facts:
    """A positive factor keeps the order."""
    return ()
