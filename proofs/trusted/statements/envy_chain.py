"""For n ≥ m ≥ 2, the price of α-envy-freeness is at least 1 + α − 1/m. So is that of α-cyclic envy-freeness.

Take any gap t with 0 ≤ t < α − 1/m. Job j < m costs 1 on machine j, t on machine j + 1, and 1 + t elsewhere.
Any further job costs nothing. Then OPT is 1, and every fair schedule has makespan at least 1 + t.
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
LONG = jobs.objective(A) >= 1 + gap
BOUNDS = {
    "no α-envy-free schedule is shorter than 1 + t": implies(jobs.is_envy_free(A, p, alpha), LONG),
    "nor is an α-cyclic-envy-free one": implies(jobs.is_cyclic_envy_free(A, p, alpha), LONG),
}

STATEMENT = Statement(
    given={
        "sizes": (n >= m) & (m >= 2),
        "0 ≤ t < α − 1/m": (gap >= 0) & (m * gap < m * alpha - 1),
        "c is envy_chain_instance(m, n, t)": is_returned_by(CALL),
        "A is a schedule": jobs.is_schedule(A),
    },
    then={**is_an_instance_of_optimum_one(CALL), **BOUNDS},
)

THEOREMS = {"the chain of envy": STATEMENT}
CODE = [envy_chain_instance]
