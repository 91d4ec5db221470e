"""Hints for `impl.families`."""

from impl.families import pyramid_instance
from proofs.hints.writing import State, hint
from proofs.lemmas.powers import real_power
from proofs.tactics.proof import Facts, Proof, unfold
from proofs.trusted.words.variables import t


@hint(
    pyramid_instance,
    "the divisor in Fraction(2 ** layer_of(i, 2), 2 ** layer_of(j // 8, 2)) is not zero",
    "the divisor in Fraction(2 ** e, 2 ** d) is not zero",
)
def _powers_are_positive(proof: Proof, s: State) -> Facts:
    positive = real_power(2, t) > 0
    by_induction = proof.induct("from 0 up", t, positive)
    return proof.show("a power", positive, by_induction, unfold(real_power(2, t))).for_all(t)
