"""The proof of `counting-bound`."""

from proofs.tactics.proof import Facts, Proof, proves
from proofs.tactics.schedules import instances_at_x
from proofs.trusted.statements.counting_bound import CALL, STATEMENT


@proves(STATEMENT)
def counted_jobs(proof: Proof) -> Facts:
    return proof.facts(), instances_at_x(CALL.keeps_contract)
