"""To be folded into the statements, once their promises are in contracts."""

from proofs.trusted.logic.notation import Family, for_any, implies
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import X

SHORTEST, BEST_TOTAL = "no schedule has a lower makespan", "none that is as short is cheaper"


def is_cheapest_of_its_length(A: Family) -> Term:
    """No schedule as short as A costs less."""

    def is_no_cheaper(X: Family) -> Term:
        rival = jobs.is_schedule(X) & (jobs.objective(X) <= jobs.objective(A))
        return implies(rival, jobs.total(A) <= jobs.total(X))

    return for_any(X, is_no_cheaper)


def is_shortest(A: Family) -> Term:
    return for_any(X, lambda X: implies(jobs.is_schedule(X), jobs.objective(A) <= jobs.objective(X)))
