"""From any schedule B of makespan M, `envy_free_rounds` gives an envy-freeable one within 2M(⌊log₂ m⌋ + 1).

The statement holds for every R with m < 2^R, and the least of those is ⌊log₂ m⌋ + 1.
"""

from impl.mechanisms.envy_free_rounds import envy_free_rounds
from impl.mechanisms.on_jobs import envy_free_rounds_on_jobs
from proofs.trusted.logic.notation import integers, power, symbol_of
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import (
    bundles,
    is_envy_freeable,
    is_locally_efficient,
    jobs,
    moved,
    start,
)
from proofs.trusted.words.variables import OWNERS, M, m, owner

# The contract's own call of `rounds_factor` returns `factor`.
R, factor = integers("R factor")
CALL = calling(envy_free_rounds, bundles.costs, names={**OWNERS, "result": symbol_of(factor)})
A = moved(owner)
STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "rounds": (R >= 0) & (m < power(2, R)),
        "envy_free_rounds(T) gives each bundle its owner": CALL.keeps_contract,
    },
    then={
        "each bundle has an owner": CALL.result.assignment.length == m,
        "every job is assigned once": jobs.is_schedule(A),
        "the makespan is at most 2MR": jobs.objective(A) <= 2 * M * R,
        "the schedule is locally efficient": is_locally_efficient(A),
        "payments can make it envy-free": is_envy_freeable(A),
    },
)

THEOREMS = {"envy-free in rounds": STATEMENT}
CODE = [envy_free_rounds, envy_free_rounds_on_jobs]
