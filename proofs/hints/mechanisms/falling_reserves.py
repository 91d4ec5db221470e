"""The three facts that follow from a round's certificate, and how they add up over the rounds."""

from impl.mechanisms.falling_reserves import _round, falling_reserves
from impl.mechanisms.plans import plan_factor, thinning
from impl.mechanisms.reallocation import NOBODY
from proofs.hints.mechanisms.reallocation import added_up, cost_to, count, is_not_negative, records_a_round
from proofs.hints.writing import Formulas, State, hint, pin
from proofs.lemmas.quotes import scaled
from proofs.lemmas.schedules import LONGEST, diagonal_within_longest
from proofs.lemmas.sums import f
from proofs.lemmas.thinning import b, geometric_sums, taken
from proofs.tactics.proof import Fact, Facts, Proof, applied, body_at, lemma, unfold
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    implies,
    max_of,
    product_of,
    reals,
    some,
    sum_of,
    when,
    within,
)
from proofs.trusted.logic.terms import INT, Term, as_term
from proofs.trusted.statements.falling_reserves import geometric
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.variables import T, i, j, k, m, pi

x, y = reals("x y")
_DEARER, _SHORT = "those left are dearer", "no load is above K·M"
_PLACED, _FULL, _CLEARED = (
    f"cheapest_placement: {label}"
    for label in ("only waiting bundles are placed", "only full machines charge a fee", "the fees certify it")
)


def _on(owners: Family, machine: Term, amount: Family, size: Term = m) -> Term:
    return sum_of(size, lambda k: when(owners(k) == machine, amount(k)))


@lemma(
    _on(pi, j, f) + b * x <= b * y,
    seats=both(m >= 0, taken(pi, j) <= b, (taken(pi, j) == b) | (x == 0), y >= 0),
    each=every(m, lambda k: implies(pi(k) == j, f(k) + x <= y)),
)
def _seat_by_seat(proof: Proof) -> Facts:
    """What holds of each bundle on machine j holds b times over, if its free seats need no x."""
    summed = proof.up_to(
        "termwise",
        m,
        lambda t: _on(pi, j, f, t) + taken(pi, j, t) * x <= taken(pi, j, t) * y,
        each=proof["each"].at,
    )
    return summed, scaled(x=taken(pi, j), y=b, z=y)


def _in_its_seats(proof: Proof, s: State, machine: Term, amount: Family, fee: Term | int, most: Term) -> Fact:
    instance = _seat_by_seat(pi=s.result.owners, j=machine, b=s.seats, f=amount, x=fee, y=most)
    return applied(proof, instance, _PLACED, _FULL, _CLEARED, "is_nonnegative(table)", is_not_negative(proof))


@hint(_round, "nobody envies")
def _a_full_machine_is_paid_its_charges(proof: Proof, s: State) -> Facts:
    (owners, fees), pair = s.result, proof.supposing(machines=within(i, m) & within(j, m))

    def saved(k: Term) -> Term:
        return T(j, k) - T(i, k)

    split = pair.up_to(
        "termwise",
        m,
        lambda t: _on(owners, j, saved, t) == cost_to(owners, j, j, t) - cost_to(owners, i, j, t),
    )
    seated = _in_its_seats(pair, s, j, saved, fees(j), fees(i))
    return pair.conclude("a pair", body_at(s.goal, i, j), split, seated, _PLACED).for_all(i, j)


@hint(_round, _DEARER)
def _each_is_no_dearer(proof: Proof, s: State) -> Facts:
    owners = s.result.owners
    pair = proof.supposing(left=both(within(i, m), within(j, m), s.waiting(j), owners(j) == NOBODY))
    seated = _in_its_seats(pair, s, i, lambda k: T(i, k), 0, T(i, j))
    return pair.conclude("a pair", body_at(s.goal, i, j), seated, _PLACED).for_all(i, j)


@hint(_round, "no load is above the reserves of its seats")
def _each_is_within_the_reserve(proof: Proof, s: State) -> Facts:
    one = proof.supposing(machine=within(i, m))
    seated = _in_its_seats(one, s, i, lambda k: T(i, k), 0, s.reserve * LONGEST)
    return one.conclude("a load", body_at(s.goal, i), seated, _PLACED).for_all(i)


@hint(_round, "few are left")
def _dear_bundles_have_full_homes(proof: Proof, s: State) -> Facts:
    """A bundle is dear at x if it is left waiting, or pays a fee above x. Then its home's is above x − M.

    That home is full of bundles that are dear at x − M. So their number grows b-fold with each step down.
    """
    (owners, fees), known = s.result, (_PLACED, _FULL, _CLEARED, "is_nonnegative(table)")

    def left(size: Term = m) -> Term:
        return count(lambda k: s.waiting(k) & (owners(k) == NOBODY), size)

    def paying(fee: Term, machines: Term = m, size: Term = m) -> Term:
        return count(lambda k: within(owners(k), machines) & (fees(owners(k)) > fee), size)

    def charging(fee: Term, machines: Term = m) -> Term:
        return count(lambda i: fees(i) > fee, machines)

    step = proof.supposing(fees=both(y >= 0, x == y + LONGEST, x <= s.reserve * LONGEST))
    homes = step.up_to(
        "the homes",
        m,
        lambda t: left(t) + paying(x, m, t) <= charging(y, t),
        known,
        each=diagonal_within_longest,
    )
    one_more = step.up_to(
        "one more machine",
        m,
        lambda t: implies(
            i >= 0, paying(y, i + 1, t) == paying(y, i, t) + when(fees(i) > y, taken(owners, i, t))
        ),
    )
    are_full = step.up_to(
        "they are full",
        m,
        lambda t: paying(y, t) == s.seats * charging(y, t),
        step.up_to("no machine", m, lambda t: paying(y, as_term(0), t) == 0),
        _PLACED,
        each=lambda machine: (one_more(i=machine), proof[_FULL].at(machine)),
    )
    grows = step.conclude(
        "a step down",
        s.seats * (left() + paying(x)) <= paying(y),
        [homes, are_full, scaled(x=left() + paying(x), y=charging(y), z=s.seats)],
    )
    entered = proof.up_to(
        "all have entered",
        m,
        lambda t: (paying(x, m, t) >= 0) & (left(t) + paying(x, m, t) <= count(s.waiting, t)),
        _PLACED,
    )
    top = when(s.reserve <= m, s.reserve, m)

    def level(steps: Term) -> Term:
        return as_term((top - steps) * LONGEST)

    def dear(steps: Term) -> Term:
        return left() + paying(level(steps))

    def stepping(t: Term) -> Facts:
        within_reach = scaled(x=0, y=top - t - 1, z=LONGEST), scaled(x=top - t, y=s.reserve, z=LONGEST)
        case = proof.supposing(so_far=within(t, top) & (left() * geometric(s.seats, t) <= dear(t)))
        down = applied(case, grows(x=level(t), y=level(t + 1)), within_reach, is_not_negative(proof))
        more = scaled(x=left() * geometric(s.seats, t), y=dear(t), z=s.seats)
        horner = case.show(
            "Horner",
            left() * geometric(s.seats, t + 1) == left() + s.seats * (left() * geometric(s.seats, t)),
            geometric_sums(b=s.seats, r=t),
        )
        return case.conclude(
            "one more", left() * geometric(s.seats, t + 1) <= dear(t + 1), down, more, horner
        )

    first = geometric_sums(b=s.seats, r=0), entered(x=level(as_term(0)))
    steps = proof.up_to(
        "step by step", top, lambda t: left() * geometric(s.seats, t) <= dear(t), first, each=stepping
    )
    return proof.show("few", s.goal, steps, entered(x=level(top)), _PLACED)


def _thinned(s: State, rounds: Term) -> Term:
    return product_of(rounds, lambda t: meaning(thinning, *s.plan(t), m))


def _before(s: State) -> State:
    head: State = s.loops["while"].head
    return head


def _in_range(proof: Proof) -> list[Fact]:
    return proof.facts(("they are machines", "_round: only waiting bundles are placed"))


@hint(falling_reserves, "_round requires seats >= 1 and reserve >= 1")
def _a_round_is_left(proof: Proof, s: State) -> Fact:
    """A bundle waits, so the rounds so far are not the whole plan."""
    owners, done = _before(s).owners, _before(s).steps.length
    waits = proof.up_to(
        "one waits", m, lambda t: taken(owners, NOBODY, t) >= when(some(t, lambda k: owners(k) == NOBODY), 1)
    )
    known = proof.facts(("the loop goes on", "they are machines", "each round has thinned", "places_all"))
    product = scaled(x=1, y=taken(owners, NOBODY), z=_thinned(s, done))
    index = proof.show("its place", within(done, s.plan.length), waits, known, product)
    seats, reserve = s.plan(done)
    return proof.show("a round", both(index.formula, seats >= 1, reserve >= 1), index, "are_rounds(plan)")


@hint(falling_reserves, "the seats are counted")
def _more_seats(proof: Proof, s: State) -> Facts:
    return _a_round_is_left(proof, s), unfold(sum_of(s.steps.length, lambda t: s.plan(t).seats, INT))


@hint(falling_reserves, "each round has thinned the waiting")
def _thinned_again(proof: Proof, s: State) -> Facts:
    old, done, known = (
        _before(s).owners,
        _before(s).steps.length,
        (_a_round_is_left(proof, s), _in_range(proof)),
    )
    entered = taken(s.owners, NOBODY) * meaning(thinning, s.seats, s.reserve, m)

    def are_left(t: Term) -> Term:
        return taken(s.owners, NOBODY, t) == count(lambda k: (old(k) == NOBODY) & (s.placed(k) == NOBODY), t)

    def is_positive(t: Term) -> Facts:
        seats, reserve = s.plan(t)
        return geometric_sums(b=seats, r=when(reserve <= m, reserve, m)), "are_rounds(plan)"

    left = proof.up_to("who waits", m, are_left)
    fewer = proof.show("fewer", entered <= taken(old, NOBODY), left, known, "_round: few are left")
    positive = proof.up_to("a sign", done, lambda t: _thinned(s, t) >= 0, known[0], each=is_positive)
    product = (
        unfold(_thinned(s, s.steps.length)),
        scaled(x=entered, y=taken(old, NOBODY), z=_thinned(s, done)),
    )
    return proof.show("the product", s.goal, fewer, positive, product, known)


def _added(proof: Proof, s: State) -> Facts:
    adds = added_up(proof, _before(s).owners, s.placed, s.owners, _in_range(proof))
    return adds, adds(i=j), adds(j=i), _in_range(proof)


@hint(falling_reserves, "nobody envies")
def _envy_adds_up(proof: Proof, s: State) -> Facts:
    known = (proof[label].at(i, j) for label in ("nobody envies", "_round: nobody envies"))
    return proof.show("a pair", body_at(s.goal, i, j), _added(proof, s), known).for_all(i, j)


@hint(falling_reserves, _DEARER)
def _seats_add_up(proof: Proof, s: State) -> Facts:
    known = (proof[label].at(i, j) for label in (_DEARER, f"_round: {_DEARER}"))
    return proof.show("a pair", body_at(s.goal, i, j), _added(proof, s), known).for_all(i, j)


@hint(falling_reserves, _SHORT)
def _the_last_bundle_bounds_all(proof: Proof, s: State) -> Facts:
    """If machine i takes bundle k, then k waited through the earlier rounds, and is within this reserve."""
    old, factor, reserve = _before(s), meaning(plan_factor, s.plan), s.reserve * LONGEST
    earlier, later = cost_to(old.owners, i, i), cost_to(s.placed, i, i)
    signs, done = (_a_round_is_left(proof, s), is_not_negative(proof)), old.steps.length

    def product(t: Term) -> Term:
        return as_term(sum_of(t + 1, lambda u: s.plan(u).seats, INT) * s.plan(t).reserve)

    largest = proof.up_to(
        "the largest",
        s.plan.length,
        lambda t: implies(within(done, t), product(done) <= max_of(t, product, INT)),
    )
    is_covered = proof.show("the factor", s.used * s.reserve <= factor, largest, signs)
    takes = proof.supposing(one=both(within(i, m), within(k, m), s.placed(k) == i))
    parts = takes.show(
        "its bundles",
        both(T(i, k) <= reserve, earlier <= old.used * T(i, k), later <= s.seats * reserve),
        [_in_range(proof), _DEARER, proof.facts("_round: no ")],
    )
    seats = takes.show(
        "all its seats",
        earlier + later <= (s.used * s.reserve) * LONGEST,
        [parts, scaled(x=T(i, k), y=reserve, z=old.used)],
    )
    short = takes.conclude(
        "it is short",
        earlier + later <= factor * LONGEST,
        [seats, is_covered, signs, scaled(x=s.used * s.reserve, y=factor, z=LONGEST)],
    )
    nothing = proof.up_to(
        "it takes none", m, lambda t: some(t, lambda k: s.placed(k) == i) | (cost_to(s.placed, i, i, t) == 0)
    )
    cases = short.for_all(k), nothing, proof[_SHORT].at(i)
    return proof.show("a load", body_at(s.goal, i), cases, _added(proof, s)).for_all(i)


@pin(falling_reserves, "while")
def _records_the_round(s: State) -> Formulas:
    return records_a_round(s, s.placed)


@pin(falling_reserves)
def _pays_for_rounds_alone(s: State) -> Formulas:
    return {"there is no bonus at first": every(m, lambda i: s.loops["while"].entry.bonus(i) == 0)}
