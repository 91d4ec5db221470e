"""The envy notions and their graphs, for the schedule A."""

from impl.spec import envy
from proofs.trusted.logic.notation import Family
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.variables import A, alpha, m, n

_SCHEDULE, _GIVEN = sequence(n, A), {"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)}
ENVY_GRAPH, RING = (
    meaning(arcs, jobs.costs, _SCHEDULE, alpha) for arcs in (envy.envy_arcs, envy.cyclic_arcs)
)


def is_ef1(payments: Family, table: CostTerms = jobs) -> Term:
    return as_term(meaning(envy.is_ef1, table.costs, _SCHEDULE, sequence(m, payments), for_goods))


def is_efx(payments: Family, table: CostTerms = jobs) -> Term:
    return as_term(meaning(envy.is_efx, table.costs, _SCHEDULE, sequence(m, payments), for_goods))
