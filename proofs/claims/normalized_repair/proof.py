"""The proof of `normalized-repair`."""

from proofs.lemmas.goods import in_terms_of_values, negated_totals
from proofs.lemmas.mean_efficiency import theorem_6
from proofs.lemmas.schedules import START, longest_is_the_makespan, on_the_jobs, table_keeps_rows
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.statements.normalized_repair import CALL, EQUAL_ROWS, FOR_GOODS, STATEMENT, A
from proofs.trusted.words.definitions import as_chores
from proofs.trusted.words.variables import B, M


@proves(STATEMENT)
def repair(proof: Proof) -> Facts:
    kept = ensured(proof, CALL, by=[table_keeps_rows(), START, EQUAL_ROWS])
    return kept, START, on_the_jobs(), longest_is_the_makespan(), theorem_6(A=A)


@proves(FOR_GOODS)
def repair_for_goods(proof: Proof) -> Facts:
    negated = repair(c=as_chores.entry, M=-M)
    return negated, proof.facts(), negated_totals(A=B), negated_totals(A=A), in_terms_of_values(A=A)
