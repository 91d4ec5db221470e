"""The proof of `price-tree`."""

from typing import Any

from proofs.claims.under_terms import about_the_objective
from proofs.tactics.proof import Proof, proves
from proofs.trusted.statements.price_tree import (
    STATEMENT,
)
from proofs.trusted.words.rivals import whole


@proves(STATEMENT)
def accepted_tree(proof: Proof) -> Any:
    return proof.labels(), about_the_objective(proof, whole)
