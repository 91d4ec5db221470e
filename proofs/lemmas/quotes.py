"""The mathematics of the auction: what its moves and rises keep true, and what follows when they stop.

h(i) is machine i's level, and y = ρ^h its markup. K is the cap.
"""

from typing import Any

from impl.mechanisms import auction_invariants as invariants
from proofs.lemmas.schedules import LONGEST as M
from proofs.lemmas.sums import one_term_changes
from proofs.tactics.proof import Facts, Proof, body_at, lemma, unfold
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    implies,
    integers,
    power,
    reals,
    when,
    within,
)
from proofs.trusted.logic.terms import INT, Term, as_term
from proofs.trusted.statements.auction import rho
from proofs.trusted.verifier.contracts import Code, meaning, sequence
from proofs.trusted.words.definitions import CostTerms, bundles
from proofs.trusted.words.variables import T, alpha, i, j, k, m, owner

a, b, winner = integers("a b winner")
K, C, D, L, x, y, z = reals("K C D L x y z")
h = family("h", INT)


def changed_at(values: Family, index: Any, value: Any) -> Family:
    return lambda at: when(at == index, value, values(at))


def markup(h: Family, i: Any) -> Term:
    return power(rho, h(i))


def _said(ghost: Code, h: Family, *more: Any) -> Term:
    return as_term(meaning(ghost, bundles.costs, rho, sequence(m, h), *more))


def quote(h: Family, i: Any, k: Any) -> Term:
    return _said(invariants.quote, h, i, k)


def _is_near(holder: Any, h: Family, i: Any, k: Any) -> Term:
    return _said(invariants.is_near, h, holder, i, k)


def _all_near(owner: Family, h: Family) -> Term:
    return _said(invariants.are_near, h, sequence(m, owner))


def _all_full(owner: Family, h: Family) -> Term:
    return _said(invariants.are_full, h, sequence(m, owner), K)


def payment(owner: Family, h: Family, i: Any, K: Term = K) -> Any:
    return alpha * (bundles.load(owner, i) + (rho - 1) * K * h(i))


PARAMETERS = both(alpha > 0, alpha < 1, rho > 1, alpha * rho < 1)
CAP = both(M >= 0, K >= M, alpha * rho * K == K - M)
STATE = {
    "parameters": PARAMETERS & CAP,
    "signs": bundles.is_nonnegative(),
    "start": every(m, lambda k: T(k, k) <= M),
    "schedule": bundles.is_schedule(owner),
    "levels": every(m, lambda i: h(i) >= 0),
}
INVARIANTS = {**STATE, "near": _all_near(owner, h), "full": _all_full(owner, h)}


@lemma(implies(z >= 0, z * x <= z * y) & implies((z > 0) & (x < y), z * x < z * y), order=x <= y)
def scaled(proof: Proof) -> Facts:
    """An inequality can be multiplied by a number that is not negative."""
    return ()


@lemma(z * C == z * x + z * y, parts=x + y == C)
def distributed(proof: Proof) -> Facts:
    """A multiple of a sum is the sum of the multiples."""
    return ()


@lemma(
    both(
        power(rho, a) >= when(a > 0, rho, 1),
        implies(a == 0, power(rho, a) == 1),
        power(rho, a + 1) == rho * power(rho, a),
    ),
    rise=(rho > 1) & (a >= 0),
)
def markups(proof: Proof) -> Facts:
    """A markup is 1 at level 0, and grows by ρ with each level."""
    least = proof.up_to(
        "at least ρ",
        a,
        lambda t: power(rho, t) >= when(t > 0, rho, 1),
        each=lambda t: scaled(x=1, y=power(rho, t), z=rho),
    )
    return least, unfold(power(rho, a)), unfold(power(rho, a + 1))


@lemma(power(rho, a) * (1 + (rho - 1) * (b - a)) <= power(rho, b), rise=(rho > 1) & (a >= 0) & (b >= 0))
def bernoulli(proof: Proof) -> Facts:
    """ρ^d ≥ 1 + (ρ − 1)·d for every integer d = b − a."""

    def tangent(base: Any, d: Any) -> Any:
        return base * (1 + (rho - 1) * d)

    loss = proof.show(
        "the loss", rho * tangent(y, x - 1) - tangent(y, x) == y * (rho - 1) * (rho - 1) * (x - 1)
    )
    square = proof.show("a square", implies(y >= 0, y * (rho - 1) * (rho - 1) >= 0))
    sign = (
        scaled(z=y * (rho - 1) * (rho - 1), x=0, y=x - 1),
        scaled(z=y * (rho - 1) * (rho - 1), x=x - 1, y=0),
    )
    up = proof.show(
        "one up",
        implies((y >= 0) & (x >= 1) & (tangent(y, x - 1) <= z), tangent(y, x) <= rho * z),
        [loss, square, sign[0], scaled(x=tangent(y, x - 1), y=z, z=rho)],
    ).for_all(x, y, z)
    down = proof.show(
        "one down",
        implies((y >= 0) & (x <= 1) & (z == rho * y), tangent(z, x - 1) <= tangent(y, x)),
        [loss, square, sign[1]],
    ).for_all(x, y, z)
    above = proof.up_to(
        "upwards",
        b,
        lambda t: implies(t >= a, tangent(power(rho, a), t - a) <= power(rho, t)),
        markups(),
        each=lambda t: up.at(t + 1 - a, power(rho, a), power(rho, t)),
    )
    below = proof.up_to(
        "downwards",
        a,
        lambda t: implies(t >= b, tangent(power(rho, t), b - t) <= power(rho, b)),
        each=lambda t: [down.at(b - t, power(rho, t), power(rho, t + 1)), markups(a=t)],
    )
    return above, below


def _about(proof: Proof, machine: Any, bundle: Any) -> Any:
    """What is given of one entry, and that its markup can only raise it."""
    return (
        [proof["levels"].at(machine), markups(a=h(machine)), proof["signs"].at(machine, bundle)],
        [proof["start"].at(bundle), scaled(x=1, y=markup(h, machine), z=T(machine, bundle))],
    )


@lemma(
    _is_near(winner, h, i, k),
    **{name: STATE[name] for name in ("parameters", "signs", "start", "levels")},
    indices=both(within(winner, m), within(i, m), within(k, m)),
    lowest=quote(h, winner, k) <= quote(h, i, k),
)
def the_lowest_is_near(proof: Proof) -> Facts:
    """A bundle that is at a quote no higher than i's is near it."""
    return _about(proof, winner, k), scaled(x=1, y=rho, z=quote(h, i, k))


MOVED, RISEN = changed_at(owner, b, winner), changed_at(h, j, h(j) + 1)
OVERLOADED = within(j, m) & (bundles.load(owner, j) > K)


@lemma(
    _all_near(MOVED, h) & _all_full(MOVED, h),
    **INVARIANTS,
    overloaded=OVERLOADED,
    outbid=both(within(b, m), owner(b) == j, within(winner, m), quote(h, winner, b) < quote(h, j, b)),
    lowest=every(m, lambda i: quote(h, winner, b) <= quote(h, i, b)),
)
def a_move(proof: Proof) -> Facts:
    """The bundle arrives at its lowest quote, and it leaves a gap of at most ρM/y."""
    arrives = proof.show(
        "it arrives at its lowest quote",
        implies(within(i, m), _is_near(winner, h, i, b)),
        [the_lowest_is_near(k=b), proof["lowest"].at(i), "signs", "start", "levels"],
    )
    entry = body_at(_all_near(MOVED, h), i, k)
    moved = proof.show("the bundle that moves", implies(k == b, entry), arrives)
    near = proof.show("near", entry, moved, proof.show("another", (k == b) | entry, proof["near"].at(i, k)))
    small = proof.show(
        "the bundle is small",
        markup(h, j) * T(j, b) <= rho * M,
        [proof["near"].at(winner, b), proof["lowest"].at(b), scaled(x=quote(h, winner, b), y=M, z=rho)],
    )
    before, after = bundles.load(owner, i), bundles.load(MOVED, i)
    load = proof.show(
        "a load",
        after == before + when(i == winner, T(i, b)) - when(i == j, T(i, b)),
        one_term_changes(
            n=m, k=b, f=lambda k: when(MOVED(k) == i, T(i, k)), g=lambda k: when(owner(k) == i, T(i, k))
        ),
    )
    full = proof.show(
        "full",
        body_at(_all_full(MOVED, h), i),
        [load, small, proof["full"].at(i), proof["signs"].at(i, b), markups(a=h(i))],
        [scaled(x=K - after, y=K - before, z=markup(h, i)), scaled(x=K - after, y=T(i, b), z=markup(h, i))],
    )
    return near.for_all(i, k), full.for_all(i)


NOT_OUTBID = every(m, m, lambda i, k: implies(owner(k) == j, quote(h, j, k) <= quote(h, i, k)))


@lemma(_all_near(owner, RISEN) & _all_full(owner, RISEN), **INVARIANTS, overloaded=OVERLOADED, won=NOT_OUTBID)
def a_rise(proof: Proof) -> Facts:
    """All that the machine holds was at its lowest quote, and no quote falls."""
    entry = proof.supposing(entry=within(i, m) & within(k, m))
    old, new, asked = quote(h, i, k), quote(RISEN, i, k), markup(h, j) * T(j, k)
    risen = entry.show(
        "the new ask",
        both(markup(RISEN, j) * T(j, k) == rho * asked, asked >= 0, rho * asked >= asked, h(j) >= 0),
        [_about(proof, j, k), scaled(x=1, y=rho, z=asked)],
    )
    grown = entry.show("no quote falls", old <= new, risen)
    near = entry.conclude(
        "near",
        _is_near(owner(k), RISEN, i, k),
        [risen, grown, proof["near"].at(i, k), proof["won"].at(i, k)],
        [scaled(x=old, y=new, z=rho), scaled(x=asked, y=new, z=rho)],
    )
    full = proof.show(
        "full",
        body_at(_all_full(owner, RISEN), i),
        [proof["full"].at(i), markups(a=RISEN(i)), scaled(x=0, y=M, z=rho)],
        scaled(x=K - bundles.load(owner, i), y=0, z=markup(RISEN, i)),
    )
    return near.for_all(i, k), full.for_all(i)


def _cost(machine: Any, size: Any) -> Term:
    """What those of the first bundles that j holds cost this machine."""
    return CostTerms(T, m, size).cost(owner, machine, j)


def _one_more(machine: Any, k: Any, factor: Any) -> Any:
    """A multiple of that cost, as bundle k joins the sum or does not."""
    sums = {"z": factor, "C": _cost(machine, k + 1), "x": _cost(machine, k)}
    return distributed(**sums, y=T(machine, k)), distributed(**sums, y=0)


@lemma(h(j) + 1 <= m / (alpha * (rho - 1)), **STATE, overloaded=OVERLOADED, won=NOT_OUTBID)
def levels_are_bounded(proof: Proof) -> Facts:
    """At a rise, j asks at most M for each bundle but its home one, so y·(K − M) < mM."""
    own = markup(h, j)
    summed = proof.up_to(
        "bundle by bundle",
        m,
        lambda t: own * _cost(j, t) <= t * M + when(j < t, own * M),
        [proof["levels"].at(j), markups(a=h(j)), proof["start"].at(j)],
        [scaled(x=T(j, j), y=M, z=own), scaled(x=0, y=M, z=own)],
        each=lambda k: [proof["won"].at(k, k), _one_more(j, k, own)],
    )
    scalar = proof.show(
        "the markup is bounded",
        implies(both(y >= 1, x >= 1, L > K, y * L <= x * M + y * M), alpha * (rho * y) < x),
        [scaled(x=K, y=L, z=y), scaled(x=M, y=K, z=x), scaled(x=x, y=alpha * (rho * y), z=K)],
        scaled(x=alpha * rho * K, y=K - M, z=y),
    )
    level = proof.show(
        "so is the level",
        implies((1 + (rho - 1) * z <= y) & (alpha * y < x), z <= x / (alpha * (rho - 1))),
        scaled(x=1 + (rho - 1) * z, y=y, z=alpha),
        scaled(x=x / (alpha * (rho - 1)), y=z, z=alpha * (rho - 1)),
    )
    return (
        [summed, proof["levels"].at(j), markups(a=h(j)), markups(a=0), bernoulli(a=0, b=h(j) + 1)],
        [scalar(y=own, x=m, L=_cost(j, m)), level(z=h(j) + 1, y=rho * own, x=m)],
    )


@lemma(
    alpha * (L + (rho - 1) * K * D) <= C,
    parameters=PARAMETERS & CAP,
    markups=both(x >= 1, y >= rho, x * (1 + (rho - 1) * D) <= y),
    load=both(L <= K, y * (K - L) < rho * M, y * L <= rho * (x * C) + (y - rho) * M),
)
def no_envy_of_the_risen(proof: Proof) -> Facts:
    """x is the onlooker's markup and C its cost, y the holder's and L its load, and D the levels' gap."""
    gap = proof.show("the gap", y * (K - M) == rho * (alpha * K * y))
    worth = proof.show("the worth", alpha * K * y <= x * C, gap, scaled(x=x * C, y=alpha * K * y, z=rho))
    tangent = alpha * K * (1 + (rho - 1) * D)
    cost = proof.show(
        "the cost",
        tangent <= C,
        [worth, scaled(x=0, y=K, z=alpha), scaled(x=x * (1 + (rho - 1) * D), y=y, z=alpha * K)],
        scaled(x=C, y=tangent, z=x),
    )
    return cost, scaled(x=L, y=K, z=alpha)


@lemma(
    alpha * (L + (rho - 1) * K * D) <= C,
    parameters=PARAMETERS,
    markups=both(x >= 1, D <= 0, x * (1 + (rho - 1) * D) <= 1),
    load=both(L >= 0, L <= K, alpha * L <= x * C),
)
def no_envy_of_the_rest(proof: Proof) -> Facts:
    """The same, where the holder's markup is 1."""
    tangent = alpha * L * (1 + (rho - 1) * D)
    cost = proof.show(
        "the cost",
        tangent <= C,
        [scaled(x=0, y=L, z=alpha), scaled(x=x * (1 + (rho - 1) * D), y=1, z=alpha * L)],
        scaled(x=C, y=tangent, z=x),
    )
    sign = proof.show("the sign", alpha * (rho - 1) * -D >= 0)
    return cost, sign, scaled(x=L, y=K, z=alpha * (rho - 1) * -D)


def _paid(i: Any) -> Any:
    return payment(owner, h, i)


@lemma(
    bundles.is_envy_free(owner, _paid, alpha),
    **INVARIANTS,
    ended=every(m, lambda i: bundles.load(owner, i) <= K),
)
def at_the_end(proof: Proof) -> Facts:
    """Machine i does not envy machine j."""
    pair = proof.supposing(machines=within(i, m) & within(j, m))
    mine, theirs = markup(h, i), markup(h, j)
    known = [proof["levels"].at(i), proof["levels"].at(j), markups(a=h(i)), markups(a=h(j))]

    def covers(load: Term, cost: Term, home: Term) -> Term:
        risen = theirs * load <= rho * (mine * cost) + when(home, (theirs - rho) * M)
        return (load >= 0) & when(h(j) == 0, load <= mine * cost, risen)

    one = pair.show(
        "one bundle",
        implies(within(k, m) & (owner(k) == j), covers(T(j, k), T(i, k), k == j)),
        [known, proof["near"].at(i, k), proof["signs"].at(j, k), proof["start"].at(j)],
        [scaled(x=quote(h, i, k), y=mine * T(i, k), z=rho), scaled(x=M, y=mine * T(i, k), z=rho)],
        [scaled(x=T(j, j), y=M, z=theirs), scaled(x=rho, y=theirs, z=M)],
    )
    summed = pair.up_to(
        "bundle by bundle",
        m,
        lambda t: covers(_cost(j, t), _cost(i, t), j < t),
        [known, scaled(x=rho, y=theirs, z=M)],
        each=lambda k: [
            one(k=k),
            _one_more(j, k, theirs),
            _one_more(i, k, mine),
            _one_more(i, k, rho * mine),
        ],
    )
    values = {"x": mine, "L": _cost(j, m), "C": _cost(i, m), "D": h(j) - h(i)}
    enough = pair.show(
        "the bundle costs enough",
        alpha * (_cost(j, m) + (rho - 1) * K * (h(j) - h(i))) <= _cost(i, m),
        [summed, known, bernoulli(a=h(i), b=h(j)), proof["ended"].at(j), proof["full"].at(j)],
        [no_envy_of_the_risen(y=theirs, **values), no_envy_of_the_rest(**values)],
        scaled(x=alpha, y=1, z=_cost(j, m)),
    )
    return pair.conclude("no envy", bundles.does_not_envy(owner, _paid, alpha, i, j), enough).for_all(i, j)
