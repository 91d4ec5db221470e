"""Permutations, the pigeonhole principle, and the cycle that every finite map has."""

from fractions import Fraction
from typing import Any

from proofs.lemmas.choices import choose, first_is_least
from proofs.lemmas.sums import f, group_sizes, regroup, single_term, two_terms
from proofs.tactics.proof import Facts, Proof, lemma, unfold, witness
from proofs.trusted.logic.notation import (
    Family,
    count_of,
    every,
    family,
    first,
    implies,
    recursion,
    remainder,
    some,
    sum_of,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.terms import BOOL, INT, Term
from proofs.trusted.words.definitions import is_permutation, maps_into, permutes, sum_over
from proofs.trusted.words.variables import S, i, j, k, m, pi, t

U = family("U", BOOL)


def swapped(values: Family, one: Any, other: Any) -> Family:
    return lambda at: when(at == one, values(other), when(at == other, values(one), values(at)))


def _hits(k: Any, size: Any = m) -> Term:
    return count_of(size, lambda i: pi(i) == k)


@lemma(some(m, lambda i: pi(i) == k), index=within(k, m), permutation=is_permutation(pi))
def onto(proof: Proof) -> Facts:
    """The m values fall on m places, at most one on each, so none is missed."""
    hit_once = proof.up_to(
        "a place is hit at most once",
        m,
        lambda t: _hits(j, t) <= when(some(t, lambda i: pi(i) == j), 1),
        "permutation",
    )
    case = proof.supposing(missed=every(m, lambda i: pi(i) != k))
    too_few = case.up_to(
        "too few hits",
        m,
        lambda t: sum_of(t, _hits) <= t - when(k < t, 1),
        "missed",
        each=lambda a: hit_once(j=a),
    )
    return case.conclude("a contradiction", Term(False), too_few, group_sizes(n=m, A=pi), "permutation")


@lemma(sum_of(m, lambda i: f(pi(i))) == sum_of(m, f), size=m >= 0, permutation=is_permutation(pi))
def permuted_sum(proof: Proof) -> Facts:
    """A sum does not depend on the order of its terms."""

    def at(k: Any) -> Family:
        return lambda i: when(pi(i) == k, f(k))

    case = proof.supposing(place=within(k, m))
    source, known = case.obtain("its source", some(m, lambda i: pi(i) == k), onto(), "permutation")
    once = case.conclude(
        "a term occurs once",
        sum_of(m, at(k)) == f(k),
        known,
        single_term(n=m, k=source, f=at(k)),
        "permutation",
    )
    grouped = proof.up_to(
        "termwise",
        m,
        lambda t: sum_of(t, lambda k: sum_of(m, at(k))) == sum_of(t, f),
        each=lambda a: once(k=a),
    )
    return grouped, regroup(n=m, A=pi, h=lambda k, _: f(k)), "permutation"


def has_inverse(pi: Family) -> Term:
    def inverts(back: Family) -> Term:
        return (
            is_permutation(back) & every(m, lambda a: pi(back(a)) == a) & every(m, lambda a: back(pi(a)) == a)
        )

    return there_is(family("back", INT), inverts)


@lemma(has_inverse(pi), size=m >= 0, permutation=is_permutation(pi))
def inverse(proof: Proof) -> Facts:
    """A permutation has an inverse, which is a permutation too."""
    sources = proof.show("onto", implies(within(k, m), some(m, lambda i: pi(i) == k)), onto(), "permutation")
    back, known = choose(proof, "a source for each", m, m, lambda k, i: pi(i) == k, sources.for_all(k))
    undoes = proof.show("it undoes", implies(within(k, m), back(pi(k)) == k), known.at(pi(k)), "permutation")
    return known, undoes.for_all(k), witness(has_inverse(pi), back)


def extended(pi: Family, subset: Family) -> Family:
    """The map that leaves everything outside the subset in place."""
    return lambda a: when(subset(a), pi(a), a)


@lemma(is_permutation(extended(pi, S)), subset=permutes(pi, S))
def extension(proof: Proof) -> Facts:
    """A permutation of a subset extends to one of the whole range."""
    return ["subset"]


@lemma(sum_over(S, lambda i: f(pi(i))) == sum_over(S, f), size=m >= 0, subset=permutes(pi, S))
def permuted_subset_sum(proof: Proof) -> Facts:
    """Nor does a sum over a subset depend on the order."""

    def inside(a: Any) -> Term:
        return when(S(a), f(a))

    whole = extended(pi, S)
    same = proof.up_to(
        "termwise",
        m,
        lambda t: sum_of(t, lambda a: inside(whole(a))) == sum_over(S, lambda a: f(pi(a)), t),
        "subset",
    )
    return same, extension(), permuted_sum(pi=whole, f=inside), "subset"


def mirror(k: Any) -> Family:
    """a ↦ (k − a) mod m, for a and k below m."""
    return lambda a: remainder(k - a, m)


@lemma(sum_of(m, lambda a: f(mirror(k)(a))) == sum_of(m, f), index=within(k, m))
def mirrored_sum(proof: Proof) -> Facts:
    """A sum is the same if it is taken backwards from k, around the ring."""
    return permuted_sum(pi=mirror(k))


@lemma(some(m + 1, lambda k: _hits(k) == 0), size=m >= 0, range=maps_into(pi, m, m + 1))
def _some_place_is_empty(proof: Proof) -> Facts:
    whole = proof.up_to("counts are whole", m, lambda t: (_hits(j, t) == 0) | (_hits(j, t) >= 1))
    case = proof.supposing(hit=every(m + 1, lambda k: _hits(k) != 0))
    many = case.up_to(
        "too many hits",
        m + 1,
        lambda t: sum_of(t, _hits) >= t,
        each=lambda a: [whole(j=a), case["hit"].at(a)],
    )
    return case.conclude("a contradiction", Term(False), many, group_sizes(n=m, m=m + 1, A=pi), "range")


def misses_a_value(pi: Family) -> Term:
    return some(m + 1, lambda k: every(m, lambda i: pi(i) != k))


@lemma(misses_a_value(pi), size=m >= 0, range=maps_into(pi, m, m + 1))
def pigeonhole(proof: Proof) -> Facts:
    """m values cannot fill m + 1 places."""
    gap, known = proof.obtain(
        "an empty place", some(m + 1, lambda k: _hits(k) == 0), _some_place_is_empty(), "range"
    )
    hit = two_terms(n=m, j=i, k=i, f=lambda a: when(pi(a) == gap, Fraction(1)))
    missed = proof.show("nothing is there", implies(within(i, m), pi(i) != gap), known, hit)
    return known, missed.for_all(i), witness(misses_a_value(pi), gap)


def has_cycle(pi: Family, closed: Family) -> Term:
    """The map permutes some non-empty part of the set."""
    return there_is(S, lambda S: permutes(pi, S) & some(m, S) & every(m, lambda a: implies(S(a), closed(a))))


@lemma(
    has_cycle(pi, U),
    member=within(k, m) & U(k),
    closed=every(m, lambda a: implies(U(a), within(pi(a), m) & U(pi(a)))),
)
def cycle(proof: Proof) -> Facts:
    """Follow the map from k until it first comes back to a place where it has been."""

    def walk(steps: Any) -> Term:
        return recursion("walk", INT, lambda: k, lambda _, here: pi(here), steps)

    def repeats(b: Any) -> Term:
        return some(b, lambda a: walk(a) == walk(b))

    inside = proof.induct(
        "the walk stays inside", t, within(walk(t), m) & U(walk(t)), proof["closed"].at(walk(t - 1))
    )
    late, repeat = proof.obtain(
        "it repeats", some(m + 1, repeats), onto(m=m + 1, k=m, pi=walk), inside.for_all(t)
    )
    end = first(m + 1, repeats)
    earliest = first_is_least(n=m + 1, P=repeats, k=j)
    begin, loop = proof.obtain("the first repeat", repeats(end), repeat, earliest(j=late))
    distinct = proof.show(
        "no earlier repeat",
        implies(within(i, j) & (j < end), walk(i) != walk(j)),
        earliest,
        witness(repeats(j), i),
    )

    def on_loop(a: Any) -> Term:
        return some(end, lambda s: (begin <= s) & (walk(s) == a))

    def after(s: Any) -> Term:
        return when(s + 1 == end, begin, s + 1)

    moves = proof.show(
        "a step along the loop",
        implies(within(t, end), pi(walk(t)) == walk(after(t))),
        loop,
        unfold(walk(t + 1)),
    )
    one = proof.supposing(machine=within(i, m), looped=on_loop(i))
    s, at_s = one.obtain("its time", on_loop(i), "looped")
    stays = one.conclude(
        "the loop is closed",
        U(i) & within(pi(i), m) & on_loop(pi(i)),
        [at_s, loop, moves(t=s), inside(t=s), inside(t=after(s)), witness(on_loop(pi(i)), after(s))],
    )
    two = proof.supposing(one=on_loop(i), other=on_loop(j), meet=pi(i) == pi(j))
    (a, at_a), (b, at_b) = (
        two.obtain("its time", on_loop(i), "one"),
        two.obtain("its time", on_loop(j), "other"),
    )
    apart = [distinct(i=after(a), j=after(b)), distinct(i=after(b), j=after(a))]
    one_to_one = two.conclude("one-to-one", i == j, at_a, at_b, loop, moves(t=a), moves(t=b), apart)
    occupied = proof.show(
        "the loop is not empty",
        some(m, on_loop),
        [loop, inside(t=begin), witness(on_loop(walk(begin)), begin), witness(some(m, on_loop), walk(begin))],
    )
    closed = proof.show("closed", permutes(pi, on_loop).arguments[0], stays.for_all(i))
    injective = proof.show("injective", permutes(pi, on_loop).arguments[1], one_to_one.for_all(i, j))
    part = proof.show("a part of the set", every(m, lambda a: implies(on_loop(a), U(a))), stays.for_all(i))
    return closed, injective, part, occupied, witness(has_cycle(pi, U), on_loop)
