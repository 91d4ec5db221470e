"""Theorem 3: with equal row sums, a cheapest schedule among the shortest is mean-efficient.

`shortest_then_cheapest` returns one, so a proportional mechanism attains OPT. The entries may have any sign.
"""

from impl.mechanisms.normalized import shortest_then_cheapest
from impl.mechanisms.payments import proportional_payments
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.pending_normalized import (
    BEST_TOTAL,
    SHORTEST,
    is_cheapest_of_its_length,
    is_shortest,
)
from proofs.trusted.words.variables import A

EQUAL_ROWS, RETURNS = "the rows have equal sums", "shortest_then_cheapest returns A"
RULE = "no schedule as good as A has a better total"


CALL = calling(shortest_then_cheapest, jobs.costs, names={"result[]": A}, promises=(SHORTEST, BEST_TOTAL))
INSTANCE = {"sizes": SIZES, EQUAL_ROWS: jobs.is_normalized()}


ANY_TIE = Statement(
    given={**INSTANCE, "A is a schedule": jobs.is_schedule(A), RULE: is_cheapest_of_its_length(A)},
    then={
        "the schedule is mean-efficient": jobs.is_mean_efficient(A),
        "the payments are proportional": jobs.is_proportional(A, jobs.paper_payments(A)),
    },
)


STATEMENT = Statement(
    given={**INSTANCE, RETURNS: CALL.keeps_contract},
    then={
        "every job is assigned once": jobs.is_schedule(A),
        SHORTEST: is_shortest(A),
        BEST_TOTAL: is_cheapest_of_its_length(A),
        **ANY_TIE.then,
    },
)

THEOREMS = {"Theorem 3": STATEMENT, "however ties are broken": ANY_TIE}
CODE = [shortest_then_cheapest, proportional_payments]
