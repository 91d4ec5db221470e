"""Theorem 2: for n ≥ m ≥ 2 and 0 < ε ≤ 1/2, no proportional mechanism is a (3/2 − ε)-approximation.

On the triangular instance OPT is 1, and no schedule of makespan ≤ 3/2 − ε is mean-efficient.
"""

from fractions import Fraction

from impl.families import lower_bound_instance
from proofs.trusted.logic.notation import every, implies, there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import is_proportionable, jobs
from proofs.trusted.words.variables import A, X, c, epsilon, m, n

HALF = Fraction(1, 2)
LIMIT = 3 * HALF - epsilon
CALL = calling(lower_bound_instance, m, n, epsilon)
ENTRIES = "c is lower_bound_instance(m, n, ε)"
ATTAINS_ONE = there_is(X, lambda X: jobs.is_schedule(X) & (jobs.objective(X) == 1))
STATEMENT = Statement(
    given={
        "sizes": (n >= m) & (m >= 2),
        "epsilon": (epsilon > 0) & (epsilon <= HALF),
        ENTRIES: every(m, n, lambda i, j: c(i, j) == CALL.result(i, j)),
        "A is a schedule": jobs.is_schedule(A),
    },
    then={
        "the call is allowed": CALL.requires,
        "it has m rows of n costs": (CALL.result.length == m)
        & every(m, lambda i: CALL.result(i).length == n),
        "no cost is negative": jobs.is_nonnegative(),
        "some schedule has makespan 1": ATTAINS_ONE,
        "no schedule is shorter than 1": jobs.objective(A) >= 1,
        "no schedule within 3/2 − ε is mean-efficient": implies(
            jobs.objective(A) <= LIMIT, ~jobs.is_mean_efficient(A)
        ),
        "no schedule within 3/2 − ε is proportionable": implies(
            jobs.objective(A) <= LIMIT, ~is_proportionable(jobs, A)
        ),
    },
)

THEOREMS = {"Theorem 2": STATEMENT}
CODE = [lower_bound_instance]
