"""Theorem 4: for n ≥ m ≥ 2, no proportional mechanism for goods approximates the egalitarian welfare.

On the paper's instance the optimum is 1, and every mean-efficient allocation leaves an agent with 0.
"""

from impl.families import goods_impossibility_instance
from proofs.trusted.logic.notation import implies, there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.calls import has_size
from proofs.trusted.words.definitions import as_chores, is_proportionable, jobs
from proofs.trusted.words.families import is_returned_by
from proofs.trusted.words.variables import A, X, m, n

CALL = calling(goods_impossibility_instance, m, n)
ATTAINS_ONE = there_is(X, lambda X: jobs.is_schedule(X) & (jobs.welfare(X) == 1))

STATEMENT = Statement(
    given={
        "sizes": (n >= m) & (m >= 2),
        "c is goods_impossibility_instance(m, n)": is_returned_by(CALL),
        "A is an allocation": jobs.is_schedule(A),
    },
    then={
        "the call is allowed": CALL.requires,
        "it has m rows of n values": has_size(CALL.result, m, n),
        "no value is negative": jobs.is_nonnegative(),
        "some allocation has welfare 1": ATTAINS_ONE,
        "no allocation has welfare above 1": jobs.welfare(A) <= 1,
        "a mean-efficient allocation has welfare 0": implies(
            as_chores.is_mean_efficient(A), jobs.welfare(A) == 0
        ),
        "a proportionable allocation has welfare 0": implies(
            is_proportionable(as_chores, A), jobs.welfare(A) == 0
        ),
    },
)

THEOREMS = {"Theorem 4": STATEMENT}
CODE = [goods_impossibility_instance]
