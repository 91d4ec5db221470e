"""The proof of `anti-diagonal`."""

from proofs.lemmas import mean_efficiency
from proofs.lemmas.schedules import START, longest_is_the_makespan, on_the_jobs, table_is_nonnegative
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.statements.anti_diagonal import CALL, STATEMENT, A


@proves(STATEMENT)
def theorem_1(proof: Proof) -> Facts:
    kept = ensured(proof, CALL, by=[table_is_nonnegative(), START, "no cost is negative"])
    return kept, START, on_the_jobs(), longest_is_the_makespan(), mean_efficiency.theorem_6(A=A)
