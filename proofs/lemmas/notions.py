"""The four envy notions: each is what its graph says, and some imply others."""

from typing import Any

from proofs.tactics.proof import Fact, Proof, lemma
from proofs.trusted.logic.notation import Family, implies, remainder, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.notions import ENVY_GRAPH, RING
from proofs.trusted.words.paths import works
from proofs.trusted.words.variables import A, alpha, c, i, k, m, n, p


def pair_by_pair(proof: Proof, one: Term, other: Term, *by: Any) -> Fact:
    """That one formula about all pairs of machines implies another."""
    case = proof.supposing(one)
    pair = case.show("a pair", other.arguments[0](i, k), case["this"].at(i, k), by)
    return case.conclude("all pairs", other, pair.for_all(i, k))


@lemma(works(ENVY_GRAPH, p) == jobs.is_envy_free(A, p, alpha))
def envy_arcs_agree(proof: Proof) -> Any:
    met, fair = works(ENVY_GRAPH, p), jobs.is_envy_free(A, p, alpha)
    return pair_by_pair(proof, met, fair), pair_by_pair(proof, fair, met)


@lemma(works(RING, p) == jobs.is_cyclic_envy_free(A, p, alpha), sizes=SIZES, schedule=jobs.is_schedule(A))
def cyclic_arcs_agree(proof: Proof) -> Any:
    def held(by: Family, size: Any) -> Term:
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
    arcs, machines = proof.supposing(met), proof.supposing(fair)
    machine = arcs.show("a machine", fair.arguments[0](i), arcs["this"].at(i, 0), passed_on)
    arc = machines.show("an arc", met.arguments[0](i, k), machines["this"].at(i), passed_on)
    return arcs.conclude("one way", fair, machine.for_all(i)), machines.conclude(
        "back", met, arc.for_all(i, k)
    )
