"""The proof of `cyclic`."""

from proofs.lemmas.rings import cyclic_on_the_jobs, geometric_series
from proofs.lemmas.schedules import (
    START,
    longest_is_the_makespan,
    makespan_is_nonnegative,
    on_the_jobs,
    table_is_nonnegative,
)
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.statements.cyclic import CALL, FACTOR, PAPERS_BOUND, PAYMENTS, STATEMENT, A
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import B, M, alpha


@proves(STATEMENT)
def theorem_9(proof: Proof) -> Facts:
    kept = ensured(proof, CALL, by=[table_is_nonnegative(), START, "no cost is negative"])
    lifted = [kept, on_the_jobs(), START]
    sharp = proof.show("the makespan", jobs.objective(A) <= FACTOR * M, lifted, longest_is_the_makespan())
    positive = proof.show("M is not negative", M >= 0, makespan_is_nonnegative(A=B), "no cost is negative")
    return (
        proof.show("few moves", STATEMENT.then["there are at most m(m − 1) moves"], kept),
        proof.show("a schedule", jobs.is_schedule(A), lifted),
        proof.show(
            "all are content", jobs.is_cyclic_envy_free(A, PAYMENTS, alpha), lifted, cyclic_on_the_jobs()
        ),
        sharp,
        proof.show("the paper's bound", STATEMENT.then[PAPERS_BOUND], sharp, geometric_series(), positive),
    )
