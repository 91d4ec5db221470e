"""Any order and any larger reliefs would be sound, but stored trees rely on these."""

from typing import Any

from impl.checking.price_tree.reliefs import in_dropping_order, may_go_elsewhere, most_reliefs
from proofs.hints.checking.price_tree.cases import has
from proofs.hints.checking.price_tree.knapsack import unknown
from proofs.hints.symbols import SYMBOLS
from proofs.hints.writing import Formulas, State, hint, pin, with_symbols
from proofs.lemmas.views import drops, worth
from proofs.tactics.proof import Fact, Proof, body_at, witness
from proofs.trusted.logic.notation import every, implies, min_of, some, sum_of, when
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.rivals import FAIRNESS
from proofs.trusted.words.variables import c, k, m, n

with_symbols(SYMBOLS, in_dropping_order, most_reliefs)


@hint(in_dropping_order, "all the jobs")
def _each_has_a_rank(proof: Proof, s: State) -> Fact:
    ranked = proof["sorted has all items"]
    found = witness(has(s.result, s.jobs(k)), unknown(ranked, "rank")(k))
    return proof.show("a job", body_at(s.goal.arguments[1], k), ranked.at(k), found).for_all(k)


@pin(in_dropping_order)
def _is_by_weighted_cost(s: State) -> Formulas:
    def key(at: Term) -> Term:
        cost = sum_of(s.weights.length, lambda i: s.weights(i) * c(i, s.result(at)))
        return when(FAIRNESS.efx == FAIRNESS.goods, cost, -cost)

    size = s.result.length
    return {"the order": every(size, size, lambda a, b: implies(a < b, key(a) <= key(b)))}


@pin(may_go_elsewhere)
def _marks_no_more(s: State) -> Formulas:
    def is_shared(job: Term) -> Term:
        return some(m, lambda i: (i != s.machine) & has(s.pairs(i), job))

    return {"no placed job is marked": every(n, lambda job: s.result(job) == is_shared(job))}


@pin(most_reliefs)
def _is_no_larger(s: State) -> Formulas:
    def most(at: Term) -> Any:
        own, least = worth(s.i, s.order(at)), min_of(s.placed.length, lambda at: worth(s.i, s.placed(at)))
        for_efx = s.result(at) == when((s.placed.length > 0) & (least < own), least, own)
        return when(
            drops(s.i, s.k), when(FAIRNESS.efx, for_efx, Term("reliefs" in vars(s))), s.result(at) == 0
        )

    return {"each is what is meant": every(s.order.length, most)}
