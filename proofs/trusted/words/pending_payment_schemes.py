"""To be folded into the statements, once their promises are in contracts."""

from typing import Any

from impl.mechanisms.payments import least_transfers
from proofs.trusted.logic.notation import Family, every, sum_of, when
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.shares import is_fair
from proofs.trusted.words.variables import A, m, n, portion

LOWEST, LEAST = "no subsidy q has a lower mean", "no other such payments q are less for anyone"


def is_subsidy(payments: Family) -> Term:
    return is_fair(payments) & every(m, lambda i: payments(i) >= 0)


def received(payments: Family, size: Any = m) -> Term:
    """The money that changes hands, if the payments sum to zero."""
    return sum_of(size, lambda i: when(payments(i) > 0, payments(i)))


TRANSFERS: Family = meaning(least_transfers, jobs.costs, sequence(n, A), sequence(m, portion))
