"""The bound that weights on the machines give."""

from proofs.lemmas.schedules import load_within_objective, total_by_jobs
from proofs.tactics.proof import Facts, Proof, lemma
from proofs.trusted.logic.notation import every, family, sum_of
from proofs.trusted.logic.terms import REAL, Term
from proofs.trusted.statements.dual_bound import mu, y
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import X, c, i, m, n

least, e = family("least", REAL), family("e", REAL, 2)


@lemma(
    m * sum_of(n, least) - mu * jobs.grand_total() <= m * sum_of(m, y) * CostTerms(e, m, n).objective(X),
    sizes=SIZES & (mu >= 0) & (jobs.is_mean_efficient(X) | (mu == 0)),
    schedule=jobs.is_schedule(X),
    signs=every(m, lambda i: y(i) >= 0),
    least=every(n, lambda j: least(j) <= y(X(j)) * e(X(j), j) + mu * c(X(j), j)),
)
def weak_duality(proof: Proof) -> Facts:
    """Weights bound the makespan under e: sum y_i times each load, and μ times mean efficiency."""
    longest = CostTerms(e, m, n).objective(X)

    def weighted(i: Term, j: Term) -> Term:
        return y(i) * e(i, j)

    one = proof.up_to(
        "a weighted load",
        n,
        lambda t: CostTerms(weighted, m, t).load(X, i) == y(i) * CostTerms(e, m, t).load(X, i),
    )
    loads = proof.up_to(
        "all weighted loads",
        m,
        lambda t: CostTerms(weighted, t, n).total(X) <= longest * sum_of(t, y),
        each=lambda a: [one(i=a), load_within_objective(CostTerms(e, m, n), X, a), proof["signs"].at(a)],
    )
    prices = proof.up_to(
        "job by job",
        n,
        lambda t: (
            sum_of(t, least) <= sum_of(t, lambda j: weighted(X(j), j)) + mu * sum_of(t, lambda j: c(X(j), j))
        ),
        each=proof["least"].at,
    )
    totals = total_by_jobs(A=X), total_by_jobs(A=X, c=weighted), "schedule"
    summed = proof.show(
        "the sum", sum_of(n, least) <= longest * sum_of(m, y) + mu * jobs.total(X), loads, prices, totals
    )
    return summed, proof.show("the mean's row", mu * (m * jobs.total(X)) <= mu * jobs.grand_total())
