"""The proof of `exact-search`."""

from proofs.claims.under_terms import about_the_objective
from proofs.tactics.proof import Facts, Proof, proves
from proofs.tactics.schedules import instances_at_x
from proofs.trusted.statements.exact_search import CALL, STATEMENT
from proofs.trusted.words.definitions import jobs


@proves(STATEMENT)
def searched(proof: Proof) -> Facts:
    return proof.facts(), instances_at_x(CALL.keeps_contract), about_the_objective(proof, jobs)
