"""The proof of `goods-impossibility`."""

from typing import Any

from proofs.lemmas import mean_efficiency
from proofs.lemmas.choices import at_most_max, max_is_attained
from proofs.lemmas.goods import negated_totals
from proofs.lemmas.schedules import (
    load_covers_two_jobs,
    total_by_jobs,
)
from proofs.lemmas.sums import single_term, two_terms
from proofs.tactics.proof import Fact, Facts, Proof, proves, witness
from proofs.trusted.logic.notation import implies, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.goods_impossibility import ATTAINS_ONE, STATEMENT
from proofs.trusted.words.definitions import CostTerms, as_chores, jobs
from proofs.trusted.words.variables import A, c, i, m, n


def _welfare_is_a_load(schedule: Any) -> Fact:
    return max_is_attained(n=m, f=lambda i: -jobs.load(schedule, i))


@proves(STATEMENT)
def theorem_4(proof: Proof) -> Facts:
    entries, assigned = proof["c is goods_impossibility_instance(m, n)"], proof["A is an allocation"]
    prize = c(1, m - 1)
    worth = proof.show("the prize", prize * (m - 1) == m * (m + 1), entries.at(1, m - 1))
    positive = proof.show("the prize is positive", prize > 0, worth)
    signs = proof.show("signs", jobs.is_nonnegative(), entries, entries.at(1, m - 1), positive)

    def even(j: Term) -> Term:
        return when(j < m - 1, j + 1, 0)

    unit = proof.show(
        "each agent can have 1",
        implies(within(i, m), jobs.load(even, i) == 1),
        [single_term(k=when(i == 0, m - 1, i - 1), f=lambda j: when(even(j) == i, c(i, j))), entries],
    )
    attained = proof.show("its welfare", jobs.welfare(even) == 1, unit.for_all(i), _welfare_is_a_load(even))
    first_agent = proof.show(
        "agent 0 values only the prize",
        jobs.welfare(A) <= when(A(m - 1) == 0, 1),
        [
            single_term(k=m - 1, f=lambda j: when(A(j) == 0, c(0, j))),
            entries,
            at_most_max(n=m, k=0, f=lambda i: -jobs.load(A, i)),
        ],
    )
    no_debt = proof.show(
        "welfare is not negative",
        jobs.welfare(A) >= 0,
        [load_covers_two_jobs(j=-1, k=-1).for_all(i), signs, _welfare_is_a_load(A)],
    )

    row = proof.show(
        "the others' rows hold the prize",
        implies(within(i, m), jobs.row(i) >= when(i > 0, prize)),
        [two_terms(j=m - 1, k=m - 1, f=lambda j: c(i, j)), signs, entries.at(i, m - 1), entries.at(1, m - 1)],
    )
    grand = proof.up_to(
        "the table sums to m(m + 1) or more",
        m,
        lambda t: CostTerms(c, t, n).grand_total() >= when(t > 0, prize * (t - 1)),
        each=lambda a: row(i=a),
    )
    negated = negated_totals()
    served = proof.supposing(served=A(m - 1) == 0)
    total = served.up_to(
        "the total is at most m",
        n,
        lambda t: sum_of(t, lambda j: c(A(j), j)) <= when(t < m, t, m),
        each=lambda j: [assigned.at(j), entries.at(A(j), j)],
    )
    small = served.show("so is the sum of the loads", jobs.total(A) <= m, total, total_by_jobs(), assigned)
    return (
        [signs, attained, witness(ATTAINS_ONE, even), first_agent, no_debt],
        served.conclude("not mean-efficient", ~as_chores.is_mean_efficient(A), small, grand, worth, negated),
        [mean_efficiency.theorem_6(c=as_chores.entry), assigned],
    )
