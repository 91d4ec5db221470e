"""The proof of `min-work`."""

from typing import Any

from proofs.hints.mechanisms.min_work import (
    cheapest_is_short,
    no_other_bid_is_lower,
    paid,
    price,
    the_price_covers_the_cost,
    the_price_is_another_bid,
)
from proofs.tactics.proof import Proof, proves
from proofs.trusted.logic.notation import implies, when, within
from proofs.trusted.logic.terms import Symbol, Term
from proofs.trusted.statements.min_work import FAIR, HONEST, SHORT, TRUTHFUL, d, reported
from proofs.trusted.statements.portions import CHEAPEST
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import A, B, c, i, j, k, m, n


@proves(FAIR)
def envy_freeness(proof: Proof) -> Any:
    return [*FAIR.given]


def _is_cheapest(proof: Proof) -> Any:
    return proof.show("cheapest", jobs.is_schedule(A) & CHEAPEST, HONEST)


@proves(TRUTHFUL)
def truthfulness(proof: Proof) -> Any:
    """Job by job: the price does not depend on the winner's report, and honesty wins whenever that pays."""
    honest = _is_cheapest(proof)
    no_dearer = proof.show(
        "a lie does not raise the price",
        implies(within(j, n), price(reported, k, j) <= price(jobs, k, j)),
        [the_price_is_another_bid(), no_other_bid_is_lower(c=d).for_all(i), "d differs from c only in row k"],
    )
    job = proof.show(
        "a job",
        implies(
            within(j, n),
            when(B(j) == k, price(reported, B(j), j) - c(k, j))
            <= when(A(j) == k, price(jobs, A(j), j) - c(k, j)),
        ),
        [no_dearer, the_price_covers_the_cost(), no_other_bid_is_lower(i=A(j)), honest],
    )

    def gain(table: CostTerms, schedule: Symbol, size: Term) -> Term:
        return paid(table, schedule, k, size) - CostTerms(c, m, size).load(schedule, k)

    return proof.up_to(
        "job by job", n, lambda t: gain(reported, B, t) <= gain(jobs, A, t), each=lambda a: job(j=a)
    )


@proves(SHORT)
def the_makespan(proof: Proof) -> Any:
    return cheapest_is_short(), _is_cheapest(proof), "X is a schedule", "no cost is negative"
