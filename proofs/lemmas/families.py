"""Steps that the proofs about families of instances share."""

from typing import Any

from proofs.lemmas.schedules import (
    job_within_makespan,
    load_covers_two_jobs,
    load_within_objective,
    objective_is_a_load,
)
from proofs.lemmas.sums import single_term
from proofs.tactics.proof import Fact, Facts, Proof, witness
from proofs.trusted.logic.notation import Family, every, implies, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import ATTAINS_ONE
from proofs.trusted.words.variables import A, X, c, i, j, m, n


def optimum_is_one(
    proof: Proof, entries: Fact, signs: Fact, best: Family, job_of: Family, last: Any, *by: Facts
) -> Facts:
    """In `best` only job_of(i) costs machine i anything, and the job `last` costs at least 1 everywhere."""
    machine = proof.supposing(machine=within(i, m))

    def borne(job: Any) -> Term:
        return when(best(job) == i, c(i, job))

    alone = machine.show(
        "one job on each machine", implies(within(j, n), (j == job_of(i)) | (borne(j) == 0)), entries.at(i, j)
    )
    short = machine.conclude(
        "the best schedule's loads",
        jobs.load(best, i) <= 1,
        [alone.for_all(j), single_term(k=job_of(i), f=borne), entries.at(i, job_of(i))],
    )
    is_schedule = proof.show("it is a schedule", jobs.is_schedule(best))
    at_most = proof.show(
        "its makespan", jobs.objective(best) <= 1, short.for_all(i), objective_is_a_load(jobs, best)
    )
    any_ = proof.supposing(schedule=jobs.is_schedule(X))
    at_least = any_.conclude(
        "the last job costs at least 1",
        jobs.objective(X) >= 1,
        [
            job_within_makespan(A=X, j=last),
            "schedule",
            any_["schedule"].at(last),
            signs,
            entries.at(X(last), last),
        ],
        by,
    )
    attained = proof.show(
        "OPT is 1", ATTAINS_ONE, is_schedule, at_most, at_least(X=best), witness(ATTAINS_ONE, best)
    )
    return attained, proof.show("no less", jobs.objective(A) >= 1, at_least(X=A), "A is a schedule"), signs


def placing(proof: Proof, entries: Fact, signs: Fact, job: Any, other: Any) -> Facts:
    """The job's machine in A bears that job, and the other if it has that too, within the makespan."""
    at = A(job)
    bears = load_covers_two_jobs(i=at, j=job, k=other), signs, load_within_objective(jobs, A, at)
    return bears, proof["A is a schedule"].at(job), entries.at(at, job), entries.at(at, other)


def on_their_own_machines(short: Proof, entries: Fact, signs: Fact) -> Fact:
    """Where A is too short for anything else, each job j < m is on machine j."""
    forced = short.up_to(
        "from the last job down",
        m,
        lambda t: every(m, lambda j: implies(j >= m - t, A(j) == j)),
        each=lambda done: placing(short, entries, signs, m - 1 - done, A(m - 1 - done)),
    )
    return short.show("each is on its own machine", every(m, lambda j: A(j) == j), forced)
