"""The proof of `lower-bound`."""

from typing import Any

from proofs.lemmas import mean_efficiency
from proofs.lemmas.families import on_their_own_machines, optimum_is_one
from proofs.lemmas.permutations import mirror, mirrored_sum
from proofs.lemmas.schedules import load_covers_two_jobs
from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.logic.notation import implies, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.lower_bound import HALF, LIMIT, STATEMENT
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import A, c, epsilon, i, m, n


@proves(STATEMENT)
def theorem_2(proof: Proof) -> Facts:
    entries, assigned = proof["c is lower_bound_instance(m, n, ε)"], proof["A is a schedule"]
    signs = proof.show("signs", jobs.is_nonnegative(), entries)
    optimum = optimum_is_one(proof, entries, signs, lambda j: when(j < m, j, 0), lambda i: i, m - 1)

    short = proof.supposing(short=jobs.objective(A) <= LIMIT)
    total = short.up_to(
        "the total is at least m",
        m,
        lambda t: CostTerms(c, t, n).total(A) >= t,
        on_their_own_machines(short, entries, signs),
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
        optimum,
        short.conclude("not mean-efficient", ~jobs.is_mean_efficient(A), total, grand),
        [mean_efficiency.theorem_6(), assigned],
    )
