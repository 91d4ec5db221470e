"""The proof of `counting-bound`."""

from typing import Any

from proofs.tactics.proof import Proof, proves
from proofs.tactics.schedules import instances_at_x
from proofs.trusted.statements.counting_bound import CALL, STATEMENT


@proves(STATEMENT)
def counted_jobs(proof: Proof) -> Any:
    return proof.facts(), instances_at_x(CALL.keeps_contract)
