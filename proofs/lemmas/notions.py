"""The two notions of α-envy: each is what its graph says."""

from proofs.tactics.proof import Facts, Proof, alike, body_at, lemma
from proofs.trusted.logic.notation import Family, implies, remainder, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.envy_freeable import ENVY_GRAPH, RING, works
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.variables import A, alpha, c, i, k, m, n, p


@lemma(works(ENVY_GRAPH, p) == jobs.is_envy_free(A, p, alpha))
def envy_arcs_agree(proof: Proof) -> Facts:
    """Payments meet the arcs of `envy_arcs` exactly when they are α-envy-free."""
    return alike(proof, works(ENVY_GRAPH, p), jobs.is_envy_free(A, p, alpha), (i, k))


@lemma(works(RING, p) == jobs.is_cyclic_envy_free(A, p, alpha), sizes=SIZES, schedule=jobs.is_schedule(A))
def cyclic_arcs_agree(proof: Proof) -> Facts:
    """The same for `cyclic_arcs`."""

    def held(by: Family, size: Term) -> Term:
        return sum_of(size, lambda j: when(by(j), c(i, j)))

    passed_on = proof.up_to(
        "a machine is passed the previous bundle",
        n,
        lambda t: implies(
            within(i, m),
            held(lambda j: remainder(A(j) + 1, m) == i, t) == held(lambda j: A(j) == remainder(i - 1, m), t),
        ),
        each=proof["schedule"].at,
    )
    met, fair = works(RING, p), jobs.is_cyclic_envy_free(A, p, alpha)
    arcs, machines = proof.supposing(met=met), proof.supposing(fair=fair)
    machine = arcs.show("a machine", body_at(fair, i), arcs["met"].at(i, 0), passed_on)
    arc = machines.show("an arc", body_at(met, i, k), machines["fair"].at(i), passed_on)
    return arcs.conclude("one way", fair, machine.for_all(i)), machines.conclude(
        "back", met, arc.for_all(i, k)
    )
