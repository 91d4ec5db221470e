"""Why no bundle beats what `earns_at_most` shows. X is any set of the items."""

from operator import le
from typing import Any

from impl.checking.price_tree import knapsack, ordered_knapsack
from impl.checking.price_tree.ordered_knapsack import earns_at_most
from proofs.automation import auto
from proofs.hints.checking.price_tree.knapsack import unknown
from proofs.hints.writing import Formulas, State, hint, pin
from proofs.lemmas.shares import scaling
from proofs.tactics.proof import Facts, Proof, conjuncts, consequent, lemma, unfold, witness
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import Family, both, every, implies, larger, max_of, some, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.values import same
from proofs.trusted.words.definitions import sum_over
from proofs.trusted.words.variables import X, j, n

COVERED, LOOP = "a bundle that earns more is covered", "done, item"


def last_of(taken: Family, size: Term) -> Any:
    return meaning(ordered_knapsack.last_of, sequence(size, taken))


def _is_taken(j: Term) -> Term:
    return X(j) != 0


_LAST = last_of(X, n)


@lemma(
    both(
        n > _LAST,
        implies(_LAST >= 0, _is_taken(_LAST)),
        implies(within(j, n) & _is_taken(j), j <= _LAST),
    ),
    size=n >= 0,
)
def the_last(proof: Proof) -> Facts:
    """It is taken, and no later item j is."""
    return auto(proof, "the largest place", the_last.statement.then["conclusion"])


def _choice(s: State, count: Term) -> Any:
    return meaning(ordered_knapsack.among_first, s.items, sequence(s.items.length, X), count)


def _has_kind(s: State, count: Term, at: Term) -> Any:
    return meaning(ordered_knapsack._has_kind, s.kinds, sequence(s.items.length, X), count, s.kinds(at))


def _stays_hopeful(proof: Proof, s: State, done: Term) -> Facts:
    """Later items add no less load and no more surplus than allowed for, and after the last, nothing."""
    size, last = s.items.length, last_of(X, s.items.length)

    def surplus(t: Term) -> Term:
        return sum_over(_is_taken, lambda j: s.items(j)[1] - s.slope * s.items(j)[0], t)

    def spare(t: Term) -> tuple[Term, Term]:
        lightening = meaning(ordered_knapsack._lightening, s.items, t)
        return _choice(s, t)[0] - lightening, meaning(
            ordered_knapsack._surplus, s.items, s.slope, t
        ) - surplus(t)

    def later(t: Term) -> Term:
        ended = implies(last < done, same(_choice(s, done), _choice(s, t)))
        losses = sum_over(lambda j: s.items(j)[1] < 0, lambda j: s.items(j)[1], t)
        grown = both(*map(le, spare(done), spare(t)), ended, losses <= _choice(s, done)[1])
        return when(done <= t, grown, losses <= _choice(s, t)[1])

    def is_surplus(t: Term) -> Any:
        return _choice(s, t)[1] - s.slope * _choice(s, t)[0] == surplus(t)

    return (
        proof.up_to("later items", size, later, each=lambda at: the_last(n=size, j=at)),
        [proof.up_to("the surplus", count, is_surplus) for count in (done, size)],
    )


@hint(earns_at_most, COVERED)
@for_any_schedule("beats", "apart")
def _one_more_item(proof: Proof, s: State) -> Facts:
    choices, before, after = s.loops[LOOP].head.choices, _choice(s, s.done), _choice(s, s.done + 1)
    size, last = s.items.length, last_of(X, s.items.length)
    old = proof.show("so far", consequent(consequent(proof[COVERED])), COVERED, "schedule", "apart")
    at, known = proof.obtain("a choice", meaning(knapsack.covers, choices, before), old)
    hopeful, added = proof.facts("all those pass")
    kept = unknown(hopeful, "rank[]")(at)
    bonus = auto(proof, "its bonus", implies(within(last, size), s.items(last)[2] <= s.top))
    is_hopeful = choices(at)[1] - s.slope * choices(at)[0] > s.loops[LOOP].head.hopeless
    by = known, bonus, the_last(n=size, j=s.done), _stays_hopeful(proof, s, s.done)
    signs = [
        scaling(factor=s.slope, low=low, high=high)
        for low, high in ((choices(at)[0], before[0]), (_choice(s, size)[0], s.limit))
    ]
    stays = known, proof.show("it is hopeful", is_hopeful, by, signs), hopeful.at(at)
    in_run, is_covered = _has_kind(s, s.done, s.done), meaning(knapsack.covers, s.before_run, before)
    run = proof.show("before its run", in_run | is_covered, old, stays, witness(is_covered, kept))
    goes_on, now_covered, in_next_run = conjuncts(s.goal)
    later = _stays_hopeful(proof, s, s.done + 1), [*map(unfold, after)], the_last(n=size, j=s.done)
    so_far = proof.show("it has not ended", s.done <= last, old)

    left = proof.supposing(left=~_is_taken(s.done))
    carried = proof["merged: the first are covered"].at(kept)
    passed = left.show("it is passed over", goes_on & now_covered, so_far, stays, later, carried)
    same_run = left.show("its run", in_next_run, run, *map(unfold, after))

    taken = proof.supposing(taken=_is_taken(s.done))
    base, is_base = taken.obtain("a choice before its run", is_covered, run, proof["apart"].at(s.done))
    made = proof["merged: so are the second"].at(unknown(added, "rank[]")(base))
    goes_in = is_base, added.at(base), proof.facts("not any"), made
    grown = taken.show("it is added", goes_on & now_covered, so_far, later, goes_in)
    return (
        left.conclude("left", s.goal, passed, same_run),
        taken.conclude("taken", s.goal, grown, witness(_has_kind(s, s.done + 1, s.done), s.done)),
    )


def _is_copy(s: State) -> Any:
    return (s.done > 0) & (s.kinds(s.done) == s.kinds(s.done - 1))


def _steps_left(s: State) -> Any:
    head = s.loops[LOOP].head
    count = larger(head.choices.length, when(_is_copy(s), head.before_run.length))
    return head.steps - meaning(knapsack.steps_for_choices, count)


@pin(earns_at_most, LOOP)
def _pays_and_prunes(s: State) -> Formulas:
    def is_hopeful(at: Term) -> Any:
        return s.hopeful(at)[1] - s.slope * s.hopeful(at)[0] > s.loops[LOOP].head.hopeless

    return {
        "an item is paid for": (s.steps == _steps_left(s)) & (s.steps >= 0),
        "no hopeless choice is kept": every(s.hopeful.length, is_hopeful),
        "a run is found": s.is_copy == _is_copy(s),
        "no heavy one is made": every(s.added.length, lambda at: s.added(at)[0] <= s.cap),
    }


@pin(earns_at_most, where="item")
def _refuses_for_a_reason(s: State) -> Formulas:
    def beats(at: Term) -> Term:
        load, earned = s.added(at)
        return both(earned + s.bonus > s.most, load <= s.limit, load - s.dropped < s.ceiling)

    left = s.result.steps_left
    reason = (left >= 0) & some(s.added.length, beats) if "added" in vars(s) else left < 0
    return {"the steps ran out, or a choice earns more": (left == _steps_left(s)) & reason}


@pin(earns_at_most, unless="item")
def _starts_and_ends(s: State) -> Formulas:
    size, loop = s.items.length, s.loops[LOOP]
    top = max_of(1 + size, lambda at: when(at < 1, 0, s.items(at - 1)[2]))
    losses = sum_over(lambda j: s.items(j)[1] < 0, lambda j: s.items(j)[1], size)
    return {
        "it starts with no item": same(loop.entry.choices, ((Term(0), Term(0)),)),
        "it prunes as much as is meant": (s.top == top) & (s.floor == losses - 1),
        "it is shown after the last item": s.result.shown & (loop.turns == size),
    }
