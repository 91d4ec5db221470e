"""Why a matching whose certificate is accepted is a cheapest one."""

from typing import Any

from impl.mechanisms import matching
from impl.mechanisms.matching import NOBODY, cheapest_matching
from proofs.hints.pinning import returns
from proofs.lemmas.sums import regroup
from proofs.tactics.proof import Proof, lemma
from proofs.trusted.logic.notation import Family, both, every, for_any, implies, some, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.notes import Formulas, Notes
from proofs.trusted.words.definitions import is_one_to_one_on, sum_over
from proofs.trusted.words.variables import M, T, i, m, owner, p, pi


def held(owners: Family) -> Family:
    """The set of matched bundles."""
    return lambda k: owners(k) != NOBODY


def cost_of(owners: Family, size: Any = m) -> Term:
    return sum_over(held(owners), lambda k: T(owners(k), k), size)


def is_busy(owners: Family, machine: Any, size: Any = m) -> Term:
    return some(size, lambda k: owners(k) == machine)


def is_matching(owners: Family) -> Term:
    return every(m, lambda k: within(owners(k) + 1, m + 1)) & is_one_to_one_on(held(owners), owners)


def is_within(owners: Family, limit: Any) -> Term:
    return every(m, lambda k: implies(held(owners)(k), T(owners(k), k) <= limit))


def is_certificate(owners: Family, potentials: Family, limit: Any) -> Term:
    def is_no_cheaper(k: Term, i: Term) -> Term:
        here, there = T(owners(k), k) + potentials(owners(k)), T(i, k) + potentials(i)
        return implies(held(owners)(k) & (T(i, k) <= limit), here <= there)

    return both(
        every(m, lambda i: potentials(i) >= 0),
        every(m, lambda i: is_busy(owners, i) | (potentials(i) == 0)),
        every(m, m, is_no_cheaper),
    )


def is_rival(other: Family, owners: Family, limit: Any) -> Term:
    """Another matching of the same bundles within the limit."""
    same_bundles = every(m, lambda k: held(other)(k) == held(owners)(k))
    return both(is_matching(other), same_bundles, is_within(other, limit))


def _potentials_of(owners: Family, size: Any = m) -> Term:
    return sum_over(held(owners), lambda k: p(owners(k)), size)


def _of_the_busy(owners: Family, size: Any = m) -> Term:
    return sum_over(lambda i: is_busy(owners, i), p, size)


@lemma(_potentials_of(pi) == _of_the_busy(pi), size=m >= 1, matching=is_matching(pi))
def each_potential_counts_once(proof: Proof) -> Any:
    def place(k: Any) -> Term:
        return when(held(pi)(k), pi(k), 0)

    def paid(i: Any, k: Any) -> Term:
        return when(held(pi)(k), p(i))

    def at(i: Any, size: Any = m) -> Term:
        return sum_of(size, lambda k: when(place(k) == i, paid(i, k)))

    once = proof.up_to(
        "at one machine", m, lambda t: implies(i >= 0, at(i, t) == when(is_busy(pi, i, t), p(i))), "matching"
    )
    return (
        proof.up_to(
            "by machines", m, lambda t: sum_of(t, at) == _of_the_busy(pi, t), each=lambda a: once(i=a)
        ),
        proof.up_to(
            "by bundles", m, lambda t: sum_of(t, lambda k: paid(place(k), k)) == _potentials_of(pi, t)
        ),
        [regroup(n=m, A=place, h=paid), "matching"],
    )


@lemma(
    cost_of(owner) <= cost_of(pi),
    size=m >= 1,
    matching=is_matching(owner),
    certificate=is_certificate(owner, p, M),
    rival=is_rival(pi, owner, M),
)
def a_certified_matching_is_cheapest(proof: Proof) -> Any:
    """With the potentials it is cheapest bundle by bundle, and the rival pays no more in potentials."""
    known = "matching", "certificate", "rival"
    return (
        proof.up_to(
            "bundle by bundle",
            m,
            lambda t: cost_of(owner, t) + _potentials_of(owner, t) <= cost_of(pi, t) + _potentials_of(pi, t),
            known,
        ),
        proof.up_to("by machines", m, lambda t: _of_the_busy(pi, t) <= _of_the_busy(owner, t), "certificate"),
        proof.show(
            "ours", _potentials_of(owner) == _of_the_busy(owner), each_potential_counts_once(pi=owner), known
        ),
        proof.show(
            "the rival's", _potentials_of(pi) == _of_the_busy(pi), each_potential_counts_once(), known
        ),
    )


CHEAPEST = "no matching of these bundles within the limit is cheaper"


def _is_cheapest(s: Any) -> Formulas:
    def is_no_cheaper(pi: Family) -> Term:
        return implies(is_rival(pi, s.result.owners, s.limit), cost_of(s.result.owners) <= cost_of(pi))

    return {CHEAPEST: for_any(pi, is_no_cheaper)}


def _beats_any_rival(proof: Proof, s: Any) -> Any:
    owners, potentials = s.result
    fact = a_certified_matching_is_cheapest(owner=owners, p=potentials, M=s.limit)
    matches = proof.show("a matching", is_matching(owners), "no machine has two bundles")
    valid = proof.show(
        "certified",
        is_certificate(owners, potentials, s.limit),
        "the potentials certify it",
        "no machine has two bundles",
    )
    return proof.show("a rival", s.goal.arguments[0](pi), fact, matches, valid).for_all(pi)


NOTES = {
    matching.is_matching: returns(lambda s: (s.owners.length == m) & is_matching(s.owners)),
    matching.is_within: returns(lambda s: is_within(s.owners, s.limit)),
    matching.is_certificate: returns(
        lambda s: is_certificate(s.matching.owners, s.matching.potentials, s.limit)
    ),
    cheapest_matching: Notes(promises=_is_cheapest, hints={CHEAPEST: _beats_any_rival}),
}
