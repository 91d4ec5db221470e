"""In a complete weighted graph, heaviest walks are a potential, unless some cycle has positive weight."""

from typing import Any

from proofs.lemmas.choices import at_most_max, choose, first_is_least, max_is_attained
from proofs.lemmas.permutations import cycle, has_cycle, permuted_subset_sum, pigeonhole
from proofs.tactics.proof import Facts, Proof, body_at, lemma, unfold, witness
from proofs.trusted.logic.notation import (
    Family,
    every,
    family,
    first,
    implies,
    integers,
    larger,
    max_of,
    recursion,
    some,
    when,
    within,
)
from proofs.trusted.logic.terms import INT, REAL, Term, as_term
from proofs.trusted.statements.payment_schemes import meets, w
from proofs.trusted.statements.portions import has_positive_cycle
from proofs.trusted.words.definitions import permutes, sum_over
from proofs.trusted.words.variables import S, i, j, k, m, pi, q, t

level, following = family("level", INT), family("following", INT)
height = family("height", REAL)
(u,) = integers("u")


def heaviest(weight: Family, arcs: Any, origin: Any) -> Term:
    """The weight of the heaviest walk from the origin with at most so many arcs, the empty walk included."""

    def longer(_: Term, shorter: Family, i: Term) -> Term:
        return larger(shorter(i), max_of(m, lambda j: weight(i, j) + shorter(j)))

    return recursion("heaviest", REAL, lambda _: 0, longer, arcs, origin)


def _d(arcs: Any, origin: Any) -> Term:
    return heaviest(w, arcs, origin)


def _onward(arcs: Any, origin: Any) -> Family:
    return lambda j: w(origin, j) + _d(arcs - 1, j)


@lemma(
    implies(t <= 0, _d(t, i) == 0)
    & implies(t >= 1, (_d(t, i) >= _d(t - 1, i)) & implies(within(j, m), _d(t, i) >= _onward(t, i)(j)))
)
def _one_more_arc(proof: Proof) -> Facts:
    return unfold(_d(t, i)), at_most_max(n=m, k=j, f=_onward(t, i))


@lemma(some(m, lambda j: _d(t, i) == _onward(t, i)(j)), gain=(m >= 1) & (t >= 1) & (_d(t, i) > _d(t - 1, i)))
def _a_gain_has_a_first_arc(proof: Proof) -> Facts:
    return unfold(_d(t, i)), max_is_attained(n=m, f=_onward(t, i))


@lemma(implies((k >= 0) & (k <= t), _d(k, i) <= _d(t, i)))
def _monotone(proof: Proof) -> Facts:
    return [
        proof.induct("arc by arc", t, implies((k >= 0) & (k <= t), _d(k, i) <= _d(t, i)), _one_more_arc())
    ]


def _descends(i: Term) -> Term:
    """The arc leads at most one level down. It weighs its fall in height, and more unless it descends."""
    to = following(i)
    slack = w(i, to) + height(to) - height(i)
    return (
        within(to, m) & (level(to) >= level(i) - 1) & (slack >= 0) & implies(level(to) >= level(i), slack > 0)
    )


@lemma(
    has_positive_cycle(w),
    top=within(u, m) & (level(u) == m),
    levels=every(m, lambda i: within(level(i), m + 1)),
    arcs=every(m, lambda i: implies(level(i) >= 1, _descends(i))),
)
def _a_cycle_above_an_empty_level(proof: Proof) -> Facts:
    """m vertices leave one of the m + 1 levels empty. No arc crosses it, so there is a cycle above it."""
    gap, empty = proof.obtain(
        "an empty level",
        some(m + 1, lambda k: every(m, lambda i: level(i) != k)),
        pigeonhole(pi=level),
        "levels",
    )

    def above(a: Term) -> Term:
        return as_term(level(a) > gap)

    closed = proof.show(
        "no arc crosses it",
        implies(within(i, m) & above(i), within(following(i), m) & above(following(i))),
        [empty, proof["arcs"].at(i)],
    )
    ring, known = proof.obtain(
        "a cycle", has_cycle(following, above), cycle(pi=following, U=above, k=u), closed.for_all(i), empty
    )
    member, on_ring = proof.obtain("a member", some(m, ring), known)
    arc = proof.show(
        "its arcs", implies(within(i, m) & ring(i), _descends(i)), known, empty, proof["arcs"].at(i)
    )

    def rise(value: Family, size: Any) -> Term:
        return sum_over(ring, lambda a: value(following(a)), size) - sum_over(ring, value, size)

    def real_level(a: Term) -> Term:
        return as_term(level(a), REAL)

    def slack(size: Any) -> Term:
        return sum_over(ring, lambda a: w(a, following(a)), size) + rise(height, size)

    summed = proof.up_to(
        "with no slack, every arc descends",
        m,
        lambda t: (slack(t) >= 0) & ((slack(t) > 0) | (rise(real_level, t) <= when(member < t, -1))),
        on_ring,
        each=lambda a: arc(i=a),
    )
    around = [permuted_subset_sum(S=ring, pi=following, f=value) for value in (height, real_level)]
    positive = proof.show(
        "yet a cycle comes back",
        sum_over(ring, lambda a: w(a, following(a))) > 0,
        summed,
        around,
        known,
        on_ring,
    )
    return positive, known, witness(has_positive_cycle(w), ring, following)


@lemma(meets(w, lambda i: _d(m, i)), size=m >= 1, acyclic=~has_positive_cycle(w))
def heaviest_meets_every_arc(proof: Proof) -> Facts:
    """Otherwise some heaviest walk needs all m arcs. A vertex's level is the number of arcs that it needs."""

    def is_final(i: Term) -> Family:
        return lambda arcs: _d(arcs, i) == _d(m, i)

    def needed(i: Term) -> Term:
        return first(m, is_final(i))

    def least(i: Term, fewer: Any) -> Any:
        return first_is_least(n=m, P=is_final(i), k=fewer)

    def leads(i: Term, j: Term) -> Term:
        return implies(needed(i) >= 1, _d(m, i) == _onward(needed(i), i)(j))

    case = proof.supposing(late=within(u, m) & (_d(m, u) > _d(m - 1, u)))
    top = case.show("a vertex on top", needed(u) == m, least(u, 0), _monotone(i=u, k=needed(u), t=m - 1))
    has_arc = case.show(
        "each raised vertex has a first arc",
        implies(within(i, m), some(m, lambda j: leads(i, j))),
        [least(i, needed(i) - 1), _monotone(k=needed(i) - 1, t=m), _a_gain_has_a_first_arc(t=needed(i))],
        witness(some(m, lambda j: leads(i, j)), 0),
    )
    to, chosen = choose(case, "the first arcs", m, m, leads, has_arc.for_all(i))
    found = _a_cycle_above_an_empty_level(level=needed, following=to, height=lambda a: _d(m, a))
    mine, next_ = needed(i), to(i)
    slack = w(i, next_) + _d(m, next_) - _d(m, i)
    arc = case.show(
        "an arc leads at most one level down",
        implies(
            within(i, m) & (mine >= 1),
            within(next_, m)
            & (needed(next_) >= mine - 1)
            & (slack >= 0)
            & implies(needed(next_) >= mine, slack > 0),
        ),
        [chosen.at(i), least(i, mine - 1), least(next_, mine - 1), _one_more_arc(t=mine - 1, j=next_)],
        [_monotone(i=a, k=mine - 1, t=m) for a in (i, next_)],
        _monotone(i=next_, k=needed(next_), t=mine - 2),
    )
    levels = case.show("levels", within(needed(i), m + 1), least(i, 0))
    settled = case.conclude(
        "a contradiction", Term(False), found, top, arc.for_all(i), levels.for_all(i), "acyclic"
    )
    one = proof.show(
        "an arc",
        implies(within(i, m) & within(j, m), _d(m, i) >= w(i, j) + _d(m, j)),
        settled(u=j),
        _one_more_arc(t=m),
    )
    return [one.for_all(i, j)]


@lemma(~has_positive_cycle(w), size=m >= 1, potential=meets(w, q))
def payments_rule_out_cycles(proof: Proof) -> Facts:
    """Along a cycle, payments that meet every arc cancel."""
    ring = proof.supposing(cycle=permutes(pi, S))

    def weight(t: Term) -> Term:
        return sum_over(S, lambda i: w(i, pi(i)), t)

    summed = ring.up_to(
        "sum the arcs",
        m,
        lambda t: weight(t) <= sum_over(S, q, t) - sum_over(S, lambda i: q(pi(i)), t),
        each=lambda a: [
            proof["potential"].at(a, pi(a)),
            ring.show("it stays", implies(within(a, m) & S(a), within(pi(a), m)), "cycle"),
        ],
    )
    light = ring.conclude("the payments cancel", weight(m) <= 0, summed, permuted_subset_sum(f=q), "cycle")
    return proof.show("a cycle", body_at(has_positive_cycle(w).arguments[0], S, pi), light).for_all(S, pi)
