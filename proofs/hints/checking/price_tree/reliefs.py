"""Sorting keeps the jobs, and the dropped job stands no later in the order than a bundle's last."""

from impl.checking.price_tree.reliefs import in_dropping_order
from proofs.hints.checking.price_tree.cases import has
from proofs.hints.checking.price_tree.knapsack import unknown
from proofs.hints.writing import State, hint
from proofs.tactics.proof import Fact, Proof, body_at, witness
from proofs.trusted.words.variables import k


@hint(in_dropping_order, "all the jobs")
def _each_has_a_rank(proof: Proof, s: State) -> Fact:
    ranked = proof["sorted has all items"]
    found = witness(has(s.result, s.jobs(k)), unknown(ranked, "rank")(k))
    return proof.show("a job", body_at(s.goal.arguments[1], k), ranked.at(k), found).for_all(k)
