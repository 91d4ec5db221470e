"""The proof of `dual-bound`."""

from proofs.lemmas.choices import at_most_max
from proofs.lemmas.duality import weak_duality
from proofs.lemmas.under_terms import fair_is_mean_efficient
from proofs.tactics.proof import Facts, Proof, consequent, proves
from proofs.tactics.schedules import instances_at_x
from proofs.trusted.logic.notation import implies, sum_of, within
from proofs.trusted.statements.dual_bound import (
    CALL,
    FORMULA,
    MAKESPAN,
    MEAN,
    NOTION,
    STATEMENT,
    WEIGHTS,
    cheapest_price,
    mu,
    price_of,
    y,
)
from proofs.trusted.words.rivals import units
from proofs.trusted.words.variables import X, c, j, m, n


@proves(STATEMENT)
def accepted_weights(proof: Proof) -> Facts:
    # Shown apart from the call, whose products would distract a solver from finding each job's machine.
    placed = "X is a schedule", "X uses allowed pairs only"
    apart = Proof(proof.name, {label: STATEMENT.given[label] for label in ("sizes", *placed)})
    is_allowed = apart.conclude("the call is allowed", CALL.requires, placed)
    efficient = fair_is_mean_efficient(c=units, money=NOTION.money, ef1=NOTION.ef1, efx=NOTION.efx)
    return proof.facts(), is_allowed, efficient, instances_at_x(CALL.keeps_contract)


@proves(FORMULA)
def the_bound(proof: Proof) -> Facts:
    """The formula itself, for real costs and weights."""
    paid = proof.show(
        "a job's price",
        implies(within(j, n), cheapest_price(j) <= y(X(j)) * c(X(j), j) + mu * c(X(j), j)),
        [at_most_max(n=m, k=X(j), f=lambda i: -price_of(i, j)), proof["X is a schedule"].at(j)],
    )
    summed = weak_duality(e=c, least=cheapest_price)
    scaled = proof.show("times m·Σy", consequent(summed), summed, paid.for_all(j), WEIGHTS)
    return proof.show("times Σy", sum_of(n, cheapest_price) - mu * MEAN <= sum_of(m, y) * MAKESPAN, scaled)
