"""The proof of `lower-bound`."""

from typing import Any

from proofs.lemmas import mean_efficiency
from proofs.lemmas.permutations import mirror, mirrored_sum
from proofs.lemmas.schedules import load_covers_two_jobs, load_within_objective, objective_is_a_load
from proofs.lemmas.sums import single_term
from proofs.tactics.proof import Proof, proves, witness
from proofs.trusted.logic.notation import every, implies, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.lower_bound import ATTAINS_ONE, ENTRIES, HALF, LIMIT, STATEMENT
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import A, c, epsilon, i, m, n


@proves(STATEMENT)
def theorem_2(proof: Proof) -> Any:
    entries, assigned = proof[ENTRIES], proof["A is a schedule"]
    signs = proof.show("signs", jobs.is_nonnegative(), entries)

    def diagonal(j: Term) -> Term:
        return when(j < m, j, 0)

    unit = proof.show(
        "the diagonal's loads",
        implies(within(i, m), jobs.load(diagonal, i) == 1),
        [single_term(k=i, f=lambda j: when(diagonal(j) == i, c(i, j))), entries],
    )
    attained = proof.show(
        "the diagonal's makespan",
        jobs.objective(diagonal) == 1,
        unit.for_all(i),
        objective_is_a_load(jobs, diagonal),
    )

    def placing(job: Any) -> list[Any]:
        """The job's machine bears that job, and its own diagonal job if it has that too."""
        at = A(job)
        bears = load_covers_two_jobs(i=at, j=job, k=at), signs, load_within_objective(jobs, A, at)
        return [bears, assigned.at(job), entries.at(at, job), entries.at(at, at)]

    at_least_one = proof.show("the last job costs at least 1", jobs.objective(A) >= 1, placing(m - 1))

    short = proof.supposing(jobs.objective(A) <= LIMIT)
    forced = short.up_to(
        "from the last job down, each is on its own machine",
        m,
        lambda t: every(m, lambda j: implies(j >= m - t, A(j) == j)),
        each=lambda done: placing(m - 1 - done),
    )
    total = short.up_to(
        "the total is at least m",
        m,
        lambda t: CostTerms(c, t, n).total(A) >= t,
        forced,
        each=lambda a: [load_covers_two_jobs(i=a, j=a, k=a), signs, entries.at(a, a)],
    )

    def row_bound(i: Any, columns: Any) -> Term:
        above = 3 * HALF * (columns - 1 - i) - when(columns > i + 1, HALF * epsilon)
        return when(columns <= i, HALF * columns, HALF * i + 1 + above)

    row = proof.up_to(
        "a row's sum",
        n,
        lambda t: implies(within(i, m), CostTerms(c, m, t).row(i) <= row_bound(i, when(t < m, t, m))),
        each=lambda job: entries.at(i, job),
    )
    opposite = mirror(m - 1)
    paired = proof.up_to(
        "two opposite rows sum to at most 2m, and the outermost to less",
        m,
        lambda t: (
            sum_of(t, jobs.row) + sum_of(t, lambda a: jobs.row(opposite(a)))
            <= 2 * m * t - when(t > 0, HALF * epsilon)
        ),
        each=lambda a: [row(i=a), row(i=opposite(a))],
    )
    grand = proof.show(
        "the table sums to less than m²",
        jobs.grand_total() < m * m,
        paired,
        mirrored_sum(k=m - 1, f=jobs.row),
    )
    return (
        [signs, attained, witness(ATTAINS_ONE, diagonal), at_least_one],
        short.conclude("not mean-efficient", ~jobs.is_mean_efficient(A), total, grand),
        [mean_efficiency.theorem_6(), assigned],
    )
