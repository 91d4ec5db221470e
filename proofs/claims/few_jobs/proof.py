"""The proof of `few-jobs`.

No less. A schedule shorter than 1 + t leaves the last job alone on the last machine, so its total cost is n.
The mean row sum is n + ((m + n − 2)t − (n − 1))/m, which is less. So the schedule is not mean-efficient, and
by Theorem 6 no payments make it proportional.

No more. Take any schedule, with its makespan as the unit. We move whole bundles to make it mean-efficient
within 1 + x. Call a machine busy if it has a job, and idle if not, so that at most n are busy.

1. While some bundle is cheaper on an idle machine, move it there. Each move leaves fewer machines on which
   that bundle is cheaper, so this ends. Let d(j, i) be what i's bundle then costs j, less what it costs i.
   So d(h, i) ≥ 0 for an idle h. A new schedule is mean-efficient if its own d sum to at most D/m, where D is
   the sum of all d.

2. For r = 0, …, m − 1, pair each machine i with j = r − i mod m, as in Algorithm 1. For s = 1, …, m − 1, give
   each machine i the helper h = i + s mod m. No two machines have the same helper.

3. Leave a pair as it is, unless both are busy and w = d(i, j) + d(j, i) < 0. Then swap their bundles if both
   d are at most x. If one is not, say d(j, i) > x, call i blocked, and take the first rule that applies:

   - if i's helper h is idle and d(h, i) ≤ x, then h takes i's bundle, and i takes j's;
   - if d(i, j) ≤ x − 1, then i takes both bundles;
   - leave the pair.

   No load exceeds 1 + x. A busy pair adds at most w to the total, and a blocked one at most w + e(h, i),
   where the penalty e(h, i) is d(h, i) − x under the first rule, and 1 − 2x ≥ 0 under the others.

4. Let λ = (m − 1)/(n − 1), so that λx = 1 − x, and let E(i) be the sum of d(h, i) over the idle h. An idle
   helper has e(h, i) ≤ λ·d(h, i) − x. At most n − 1 of i's helpers are busy, at least m − n are idle, and
   (n − 1)(1 − 2x) = (m − n)x. So i's penalties sum to at most λE(i), and their mean over s is at most
   E(i)/(n − 1).

5. As r varies, a busy i meets each machine once. Charge it d(j, i) for each busy partner j, and its mean
   penalty each time it is blocked, which is at most n − 1 times. That is at most the sum of d(j, i) over all
   j. So the charges sum to at most D over the m pairings, and some r and s add at most D/m to the total.
"""

from typing import Any

from proofs.claims.few_jobs.idle_machines import HAS_GOOD_OWNERS, few_bundles, z
from proofs.lemmas.families import optimum_is_one, placing
from proofs.lemmas.mean_efficiency import theorem_6
from proofs.lemmas.schedules import (
    load_within_objective,
    makespan_is_nonnegative,
    on_the_jobs,
    proportional_is_mean_efficient,
    total_by_jobs,
)
from proofs.lemmas.sums import group_sizes
from proofs.tactics.proof import Facts, Proof, lemma, proves, witness
from proofs.trusted.logic.notation import (
    both,
    count_of,
    implies,
    sum_of,
    when,
    within,
)
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.few_jobs import CAN_BE_REPAIRED, LONG, LOWER, SIZES, UPPER, gap, is_fair_within
from proofs.trusted.words.definitions import IS_BUNDLE_TABLE, CostTerms, jobs, moved
from proofs.trusted.words.variables import A, B, M, T, c, i, k, m, n


@proves(LOWER)
def no_less(proof: Proof) -> Facts:
    entries, assigned = proof["c is few_jobs_instance(m, n, t)"], proof["A is a schedule"]
    signs = proof.show("signs", jobs.is_nonnegative(), entries)
    optimum = optimum_is_one(
        proof,
        entries,
        signs,
        lambda j: when(j == n - 1, m - 1, j),
        lambda i: when(i == m - 1, n - 1, i),
        n - 1,
    )

    short = proof.supposing(short=~LONG)
    last = short.show(
        "the last job is on the last machine", A(n - 1) == m - 1, placing(proof, entries, signs, n - 1, n - 1)
    )
    total = short.up_to(
        "the total is n",
        n,
        lambda t: sum_of(t, lambda j: c(A(j), j)) == t,
        last,
        each=lambda job: placing(proof, entries, signs, job, n - 1),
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
    return optimum, wasteful, proportional_is_mean_efficient()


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
def _on_the_bundle_table(proof: Proof) -> Facts:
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
def no_more(proof: Proof) -> Facts:
    length = jobs.objective(B)
    slack = (n - 1) * length / (m + n - 2)
    return (
        _on_the_bundle_table(T=lambda i, k: jobs.cost(B, i, k), M=length, z=slack),
        proof.show("the slack", (m + n - 2) * slack == (n - 1) * length),
        ["no cost is negative", "B is a schedule"],
    )
