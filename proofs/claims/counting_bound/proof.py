"""The proof of `counting-bound`."""

from typing import Any

from proofs.tactics.proof import Proof, proves
from proofs.trusted.statements.counting_bound import STATEMENT


@proves(STATEMENT)
def counted_jobs(proof: Proof) -> Any:
    return proof.labels()
