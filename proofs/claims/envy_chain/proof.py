"""The proof of `envy-chain`.

Job m − 1 has no next machine and costs at least 1, so OPT is 1.

A schedule shorter than 1 + t has job m − 1 on machine m − 1. That leaves no room there for job m − 2, which
is therefore on machine m − 2, and so on down: each machine has its own job, and the total cost is m.

Suppose that under some payments no machine α-envies the one before it, nor the first the last. Sum these m
inequalities, and the payments cancel: αm ≤ (m − 1)t + (1 + t). That contradicts t < α − 1/m.
"""

from proofs.lemmas.families import on_their_own_machines, optimum_is_one
from proofs.lemmas.rings import envy_free_on_the_ring, passed_on, passing_on_saves_little
from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.logic.notation import sum_of, when
from proofs.trusted.statements.envy_chain import LONG, STATEMENT, gap
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, alpha, c, m, n, p


@proves(STATEMENT)
def the_chain_of_envy(proof: Proof) -> Facts:
    entries, assigned = proof["c is envy_chain_instance(m, n, t)"], proof["A is a schedule"]
    signs = proof.show("signs", jobs.is_nonnegative(), entries)
    optimum = optimum_is_one(proof, entries, signs, lambda j: when(j < m, j, 0), lambda i: i, m - 1)

    short = proof.supposing(short=~LONG)
    own = on_their_own_machines(short, entries, signs)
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
