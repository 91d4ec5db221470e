"""Theorem 6: payments can make a schedule proportional exactly when it is mean-efficient."""

from proofs.lemmas.schedules import bundles_make_up_the_row, proportional_is_mean_efficient
from proofs.tactics.proof import Facts, Proof, lemma, proves, witness
from proofs.trusted.logic.notation import sum_of
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.mean_efficiency import STATEMENT
from proofs.trusted.words.definitions import SIZES, CostTerms, is_proportionable, jobs
from proofs.trusted.words.variables import A, c, i, m, n, p


@lemma(
    sum_of(m, lambda k: jobs.cost(A, i, k) - p(k)) == jobs.row(i) - sum_of(m, p),
    sizes=SIZES,
    schedule=jobs.is_schedule(A),
)
def share(proof: Proof) -> Facts:
    """m times a fair share is all the jobs less all the payments."""

    def splits(t: Term) -> Term:
        return sum_of(t, lambda k: jobs.cost(A, i, k) - p(k)) == sum_of(
            t, lambda k: jobs.cost(A, i, k)
        ) - sum_of(t, p)

    return proof.up_to("termwise", m, splits), bundles_make_up_the_row(), "schedule"


@lemma(m * (jobs.load(A, i) - jobs.paper_payments(A)(i)) == jobs.row(i), sizes=SIZES)
def _load_less_payment(proof: Proof) -> Facts:
    """The paper's payments leave each machine an m-th of its row."""
    return []


@lemma(m * sum_of(m, jobs.paper_payments(A)) == m * jobs.total(A) - jobs.grand_total(), sizes=SIZES)
def _paper_payments_sum(proof: Proof) -> Facts:
    """They sum to the total cost, less the mean row."""

    def adds_up(t: Term) -> Term:
        return m * sum_of(t, jobs.paper_payments(A)) == m * CostTerms(c, t, n).total(A) - sum_of(t, jobs.row)

    return proof.up_to("termwise", m, adds_up, each=lambda a: _load_less_payment(i=a))


@proves(STATEMENT)
def theorem_6(proof: Proof) -> Facts:
    """Summing the machines' inequalities gives mean-efficiency, and the paper's payments then do."""
    paper = jobs.paper_payments(A)
    unfair = proof.supposing(wasteful=~jobs.is_mean_efficient(A))
    hopeless = unfair.show(
        "no payments help", ~jobs.is_proportional(A, p), proportional_is_mean_efficient()
    ).for_all(p)

    efficient = proof.supposing(efficient=jobs.is_mean_efficient(A))
    pays = efficient.show("the sign of their sum", sum_of(m, paper) <= 0, _paper_payments_sum())
    return (
        unfair.conclude("not proportionable", ~is_proportionable(jobs, A), hopeless),
        efficient.conclude(
            "sufficient", jobs.is_proportional(A, paper), pays, _load_less_payment().for_all(i)
        ),
        witness(is_proportionable(jobs, A), paper),
    )
