"""What the theorems about a family of instances share: the table is what the code returns, and OPT is 1."""

from typing import Any

from proofs.trusted.logic.notation import every, recursion, there_is
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.verifier.calling import Call
from proofs.trusted.words.calls import has_size
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, X, c, m, n

ATTAINS_ONE = there_is(X, lambda X: jobs.is_schedule(X) & (jobs.objective(X) == 1))


def whole_power(base: Any, exponent: Any) -> Term:
    """As an integer, so that it can be a size or an exponent."""
    return recursion("raised", INT, lambda: 1, lambda _, so_far: base * so_far, exponent)


def two_to_the(exponent: Any) -> Term:
    return whole_power(2, exponent)


def is_returned_by(call: Call) -> Term:
    return every(m, n, lambda i, j: c(i, j) == call.result(i, j))


def is_an_instance_of_optimum_one(call: Call) -> dict[str, Term]:
    """The conclusions that open each theorem, in which A is any schedule."""
    return {
        "the call is allowed": call.requires,
        "it has m rows of n costs": has_size(call.result, m, n),
        "no cost is negative": jobs.is_nonnegative(),
        "some schedule has makespan 1": ATTAINS_ONE,
        "no schedule is shorter than 1": jobs.objective(A) >= 1,
    }
