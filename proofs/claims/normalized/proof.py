"""The proof of `normalized`."""

from proofs.lemmas.mean_efficiency import theorem_6
from proofs.lemmas.trading import the_cheapest_of_its_length
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, case_by_case, proves
from proofs.trusted.statements.normalized import (
    ANY_TIE,
    CALL,
    STATEMENT,
    is_cheapest_of_its_length,
    is_shortest,
)
from proofs.trusted.words.variables import A, X


@proves(ANY_TIE)
def however_ties_are_broken(proof: Proof) -> Facts:
    return the_cheapest_of_its_length(), theorem_6(), proof.facts()


@proves(STATEMENT)
def theorem_3(proof: Proof) -> Facts:
    kept, promised = ensured(proof, CALL, by=proof.facts()), dict(CALL.ensures)
    shortest = case_by_case(proof, promised["no schedule is shorter"], is_shortest(A), (X,), kept)
    cheapest = case_by_case(
        proof, promised["none that is as short is cheaper"], is_cheapest_of_its_length(A), (X,), kept
    )
    return (however_ties_are_broken(), kept, shortest, cheapest, proof.facts())
