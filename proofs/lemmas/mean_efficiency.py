"""Theorem 6: payments can make a schedule proportional exactly when it is mean-efficient."""

from typing import Any

from proofs.hints.mechanisms.payments import load_less_payment, paper_payments_sum
from proofs.lemmas.schedules import bundles_make_up_the_row, proportional_is_mean_efficient
from proofs.tactics.proof import Proof, lemma, proves, witness
from proofs.trusted.logic.notation import sum_of
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.mean_efficiency import STATEMENT
from proofs.trusted.words.definitions import SIZES, is_proportionable, jobs
from proofs.trusted.words.variables import A, i, m, p


@lemma(
    sum_of(m, lambda k: jobs.cost(A, i, k) - p(k)) == jobs.row(i) - sum_of(m, p),
    sizes=SIZES,
    schedule=jobs.is_schedule(A),
)
def share(proof: Proof) -> Any:
    """m times a fair share is all the jobs less all the payments."""

    def splits(t: Term) -> Term:
        return sum_of(t, lambda k: jobs.cost(A, i, k) - p(k)) == sum_of(
            t, lambda k: jobs.cost(A, i, k)
        ) - sum_of(t, p)

    return proof.up_to("termwise", m, splits), bundles_make_up_the_row(), "schedule"


@proves(STATEMENT)
def theorem_6(proof: Proof) -> Any:
    paper = jobs.paper_payments(A)
    unfair = proof.supposing(~jobs.is_mean_efficient(A))
    hopeless = unfair.show(
        "no payments help", ~jobs.is_proportional(A, p), proportional_is_mean_efficient()
    ).for_all(p)

    efficient = proof.supposing(jobs.is_mean_efficient(A))
    pays = efficient.show("the sign of their sum", sum_of(m, paper) <= 0, paper_payments_sum())
    return (
        unfair.conclude("not proportionable", ~is_proportionable(jobs, A), hopeless),
        efficient.conclude(
            "sufficient", jobs.is_proportional(A, paper), pays, load_less_payment().for_all(i)
        ),
        witness(is_proportionable(jobs, A), paper),
    )
