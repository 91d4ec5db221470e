"""Why each round places half of the waiting bundles, and why the rounds' potentials remove all envy."""

from fractions import Fraction
from typing import Any

from impl.mechanisms.envy_free_rounds import _round, envy_free_rounds, rounds_factor
from impl.mechanisms.matching import NOBODY, largest_entry
from proofs.hints.mechanisms.matching import (
    CHEAPEST,
    cost_of,
    held,
    is_busy,
    is_certificate,
    is_matching,
    is_within,
)
from proofs.hints.mechanisms.reallocation import step
from proofs.lemmas.choices import at_most_max, smaller_exponent
from proofs.lemmas.schedules import diagonal_within_longest, objective_is_a_load
from proofs.lemmas.sums import two_terms
from proofs.tactics.proof import Fact, Proof, lemma, unfold, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    count_of,
    every,
    implies,
    max_of,
    power,
    remainder,
    some,
    sum_of,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.verifier.values import joined, same
from proofs.trusted.words.definitions import LONGEST, CostTerms, bundles
from proofs.trusted.words.pending_envy_free_rounds import FAIR
from proofs.trusted.words.variables import M, T, i, j, k, m, p, pi

ANYTHING = meaning(largest_entry, bundles.costs)


@lemma(every(m, m, lambda i, k: T(i, k) <= ANYTHING))
def nothing_is_excluded(proof: Proof) -> Any:
    in_row = at_most_max(n=m, f=lambda k: T(i, k))
    of_rows = at_most_max(n=m, k=i, f=lambda i: max_of(m, lambda k: T(i, k)))
    entry = implies(within(i, m) & within(k, m), T(i, k) <= ANYTHING)
    return proof.show("an entry", entry, in_row, of_rows).for_all(i, k)


def _ensured(proof: Proof, prefix: str = "cheapest_matching") -> list[str]:
    return [label for label in proof.labels() if label.startswith(f"{prefix}: ")]


def _staying(owners: Family) -> Family:
    """The matching without the bundles that cost more than 2M."""
    return lambda k: when(held(owners)(k) & (T(owners(k), k) <= 2 * LONGEST), owners(k), NOBODY)


def _size(owners: Family, size: Any = m) -> Term:
    return count_of(size, held(owners))


def _is_on_budget(s: Any) -> Term:
    waiting, cost = count_of(m, s.waiting), cost_of(s.matching.owners)
    gone = waiting - _size(s.matching.owners)
    return when(
        gone == 0, cost <= LONGEST * waiting, (gone > 0) & (cost + 2 * LONGEST * gone < LONGEST * waiting)
    )


MATCHING, BUDGET = "it is a matching", "each bundle set aside has saved more than 2M"
HALF = "at least half of the waiting bundles are placed"


def _rematching(s: Any, t: Term) -> Formulas:
    owners, potentials = s.matching
    return {
        "its lengths are m": (owners.length == m) & (potentials.length == m),
        MATCHING: is_matching(owners),
        "it has its certificate": is_certificate(owners, potentials, ANYTHING),
        "it has only waiting bundles, and at first all": every(
            m, lambda k: when(t == 0, held(owners)(k) == s.waiting(k), implies(held(owners)(k), s.waiting(k)))
        ),
        BUDGET: _is_on_budget(s),
    }


def _no_dearer_than(proof: Proof, s: Any, rival: Family) -> Fact:
    """The latest matching has the rival's bundles, and costs no more."""
    owners, known = s.matching.owners, _ensured(proof)
    cheapest = proof[f"cheapest_matching: {CHEAPEST}"].at(rival)
    earlier = [label for label in proof.labels() if label == MATCHING]
    cheaper = proof.show(
        "a rival", cost_of(owners) <= cost_of(rival), cheapest, nothing_is_excluded(), known, earlier
    )
    sizes = proof.up_to("the same bundles", m, lambda t: _size(owners, t) == _size(rival, t), known, earlier)
    return proof.show("both", cheaper.formula & (_size(owners) == _size(rival)), cheaper, sizes)


def _first_budget(proof: Proof, s: Any) -> Fact:
    def stay(k: Term) -> Term:
        return when(s.waiting(k), k, NOBODY)

    start = proof.up_to(
        "the start costs at most M a bundle",
        m,
        lambda t: (
            (cost_of(stay, t) <= LONGEST * count_of(t, s.waiting))
            & (_size(stay, t) == count_of(t, s.waiting))
        ),
        each=diagonal_within_longest,
    )
    return proof.show("the first matching", s.goal, start, _no_dearer_than(proof, s, stay))


@lemma(
    (_size(_staying(pi)) <= _size(pi) - 1)
    & (cost_of(pi) - cost_of(_staying(pi)) > 2 * LONGEST * (_size(pi) - _size(_staying(pi)))),
    size=m >= 1,
    dear=~is_within(pi, 2 * LONGEST),
)
def setting_aside(proof: Proof) -> Any:
    def saves(t: Term) -> Term:
        left, saved = _size(pi, t) - _size(_staying(pi), t), cost_of(pi, t) - cost_of(_staying(pi), t)
        some_left = some(t, lambda k: _staying(pi)(k) != pi(k))
        return when(some_left, (left >= 1) & (saved > 2 * LONGEST * left), (left == 0) & (saved == 0))

    return proof.up_to("bundle by bundle", m, saves), "dear"


def _later_budget(proof: Proof, s: Any) -> Fact:
    before = s.loops[0].head.matching.owners
    saving = setting_aside(pi=before)
    saved = proof.show("the saving", saving.formula.arguments[1], saving, "the loop goes on")
    counted = proof.up_to("a count", m, lambda t: _size(before, t) >= 0)
    return proof.show(
        "the next matching", s.goal, saved, counted, _no_dearer_than(proof, s, _staying(before))
    )


def _is_not_negative(proof: Proof) -> Fact:
    return proof.show("M is not negative", LONGEST >= 0, diagonal_within_longest(0), "is_nonnegative(table)")


def _half(proof: Proof, s: Any) -> Fact:
    owners = s.matching.owners
    paid = proof.up_to(
        "it costs at least nothing",
        m,
        lambda t: (cost_of(owners, t) >= 0) & (_size(owners, t) >= 0),
        [MATCHING, "is_nonnegative(table)"],
    )
    return proof.show("half stay", s.goal, paid, _is_not_negative(proof))


def _cost(owners: Family, i: Any, j: Any, size: Any = m) -> Term:
    """What the bundles that machine j holds would cost machine i."""
    return CostTerms(T, m, size).cost(owners, i, j)


def _envies_not(owners: Family, potentials: Family, i: Any, j: Any, size: Any = m) -> Any:
    """Machine i does not envy j, if each is paid its load and its potential."""
    return _cost(owners, j, j, size) + potentials(j) <= _cost(owners, i, j, size) + potentials(i)


def _has_potentials(owners: Family) -> Term:
    return there_is(p, lambda p: every(m, m, lambda i, j: _envies_not(owners, p, i, j)))


@lemma(
    _envies_not(pi, p, i, j) & (_cost(pi, j, j) <= M),
    machines=within(i, m) & within(j, m) & (M >= 0),
    matching=is_matching(pi),
    short=is_within(pi, M),
    certificate=is_certificate(pi, p, ANYTHING),
)
def one_round(proof: Proof) -> Any:
    def has_one_or_none(t: Term) -> Term:
        own, other = _cost(pi, j, j, t), _cost(pi, i, j, t)
        return when(is_busy(pi, j, t), _envies_not(pi, p, i, j, t) & (own <= M), (own == 0) & (other == 0))

    known = "matching", "short", "certificate", nothing_is_excluded()
    return proof.up_to("bundle by bundle", m, has_one_or_none, known), "certificate"


def _waiting(owners: Family, size: Any = m) -> Term:
    return count_of(size, lambda k: owners(k) == NOBODY)


HALVED = "each round has halved the waiting"
SHORT, POTENTIALS = "each round has added at most 2M", "some potentials remove the envy"


def _placing(s: Any, t: Term) -> Formulas:
    return {
        "its length is m": s.owners.length == m,
        "a bundle has a machine or nobody": every(m, lambda k: within(s.owners(k) + 1, m + 1)),
        "at first nothing is placed": implies(
            t == 0, (s.steps.length == 0) & every(m, lambda k: s.owners(k) == NOBODY)
        ),
        HALVED: both(power(2, t) >= 1, power(2, t) <= 2 * m, _waiting(s.owners) * power(2, t) <= m),
        SHORT: every(m, lambda j: _cost(s.owners, j, j) <= 2 * LONGEST * t),
        POTENTIALS: _has_potentials(s.owners),
    }


def _records_the_round(before: Any, after: Any) -> Formulas:
    moves, placed = after.moves, after.matching.owners
    return {
        "the round is a step": same(after.steps, joined(before.steps, (step("round", moves),))),
        "its moves are placements": every(
            moves.length, lambda at: held(placed)(moves(at)[0]) & (moves(at)[1] == placed(moves(at)[0]))
        ),
        "each placement is a move": every(
            m, lambda k: implies(held(placed)(k), some(moves.length, lambda at: moves(at)[0] == k))
        ),
    }


def _at_first(proof: Proof, s: Any) -> Any:
    nothing = proof.up_to(
        "nothing is placed",
        m,
        lambda t: (_waiting(s.owners, t) == t) & implies(j >= 0, _cost(s.owners, i, j, t) == 0),
    )
    return nothing.for_all(i, j), witness(_has_potentials(s.owners), lambda _: 0)


def _halved(proof: Proof, s: Any) -> Fact:
    before, placed = s.loops[0].head.owners, s.matching.owners
    fewer = proof.up_to(
        "who still waits",
        m,
        lambda t: _waiting(s.owners, t) == _waiting(before, t) - _size(placed, t),
        _ensured(proof, "_round"),
    )
    one = two_terms(n=m, j=k, f=lambda k: when(before(k) == NOBODY, Fraction(1))).for_all(k)
    waits = proof.show("a bundle was waiting", _waiting(before) >= 1, one, "the loop goes on")
    halves = proof.show("half are left", 2 * _waiting(s.owners) <= _waiting(before), fewer)
    return proof.show("fewer wait", s.goal, waits, halves, unfold(power(2, s.loops[0].turns + 1)))


def _added(proof: Proof, s: Any) -> list[Fact]:
    """The costs are those before the round and those of the round, which is short and free of envy."""
    before, (placed, potentials) = s.loops[0].head.owners, s.matching
    adds = proof.up_to(
        "the costs add up",
        m,
        lambda t: implies(
            j >= 0, _cost(s.owners, i, j, t) == _cost(before, i, j, t) + _cost(placed, i, j, t)
        ),
        _ensured(proof, "_round"),
    )
    fair = one_round(pi=placed, p=potentials, M=2 * LONGEST)
    known = implies(within(i, m) & within(j, m), fair.formula.arguments[1])
    shown = proof.show("the round", known, fair, _ensured(proof, "_round"), _is_not_negative(proof))
    return [adds, shown]


def _still_short(proof: Proof, s: Any) -> Fact:
    load = s.goal.arguments[0](j)
    return proof.show("a load", load, [each(i=j) for each in _added(proof, s)], proof[SHORT].at(j)).for_all(j)


def _still_fair(proof: Proof, s: Any) -> Any:
    old, known = proof.obtain("the potentials so far", proof[POTENTIALS].formula, POTENTIALS)

    def summed(i: Term) -> Any:
        return old(i) + s.matching.potentials(i)

    pair = implies(within(i, m) & within(j, m), _envies_not(s.owners, summed, i, j))
    adds, this_round = _added(proof, s)
    fair = proof.show("two machines", pair, adds, adds(i=j), this_round, known.at(i, j))
    return fair.for_all(i, j), witness(s.goal, summed)


def _no_cycle(proof: Proof, s: Any) -> Any:
    """Along a cycle the potentials cancel."""
    potential, known = proof.obtain("the potentials", proof[POTENTIALS].formula, POTENTIALS)
    # The contract's own call of `heaviest_paths` has no variable for its result.
    named = {each.name: each for each in proof["heaviest_paths: the cycle has positive weight"].formula.free}
    cycle, length = named["result.cycle[]"], named["len(result.cycle)"]()

    def after(at: Term) -> Term:
        return cycle(remainder(at + 1, length))

    def paid(i: Term) -> Any:
        return _cost(s.owners, i, i) + potential(i)

    def weight(at: Term) -> Term:
        return 1 * _cost(s.owners, cycle(at), cycle(at)) - _cost(s.owners, cycle(at), after(at))

    cancels = proof.up_to(
        "along the cycle",
        length,
        lambda t: implies(length > 0, sum_of(t, weight) <= paid(cycle(0)) - paid(after(t - 1))),
        "heaviest_paths: the cycle follows the arcs",
        each=lambda at: known.at(cycle(at), after(at)),
    )
    return proof.show("it has no positive weight", s.goal, cancels)


def has_envy_free_payments(owners: Family) -> Term:
    return there_is(p, lambda p: bundles.is_envy_free(owners, p))


def _payments(proof: Proof, s: Any) -> Any:
    potential, known = proof.obtain("the potentials", proof[POTENTIALS].formula, POTENTIALS)

    def paid(i: Term) -> Any:
        return _cost(s.owners, i, i) + potential(i)

    fair = proof.show("loads plus potentials", bundles.is_envy_free(s.owners, paid), known)
    return fair, witness(s.goal, paid)


def _short(proof: Proof, s: Any) -> Any:
    # This is what `rounds_factor` returns in the contract.
    (factor,) = (each() for each in s.goal.free if each.name == "result")
    rounds, most = s.loops[0].turns, Term("div", (factor, Term(2)))
    few = proof.show("there are few rounds", 2 * rounds <= factor, smaller_exponent(j=rounds, k=most))
    length = bundles.objective(s.owners)
    short = proof.show(
        "the longest load", length <= 2 * LONGEST * rounds, objective_is_a_load(bundles, s.owners), SHORT
    )
    return proof.show("the makespan", s.goal, few, short, _is_not_negative(proof))


NOTES = {
    rounds_factor: Notes(
        [
            Loop(
                lambda s, t: {
                    "it is not too many": both(
                        s.rounds >= 1, power(2, s.rounds) >= 2, power(2, s.rounds) <= 2 * m
                    )
                },
                variant=lambda s: m - power(2, s.rounds),
            )
        ],
        hints={"*": lambda proof, s: [unfold(power(2, each)) for each in (0, 1, getattr(s, "rounds", 0))]},
    ),
    _round: Notes(
        [
            Loop(
                _rematching,
                variant=lambda s: _size(s.matching.owners),
                turn=lambda before, after: {
                    "just the bundles above 2M are set aside": every(
                        m,
                        lambda k: held(after.matching.owners)(k) == held(_staying(before.matching.owners))(k),
                    )
                },
            )
        ],
        promises=lambda s: {HALF: 2 * _size(s.result.owners) >= count_of(m, s.waiting)},
        hints={
            "cheapest_matching requires that a matching exists, as each bundle may stay": lambda proof, s: (
                nothing_is_excluded()
            ),
            f"{BUDGET}, at first": _first_budget,
            BUDGET: _later_budget,
            "the loop ends": _later_budget,
            HALF: _half,
        },
    ),
    envy_free_rounds: Notes(
        [Loop(_placing, variant=lambda s: 2 * _waiting(s.owners), turn=_records_the_round)],
        promises=lambda s: {FAIR: has_envy_free_payments(s.result.assignment)},
        hints={
            **{f"{label}, at first": _at_first for label in (HALVED, SHORT, POTENTIALS)},
            **dict.fromkeys([HALVED, "the loop ends"], _halved),
            SHORT: _still_short,
            POTENTIALS: _still_fair,
            "payments can make it envy-free": _no_cycle,
            "the makespan is at most 2M(⌊log₂ m⌋ + 1)": _short,
            FAIR: _payments,
        },
    ),
}
