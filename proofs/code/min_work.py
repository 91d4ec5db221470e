"""Why second prices are envy-free, and which of several cheapest machines gets a job."""

from typing import Any

from impl.mechanisms.min_work import _second_price, each_job_is_cheapest, min_work, second_price_payments
from proofs.logic.terms import Term, as_term
from proofs.source.contracts import meaning, sequence
from proofs.source.notes import Notes
from proofs.theory.definitions import SIZES, CostTerms, jobs
from proofs.theory.lemmas.choices import at_most_max, max_is_attained
from proofs.theory.notation import Family, every, implies, some, sum_of, when, within
from proofs.theory.tactics import Proof, lemma
from proofs.theory.variables import A, c, i, j, k, m, n

CHEAPEST = as_term(meaning(each_job_is_cheapest, jobs.costs, sequence(n, A)))


def price(table: CostTerms, winner: Term, job: Term) -> Term:
    return as_term(meaning(_second_price, table.costs, winner, job))


def paid(table: CostTerms, schedule: Family, machine: Term, size: Any = n) -> Term:
    """What `second_price_payments` pays the machine for the first jobs."""
    return sum_of(size, lambda j: when(schedule(j) == machine, price(table, schedule(j), j)))


_OTHERS: dict[str, Any] = {"n": m - 1, "f": lambda i: -c(when(i < k, i, i + 1), j)}


@lemma(implies(within(i, m) & (i != k), price(jobs, k, j) <= c(i, j)), winner=within(k, m))
def no_other_bid_is_lower(proof: Proof) -> Any:
    return at_most_max(**_OTHERS, k=when(i < k, i, i - 1))


@lemma(some(m, lambda i: (price(jobs, k, j) == c(i, j)) & ((i != k) | (m == 1))), winner=within(k, m))
def the_price_is_another_bid(proof: Proof) -> Any:
    return max_is_attained(**_OTHERS)


@lemma(
    within(A(j), m) & (c(A(j), j) <= price(jobs, A(j), j)),
    job=within(j, n),
    schedule=jobs.is_schedule(A),
    cheapest=CHEAPEST,
)
def the_price_covers_the_cost(proof: Proof) -> Any:
    return the_price_is_another_bid(k=A(j)), proof["schedule"].at(j), "cheapest"


@lemma(
    jobs.is_envy_free(A, lambda i: paid(jobs, A, i)),
    sizes=SIZES,
    schedule=jobs.is_schedule(A),
    cheapest=CHEAPEST,
)
def second_prices_are_envy_free(proof: Proof) -> Any:
    """A machine loses nothing on its own jobs, and would gain nothing on another's."""

    def burden(bundle: Term, size: Term) -> Term:
        return CostTerms(c, m, size).cost(A, i, bundle) - paid(jobs, A, bundle, size)

    summed = proof.up_to(
        "job by job",
        n,
        lambda t: implies(within(i, m) & (i != k), (burden(i, t) <= 0) & (burden(k, t) >= 0)),
        ["schedule", "cheapest"],
        each=lambda job: [the_price_covers_the_cost(j=job), no_other_bid_is_lower(k=A(job), j=job)],
    )
    content = jobs.does_not_envy(A, lambda i: paid(jobs, A, i), 1, i, k)
    return proof.show("a pair", implies(within(i, m), content), summed).for_all(i, k)


NOTES = {
    min_work: Notes(
        at_end=lambda s: {
            "each job goes to the first of its cheapest machines": every(
                n, lambda j: every(s.result(j), lambda i: c(i, j) > c(s.result(j), j))
            )
        }
    ),
    second_price_payments: Notes(hints={"envy-free": lambda proof, s: second_prices_are_envy_free()}),
}
