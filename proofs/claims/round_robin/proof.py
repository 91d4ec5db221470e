"""The proof of `round-robin`."""

from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.statements.round_robin import STATEMENT


@proves(STATEMENT)
def taking_turns(proof: Proof) -> Facts:
    return proof.facts()
