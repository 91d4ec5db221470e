"""For 2 ≤ n ≤ m, the price of proportionality is 1 + x, where x = (n − 1)/(m + n − 2).

No less. Take any gap t with 0 ≤ t < x. The last job costs 1 on the last machine and 1 + t elsewhere. Every
other job costs t on the last machine and 1 elsewhere. OPT is 1. A schedule shorter than 1 + t leaves the last
job alone on the last machine, so its total cost is n. The mean row sum is n + ((m + n − 2)t − (n − 1))/m,
which is less. So the schedule is not mean-efficient, and by Theorem 6 no payments make it proportional.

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

from impl.families import few_jobs_instance
from proofs.trusted.logic.notation import Family, both, implies, reals, there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import is_an_instance_of_optimum_one, is_returned_by
from proofs.trusted.words.variables import A, B, X, m, n, p

(gap,) = reals("gap")
SIZES = (n >= 2) & (n <= m)
CALL = calling(few_jobs_instance, m, n, gap)
ENTRIES, SMALL_GAP = "c is few_jobs_instance(m, n, t)", "0 ≤ t < (n − 1)/(m + n − 2)"
LONG = jobs.objective(A) >= 1 + gap
BOUND = {"no proportional schedule is shorter than 1 + t": implies(jobs.is_proportional(A, p), LONG)}
LOWER = Statement(
    given={
        "sizes": SIZES,
        SMALL_GAP: (gap >= 0) & ((m + n - 2) * gap < n - 1),
        ENTRIES: is_returned_by(CALL),
        "A is a schedule": jobs.is_schedule(A),
    },
    then={**is_an_instance_of_optimum_one(CALL), **BOUND},
)


def is_fair_within(schedule: Family, share_of_x: Any = 1) -> Term:
    return both(
        jobs.is_schedule(schedule),
        jobs.is_proportional(schedule, jobs.paper_payments(schedule)),
        (m + n - 2) * (jobs.objective(schedule) - jobs.objective(B))
        <= share_of_x * (n - 1) * jobs.objective(B),
    )


CAN_BE_REPAIRED = there_is(X, is_fair_within)
UPPER = Statement(
    given={
        "sizes": SIZES,
        "no cost is negative": jobs.is_nonnegative(),
        "B is a schedule": jobs.is_schedule(B),
    },
    then={"some proportional schedule is within 1 + (n − 1)/(m + n − 2) of B's makespan": CAN_BE_REPAIRED},
)

THEOREMS = {"no less": LOWER, "no more": UPPER}
CODE = [few_jobs_instance]
