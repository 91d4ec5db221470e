"""The checkers' arguments, and the arbitrary schedule X that must not beat their bound."""

from typing import Any

from impl.checking.rivals import longest_possible
from impl.spec import rivals
from impl.spec.rivals import Fairness
from impl.spec.terms import Terms, are_paced_terms
from proofs.trusted.logic.notation import family, integers, when
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term, as_term
from proofs.trusted.verifier.calling import Call, calling
from proofs.trusted.verifier.contracts import meaning, sequence, table
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import X, m, n, portion

count, grid, numerator, denominator = integers("count grid numerator denominator")
units, allowed, busy = family("units", INT, 2), family("allowed", BOOL, 2), family("busy", REAL)
min_jobs, max_jobs, pinned, pace = (family(name, INT) for name in ("min_jobs", "max_jobs", "pinned", "pace"))

# A table of integers, where `jobs` is one of reals.
whole = CostTerms(units, m, n)
ALLOWED = table(m, n, allowed)

_NUMBERS = {"numerator": numerator, "denominator": denominator}
FAIRNESS: Any = Fairness._make(_NUMBERS.get(name, family(name, BOOL, 0)()) for name in Fairness._fields)

BY_MACHINE = portion, busy, min_jobs, max_jobs
first_copy, distinct = family("first_copy", INT), family("distinct", BOOL, 0)()
FIRST_COPIES = sequence(when(distinct, n, 0), first_copy)
TERMS: Any = Terms._make([*(sequence(m, each) for each in BY_MACHINE), sequence(n, pinned), FIRST_COPIES])
PACES = sequence(m, pace)
PACED = "each pace is the same multiple of 1 over the portion, as each call checks"
ARE_TERMS = {PACED: meaning(are_paced_terms, jobs.costs, TERMS, PACES)}


def any_lists(name: str) -> Any:
    """Any list of integers for each index, each with a length of its own."""
    lengths, entries = family(f"{name}_length", INT), family(name, INT, 2)
    return lambda k: sequence(lengths(k), lambda at: entries(k, at))


TRADES = sequence(count, any_lists("takers"))


def is_rival(costs: CostTerms) -> Term:
    return as_term(meaning(rivals.is_rival, costs.costs, sequence(n, X), ALLOWED, FAIRNESS, TERMS))


def in_units(costs: CostTerms = jobs) -> Term:
    return as_term(meaning(rivals.in_units, costs.costs, sequence(n, X), TERMS, PACES))


def longest(costs: CostTerms = jobs) -> Call:
    return calling(longest_possible, costs.costs, TERMS, PACES)
