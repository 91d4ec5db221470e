"""The proof of `envy-chain`."""

from typing import Any

from proofs.lemmas.families import optimum_is_one
from proofs.lemmas.rings import envy_free_on_the_ring, passed_on, passing_on_saves_little
from proofs.lemmas.schedules import load_covers_two_jobs, load_within_objective
from proofs.tactics.proof import Proof, proves
from proofs.trusted.logic.notation import every, implies, sum_of, when
from proofs.trusted.statements.envy_chain import ENTRIES, LONG, STATEMENT, gap
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, alpha, c, m, n, p


@proves(STATEMENT)
def the_chain_of_envy(proof: Proof) -> Any:
    entries, assigned = proof[ENTRIES], proof["A is a schedule"]
    signs = proof.show("signs", jobs.is_nonnegative(), entries)
    optimum = optimum_is_one(proof, entries, signs, lambda j: when(j < m, j, 0), lambda i: i, m - 1)

    def placing(job: Any) -> list[Any]:
        """The job's machine bears that job, and its own job if it has that too."""
        at = A(job)
        bears = load_covers_two_jobs(i=at, j=job, k=at), signs, load_within_objective(jobs, A, at)
        return [bears, assigned.at(job), entries.at(at, job), entries.at(at, at)]

    short = proof.supposing(~LONG)
    forced = short.up_to(
        "from the last job down, each is on its own machine",
        m,
        lambda t: every(m, lambda j: implies(j >= m - t, A(j) == j)),
        each=lambda done: placing(m - 1 - done),
    )
    own = short.show("each is on its own machine", every(m, lambda j: A(j) == j), forced)
    now = short.up_to(
        "the total is m",
        n,
        lambda t: sum_of(t, lambda j: c(A(j), j)) == when(t < m, t, m),
        each=lambda j: [own.at(j), assigned.at(j), entries.at(A(j), j)],
    )
    later = short.up_to(
        "passed on, the total is mt + 1",
        n,
        lambda t: sum_of(t, lambda j: c(passed_on(j), j)) == when(t < m, t * gap, m * gap + 1),
        each=lambda j: [own.at(j), assigned.at(j), entries.at(passed_on(j), j)],
    )
    unfair = short.conclude(
        "someone envies",
        ~jobs.is_cyclic_envy_free(A, p, alpha),
        now,
        later,
        passing_on_saves_little(),
        assigned,
    )
    return optimum, unfair, envy_free_on_the_ring()
