"""What the theorems about a family of instances share: the table is what the code returns, and OPT is 1."""

from typing import Any

from proofs.lemmas.schedules import job_within_makespan, objective_is_a_load
from proofs.lemmas.sums import single_term
from proofs.tactics.proof import Fact, Proof, witness
from proofs.trusted.logic.notation import Family, implies, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import ATTAINS_ONE
from proofs.trusted.words.variables import A, X, c, i, j, m, n


def optimum_is_one(
    proof: Proof, entries: Fact, signs: Fact, best: Family, job_of: Family, last: Any, *by: Any
) -> Any:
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
