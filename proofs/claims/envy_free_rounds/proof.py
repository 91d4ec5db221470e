"""The proof of `envy-free-rounds`."""

from typing import Any

from proofs.claims.envy_freeable.proof import theorem_7
from proofs.hints.mechanisms.envy_free_rounds import has_envy_free_payments
from proofs.lemmas.choices import smaller_exponent
from proofs.lemmas.schedules import (
    START,
    diagonal_within_longest,
    longest_is_the_makespan,
    on_the_jobs,
    table_is_nonnegative,
)
from proofs.tactics.proof import Proof, proves, witness
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.envy_free_rounds import CALL, RETURNS, STATEMENT, A, R, factor
from proofs.trusted.words.definitions import is_envy_freeable, jobs
from proofs.trusted.words.variables import M, owner


@proves(STATEMENT)
def rounds(proof: Proof) -> Any:
    allowed = proof.show(
        "the call is allowed", CALL.requires, table_is_nonnegative(), START, "no cost is negative"
    )
    lifting = on_the_jobs()
    lifted = proof.show("on the jobs", lifting.formula.arguments[1], lifting, allowed, RETURNS, START)
    few = proof.show(
        "few rounds",
        factor <= 2 * R,
        smaller_exponent(j=Term("div", (factor, Term(2))), k=R),
        allowed,
        RETURNS,
    )
    longest = longest_is_the_makespan(), diagonal_within_longest(0), START
    short = proof.show(
        "the contract", (M >= 0) & (jobs.objective(A) <= factor * M), allowed, RETURNS, lifted, longest
    )
    paid, fair = proof.obtain("the payments", has_envy_free_payments(owner), allowed, RETURNS)
    return (
        proof.show("the makespan", jobs.objective(A) <= 2 * M * R, few, short),
        proof.show("they are envy-free", jobs.is_envy_free(A, paid), fair, lifted),
        [lifted, witness(is_envy_freeable(A), paid), theorem_7(A=A)],
    )
