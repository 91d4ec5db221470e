"""Theorem 2: for n ≥ m ≥ 2 and 0 < ε ≤ 1/2, no proportional mechanism is a (3/2 − ε)-approximation.

On the triangular instance OPT is 1, and no schedule of makespan ≤ 3/2 − ε is mean-efficient.
"""

from fractions import Fraction

from impl.families import lower_bound_instance
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import is_proportionable, jobs
from proofs.trusted.words.families import is_an_instance_of_optimum_one, is_returned_by
from proofs.trusted.words.variables import A, epsilon, m, n

HALF = Fraction(1, 2)
LIMIT = 3 * HALF - epsilon
CALL = calling(lower_bound_instance, m, n, epsilon)

STATEMENT = Statement(
    given={
        "sizes": (n >= m) & (m >= 2),
        "epsilon": (epsilon > 0) & (epsilon <= HALF),
        "c is lower_bound_instance(m, n, ε)": is_returned_by(CALL),
        "A is a schedule": jobs.is_schedule(A),
    },
    then={
        **is_an_instance_of_optimum_one(CALL),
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
