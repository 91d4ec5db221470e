"""The proof of `price-tree`."""

from proofs.claims.under_terms import about_the_objective
from proofs.tactics.proof import Facts, Proof, proves
from proofs.tactics.schedules import instances_at_x
from proofs.trusted.statements.price_tree import CALL, STATEMENT
from proofs.trusted.words.rivals import whole


@proves(STATEMENT)
def accepted_tree(proof: Proof) -> Facts:
    """The checker's promise, at X."""
    return proof.facts(), instances_at_x(CALL.keeps_contract), about_the_objective(proof, whole)
