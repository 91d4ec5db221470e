"""The checkers' arguments, and the arbitrary schedule X that must not beat their bound."""

from typing import Any

from impl.checking.rivals import are_paced_terms, longest_possible
from impl.spec.rivals import Fairness
from impl.spec.terms import Terms, latest_finish
from proofs.trusted.logic.notation import Family, both, every, family, implies, integers
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence, table
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import X, m, n, portion, q

(count,) = integers("count")
PACED = "each pace is the same multiple of 1 over the portion, as each call checks"
min_jobs, max_jobs, pinned, pace = (family(name, INT) for name in ("min_jobs", "max_jobs", "pinned", "pace"))


busy = family("busy", REAL)
BY_MACHINE = portion, busy, min_jobs, max_jobs
TERMS: Any = Terms._make([*(sequence(m, each) for each in BY_MACHINE), sequence(n, pinned)])
PACES = sequence(m, pace)
ARE_TERMS = {PACED: meaning(are_paced_terms, jobs.costs, TERMS, PACES)}


def any_lists(name: str) -> Any:
    """Any list of integers for each index, each with a length of its own."""
    lengths, entries = family(f"{name}_length", INT), family(name, INT, 2)
    return lambda k: sequence(lengths(k), lambda at: entries(k, at))


TRADES = sequence(count, any_lists("takers"))


# What the checkers count for one unit of `latest_finish`.
UNIT = pace(0) * portion(0)


def in_units(costs: CostTerms = jobs) -> Term:
    return as_term(UNIT * meaning(latest_finish, costs.costs, sequence(n, X), TERMS))


def longest(costs: CostTerms = jobs) -> Term:
    return as_term(meaning(longest_possible, costs.costs, TERMS, PACES))


LONGEST = Statement(
    given={"sizes": SIZES, **ARE_TERMS, "X is a schedule": jobs.is_schedule(X)},
    then={"X does not exceed longest_possible": in_units(jobs) <= longest(jobs)},
)


units, allowed = family("units", INT, 2), family("allowed", BOOL, 2)
# A table of integers, where `jobs` is one of reals.
whole = CostTerms(units, m, n)


numerator, denominator = integers("numerator denominator")
_NUMBERS = {"numerator": numerator, "denominator": denominator}
FAIRNESS: Any = Fairness._make(_NUMBERS.get(name, family(name, BOOL, 0)()) for name in Fairness._fields)
ALPHA = numerator / denominator
ALLOWED = table(m, n, allowed)


def uses_only(pairs: Family) -> Term:
    return every(n, lambda j: pairs(X(j), j))


def is_fair(costs: CostTerms) -> Term:
    """With equal portions. The other fields of `Fairness` only ask for more, so they may have any values."""
    return both(
        implies(FAIRNESS.proportional, costs.is_proportional(X, q)),
        implies(FAIRNESS.envy_free, costs.is_envy_free(X, q, ALPHA)),
        implies(FAIRNESS.cyclic, costs.is_cyclic_envy_free(X, q, ALPHA)),
    )


def rival(costs: CostTerms) -> dict[str, Term]:
    return {
        "X is a schedule": costs.is_schedule(X),
        "X uses allowed pairs only": uses_only(allowed),
        "the payments q make X fair": is_fair(costs),
    }
