"""What makes X a rival under a team's terms."""

from impl.spec import envy
from impl.spec.portions import paced_payments, paces_of
from impl.spec.terms import meets_terms
from proofs.trusted.logic.notation import Family, both, every, implies, there_is
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.contracts import Code, meaning, sequence
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.rivals import ALPHA, FAIRNESS, TERMS, allowed, uses_only
from proofs.trusted.words.variables import X, m, n, portion, q

RATES = meaning(paces_of, TERMS.portions)


def by_portion(payments: Family) -> Family:
    paid: Family = meaning(paced_payments, sequence(m, payments), RATES)
    return paid


def is_fair(costs: CostTerms, payments: Family = q) -> Term:
    table, paid = costs.paced(X, RATES), by_portion(payments)
    return both(
        is_affordable(payments),
        implies(FAIRNESS.proportional, costs.is_proportional_by_portion(X, payments, portion)),
        implies(FAIRNESS.envy_free, costs.is_envy_free_by_portion(X, payments, portion, ALPHA)),
        implies(FAIRNESS.cyclic, table.is_cyclic_envy_free(X, paid, ALPHA)),
        implies(FAIRNESS.ef1, holds(envy.is_ef1, table, X, paid)),
        implies(FAIRNESS.efx, holds(envy.is_efx, table, X, paid)),
    )


def can_be_fair(costs: CostTerms) -> Term:
    """To a solver this is one atom, which keeps the definitions out of the queries that only pass it on."""
    return there_is(q, lambda q: is_fair(costs, q))


MEETS_TERMS = as_term(meaning(meets_terms, jobs.costs, sequence(n, X), TERMS))


def rival(costs: CostTerms) -> dict[str, Term]:
    return {
        "X is a schedule": costs.is_schedule(X),
        "X uses allowed pairs only": uses_only(allowed),
        "X meets the terms": MEETS_TERMS,
        "some payments make X fair under the portions": can_be_fair(costs),
    }


def holds(notion: Code, costs: CostTerms, schedule: Family, payments: Family) -> Term:
    return as_term(meaning(notion, costs.costs, sequence(n, schedule), sequence(m, payments), FAIRNESS.goods))


def is_affordable(payments: Family) -> Term:
    return as_term(FAIRNESS.money | every(m, lambda i: payments(i) == 0))
