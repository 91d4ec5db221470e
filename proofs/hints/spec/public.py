"""EF1 and EFX are evaluated on their graphs, which agree with the definitions for any payments."""

from impl.spec.public import is_ef1, is_efx
from proofs.hints.writing import State, hint
from proofs.tactics.proof import Facts, Proof


@hint(is_ef1, "the result equals its definition")
@hint(is_efx, "the result equals its definition")
def _at_these_payments(proof: Proof, s: State) -> Facts:
    (agrees,) = proof.facts(("ef1_arcs: the arcs agree", "efx_arcs: the arcs agree"))
    return agrees.at(s.payments)
