"""Theorem 3: with equal row sums, a cheapest schedule among the shortest is mean-efficient.

`shortest_then_cheapest` returns one, so a proportional mechanism attains OPT. The entries may have any sign.
"""

from impl.mechanisms.normalized import shortest_then_cheapest
from impl.mechanisms.payments import proportional_payments
from proofs.trusted.logic.notation import Family, for_any, implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.variables import A, X, n


def is_shortest(A: Family) -> Term:
    return for_any(X, lambda X: implies(jobs.is_schedule(X), jobs.objective(A) <= jobs.objective(X)))


def is_cheapest_of_its_length(A: Family) -> Term:
    """No schedule as short as A costs less."""

    def is_no_cheaper(X: Family) -> Term:
        rival = jobs.is_schedule(X) & (jobs.objective(X) <= jobs.objective(A))
        return implies(rival, jobs.total(A) <= jobs.total(X))

    return for_any(X, is_no_cheaper)


INSTANCE = {"sizes": SIZES, "the rows have equal sums": jobs.is_normalized()}
ANY_TIE = Statement(
    given={
        **INSTANCE,
        "A is a schedule": jobs.is_schedule(A),
        "no schedule as good as A has a better total": is_cheapest_of_its_length(A),
    },
    then={
        "the schedule is mean-efficient": jobs.is_mean_efficient(A),
        "the payments are proportional": jobs.is_proportional(A, jobs.paper_payments(A)),
    },
)

CALL = calling(shortest_then_cheapest, jobs.costs, names={"result[]": A})
STATEMENT = Statement(
    given={**INSTANCE, "shortest_then_cheapest returns A": CALL.keeps_contract},
    then={
        "it has an entry for each job": CALL.result.length == n,
        "every job is assigned once": jobs.is_schedule(A),
        "no schedule has a lower makespan": is_shortest(A),
        "none that is as short is cheaper": is_cheapest_of_its_length(A),
        **ANY_TIE.then,
    },
)

THEOREMS = {"Theorem 3": STATEMENT, "however ties are broken": ANY_TIE}
CODE = [shortest_then_cheapest, proportional_payments]
