"""Theorem 1: from any schedule B of makespan M, Algorithm 1 gives a proportional one of makespan ≤ 3M/2.

With an optimal B, that is 3/2 of OPT.
"""

from fractions import Fraction

from impl.mechanisms.anti_diagonal import anti_diagonal
from impl.mechanisms.on_jobs import anti_diagonal_on_jobs
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import bundles, jobs, moved, start
from proofs.trusted.words.variables import OWNERS, M, m, owner

CALL = calling(anti_diagonal, bundles.costs, names=OWNERS)
A = moved(owner)

STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "anti_diagonal(T) gives each bundle its owner": CALL.keeps_contract,
    },
    then={
        "each bundle has an owner": CALL.result.assignment.length == m,
        "every job is assigned once": jobs.is_schedule(A),
        "the schedule is mean-efficient": jobs.is_mean_efficient(A),
        "the payments are proportional": jobs.is_proportional(A, jobs.paper_payments(A)),
        "the makespan is at most 3M/2": jobs.objective(A) <= Fraction(3, 2) * M,
    },
)

THEOREMS = {"Theorem 1": STATEMENT}
CODE = [anti_diagonal, anti_diagonal_on_jobs]
