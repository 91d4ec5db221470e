"""The proof of `cyclic`."""

from proofs.lemmas.rings import geometric_series
from proofs.lemmas.schedules import (
    START,
    longest_is_the_makespan,
    makespan_is_nonnegative,
    on_the_jobs,
    table_is_nonnegative,
)
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.statements.cyclic import CALL, FACTOR, PAYMENTS, STATEMENT, A
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import B, M, alpha


@proves(STATEMENT)
def theorem_9(proof: Proof) -> Facts:
    kept = ensured(proof, CALL, by=[table_is_nonnegative(), START, "no cost is negative"])
    lifted = [kept, on_the_jobs(), START]
    sharp = proof.show("the makespan", jobs.objective(A) <= FACTOR * M, lifted, longest_is_the_makespan())
    positive = proof.show("M is not negative", M >= 0, makespan_is_nonnegative(A=B), "no cost is negative")
    papers = proof.show(
        "the paper's", (1 - alpha) * jobs.objective(A) <= M, sharp, geometric_series(), positive
    )
    fair = proof.show("no envy", jobs.is_cyclic_envy_free(A, PAYMENTS, alpha), lifted)
    return kept, proof.show("a schedule", jobs.is_schedule(A), lifted), fair, sharp, papers
