"""The statement's plans are those that the code takes, and the harmonic plan is one of them."""

from proofs.lemmas.integers import floor, scaling
from proofs.lemmas.powers import powers_grow, powers_of_two
from proofs.lemmas.quotes import scaled
from proofs.lemmas.thinning import geometric_sums
from proofs.tactics.proof import Facts, Proof, lemma, unfold
from proofs.trusted.logic.notation import both, every, implies, integers, product_of, sum_of, when, within
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.statements.falling_reserves import (
    HARMONIC,
    RATE,
    R,
    b,
    ell,
    geometric,
    is_a_plan,
    is_its_factor,
    r,
)
from proofs.trusted.words.families import two_to_the
from proofs.trusted.words.variables import i, j, k, m

(low,) = integers("low")
H, _, reserve = HARMONIC


def _whole(t: Term) -> Term:
    return geometric(b(t), r(t))


def _cut(t: Term) -> Term:
    return geometric(b(t), when(r(t) <= m, r(t), m))


def _agree(one: Term, other: Term) -> Term:
    return both(one >= 1, other >= 1, (one == other) | ((one > m) & (other > m)))


@lemma(
    (product_of(R, _cut) > m) == (product_of(R, _whole) > m),
    sizes=(m >= 1) & (R >= 0),
    rounds=every(R, lambda t: (b(t) >= 1) & (r(t) >= 1)),
)
def high_powers_do_not_matter(proof: Proof) -> Facts:
    """The code leaves out the terms beyond b^m. A sum that has b^m is above m either way."""

    def one_more(t: Term) -> Facts:
        sums = geometric_sums(b=b(t), r=r(t)), geometric_sums(b=b(t), r=m), proof["rounds"].at(t)
        sides = [(product_of(t, each), each(t)) for each in (_cut, _whole)]
        grown = [scaled(x=1, y=y, z=z) for pair in sides for y, z in (pair, pair[::-1])]
        return proof.show("a round", implies(within(t, R), _agree(_cut(t), _whole(t))), sums), grown

    return proof.up_to(
        "termwise", R, lambda t: _agree(product_of(t, _cut), product_of(t, _whole)), each=one_more
    )


@lemma(two_to_the(j + k) == two_to_the(j) * two_to_the(k), exponents=(j >= 0) & (k >= 0))
def _exponents_add(proof: Proof) -> Facts:
    return proof.up_to(
        "doubling",
        k,
        lambda t: two_to_the(j + t) == two_to_the(j) * two_to_the(t),
        each=lambda t: unfold(two_to_the(j + t + 1)),
    )


def _reserves(rounds: Term) -> Term:
    return sum_of(rounds, reserve, INT)


@lemma(_reserves(2 * j) >= _reserves(j) + j * low, sizes=both(j >= 1, low >= 1, 2 * j * low == H))
def _a_block(proof: Proof) -> Facts:
    """Up to round 2j, no reserve is below H/2j."""
    each = proof.show(
        "a reserve",
        implies(within(i, 2 * j), reserve(i) >= low),
        [floor(a=low, b=H, d=i + 1), scaling(a=i + 1, b=2 * j, d=low)],
    )
    return proof.up_to(
        "termwise",
        2 * j,
        lambda t: implies(t >= j, _reserves(t) >= _reserves(j) + (t - j) * low),
        each=lambda t: each(i=t),
    )


@lemma(_reserves(H) >= ell * two_to_the(ell - 1), size=ell >= 1)
def _reserves_are_harmonic(proof: Proof) -> Facts:
    """Each doubling of the rounds adds at least H/2."""

    def doubling(t: Term) -> Facts:
        rounds, rest = two_to_the(t), two_to_the(ell - 1 - t)
        sizes = (
            powers_of_two(k=t),
            powers_of_two(k=ell - 1 - t),
            _exponents_add(j=t, k=ell - 1 - t),
            unfold(H),
        )
        added = _reserves(2 * rounds) >= _reserves(rounds) + two_to_the(ell - 1)
        return proof.show("a block", implies(within(t, ell), added), sizes, _a_block(j=rounds, low=rest))

    first = (
        unfold(_reserves(Term(1))),
        unfold(_reserves(Term(0))),
        powers_of_two(k=ell),
        unfold(two_to_the(0)),
    )
    return proof.up_to(
        "block by block",
        ell,
        lambda t: _reserves(two_to_the(t)) >= t * two_to_the(ell - 1),
        proof.show("the first round", _reserves(two_to_the(0)) >= 0, first),
        each=lambda t: (doubling(t), unfold(two_to_the(t + 1))),
    )


@lemma(
    is_a_plan(*HARMONIC) & is_its_factor(two_to_the(ell + 1), *HARMONIC), size=RATE.given["m ≤ 2^(ℓ·2^(ℓ−1))"]
)
def the_harmonic_plan(proof: Proof) -> Facts:
    """Each round thins by more than 2^r, and t rounds have 2t seats and a reserve of at most H/t."""
    each = proof.show(
        "a round",
        implies(within(i, H), (reserve(i) >= 1) & (reserve(i) * (i + 1) <= H)),
        [floor(a=least, b=H, d=i + 1) for least in (1, reserve(i))],
    )
    seats = proof.up_to("the seats", i + 1, lambda t: sum_of(t, lambda _: 2, INT) == 2 * t)
    factor = proof.show(
        "its factor",
        implies(within(i, H), sum_of(i + 1, lambda _: 2, INT) * reserve(i) <= two_to_the(ell + 1)),
        [each, seats, unfold(two_to_the(ell + 1))],
    )

    def thinned(rounds: Term) -> Term:
        return product_of(rounds, lambda t: geometric(2, reserve(t)))

    def is_above(t: Term) -> Term:
        return both(_reserves(t) >= 0, thinned(t) >= two_to_the(_reserves(t)) + when(t > 0, 1))

    def one_more(t: Term) -> Facts:
        before, now = two_to_the(_reserves(t)), two_to_the(reserve(t))
        signs = each(i=t), powers_of_two(k=_reserves(t)), powers_of_two(k=reserve(t))
        case = proof.supposing(so_far=within(t, H) & is_above(t))
        sizes = case.show("sizes", both(before >= 1, now >= 1, reserve(t) >= 1), signs)
        large = case.show(
            "its sum", geometric(2, reserve(t)) >= now + 1, signs, geometric_sums(b=2, r=reserve(t))
        )
        product = case.show(
            "the product", thinned(t) * geometric(2, reserve(t)) >= before * now + 1, sizes, large
        )
        added = _exponents_add(j=_reserves(t), k=reserve(t)), unfold(_reserves(t + 1)), unfold(thinned(t + 1))
        return case.conclude("one more", is_above(t + 1), sizes, product, added)

    above = proof.up_to("round by round", H, is_above, unfold(two_to_the(0)), each=one_more)
    exponent = ell * two_to_the(ell - 1)
    positive = proof.show(
        "a sign", (exponent >= 0) & (H >= 1), powers_of_two(k=ell - 1), powers_of_two(k=ell)
    )
    enough = proof.show(
        "enough",
        thinned(H) > m,
        above,
        positive,
        _reserves_are_harmonic(),
        powers_grow(q=2, j=exponent, k=_reserves(H)),
    )
    return (
        enough,
        positive,
        proof.show("reserves", implies(within(i, H), reserve(i) >= 1), each).for_all(i),
        factor.for_all(i),
    )
