"""The proof of `min-work`."""

from impl.mechanisms.min_work import _second_price
from proofs.automation import auto
from proofs.lemmas.choices import at_most_max
from proofs.lemmas.schedules import cheapest_is_short
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.logic.notation import Family, both, sum_of, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.min_work import ASSIGNS, ASSIGNS_REPORTED, FAIR, SHORT, TRUTHFUL, reported
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import A, B, c, j, k, m, n


@proves(FAIR)
def envy_freeness(proof: Proof) -> Facts:
    return [*FAIR.given]


@proves(TRUTHFUL)
def truthfulness(proof: Proof) -> Facts:
    """Job by job: the price does not depend on the winner's report, and honesty wins whenever that pays."""

    def price(table: CostTerms, winner: Term, job: Term) -> Term:
        return as_term(meaning(_second_price, table.costs, winner, job))

    def gain(table: CostTerms, schedule: Family, size: Term) -> Term:
        paid = sum_of(size, lambda j: when(schedule(j) == k, price(table, schedule(j), j)))
        return paid - CostTerms(c, m, size).load(schedule, k)

    job, true = proof.supposing(job=within(j, n)), price(jobs, k, j)
    no_dearer = auto(
        job, "a lie does not raise the price", price(reported, k, j) <= true, "d differs from c only in row k"
    )
    pays = when(A(j) == k, true >= c(k, j), true <= c(k, j))
    rival = at_most_max(n=m - 1, f=lambda i: -c(when(i < k, i, i + 1), j), k=when(A(j) < k, A(j), A(j) - 1))
    wins = auto(job, "honesty wins if that pays", pays, ensured(proof, ASSIGNS), rival)
    one = job.conclude("a job", pays & (price(reported, k, j) <= true), no_dearer, wins)
    calls = [ensured(proof, each) for each in (ASSIGNS, ASSIGNS_REPORTED)]
    *about_the_calls, _ = TRUTHFUL.then.values()
    return proof.show("the calls", both(*about_the_calls), calls), proof.up_to(
        "job by job", n, lambda t: gain(reported, B, t) <= gain(jobs, A, t), each=lambda a: one(j=a)
    )


@proves(SHORT)
def the_makespan(proof: Proof) -> Facts:
    return cheapest_is_short(), ensured(proof, ASSIGNS), "X is a schedule", "no cost is negative"
