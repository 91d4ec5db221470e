"""The four envy notions: each is what its graph says, and some imply others."""

from typing import Any

from impl.spec import envy
from proofs.hints.spec.envy import AGREES
from proofs.lemmas.goods import for_goods
from proofs.lemmas.paths import works
from proofs.lemmas.schedules import envy_free_is_proportional
from proofs.tactics.proof import Fact, Proof, Statement, lemma, proves
from proofs.trusted.logic.notation import Family, every, implies, remainder, sum_of, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import A, alpha, c, i, k, m, n, p

_SCHEDULE, _GIVEN = sequence(n, A), {"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)}
ENVY_GRAPH, _RING = (
    meaning(arcs, jobs.costs, _SCHEDULE, alpha) for arcs in (envy.envy_arcs, envy.cyclic_arcs)
)
_EF1, _EFX = (
    calling(arcs, jobs.costs, _SCHEDULE, for_goods, promises=(AGREES,))
    for arcs in (envy.ef1_arcs, envy.efx_arcs)
)


def is_ef1(payments: Family, table: CostTerms = jobs) -> Term:
    return as_term(meaning(envy.is_ef1, table.costs, _SCHEDULE, sequence(m, payments), for_goods))


def is_efx(payments: Family, table: CostTerms = jobs) -> Term:
    return as_term(meaning(envy.is_efx, table.costs, _SCHEDULE, sequence(m, payments), for_goods))


def _pair_by_pair(proof: Proof, one: Term, other: Term, *by: Any) -> Fact:
    """That one formula about all pairs of machines implies another."""
    case = proof.supposing(one)
    pair = case.show("a pair", other.arguments[0](i, k), case["this"].at(i, k), by)
    return case.conclude("all pairs", other, pair.for_all(i, k))


@lemma(works(ENVY_GRAPH, p) == jobs.is_envy_free(A, p, alpha))
def envy_arcs_agree(proof: Proof) -> Any:
    met, fair = works(ENVY_GRAPH, p), jobs.is_envy_free(A, p, alpha)
    return _pair_by_pair(proof, met, fair), _pair_by_pair(proof, fair, met)


@lemma(works(_RING, p) == jobs.is_cyclic_envy_free(A, p, alpha), sizes=SIZES, schedule=jobs.is_schedule(A))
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
    met, fair = works(_RING, p), jobs.is_cyclic_envy_free(A, p, alpha)
    arcs, machines = proof.supposing(met), proof.supposing(fair)
    machine = arcs.show("a machine", fair.arguments[0](i), arcs["this"].at(i, 0), passed_on)
    arc = machines.show("an arc", met.arguments[0](i, k), machines["this"].at(i), passed_on)
    return arcs.conclude("one way", fair, machine.for_all(i)), machines.conclude(
        "back", met, arc.for_all(i, k)
    )


@proves(
    Statement(
        given={
            **_GIVEN,
            "ef1_arcs gives a graph": _EF1.keeps_contract,
            "efx_arcs gives a graph": _EFX.keeps_contract,
        },
        then={
            "p meets envy_arcs exactly when it is α-envy-free": envy_arcs_agree.statement.then["conclusion"],
            "the same for cyclic_arcs": cyclic_arcs_agree.statement.then["conclusion"],
            "the same for ef1_arcs": works(_EF1.result, p) == is_ef1(p),
            "the same for efx_arcs": works(_EFX.result, p) == is_efx(p),
        },
    )
)
def graphs_agree_with_definitions(proof: Proof) -> Any:
    promised = [
        proof.show("a promise", call.keeps_contract.arguments[1].arguments[1], label, "A is a schedule").at(p)
        for call, label in ((_EF1, "ef1_arcs gives a graph"), (_EFX, "efx_arcs gives a graph"))
    ]
    return promised, envy_arcs_agree(), cyclic_arcs_agree(), "A is a schedule"


_SIGNS = "no cost is negative, or for goods none is positive"
_SIGNED = {**_GIVEN, _SIGNS: every(m, n, lambda i, j: when(for_goods, c(i, j) <= 0, c(i, j) >= 0))}
_ENVY_FREE = jobs.is_envy_free(A, p)
CONVERSE = Statement(_SIGNED, {"": implies(is_ef1(p), is_efx(p))})


@proves(
    Statement(
        given=_SIGNED,
        then={
            "envy-freeness implies EFX": implies(_ENVY_FREE, is_efx(p)),
            "EFX implies EF1": implies(is_efx(p), is_ef1(p)),
            "envy-freeness implies proportionality": implies(_ENVY_FREE, jobs.is_proportional(A, p)),
            "α-envy-freeness implies its cyclic form": implies(
                jobs.is_envy_free(A, p, alpha), jobs.is_cyclic_envy_free(A, p, alpha)
            ),
        },
    )
)
def weaker_notions(proof: Proof) -> Any:
    relaxed, ring = proof.supposing(jobs.is_envy_free(A, p, alpha)), jobs.is_cyclic_envy_free(A, p, alpha)
    previous = relaxed.show("a machine", ring.arguments[0](i), relaxed["this"].at(i, remainder(i - 1, m)))
    return (
        [_pair_by_pair(proof, _ENVY_FREE, is_efx(p), _SIGNS), _pair_by_pair(proof, is_efx(p), is_ef1(p))],
        [envy_free_is_proportional(), "A is a schedule"],
        relaxed.conclude("the ring", ring, previous.for_all(i)),
    )


THEOREMS = [graphs_agree_with_definitions, weaker_notions]
