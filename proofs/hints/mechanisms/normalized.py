"""Why the two mechanisms for equal row sums give mean-efficient schedules."""

from typing import Any

from impl.mechanisms.normalized import normalized_repair, shortest_then_cheapest
from proofs.hints.mechanisms.matching import CHEAPEST, cost_of, held
from proofs.hints.mechanisms.reallocation import step
from proofs.lemmas.schedules import diagonal_within_longest, total_by_jobs
from proofs.lemmas.sums import equal_sums
from proofs.lemmas.trading import (
    a_matching_is_as_long_as_its_entries,
    a_trade_along_a_cycle,
    can_improve,
    matched,
    the_cheapest_of_its_length,
)
from proofs.tactics.proof import Fact, Proof
from proofs.trusted.logic.notation import Family, every, sum_of, when
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.notes import Notes
from proofs.trusted.verifier.values import listed, same
from proofs.trusted.words.definitions import LONGEST, bundles, is_permutation
from proofs.trusted.words.pending_normalized import (
    BEST_TOTAL,
    SHORTEST,
    is_cheapest_of_its_length,
    is_shortest,
)
from proofs.trusted.words.variables import T, X, k, m


def _beats_any_rival(proof: Proof, s: Any, claim: Term | None = None) -> Fact:
    goal = s.goal if claim is None else claim
    return proof.show("a rival", goal.arguments[0](X), proof["no item beats min"].at(X)).for_all(X)


def _is_allowed(proof: Proof, s: Any) -> Fact:
    """The matching is a permutation within M."""
    known = [label for label in proof.labels() if label.startswith("cheapest_matching: ")]
    entries = every(m, lambda k: matched(s.owners)(k) <= LONGEST)
    return proof.show("all are matched", is_permutation(s.owners) & entries, known)


def _mean_efficient(proof: Proof, s: Any) -> Any:
    """Otherwise a trade along a cycle would give a cheaper matching among the same entries."""

    def whole(owners: Family) -> Fact:
        return equal_sums(n=m, f=matched(owners), g=lambda k: when(held(owners)(k), matched(owners)(k)))

    allowed = _is_allowed(proof, s)
    case = proof.supposing(bundles.grand_total() < m * sum_of(m, matched(s.owners)))
    traded, better = case.obtain(
        "a trade",
        can_improve(s.owners),
        a_trade_along_a_cycle(owner=s.owners),
        allowed,
        "is_normalized(table)",
    )
    rival = proof[f"cheapest_matching: {CHEAPEST}"].at(traded)
    dearer = case.show("it is a rival", cost_of(s.owners) <= cost_of(traded), better, allowed, rival)
    absurd = case.conclude(
        "a contradiction", Term(False), dearer, better, allowed, whole(s.owners), whole(traded)
    )
    return proof.show(
        "at most the mean",
        s.goal,
        absurd,
        total_by_jobs(c=T, n=m, A=s.owners),
        "every bundle is assigned once",
    )


NOTES = {
    shortest_then_cheapest: Notes(
        promises=lambda s: {SHORTEST: is_shortest(s.result), BEST_TOTAL: is_cheapest_of_its_length(s.result)},
        hints={
            "payments can make it proportional": lambda proof, s: [
                _beats_any_rival(proof, s, is_cheapest_of_its_length(s.result)),
                the_cheapest_of_its_length(A=s.result),
            ],
            **dict.fromkeys(["no schedule is shorter", SHORTEST, BEST_TOTAL], _beats_any_rival),
        },
    ),
    normalized_repair: Notes(
        at_end=lambda s: {
            "the one step is the matching": same(
                s.result.steps, (step("match", listed(m, lambda k: (k, s.result.assignment(k)))),)
            )
        },
        hints={
            "cheapest_matching requires that a matching exists, as each bundle may stay": lambda proof, s: (
                diagonal_within_longest(k).for_all(k)
            ),
            "payments can make it proportional": _mean_efficient,
            "the makespan is at most M": lambda proof, s: [
                _is_allowed(proof, s),
                a_matching_is_as_long_as_its_entries(owner=s.owners, M=LONGEST),
            ],
        },
    ),
}
