"""Envy under portions: each notion as the code judges it, and written out."""

from collections.abc import Callable
from typing import Any

from impl.spec.portions import paced_payments, paces_of
from proofs.trusted.logic.notation import Family, every, family, implies, reals, remainder, some, when
from proofs.trusted.logic.terms import REAL, Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.notions import is_ef1, is_efx
from proofs.trusted.words.variables import A, alpha, c, m, n, p, portion

shift, own, other = reals("shift own other")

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


def is_content(i: Term, k: Term, own: Term, other: Term) -> Term:
    return (own - p(i)) / portion(i) <= (other - p(k)) / portion(k)


def does_not_envy(i: Term, k: Term, alpha: Any = alpha) -> Term:
    return is_content(i, k, alpha * jobs.load(A, i), jobs.cost(A, i, k))


def does_not_envy_without(i: Term, k: Term, job: Term) -> Term:
    own, other = jobs.load(A, i), jobs.cost(A, i, k)
    return when(for_goods, is_content(i, k, own, other - c(i, job)), is_content(i, k, own - c(i, job), other))


def _up_to_one(i: Term, k: Term, any_item: bool) -> Term:
    def may_go(job: Term) -> Term:
        return as_term(A(job) == when(for_goods, k, i))

    whichever = every(n, lambda job: implies(may_go(job), does_not_envy_without(i, k, job)))
    for_some = some(n, lambda job: may_go(job) & does_not_envy_without(i, k, job))
    return when(some(n, may_go), whichever if any_item else for_some, does_not_envy(i, k, 1))


# The notions written out: (own_i − p_i)/s_i ≤ (c_i(A_k) − p_k)/s_k.
FORMULAS = {
    "α-envy-freeness": every(m, m, does_not_envy),
    "its cyclic form": every(m, lambda i: does_not_envy(i, remainder(i - 1, m))),
    "EF1": every(m, m, lambda i, k: _up_to_one(i, k, any_item=False)),
    "EFX": every(m, m, lambda i, k: _up_to_one(i, k, any_item=True)),
}


pace, paced = family("pace", REAL), family("paced", REAL, 2)
