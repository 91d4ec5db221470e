"""Every round has a placement and fees that pass its check. This is duality for least-cost matchings.

Let leaving a bundle out cost Q, which is above the reserve and below every entry that is. Take a cheapest
placement. Its *places* are one for each bundle, an empty one for waiting, and an empty one on each machine
that has room. Trading places round a cycle gives another placement, and so saves nothing. As in the paper's
Theorem 7, the places then have prices at which nobody would trade, and these are the fees.
"""

from fractions import Fraction
from typing import Any

from impl.mechanisms.reallocation import NOBODY
from proofs.lemmas.choices import at_most_max, first_is_least, max_is_attained
from proofs.lemmas.optimum import each_schedule_has_a_number
from proofs.lemmas.paths import heaviest, heaviest_meets_every_arc
from proofs.lemmas.permutations import extended, extension, permuted_sum
from proofs.lemmas.sums import h
from proofs.lemmas.thinning import taken
from proofs.tactics.proof import Facts, Proof, applied, body_at, conjuncts, consequent, lemma, proves, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    count_of,
    digit,
    every,
    first,
    for_any,
    implies,
    max_of,
    reals,
    schedule_count,
    sum_of,
    symbol_of,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.terms import Term, as_term, substitution
from proofs.trusted.statements.falling_reserves import FEES_EXIST, passes, reserve, seats, waiting
from proofs.trusted.statements.portions import has_positive_cycle
from proofs.trusted.words.definitions import is_permutation, sum_over
from proofs.trusted.words.variables import S, T, X, i, k, m, owner, p, pi

(Q,) = reals("Q")
SIZES, PLACES = FEES_EXIST.given["sizes"], 2 * m + 1


def _is_allowed(owners: Family) -> Term:
    in_range = every(m, lambda k: (owners(k) == NOBODY) | (within(owners(k), m) & waiting(k)))
    return in_range & every(m, lambda i: taken(owners, i) <= seats)


def _cost(bundle: Term, machine: Term) -> Term:
    return when((bundle < m) & waiting(bundle), when(machine == NOBODY, Q, T(machine, bundle)))


def _total(owners: Family, size: Any = m) -> Term:
    return sum_of(size, lambda k: _cost(k, owners(k)))


def _is_cheapest(owners: Family) -> Term:
    return for_any(X, lambda X: implies(_is_allowed(X), _total(owners) <= _total(X)))


def _numbered(number: Any) -> Family:
    return lambda k: digit(m + 1, k, number) - 1


def _saved(number: Any) -> Term:
    """What this number's placement saves against none at all. One that is not allowed counts as worse."""
    return when(
        _is_allowed(_numbered(number)), _total(lambda _: as_term(NOBODY)) - _total(_numbered(number)), -1
    )


_COUNT = schedule_count(m + 1, m)


@lemma(
    max_of(_COUNT, _saved) >= _total(lambda _: as_term(NOBODY)) - _total(X),
    sizes=SIZES,
    allowed=_is_allowed(X),
)
def _each_has_a_number(proof: Proof) -> Facts:
    spelt = each_schedule_has_a_number(m=m + 1, n=m, A=lambda k: X(k) + 1)
    number, known = proof.obtain("its number", consequent(spelt), spelt, "allowed")
    same = proof.show("its digits", every(m, lambda k: _numbered(number)(k) == X(k)), known)

    def agree(t: Term) -> Term:
        return (_total(_numbered(number), t) == _total(X, t)) & (
            taken(_numbered(number), i, t) == taken(X, i, t)
        )

    sums = proof.up_to("termwise", m, agree, each=same.at)
    allowed = proof.show("it is allowed", _is_allowed(_numbered(number)), same, sums.for_all(i), "allowed")
    return known, allowed, sums, at_most_max(n=_COUNT, f=_saved, k=number)


_SOME_IS_CHEAPEST = there_is(owner, lambda owner: _is_allowed(owner) & _is_cheapest(owner))


@lemma(_SOME_IS_CHEAPEST, sizes=SIZES)
def _some_placement_is_cheapest(proof: Proof) -> Facts:
    def nobody(_: Term) -> Term:
        return as_term(NOBODY)

    empty = proof.up_to("no seat is taken", m, lambda t: implies(i >= 0, taken(nobody, i, t) == 0))
    saves = applied(proof, _each_has_a_number(X=nobody), empty.for_all(i))
    several = proof.up_to("there are numbers", m, lambda t: schedule_count(m + 1, t) >= 1)
    attained = max_is_attained(n=_COUNT, f=_saved)
    number, known = proof.obtain("the best number", consequent(attained), attained, several)
    best = _numbered(number)
    allowed = proof.show("it is allowed", _is_allowed(best), known, saves)
    cheapest = proof.show("a rival", body_at(_is_cheapest(best), X), known, allowed, _each_has_a_number())
    return allowed, cheapest.for_all(X), witness(_SOME_IS_CHEAPEST, best)


def _machine_of(place: Term) -> Term:
    """Place k < m is bundle k's, place m is for waiting, and m + 1 + i is on machine i if that has room."""
    spare = place - m - 1
    return when(place < m, owner(place), when(taken(owner, spare) < seats, spare, NOBODY))


def _in_place(holder: Term, place: Term) -> Term:
    """What the holder of one place would pay in another. An empty place has a holder that pays nothing."""
    return _cost(holder, _machine_of(place))


def _no_trade_saves(cost: Family, size: Term) -> Term:
    now = sum_of(size, lambda a: cost(a, a))
    return for_any(
        pi, lambda pi: implies(is_permutation(pi, size), now <= sum_of(size, lambda a: cost(a, pi(a))))
    )


def _have_prices(cost: Family, size: Term) -> Term:
    return there_is(p, lambda p: every(size, size, lambda a, b: cost(a, a) + p(a) <= cost(a, b) + p(b)))


@lemma(_have_prices(h, m), size=m >= 1, efficient=_no_trade_saves(h, m))
def _prices_exist(proof: Proof) -> Facts:
    def gain(a: Term, b: Term) -> Term:
        return h(a, a) - h(a, b)

    whole = extended(pi, S)
    weight = proof.up_to(
        "a cycle's weight",
        m,
        lambda t: (
            sum_over(S, lambda a: gain(a, pi(a)), t)
            == sum_of(t, lambda a: h(a, a)) - sum_of(t, lambda a: h(a, whole(a)))
        ),
    )
    no_cycle = body_at(has_positive_cycle(gain).arguments[0], S, pi)
    acyclic = proof.show("a cycle", no_cycle, weight, extension(), proof["efficient"].at(whole)).for_all(
        S, pi
    )
    return (
        acyclic,
        heaviest_meets_every_arc(w=gain),
        witness(_have_prices(h, m), lambda a: -heaviest(gain, m, a)),
    )


@lemma(
    _no_trade_saves(_in_place, PLACES), sizes=SIZES, allowed=_is_allowed(owner), cheapest=_is_cheapest(owner)
)
def _a_trade_gives_a_placement(proof: Proof) -> Facts:
    case = proof.supposing(trade=is_permutation(pi, PLACES))

    def rival(k: Term) -> Term:
        return when(waiting(k), _machine_of(pi(k)), NOBODY)

    def is_on_i(place: Term) -> Term:
        return as_term(_machine_of(place) == i)

    def places(t: Term) -> Term:
        room = when((t > m + 1 + i) & (taken(owner, i) < seats), 1)
        before = count_of(t, is_on_i) == when(t <= m, taken(owner, i, t), taken(owner, i) + room)
        after = count_of(t, lambda a: is_on_i(pi(a))) >= when(t <= m, taken(rival, i, t), taken(rival, i))
        return implies(within(i, m), before & after)

    def total(holding: Family, size: Term = PLACES) -> Term:
        return sum_of(size, lambda a: _in_place(a, holding(a)))

    def totals(t: Term) -> Term:
        pairs = (lambda a: a, owner), (pi, rival)
        return both(
            *(total(each, t) == when(t <= m, _total(owners, t), _total(owners)) for each, owners in pairs)
        )

    same = applied(case, permuted_sum(m=PLACES, f=lambda a: when(is_on_i(a), Fraction(1))), "trade")
    counted = case.up_to("the places on a machine", PLACES, places)
    seated = case.show("its seats", implies(within(i, m), taken(rival, i) <= seats), same, counted, "allowed")
    allowed = case.show("it is allowed", _is_allowed(rival), seated.for_all(i), "trade", "allowed")
    summed = case.up_to("the totals", PLACES, totals)
    no_gain = total(lambda a: a) <= total(pi)
    return case.conclude("it saves nothing", no_gain, allowed, summed, proof["cheapest"].at(rival)).for_all(
        pi
    )


def _nearest(i: Term, size: Any = m) -> Term:
    """Minus the least entry of row i that is above the reserve."""
    return max_of(size, lambda k: when(T(i, k) > reserve, -T(i, k), -reserve - 1))


_JUST_ABOVE = (reserve - max_of(m, _nearest)) / 2


@lemma(
    (reserve < _JUST_ABOVE)
    & implies(both(within(i, m), within(k, m), T(i, k) <= _JUST_ABOVE), T(i, k) <= reserve),
    sizes=SIZES,
)
def _no_entry_is_between(proof: Proof) -> Facts:
    def in_a_row(t: Term) -> Term:
        is_covered = implies(within(k, t) & (T(i, k) > reserve), _nearest(i, t) >= -T(i, k))
        return (_nearest(i, t) < -reserve) & is_covered

    row = proof.up_to("a row", m, in_a_row)
    rows = proof.up_to(
        "all rows", m, lambda t: max_of(t, _nearest) < -reserve, row(i=0), each=lambda machine: row(i=machine)
    )
    return row, rows, at_most_max(n=m, f=_nearest, k=i)


@proves(FEES_EXIST)
def fees_exist(proof: Proof) -> Facts:
    cheapest = _some_placement_is_cheapest(Q=_JUST_ABOVE)
    owners, best = proof.obtain("a cheapest placement", consequent(cheapest), cheapest)
    instead = substitution({symbol_of(Q): _JUST_ABOVE, owner: owners})
    allowed = proof.show("it is allowed", _is_allowed(owners), best)
    efficient = applied(proof, _a_trade_gives_a_placement(Q=_JUST_ABOVE, owner=owners), best)
    priced = _prices_exist(m=PLACES, h=lambda a, b: instead(_in_place(a, b)))
    price, content = proof.obtain("the prices", consequent(priced), priced, efficient)

    def has_room(machine: Term) -> Term:
        return taken(owners, machine) < seats

    def held(machine: Term, size: Term = m) -> Term:
        return first(size, lambda k: owners(k) == machine)

    def place(machine: Term) -> Term:
        return when(has_room(machine), m + 1 + machine, held(machine))

    def fee(machine: Term) -> Term:
        return as_term(price(place(machine)) - price(m))

    none = proof.up_to(
        "its first bundle", m, lambda t: (held(i, t) < t) | ((held(i, t) == t) & (taken(owners, i, t) == 0))
    )
    has_a_place = proof.show(
        "each machine has a place",
        implies(within(i, m), within(place(i), PLACES) & (instead(_machine_of(place(i))) == i)),
        [none, first_is_least(n=m, P=lambda k: owners(k) == i)],
    )
    signs = proof.show(
        "a fee",
        implies(within(i, m), (fee(i) >= 0) & implies(has_room(i), fee(i) == 0)),
        [has_a_place, content.at(m, place(i)), content.at(place(i), m)],
    )

    def charge(machine: Term, bundle: Term) -> Term:
        return T(machine, bundle) + fee(machine)

    own = owners(k)
    pays = when(own == NOBODY, _JUST_ABOVE, charge(own, k))
    least = proof.show(
        "a bundle pays the least",
        implies(both(within(k, m), waiting(k), within(i, m)), (pays <= charge(i, k)) & (pays <= _JUST_ABOVE)),
        [
            has_a_place,
            has_a_place(i=own),
            proof.show("its machine", implies(within(k, m), within(own + 1, m + 1)), allowed),
        ],
        [content.at(*pair) for pair in ((k, place(i)), (k, m), (m, k), (place(own), k))],
        proof.show(
            "its bundle",
            implies(within(own, m) & ~has_room(own), waiting(held(own))),
            has_a_place(i=own),
            allowed,
        ),
    )
    between = _no_entry_is_between()
    known = allowed, signs.for_all(i), least.for_all(i, k), between.for_all(i, k)
    shown = [proof.show("a postcondition", each, known) for each in conjuncts(passes(m, owners, m, fee))]
    return shown, witness(*FEES_EXIST.then.values(), m, owners, m, fee)
