"""Why no bundle beats what `loses_at_least` shows. X is any set of the items, or of the flips."""

from functools import partial
from typing import Any

from impl.checking.price_tree import knapsack
from impl.checking.price_tree.knapsack import flips_lose, is_by_load, loses_at_least, merged
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.shares import scaling
from proofs.lemmas.sums import listed_sum
from proofs.tactics.proof import Fact, Facts, Proof, body_at, consequent, instance, lemma, unfold, witness
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    implies,
    quotient,
    reals,
    some,
    sum_of,
    symbol_of,
    when,
    within,
)
from proofs.trusted.logic.terms import REAL, Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.values import same
from proofs.trusted.words.definitions import sum_over
from proofs.trusted.words.variables import X, j, k, n

slope, room, loss = reals("slope room loss")
change, toll = family("change", REAL), family("toll", REAL)
COVERED, LOSES = "a set that loses too little is covered", "each set loses that much"


def increases(value: Family, size: Term) -> Term:
    return every(size, size, lambda a, b: implies(a < b, value(a) < value(b)))


def unknown(fact: Fact, name: str) -> Any:
    """The verifier's "place[]" or "rank[]" for a filtered list, from a fact about that list."""
    (found,) = (each for each in fact.formula.free if each.name == name)
    return found


def _covers(choices: Any, choice: Any) -> Any:
    return meaning(knapsack._covers, choices, choice)


returns(is_by_load, lambda s: increases(lambda at: s.choices(at)[0], s.choices.length))


def _stays_or_is_added(part: int, label: str, proof: Proof, s: State) -> Fact:
    kept, choice = s.loops["done, choice"].head.kept, (s.first, s.second)[part](k)
    early, goal = proof.supposing(covered=_covers(kept, choice)), _covers(s.result, choice)
    at, known = early.obtain("the choice kept", _covers(kept, choice), "covered")
    added = kept.length + unknown(proof["all those pass"], "rank[]")(k - s.at)
    by = [early.conclude("it stays", goal, known, witness(goal, at)), witness(goal, added)]
    by += [
        proof[label].at(k),
        proof["all those pass"].at(k - s.at),
        witness(_covers(kept, choice), kept.length - 1),
    ]
    return proof.show("a choice", body_at(s.goal, k), by).for_all(k)


hint(merged, "the first are covered")(partial(_stays_or_is_added, 0, "the first so far"))
hint(merged, "so are the second")(partial(_stays_or_is_added, 1, "the second so far"))


@pin(merged)
def _adds_only_within_the_cap(s: State) -> Formulas:
    count = s.loops["done, choice"].head.kept.length
    return {"the cap": every(s.result.length, lambda at: (at < count) | (s.result(at)[0] <= s.cap))}


def _flips(size: Any) -> Any:
    return sequence(size, lambda j: (change(j), toll(j)))


def _choice(size: Any) -> Any:
    return meaning(knapsack._choice, _flips(size), sequence(n, X), slope)


def _spare(size: Any) -> tuple[Term, Term]:
    """How far the flips of X below this size are from the lightest choice, and from the best paid."""
    load, profit = _choice(size)
    flips = _flips(size)
    return load - meaning(knapsack._least_load, flips), meaning(knapsack._most_profit, flips, slope) - profit


def _passes(size: Any) -> Term:
    (load, profit), flips = _choice(size), _flips(n)
    return both(
        _spare(size)[0] <= room - meaning(knapsack._least_load, flips),
        _spare(size)[1] < meaning(knapsack._most_profit, flips, slope) - slope * room + loss,
        slope * load - profit < loss,
    )


_BEATS = meaning(knapsack._loses_too_little, _flips(n), sequence(n, X), slope, room, loss)


@lemma(
    _passes(k), sizes=both(k >= 0, k <= n, slope >= 0), tolls=every(n, lambda j: toll(j) >= 0), beats=_BEATS
)
def _no_start_is_dropped(proof: Proof) -> Any:
    """Of a set that loses too little, the flips before k pass every test."""

    def tolls(size: Any) -> Term:
        return sum_over(lambda j: X(j) != 0, toll, size)

    def grow(t: Term) -> Term:
        return implies(
            k <= t, both(tolls(k) <= tolls(t), *(a <= b for a, b in zip(_spare(k), _spare(t), strict=True)))
        )

    paid = [
        proof.up_to("the tolls", size, lambda t: slope * _choice(t)[0] - _choice(t)[1] == tolls(t))
        for size in (k, n)
    ]
    return (
        paid,
        proof.up_to("all three grow", n, grow, each=proof["tolls"].at),
        scaling(factor=slope, low=_choice(n)[0], high=room),
    )


_NUMBERS = {
    "slope": slope,
    "room": room,
    "loss": loss,
    "len(flips)": n,
    "flips[].0": change,
    "flips[].1": toll,
}
with_symbols({name: symbol_of(each) for name, each in _NUMBERS.items()}, flips_lose)
_LOOP = "done, (change, toll"


@hint(flips_lose, f"{COVERED}, at first")
@for_any_schedule()
def _nothing_is_flipped(proof: Proof, s: State) -> Facts:
    return map(unfold, _choice(0))


@hint(flips_lose, COVERED)
@for_any_schedule("beats")
def _one_more_flip(proof: Proof, s: State) -> Facts:
    choices, before = s.loops[_LOOP].head.choices, _choice(s.done)
    at, covering = proof.obtain("the choice before", _covers(choices, before), COVERED, "schedule")
    flipped = unknown(proof["all those pass"], "rank[]")(at)
    by = [covering, _no_start_is_dropped(k=s.done + 1), "tolls", *map(unfold, _choice(s.done + 1))]
    left = proof.show(
        "without the flip", (X(s.done) != 0) | s.goal, by, proof["merged: the first are covered"].at(at)
    )
    by += [proof["all those pass"].at(at), scaling(factor=slope, low=choices(at)[0], high=before[0])]
    return left, by, proof["merged: so are the second"].at(flipped)


@hint(flips_lose, LOSES, unless="toll")
@for_any_schedule()
def _none_is_left(proof: Proof, s: State) -> Facts:
    return COVERED, _no_start_is_dropped(k=n), "tolls"


def _steps_left(s: State) -> Term:
    head = s.loops[_LOOP].head
    count = head.choices.length
    return head.steps - knapsack._STEPS_PER_FLIP - count - quotient(count * count, knapsack._MANY_CHOICES)


@pin(flips_lose, _LOOP)
def _pays_and_prunes(s: State) -> Formulas:
    def passes(load: Term, profit: Term) -> Term:
        return (load <= s.cap) & (slope * load - profit < loss)

    return {
        "a flip is paid for": (s.steps == _steps_left(s)) & (s.steps >= 0),
        "no hopeless choice is made": every(s.flipped.length, lambda at: passes(*s.flipped(at))),
    }


@pin(flips_lose, where="toll")
def _runs_out(s: State) -> Formulas:
    return {"the steps ran out": (s.result.steps_left == _steps_left(s)) & (s.result.steps_left < 0)}


@pin(flips_lose, unless="toll")
def _refuses_for_a_reason(s: State) -> Formulas:
    beats = some(
        s.choices.length, lambda at: (s.choices(at)[0] <= room) & (s.choices(at)[1] > slope * room - loss)
    )
    return {
        "it starts with no flip": same(s.loops[_LOOP].entry.choices, ((Term(0), Term(0)),)),
        "only a choice that loses too little is refused": s.result.shown | beats,
    }


@hint(loses_at_least, "each bundle falls short")
@for_any_schedule()
def _by_flips(proof: Proof, s: State) -> Facts:
    """A bundle either flips an item whose toll alone is the loss, or only flips that are listed."""
    place, count, size = unknown(proof["only those pass"], "place[]"), s.flips.length, s.items.length

    def is_good(j: Term) -> Term:
        return s.items(j)[1] > 0

    def flips(j: Term) -> Term:
        return when((X(j) != 0) != is_good(j), 1)

    def total(part: int, subset: Family, t: Term) -> Term:
        return sum_over(subset, lambda j: s.items(j)[part], t)

    def flipped(part: int, j: Term) -> Term:
        value = s.items(j)[part]
        return when(
            flips(j) != 0, when(is_good(j), value, -value) if part else when(is_good(j), -value, value)
        )

    def sums(t: Term) -> Term:
        load, tolls = (sum_of(t, partial(flipped, part)) for part in (0, 1))
        cost, surplus = (total(part, lambda j: X(j) != 0, t) - total(part, is_good, t) for part in (0, 1))
        return both(cost == load, surplus == -tolls, tolls >= when(within(j, t), flipped(1, j)))

    summed = proof.up_to("the sums", size, sums)
    small = proof.supposing(small=sum_of(size, partial(flipped, 1)) < s.loss)
    is_listed = implies(within(j, size) & (flips(j) != 0), some(count, lambda at: place(at) == j))
    listed = small.show("a flip is listed", is_listed, summed, small["all those pass"].at(j)).for_all(j)
    facts = [listed_sum(m=count, n=size, A=place, f=partial(flipped, part)) for part in (0, 1)]
    equal = [
        small.show("the same sum", consequent(each), each, listed, "only those pass", "in order")
        for each in facts
    ]
    by = [summed, scaling(factor=s.slope, low=total(0, lambda j: X(j) != 0, size), high=s.limit)]
    lost = instance(small[f"flips_lose: {LOSES}"].formula.arguments[1], lambda at: flips(place(at)))
    return by, small.conclude("small tolls", s.goal, by, equal, lost, f"flips_lose: {LOSES}")


@pin(loses_at_least)
def _lists_only_cheap_flips(s: State) -> Formulas:
    return {"no toll is the whole loss": every(s.flips.length, lambda at: s.flips(at)[1] < s.loss)}
