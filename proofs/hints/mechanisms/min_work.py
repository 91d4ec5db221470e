"""Why second prices are envy-free, and which of several cheapest machines gets a job."""

from typing import Any

from impl.mechanisms.min_work import _second_price, min_work, second_price_payments
from proofs.lemmas.choices import at_most_max, max_is_attained
from proofs.lemmas.schedules import (
    job_within_makespan,
    load_within_objective,
    objective_is_a_load,
    total_by_jobs,
)
from proofs.tactics.proof import Proof, lemma
from proofs.trusted.logic.notation import Family, every, implies, some, sum_of, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.portions import CHEAPEST
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.notes import Notes
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import A, X, c, i, j, k, m, n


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


@lemma(
    jobs.objective(A) <= when(m <= n, m, n) * jobs.objective(X),
    sizes=SIZES,
    signs=jobs.is_nonnegative(),
    cheapest=jobs.is_schedule(A) & CHEAPEST,
    rival=jobs.is_schedule(X),
)
def cheapest_is_short(proof: Proof) -> Any:
    """No load exceeds the total cost of X, which has m loads and n jobs."""
    longest, rival = jobs.objective(X), ["rival", "signs"]

    def total(size: Term) -> Term:
        return sum_of(size, lambda j: c(X(j), j))

    job = proof.show(
        "a job", implies(within(j, n), when(A(j) == i, c(i, j)) <= c(X(j), j)), "cheapest", rival
    )
    load = proof.up_to(
        "a load", n, lambda t: CostTerms(c, m, t).load(A, i) <= total(t), each=lambda a: job(j=a)
    )
    most = proof.show(
        "the longest", jobs.objective(A) <= total(n), load.for_all(i), objective_is_a_load(jobs, A)
    )
    each_job = proof.show(
        "a job of X", implies(within(j, n), c(X(j), j) <= longest), job_within_makespan(A=X), rival
    )
    by_jobs = proof.up_to("n jobs", n, lambda t: total(t) <= t * longest, each=lambda a: each_job(j=a))
    by_machines = proof.up_to(
        "m loads",
        m,
        lambda t: CostTerms(c, t, n).total(X) <= t * longest,
        each=lambda a: load_within_objective(jobs, X, a),
    )
    summed = proof.show("the total", jobs.total(X) == total(n), total_by_jobs(A=X), "rival")
    return most, by_jobs, by_machines, summed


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
