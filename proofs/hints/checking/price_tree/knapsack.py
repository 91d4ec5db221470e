"""Why no bundle beats what `loses_at_least` shows."""

from collections.abc import Callable
from typing import Any

from impl.checking.price_tree.knapsack import (
    _MANY_CHOICES,
    _STEPS_PER_FLIP,
    flips_lose,
    is_by_load,
    loses_at_least,
    merged,
)
from proofs.hints.pinning import returns
from proofs.lemmas.sums import later_terms, listed_sum
from proofs.tactics.proof import Fact, Proof, instance, lemma, unfold, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    for_any,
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
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.verifier.values import as_listed, same
from proofs.trusted.words.variables import S, j, k, n

slope, room, limit, loss = reals("slope room limit loss")
change, toll, cost, surplus = (family(name, REAL) for name in ("change", "toll", "cost", "surplus"))
FIRST, SECOND = "the first are covered", "the second are covered"
BEATEN = "a set of flips that loses too little is covered"
LOSES = "each set within the limit loses that much"


def increases(value: Family, size: Term) -> Term:
    return every(size, size, lambda a, b: implies(a < b, value(a) < value(b)))


def _covers(one: Any, other: Any) -> Term:
    return both(one[0] <= other[0], one[1] >= other[1])


def _is_covered(choice: Any, choices: Any) -> Term:
    choices = as_listed(choices)
    return some(choices.length, lambda at: _covers(choices(at), choice))


def _merging(s: Any, done: Term) -> Formulas:
    kept, last = s.kept, s.kept(s.kept.length - 1)

    def are_covered(choices: Any, count: Term) -> Term:
        return every(count, lambda a: (choices(a)[1] <= s.floor) | _is_covered(choices(a), kept))

    def come_later(choices: Any, start: Term) -> Any:
        def is_later(a: Term) -> Term:
            load, profit = choices(a)
            return implies(a >= start, (last[0] < load) | ((last[0] == load) & (profit <= s.best)))

        return (kept.length == 0) | every(choices.length, is_later)

    return {
        "the place": (s.at >= 0) & (s.at <= s.count),
        "the best profit": s.best == when(kept.length == 0, s.floor, last[1]),
        "those kept are in order": meaning(is_by_load, kept),
        "the rest of the first come later": come_later(s.first, s.at),
        "the rest of the second come later": come_later(s.second, done),
        FIRST: are_covered(s.first, s.at),
        SECOND: are_covered(s.second, done),
    }


def _leaves_none_out(s: Any) -> Formulas:
    def are_covered(choices: Any) -> Term:
        return every(
            choices.length,
            lambda a: implies(
                (choices(a)[0] <= s.cap) & (choices(a)[1] > s.floor), _is_covered(choices(a), s.result)
            ),
        )

    return {f"{FIRST} at last": are_covered(s.first), f"{SECOND} at last": are_covered(s.second)}


def _in_the_result(label: str) -> Any:
    def hint(proof: Proof, s: Any) -> Fact:
        wanted, covered = s.goal.arguments[0](k).arguments
        case, kept = proof.supposing(wanted), as_listed(s.loops[0].head.kept)
        choice = (s.first if label == FIRST else s.second)(k)
        by: list[Any] = [case[label].at(k)]
        early = case.supposing(_is_covered(choice, kept))
        at, known = early.obtain("the choice kept", _is_covered(choice, kept), "this")
        goal = _is_covered(choice, s.result)
        by.append(early.conclude("it stays", goal, known, witness(goal, at)))
        if label == FIRST:
            later, last = k - s.at, kept.length - 1
            rank = symbol_in(case["all those pass"], "rank[]")(later)
            by += [
                [case["all those pass"].at(later), case["the rest of the first come later"]],
                [witness(goal, kept.length + rank), instance(_is_covered(choice, kept).arguments[0], last)],
            ]
        return case.conclude("a choice", covered, by).for_all(k)

    return hint


def over(subset: Family, value: Family, size: Any = n) -> Term:
    return sum_of(size, lambda j: when(subset(j), value(j)))


def _gain(j: Any) -> Term:
    return slope * change(j) - toll(j)


def _lowering(j: Any) -> Term:
    return when(change(j) < 0, change(j))


def _raising(j: Any) -> Term:
    return when(slope * change(j) > toll(j), _gain(j))


def _cap(done: Any) -> Term:
    return room - sum_of(n, _lowering) + sum_of(done, _lowering)


def _floor(done: Any) -> Term:
    return slope * room - loss - sum_of(n, _raising) + sum_of(done, _raising)


def _choice(subset: Family, done: Any) -> tuple[Term, Term]:
    return over(subset, change, done), over(subset, _gain, done)


def _loses_too_little(subset: Family) -> Term:
    load, profit = _choice(subset, n)
    return (load <= room) & (profit > slope * room - loss)


x, y = reals("x y")


@lemma(implies(x <= y, slope * x <= slope * y), sign=slope >= 0)
def sloping(proof: Proof) -> Any:
    return ()


_LOAD, _PROFIT = _choice(S, k)


@lemma(
    both(_cap(k) >= _LOAD, _floor(k) < _PROFIT, slope * _LOAD - _PROFIT < loss),
    sizes=(k >= 0) & (k <= n) & (slope >= 0),
    tolls=every(n, lambda j: toll(j) >= 0),
    beats=_loses_too_little(S),
)
def no_start_is_dropped(proof: Proof) -> Any:
    """Of a set that loses too little, the flips before k pass every test."""

    def rest(low: Family, high: Family) -> Fact:
        ordered = proof.show("a term", every(n, lambda j: low(j) <= high(j)), "tolls")
        fact = later_terms(f=low, g=high)
        return proof.show("the rest", fact.formula.arguments[1], fact, ordered)

    tolls = proof.up_to(
        "the tolls", k, lambda t: slope * over(S, change, t) - over(S, _gain, t) == over(S, toll, t)
    )
    all_tolls = proof.up_to(
        "all tolls",
        n,
        lambda t: (
            (slope * over(S, change, t) - over(S, _gain, t) == over(S, toll, t))
            & implies(k <= t, over(S, toll, k) <= over(S, toll, t))
        ),
        each=proof["tolls"].at,
    )
    return (
        rest(_lowering, lambda j: when(S(j), change(j))),
        rest(lambda j: when(S(j), _gain(j)), _raising),
        [tolls, all_tolls, sloping(x=over(S, change), y=room)],
    )


def _so_far(s: Any, done: Term) -> Formulas:
    return {
        "the cap and the floor": (s.cap == _cap(done)) & (s.floor == _floor(done)),
        "at first nothing is flipped": implies(done == 0, same(s.choices, ((Term(0), Term(0)),))),
        "the choices are in order": meaning(is_by_load, s.choices),
        BEATEN: for_any(S, lambda S: implies(_loses_too_little(S), _is_covered(_choice(S, done), s.choices))),
    }


def _steps_after(before: Any) -> Any:
    count = before.choices.length
    return before.steps - (_STEPS_PER_FLIP + count + quotient(count * count, Term(_MANY_CHOICES)))


def _pays_and_prunes(before: Any, after: Any) -> Formulas:
    def passes(load: Term, profit: Term) -> Any:
        return (load <= after.cap) & (slope * load - profit < loss)

    return {
        "a flip is paid for": (after.steps == _steps_after(before)) & (after.steps >= 0),
        "no hopeless choice is made": every(after.flipped.length, lambda at: passes(*after.flipped(at))),
    }


def _refuses_for_a_reason(s: Any) -> Formulas:
    head = s.loops[0].head
    if hasattr(s, "toll"):
        return {"the steps ran out": (s.result.steps_left == _steps_after(head)) & (s.result.steps_left < 0)}
    beating = some(
        head.choices.length, lambda at: (head.choices(at)[0] <= room) & (head.choices(at)[1] > s.most)
    )
    return {"only a choice that loses too little is refused": s.result.shown | beating}


def for_each_set(proof: Proof, goal: Term, by: Callable[[Proof], Any]) -> Fact:
    """A goal of the form `for_any(S, P ⇒ Q)`, from the facts that `by` finds where P is supposed."""
    supposed, conclusion = goal.arguments[0](S).arguments
    case = proof.supposing(supposed)
    return case.conclude("any set", conclusion, by(case)).for_all(S)


def symbol_in(fact: Fact, name: str) -> Any:
    (found,) = (each for each in fact.formula.free if each.name == name)
    return found


def _at_first(proof: Proof, s: Any) -> Fact:
    return for_each_set(proof, s.goal, lambda _: [unfold(each) for each in _choice(S, 0)])


def _one_more_flip(proof: Proof, s: Any) -> Fact:
    done, choices = s.loops[0].turns, s.loops[0].head.choices
    before, after = _choice(S, done), _choice(S, done + 1)

    def by(case: Proof) -> Any:
        at, covering = case.obtain("the choice before", _is_covered(before, choices), case[BEATEN].at(S))
        passes = no_start_is_dropped(k=done + 1), "tolls", [unfold(each) for each in after]
        flipped = symbol_in(case["all those pass"], "rank[]")(at)
        left = case.show(
            "without the flip",
            implies(~S(done), _is_covered(after, s.choices)),
            [covering, passes, case[f"merged: {FIRST} at last"].at(at)],
        )
        new = case.show(
            "the flipped choice",
            implies(S(done), within(flipped, s.flipped.length) & _covers(s.flipped(flipped), after)),
            [covering, passes, case["all those pass"].at(at), sloping(x=choices(at)[0], y=before[0])],
        )
        taken = case.show(
            "with the flip",
            implies(S(done), _is_covered(after, s.choices)),
            [new, passes, case[f"merged: {SECOND} at last"].at(flipped)],
        )
        return left, taken

    return for_each_set(proof, s.goal, by)


def _none_is_left(proof: Proof, s: Any) -> Fact:
    return for_each_set(proof, s.goal, lambda case: [case[BEATEN].at(S), "this"])


def earning(subset: Family) -> Term:
    return over(subset, surplus) + slope * over(subset, cost)


def _positive(j: Any) -> Term:
    return surplus(j) > 0


def _by_flips(proof: Proof, s: Any) -> Fact:
    """A bundle either flips an item whose toll alone is the loss, or only flips that are listed."""
    place, count = symbol_in(proof["only those pass"], "place[]"), s.flips.length

    def flips(j: Any) -> Term:
        return S(j) != _positive(j)

    def changes(j: Any) -> Term:
        return when(_positive(j), -cost(j), cost(j))

    def tolls(j: Any) -> Term:
        return when(_positive(j), surplus(j), -surplus(j))

    def gains(j: Any) -> Term:
        return slope * changes(j) - tolls(j)

    def by(case: Proof) -> Any:
        sums = [
            case.up_to("a sum", n, claim)
            for claim in (
                lambda t: over(S, cost, t) == over(_positive, cost, t) + over(flips, changes, t),
                lambda t: over(S, surplus, t) == over(_positive, surplus, t) - over(flips, tolls, t),
                lambda t: over(flips, gains, t) == slope * over(flips, changes, t) - over(flips, tolls, t),
            )
        ]
        total = over(flips, tolls)
        small = case.supposing(total < loss)
        each = small.up_to(
            "no toll passes their sum",
            n,
            lambda t: over(flips, tolls, t) >= when(within(j, t) & flips(j), tolls(j)),
        )
        listed = small.show(
            "a flip is listed",
            implies(within(j, n) & flips(j), some(count, lambda at: place(at) == j)),
            [each, small["all those pass"].at(j)],
        )
        equal = []
        for value in (changes, gains):
            fact = listed_sum(m=count, A=place, f=lambda j, value=value: when(flips(j), value(j)))
            equal.append(
                small.show(
                    "the same sum",
                    fact.formula.arguments[1],
                    fact,
                    listed.for_all(j),
                    "only those pass",
                    "in order",
                )
            )
        fits = s.result.shown & (over(flips, changes) <= s.room)
        shown = small.conclude(
            "small tolls",
            implies(fits, over(flips, gains) <= slope * s.room - loss),
            [equal, small[f"flips_lose: {LOSES}"].at(lambda at: flips(place(at)))],
        )
        return sums, shown, sloping(x=over(S, cost), y=limit)

    return for_each_set(proof, s.goal, by)


_NUMBERS = {"slope": symbol_of(slope), "loss": symbol_of(loss)}
NOTES = {
    is_by_load: returns(lambda s: increases(lambda at: s.choices(at)[0], s.choices.length)),
    merged: Notes(
        [Loop(_merging), Loop(lambda s, _: _merging(s, s.loops[0].turns), variant=lambda s: s.count - s.at)],
        promises=_leaves_none_out,
        at_end=lambda s: {
            "the rest of the first count only within the cap": every(
                s.result.length, lambda at: (at < s.loops[0].head.kept.length) | (s.result(at)[0] <= s.cap)
            )
        },
        hints={f"{label} at last": _in_the_result(label) for label in (FIRST, SECOND)},
    ),
    flips_lose: Notes(
        [Loop(_so_far, turn=_pays_and_prunes)],
        promises=lambda s: {LOSES: for_any(S, lambda S: implies(s.result.shown, ~_loses_too_little(S)))},
        at_end=_refuses_for_a_reason,
        hints={f"{BEATEN}, at first": _at_first, BEATEN: _one_more_flip, LOSES: _none_is_left},
        symbols={
            **_NUMBERS,
            "room": symbol_of(room),
            "len(flips)": symbol_of(n),
            "flips[].0": change,
            "flips[].1": toll,
        },
    ),
    loses_at_least: Notes(
        promises=lambda s: {
            LOSES: for_any(
                S,
                lambda S: implies(
                    s.result.shown & (over(S, cost) <= limit),
                    earning(S) <= slope * limit + over(_positive, surplus) - loss,
                ),
            )
        },
        at_end=lambda s: {
            "no toll is the whole loss": every(s.flips.length, lambda at: s.flips(at)[1] < loss)
        },
        hints={LOSES: _by_flips},
        symbols={
            **_NUMBERS,
            "limit": symbol_of(limit),
            "len(items)": symbol_of(n),
            "items[].0": cost,
            "items[].1": surplus,
        },
    ),
}
