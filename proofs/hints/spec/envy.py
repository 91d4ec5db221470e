"""The graphs of EF1 and EFX ask of payments just what the two definitions do."""

from functools import partial
from itertools import product

from impl.spec.envy import _arcs_up_to_one, cyclic_arcs, ef1_arcs, efx_arcs, is_cycle, is_graph
from proofs.hints.writing import State, hint, pin
from proofs.lemmas.choices import at_most_max, max_is_attained
from proofs.tactics.proof import Facts, Proof, alike, body_at
from proofs.trusted.logic.notation import Family, implies, when
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.variables import c, i, j, k, p

pin(is_cycle)(lambda s: {"a cycle is not empty": implies(s.result, s.machines.length > 0)})
pin(cyclic_arcs)(lambda s: {"it is a graph": meaning(is_graph, s.result)})


def _item(goods: Term, held: Family, least: bool, at: Term) -> Term:
    """Of the maximum that `_relief` takes. A minimum is minus the maximum of minus the items."""
    amount = when(goods, -c(i, held(at)), c(i, held(at)))
    return -amount if least else amount


@hint(_arcs_up_to_one, "an arc is the envy, less the item dropped")
def _case_by_case(proof: Proof, s: State) -> Facts:
    (only, all_), pair, cases = proof.facts("bundles: a bundle has"), body_at(s.goal, i, k), []
    for (goods, held), least in product([(s.goods, s.held(k)), (~s.goods, s.held(i))], (True, False)):
        items = {"n": held.length, "f": partial(_item, s.goods, held, least)}
        extreme = at_most_max(k=j)(**items).for_all(j), max_is_attained(**items)
        known = only, all_, only.at(when(s.goods, k, i), 0), proof.facts("is_schedule")
        cases.append(proof.show("a case", implies(goods & (s.least == least), pair), extreme, known))
    return proof.show("a pair", pair, cases).for_all(i, k)


@hint(ef1_arcs, "the arcs agree with the definition")
@hint(efx_arcs, "the arcs agree with the definition")
def _pair_by_pair(proof: Proof, s: State) -> Facts:
    complete, relief = proof.facts(("_arcs_up_to_one: each", "_arcs_up_to_one: an arc"))
    known = complete.at(i), relief.at(i, k), proof.facts(("is_schedule", "_arcs_up_to_one: it"))
    met, fair = body_at(s.goal, p).arguments
    return alike(proof, met, fair, (i, k), known).for_all(p)
