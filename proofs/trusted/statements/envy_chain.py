"""For n ≥ m ≥ 2, the price of α-envy-freeness is at least 1 + α − 1/m. So is that of α-cyclic envy-freeness.

Take any gap t with 0 ≤ t < α − 1/m. Job j < m costs 1 on machine j, t on machine j + 1, and 1 + t elsewhere.
Any further job costs nothing. Job m − 1 has no next machine and costs at least 1, so OPT is 1.

A schedule shorter than 1 + t has job m − 1 on machine m − 1. That leaves no room there for job m − 2, which
is therefore on machine m − 2, and so on down: each machine has its own job, and the total cost is m.

Suppose that under some payments no machine α-envies the one before it, nor the first the last. Sum these m
inequalities, and the payments cancel: αm ≤ (m − 1)t + (1 + t). That contradicts t < α − 1/m. So every fair
schedule has makespan at least 1 + t, and t may be as near α − 1/m as we like. (If α ≤ 1/m, the bound is at
most 1 and says nothing.)
"""

from impl.families import envy_chain_instance
from proofs.trusted.logic.notation import implies, reals
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import is_an_instance_of_optimum_one, is_returned_by
from proofs.trusted.words.variables import A, alpha, m, n, p

(gap,) = reals("gap")
CALL = calling(envy_chain_instance, m, n, gap)
ENTRIES = "c is envy_chain_instance(m, n, t)"
LONG = jobs.objective(A) >= 1 + gap
BOUNDS = {
    "no α-envy-free schedule is shorter than 1 + t": implies(jobs.is_envy_free(A, p, alpha), LONG),
    "nor is an α-cyclic-envy-free one": implies(jobs.is_cyclic_envy_free(A, p, alpha), LONG),
}
STATEMENT = Statement(
    given={
        "sizes": (n >= m) & (m >= 2),
        "0 ≤ t < α − 1/m": (gap >= 0) & (m * gap < m * alpha - 1),
        ENTRIES: is_returned_by(CALL),
        "A is a schedule": jobs.is_schedule(A),
    },
    then={**is_an_instance_of_optimum_one(CALL), **BOUNDS},
)

THEOREMS = {"the chain of envy": STATEMENT}
CODE = [envy_chain_instance]
