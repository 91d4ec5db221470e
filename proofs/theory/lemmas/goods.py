"""Goods are negative costs. These lemmas say what that means for the values."""

from typing import Any

from proofs.theory.definitions import SIZES, CostTerms, as_chores, jobs
from proofs.theory.notation import both, max_of, sum_of
from proofs.theory.tactics import Proof, lemma
from proofs.theory.variables import A, c, i, k, m, n


@lemma((as_chores.cost(A, i, k) == -jobs.cost(A, i, k)) & (as_chores.row(i) == -jobs.row(i)), sizes=SIZES)
def negated_bundle(proof: Proof) -> Any:
    def negated(t: Any) -> Any:
        costs, values = CostTerms(as_chores.entry, m, t), CostTerms(c, m, t)
        return (costs.cost(A, i, k) == -values.cost(A, i, k)) & (costs.row(i) == -values.row(i))

    return proof.up_to("termwise", n, negated)


@lemma(
    both(
        as_chores.objective(A) == -jobs.welfare(A),
        as_chores.total(A) == -jobs.total(A),
        as_chores.grand_total() == -jobs.grand_total(),
    ),
    sizes=SIZES,
)
def negated_totals(proof: Proof) -> Any:
    def negated(t: Any) -> Any:
        return both(
            max_of(t, lambda i: as_chores.load(A, i)) == max_of(t, lambda i: -jobs.load(A, i)),
            sum_of(t, lambda i: as_chores.load(A, i)) == -sum_of(t, lambda i: jobs.load(A, i)),
            sum_of(t, as_chores.row) == -sum_of(t, jobs.row),
        )

    return proof.up_to(
        "termwise", m, negated, negated_bundle(i=0, k=0), each=lambda a: negated_bundle(i=a, k=a)
    )
