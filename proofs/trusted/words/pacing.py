"""Envy under portions: each notion as the code judges it."""

from collections.abc import Callable

from impl.spec.portions import paced_payments, paces_of
from proofs.trusted.logic.notation import Family
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.notions import is_ef1, is_efx
from proofs.trusted.words.variables import A, alpha, m, p, portion

NOTIONS: dict[str, Callable[[CostTerms, Family], Term]] = {
    "α-envy-freeness": lambda table, payments: table.is_envy_free(A, payments, alpha),
    "its cyclic form": lambda table, payments: table.is_cyclic_envy_free(A, payments, alpha),
    "EF1": lambda table, payments: is_ef1(payments, table),
    "EFX": lambda table, payments: is_efx(payments, table),
}


def paces(portions: Family) -> Family:
    found: Family = meaning(paces_of, sequence(m, portions))
    return found


def at_pace(payments: Family, pace: Family) -> Family:
    found: Family = meaning(paced_payments, sequence(m, payments), sequence(m, pace))
    return found


def verdicts(payments: Family, pace: Family) -> dict[str, Term]:
    """Each notion, on the paced costs and payments."""
    return {name: holds(jobs.paced(A, pace), at_pace(payments, pace)) for name, holds in NOTIONS.items()}


PACES = paces(portion)
VERDICTS = verdicts(p, PACES)
