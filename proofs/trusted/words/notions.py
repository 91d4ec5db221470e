"""EF1 and EFX, for the schedule A."""

from impl.spec import envy
from proofs.trusted.logic.notation import Family
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.variables import A, m, n


def is_ef1(payments: Family, table: CostTerms = jobs) -> Term:
    return as_term(meaning(envy.is_ef1, table.costs, sequence(n, A), sequence(m, payments), for_goods))


def is_efx(payments: Family, table: CostTerms = jobs) -> Term:
    return as_term(meaning(envy.is_efx, table.costs, sequence(n, A), sequence(m, payments), for_goods))
