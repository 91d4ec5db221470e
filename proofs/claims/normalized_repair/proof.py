"""The proof of `normalized-repair`."""

from typing import Any

from proofs.lemmas.goods import in_terms_of_values, negated_totals
from proofs.lemmas.mean_efficiency import theorem_6
from proofs.lemmas.schedules import START, longest_is_the_makespan, on_the_jobs, table_keeps_rows
from proofs.tactics.proof import Proof, proves
from proofs.trusted.statements.normalized_repair import CALL, EQUAL_ROWS, FOR_GOODS, RETURNS, STATEMENT, A
from proofs.trusted.words.definitions import as_chores
from proofs.trusted.words.variables import B, M


@proves(STATEMENT)
def repair(proof: Proof) -> Any:
    allowed = proof.show("the call is allowed", CALL.requires, table_keeps_rows(), START, EQUAL_ROWS)
    return allowed, RETURNS, START, on_the_jobs(), longest_is_the_makespan(), theorem_6(A=A)


@proves(FOR_GOODS)
def repair_for_goods(proof: Proof) -> Any:
    negated = repair(c=as_chores.entry, M=-M)
    return negated, proof.labels(), negated_totals(A=B), negated_totals(A=A), in_terms_of_values(A=A)
