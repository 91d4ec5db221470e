"""Why a matching whose certificate is accepted is a cheapest one."""

from impl.mechanisms import matching
from impl.mechanisms.matching import Matching
from impl.mechanisms.reallocation import NOBODY
from proofs.automation import auto
from proofs.hints.writing import returns
from proofs.tactics.proof import Fact, Facts, Proof, applied, lemma
from proofs.trusted.logic.notation import Family, both, every, implies, some, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.definitions import is_one_to_one_on, sum_over
from proofs.trusted.words.variables import M, T, i, m, owner, p, pi


def held(owners: Family) -> Family:
    """The set of matched bundles."""
    return lambda k: owners(k) != NOBODY


def cost_of(owners: Family, size: Term = m) -> Term:
    return sum_over(held(owners), lambda k: T(owners(k), k), size)


def is_busy(owners: Family, machine: Term, size: Term = m) -> Term:
    return some(size, lambda k: owners(k) == machine)


def is_matching(owners: Family) -> Term:
    return every(m, lambda k: within(owners(k) + 1, m + 1)) & is_one_to_one_on(held(owners), owners)


def is_within(owners: Family, limit: Term) -> Term:
    return every(m, lambda k: implies(held(owners)(k), T(owners(k), k) <= limit))


def is_certificate(owners: Family, potentials: Family, limit: Term) -> Term:
    def is_no_cheaper(k: Term, i: Term) -> Term:
        here, there = T(owners(k), k) + potentials(owners(k)), T(i, k) + potentials(i)
        return implies(held(owners)(k) & (T(i, k) <= limit), here <= there)

    return both(
        every(m, lambda i: potentials(i) >= 0),
        every(m, lambda i: is_busy(owners, i) | (potentials(i) == 0)),
        every(m, m, is_no_cheaper),
    )


def is_rival(other: Family, owners: Family, limit: Term) -> Term:
    """Another matching of the same bundles within the limit."""
    same_bundles = every(m, lambda k: held(other)(k) == held(owners)(k))
    return both(is_matching(other), same_bundles, is_within(other, limit))


returns(matching.is_matching, lambda s: (s.owners.length == m) & is_matching(s.owners))
returns(matching.is_within, lambda s: is_within(s.owners, s.limit))
returns(matching.is_certificate, lambda s: is_certificate(s.matching.owners, s.matching.potentials, s.limit))


def _potentials_of(owners: Family, size: Term = m) -> Term:
    return sum_over(held(owners), lambda k: p(owners(k)), size)


def _of_the_busy(owners: Family, size: Term = m) -> Term:
    return sum_over(lambda i: is_busy(owners, i), p, size)


@lemma(_potentials_of(pi) == _of_the_busy(pi), size=m >= 1, matching=is_matching(pi))
def _each_potential_counts_once(proof: Proof) -> Facts:
    def at(i: Term, size: Term = m) -> Term:
        return sum_of(size, lambda k: when(pi(k) == i, p(i)))

    once = proof.up_to(
        "at one machine", m, lambda t: implies(i >= 0, at(i, t) == when(is_busy(pi, i, t), p(i))), "matching"
    )
    return auto(proof, "by bundles", sum_of(m, at) == _potentials_of(pi), "matching"), proof.up_to(
        "by machines", m, lambda t: sum_of(t, at) == _of_the_busy(pi, t), each=lambda a: once(i=a)
    )


@lemma(
    cost_of(owner) <= cost_of(pi),
    size=m >= 1,
    matching=is_matching(owner),
    certificate=is_certificate(owner, p, M),
    rival=is_rival(pi, owner, M),
)
def _a_certified_matching_is_cheapest(proof: Proof) -> Facts:
    """With the potentials it is cheapest bundle by bundle, and the rival pays no more in potentials."""

    def is_cheaper(t: Term) -> Term:
        ours, theirs = (cost_of(each, t) + _potentials_of(each, t) for each in (owner, pi))
        return (ours <= theirs) & (_of_the_busy(pi, t) <= _of_the_busy(owner, t))

    once = [applied(proof, _each_potential_counts_once(pi=each), proof.facts()) for each in (owner, pi)]
    return once, proof.up_to("bundle by bundle", m, is_cheaper, proof.facts())


def is_no_dearer(proof: Proof, found: Matching, limit: Term, rival: Family, *by: Facts) -> Fact:
    """That what `cheapest_matching` has just found costs no more than another matching of its bundles."""
    cheapest = _a_certified_matching_is_cheapest(owner=found.owners, p=found.potentials, M=limit, pi=rival)
    return applied(proof, cheapest, proof.facts("cheapest_matching: "), by)
