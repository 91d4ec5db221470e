"""The proof of `envy-free-rounds`."""

from proofs.claims.envy_freeable.proof import theorem_7
from proofs.lemmas.choices import smaller_exponent
from proofs.lemmas.schedules import (
    START,
    diagonal_within_longest,
    longest_is_the_makespan,
    on_the_jobs,
    table_is_nonnegative,
)
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, applied, proves, witness
from proofs.trusted.logic.notation import quotient, there_is
from proofs.trusted.statements.envy_free_rounds import CALL, STATEMENT, A, R, factor
from proofs.trusted.words.definitions import bundles, is_envy_freeable, jobs
from proofs.trusted.words.variables import M, owner, p


@proves(STATEMENT)
def rounds(proof: Proof) -> Facts:
    kept = ensured(proof, CALL, by=[table_is_nonnegative(), START, "no cost is negative"])
    lifted = applied(proof, on_the_jobs(), kept, START)
    few = proof.show("few rounds", factor <= 2 * R, smaller_exponent(j=quotient(factor, 2), k=R), kept)
    longest = longest_is_the_makespan(), diagonal_within_longest(0), table_is_nonnegative(), proof.facts()
    short = proof.show("the contract", (M >= 0) & (jobs.objective(A) <= factor * M), kept, lifted, longest)
    paid, fair = proof.obtain("the payments", there_is(p, lambda p: bundles.is_envy_free(owner, p)), kept)
    return (
        proof.show("the makespan", jobs.objective(A) <= 2 * M * R, few, short),
        proof.show("they are envy-free", jobs.is_envy_free(A, paid), fair, lifted),
        [kept, lifted, witness(is_envy_freeable(A), paid), theorem_7(A=A)],
    )
