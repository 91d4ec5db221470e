"""Why no bundle beats what `loses_at_least` shows. X is any set of the items, or of the flips."""

from functools import partial
from operator import le
from typing import Any

from impl.checking.price_tree import knapsack
from impl.checking.price_tree.knapsack import (
    flips_lose,
    is_by_load,
    loses_at_least,
    merged,
    steps_for_choices,
)
from proofs.hints.writing import Formulas, State, hint, pin, returns
from proofs.lemmas.shares import scaling
from proofs.lemmas.sums import listed_sum
from proofs.tactics.proof import Fact, Facts, Proof, consequent, instance, unfold
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import Family, both, every, implies, quotient, some, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.values import same
from proofs.trusted.words.definitions import sum_over
from proofs.trusted.words.variables import X, j

COVERED, LOOP = "a set that loses too little is covered", "done, flip"


def increases(value: Family, size: Term) -> Term:
    return every(size, size, lambda a, b: implies(a < b, value(a) < value(b)))


def unknown(fact: Fact, name: str) -> Any:
    """The verifier's "place[]" or "rank[]" in a fact about a filtered or a sorted list."""
    return next(each for each in fact.formula.free if each.name == name)


returns(
    steps_for_choices,
    lambda s: knapsack._STEPS_PER_ITEM + s.count + quotient(s.count * s.count, knapsack._MANY_CHOICES),
)
returns(is_by_load, lambda s: increases(lambda at: s.choices(at)[0], s.choices.length))


@pin(merged)
def _adds_only_within_the_cap(s: State) -> Formulas:
    count = s.loops["done, choice"].head.kept.length
    return {"the cap": every(s.result.length, lambda at: (at < count) | (s.result(at)[0] <= s.cap))}


def _is_taken(j: Term) -> Term:
    return X(j) != 0


def _choice(s: State, size: Term) -> Any:
    return meaning(knapsack._choice, sequence(size, s.flips), sequence(size, X), s.slope)


def _passes_every_test(proof: Proof, s: State, done: Term) -> Facts:
    """Later flips add tolls, and no less load or more profit than the cap and the floor allow for."""

    def sums(t: Term) -> tuple[Term, ...]:
        flips = sequence(t, s.flips)
        load, profit = _choice(s, t)
        least, most = meaning(knapsack._least_load, flips), meaning(knapsack._most_profit, flips, s.slope)
        return sum_over(_is_taken, lambda j: s.flips(j)[1], t), load - least, most - profit

    def are_tolls(t: Term) -> Any:
        load, profit = _choice(s, t)
        return s.slope * load - profit == sums(t)[0]

    size = s.flips.length
    grow = proof.up_to(
        "they grow",
        size,
        lambda t: implies(done <= t, both(*map(le, sums(done), sums(t)))),
        each=proof["tolls"].at,
    )
    paid = [proof.up_to("the tolls", each, are_tolls) for each in (done, size)]
    return grow, paid, scaling(factor=s.slope, low=_choice(s, size)[0], high=s.room)


@hint(flips_lose, COVERED)
@for_any_schedule("beats")
def _one_more_flip(proof: Proof, s: State) -> Facts:
    choices, before = s.loops[LOOP].head.choices, _choice(s, s.done)
    at, known = proof.obtain("a choice", meaning(knapsack.covers, choices, before), COVERED, "schedule")
    return (
        [known, _passes_every_test(proof, s, s.done + 1), *map(unfold, _choice(s, s.done + 1))],
        [proof["merged: the first are covered"].at(at), proof["all those pass"].at(at)],
        proof["merged: so are the second"].at(unknown(proof["all those pass"], "rank[]")(at)),
        scaling(factor=s.slope, low=choices(at)[0], high=before[0]),
    )


def _steps_left(s: State) -> Any:
    head = s.loops[LOOP].head
    return head.steps - meaning(steps_for_choices, head.choices.length)


@pin(flips_lose, LOOP)
def _pays_and_prunes(s: State) -> Formulas:
    def passes(at: Term) -> Any:
        return (s.flipped(at)[0] <= s.cap) & (s.slope * s.flipped(at)[0] - s.flipped(at)[1] < s.loss)

    paid = (s.steps == _steps_left(s)) & (s.steps >= 0)
    return {"a flip is paid for": paid, "no hopeless choice is made": every(s.flipped.length, passes)}


@pin(flips_lose, where="flip")
def _runs_out(s: State) -> Formulas:
    return {"the steps ran out": (s.result.steps_left == _steps_left(s)) & (s.result.steps_left < 0)}


@pin(flips_lose, unless="flip")
def _refuses_for_a_reason(s: State) -> Formulas:
    most = s.slope * s.room - s.loss
    beats = some(s.choices.length, lambda at: (s.choices(at)[0] <= s.room) & (s.choices(at)[1] > most))
    return {
        "it starts with no flip": same(s.loops[LOOP].entry.choices, ((Term(0), Term(0)),)),
        "only a choice that loses too little is refused": s.result.shown | beats,
    }


@hint(loses_at_least, "each bundle falls short")
@for_any_schedule()
def _by_flips(proof: Proof, s: State) -> Facts:
    """A bundle either flips an item whose toll alone is the loss, or only flips that are listed."""
    place, count, size = unknown(proof["all those pass"], "place[]"), s.flips.length, s.items.length

    def flips(j: Term) -> Term:
        return when((X(j) != 0) != (s.items(j)[1] > 0), 1)

    def added(part: int, j: Term) -> Term:
        """The load that the item's flip adds, or its toll."""
        cost, surplus = s.items(j)
        return when(flips(j) != 0, when(surplus > 0, (-cost, surplus)[part], (cost, -surplus)[part]))

    def total(part: int, has: Family, t: Term) -> Term:
        return sum_over(has, lambda j: s.items(j)[part], t)

    def sums(t: Term) -> Term:
        load, tolls = (sum_of(t, partial(added, part)) for part in (0, 1))
        own, best = (
            [total(part, has, t) for part in (0, 1)] for has in (_is_taken, lambda j: s.items(j)[1] > 0)
        )
        return both(
            own[0] == best[0] + load, own[1] == best[1] - tolls, tolls >= when(within(j, t), added(1, j))
        )

    by = (
        proof.up_to("the sums", size, sums),
        scaling(factor=s.slope, low=total(0, _is_taken, size), high=s.limit),
    )
    small = proof.supposing(small=sum_of(size, partial(added, 1)) < s.loss)
    is_listed = implies(within(j, size) & (flips(j) != 0), some(count, lambda at: place(at) == j))
    listed = small.show("a flip is listed", is_listed, by, small["all those pass"].at(j)).for_all(j)
    facts = [listed_sum(m=count, n=size, A=place, f=partial(added, part)) for part in (0, 1)]
    equal = [
        small.show("a sum", consequent(each), each, listed, "only those pass", "in order") for each in facts
    ]
    lost = proof["flips_lose: each set loses that much"]
    flipped = instance(lost.formula.arguments[1], lambda at: flips(place(at)))
    return by, small.conclude("small tolls", s.goal, by, equal, lost, flipped)


@pin(loses_at_least)
def _lists_only_cheap_flips(s: State) -> Formulas:
    return {"no toll is the whole loss": every(s.flips.length, lambda at: s.flips(at)[1] < s.loss)}
