"""The proof of `normalized`."""

from typing import Any

from proofs.lemmas.mean_efficiency import theorem_6
from proofs.lemmas.trading import the_cheapest_of_its_length
from proofs.tactics.proof import Proof, proves
from proofs.trusted.statements.normalized import ANY_TIE, STATEMENT


@proves(ANY_TIE)
def however_ties_are_broken(proof: Proof) -> Any:
    return the_cheapest_of_its_length(), theorem_6(), proof.labels()


@proves(STATEMENT)
def theorem_3(proof: Proof) -> Any:
    return however_ties_are_broken(), proof.labels()
