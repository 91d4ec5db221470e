"""Envy around the ring of all machines, in which each looks at the one before it."""

from typing import Any

from proofs.lemmas.choices import powers
from proofs.lemmas.permutations import permuted_sum
from proofs.lemmas.schedules import total_by_jobs
from proofs.lemmas.sums import equal_sums
from proofs.tactics.proof import Facts, Proof, lemma
from proofs.trusted.logic.notation import implies, power, remainder, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.cyclic import FACTOR
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import A, alpha, c, i, m, n, p


def _before(machine: Any) -> Term:
    return remainder(machine - 1, m)


def passed_on(job: Any) -> Term:
    """The job's machine once every bundle of A has gone to the next machine, and the last to the first."""
    return remainder(A(job) + 1, m)


@lemma(jobs.is_cyclic_envy_free(A, p, alpha), sizes=SIZES, fair=jobs.is_envy_free(A, p, alpha))
def envy_free_on_the_ring(proof: Proof) -> Facts:
    """Envy-freeness implies cyclic envy-freeness."""
    looks = implies(within(i, m), jobs.does_not_envy(A, p, alpha, i, _before(i)))
    return proof.show("one machine", looks, proof["fair"].at(i, _before(i))).for_all(i)


@lemma(
    alpha * sum_of(n, lambda j: c(A(j), j)) <= sum_of(n, lambda j: c(passed_on(j), j)),
    sizes=SIZES,
    schedule=jobs.is_schedule(A),
    fair=jobs.is_cyclic_envy_free(A, p, alpha),
)
def passing_on_saves_little(proof: Proof) -> Facts:
    """Sum the machines' inequalities around the ring, and the payments cancel."""
    received = proof.show(
        "what a machine receives",
        implies(within(i, m), jobs.cost(A, i, _before(i)) == jobs.load(passed_on, i)),
        equal_sums(
            f=lambda j: when(A(j) == _before(i), c(i, j)), g=lambda j: when(passed_on(j) == i, c(i, j))
        ),
        "schedule",
    )
    summed = proof.up_to(
        "sum the machines' inequalities",
        m,
        lambda t: (
            alpha * CostTerms(c, t, n).total(A) - sum_of(t, p)
            <= sum_of(t, lambda a: jobs.load(passed_on, a)) - sum_of(t, lambda a: p(_before(a)))
        ),
        each=lambda a: [proof["fair"].at(a), received(i=a)],
    )
    paid = proof.show(
        "the payments cancel",
        sum_of(m, lambda a: p(_before(a))) == sum_of(m, p),
        permuted_sum(pi=_before, f=p),
    )
    after = proof.show("passing on gives a schedule", jobs.is_schedule(passed_on), "schedule")
    return summed, paid, after, total_by_jobs(), total_by_jobs(A=passed_on), "schedule"


@lemma((1 - alpha) * FACTOR <= 1, size=m >= 0, discount=alpha > 0)
def geometric_series(proof: Proof) -> Facts:
    """1 + α + … + α^(m−1) is at most 1/(1 − α)."""
    return powers(x=alpha, t=m), proof.up_to(
        "termwise", m, lambda t: (1 - alpha) * sum_of(t, lambda h: power(alpha, h)) == 1 - power(alpha, t)
    )
