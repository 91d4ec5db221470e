"""The proof of `round-robin`."""

from typing import Any

from proofs.tactics.proof import Proof, proves
from proofs.trusted.statements.round_robin import KEPT, SIGNS, STATEMENT


@proves(STATEMENT)
def taking_turns(proof: Proof) -> Any:
    return SIGNS, KEPT
