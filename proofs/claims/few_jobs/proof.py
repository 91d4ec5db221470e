"""The proof of `few-jobs`."""

from typing import Any

from proofs.lemmas.families import optimum_is_one
from proofs.lemmas.idle_machines import HAS_GOOD_OWNERS, few_bundles, z
from proofs.lemmas.mean_efficiency import theorem_6
from proofs.lemmas.schedules import (
    load_covers_two_jobs,
    load_within_objective,
    makespan_is_nonnegative,
    on_the_jobs,
    total_by_jobs,
)
from proofs.lemmas.sums import group_sizes
from proofs.tactics.proof import Proof, lemma, proves, witness
from proofs.trusted.logic.notation import (
    both,
    count_of,
    implies,
    sum_of,
    when,
    within,
)
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.few_jobs import (
    CAN_BE_REPAIRED,
    ENTRIES,
    LONG,
    LOWER,
    SIZES,
    UPPER,
    gap,
    is_fair_within,
)
from proofs.trusted.words.definitions import IS_BUNDLE_TABLE, CostTerms, is_proportionable, jobs, moved
from proofs.trusted.words.variables import A, B, M, T, c, i, k, m, n, p


@proves(LOWER)
def no_less(proof: Proof) -> Any:
    entries, assigned = proof[ENTRIES], proof["A is a schedule"]
    signs = proof.show("signs", jobs.is_nonnegative(), entries)
    optimum = optimum_is_one(
        proof,
        entries,
        signs,
        lambda j: when(j == n - 1, m - 1, j),
        lambda i: when(i == m - 1, n - 1, i),
        n - 1,
    )

    def placing(job: Any) -> list[Any]:
        """The job's machine bears that job, and the last job if it has that too."""
        at = A(job)
        bears = load_covers_two_jobs(i=at, j=job, k=n - 1), signs, load_within_objective(jobs, A, at)
        return [bears, assigned.at(job), entries.at(at, job), entries.at(at, n - 1)]

    short = proof.supposing(~LONG)
    last = short.show("the last job is on the last machine", A(n - 1) == m - 1, placing(n - 1))
    total = short.up_to(
        "the total is n", n, lambda t: sum_of(t, lambda j: c(A(j), j)) == t, last, each=placing
    )
    row = proof.up_to(
        "a row's sum",
        n,
        lambda t: implies(
            within(i, m),
            CostTerms(c, m, t).row(i)
            == when(i == m - 1, t * gap + when(t == n, 1 - gap), t + when(t == n, gap)),
        ),
        each=lambda job: entries.at(i, job),
    )
    grand = proof.up_to(
        "the table's sum",
        m,
        lambda t: sum_of(t, jobs.row) == t * (n + gap) + when(t == m, n * gap + 1 - 2 * gap - n),
        each=lambda a: row(i=a),
    )
    wasteful = short.conclude(
        "not mean-efficient", ~jobs.is_mean_efficient(A), total, grand, total_by_jobs(), assigned
    )
    unfair = proof.show(
        "not proportional",
        implies(jobs.is_proportional(A, p), jobs.is_mean_efficient(A)),
        [theorem_6(), assigned, witness(is_proportionable(jobs, A), p)],
    )
    return optimum, wasteful, unfair


def _size(bundle: Any, of_jobs: Any = n) -> Term:
    return count_of(of_jobs, lambda j: B(j) == bundle)


def _is_busy(machine: Any) -> Term:
    return _size(machine) >= 1


@lemma(
    CAN_BE_REPAIRED,
    sizes=SIZES,
    signs=jobs.is_nonnegative(),
    schedule=jobs.is_schedule(B),
    table=IS_BUNDLE_TABLE,
    slack=(jobs.objective(B) == M) & ((m + n - 2) * z == (n - 1) * M),
)
def _on_the_bundle_table(proof: Proof) -> Any:
    sizes = proof.up_to(
        "an empty bundle costs nothing",
        n,
        lambda t: (_size(k, t) >= 0) & ((_size(k, t) >= 1) | (CostTerms(c, m, t).cost(B, i, k) == 0)),
    )
    empty = proof.show(
        "an idle machine's bundle",
        implies(within(i, m) & within(k, m) & ~_is_busy(k), T(i, k) == 0),
        [sizes, proof["table"].at(i, k)],
    )
    counted = proof.up_to(
        "a busy machine has a job",
        m,
        lambda t: count_of(t, _is_busy) <= sum_of(t, _size),
        each=lambda a: sizes(k=a),
    )
    few = proof.show("at most n are busy", count_of(m, _is_busy) <= n, counted, group_sizes(A=B), "schedule")
    start = proof.show(
        "the start's loads",
        implies(within(k, m), T(k, k) <= M),
        [load_within_objective(jobs, B, k), proof["table"].at(k, k)],
    )
    sign = proof.show("the makespan's sign", M >= 0, makespan_is_nonnegative(A=B), "signs")
    owners, good = proof.obtain(
        "good owners",
        HAS_GOOD_OWNERS,
        few_bundles(S=_is_busy),
        empty.for_all(i, k),
        few,
        start.for_all(k),
        sign,
    )
    repaired = moved(owners)
    carried = proof.show(
        "the same on the jobs",
        both(jobs.is_schedule(repaired), jobs.is_mean_efficient(repaired), jobs.objective(repaired) <= M + z),
        [on_the_jobs(owner=owners), good, "schedule", "table"],
    )
    fair = proof.show(
        "it is proportional",
        jobs.is_proportional(repaired, jobs.paper_payments(repaired)),
        [theorem_6(A=repaired), carried],
    )
    scaled = proof.show("within the factor", is_fair_within(repaired).arguments[1], carried)
    return carried, fair, scaled, witness(CAN_BE_REPAIRED, repaired)


@proves(UPPER)
def no_more(proof: Proof) -> Any:
    length = jobs.objective(B)
    slack = (n - 1) * length / (m + n - 2)
    return (
        _on_the_bundle_table(T=lambda i, k: jobs.cost(B, i, k), M=length, z=slack),
        proof.show("the slack", (m + n - 2) * slack == (n - 1) * length),
        ["no cost is negative", "B is a schedule"],
    )
