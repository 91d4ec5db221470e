"""Taking apart the hypothesis that a call keeps its contract."""

from typing import Any

from proofs.tactics.proof import Fact, Proof
from proofs.trusted.logic.notation import both
from proofs.trusted.verifier.calling import Call


def ensured(proof: Proof, call: Call, *labels: str, by: Any = ()) -> Fact:
    """These postconditions, or all, of a call that the proof is given. `by` shows its preconditions."""
    given = [fact for fact in proof.facts() if fact.formula is call.keeps_contract]
    wanted = [fact for label, fact in call.ensures if label in labels or not labels]
    return proof.show("its contract", both(*wanted), given, proof.show("it is allowed", call.requires, by))
