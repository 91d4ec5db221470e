"""Through the steps of the tree a schedule in question stays in an open case, so a closed tree has none."""

from typing import Any

from impl.checking.cuts import is_trade, touches
from impl.checking.price_tree.checker import (
    TOO_LONG,
    check_tree,
    is_case,
    is_priced,
    is_sibling,
    is_too_much,
    steps_for_trades,
)
from proofs.hints.checking.cuts import MET, fields_of, meets, swap_keeps_slack
from proofs.hints.checking.price_tree.checker.cases import (
    SIDE,
    a_sibling_is_there,
    for_some,
    has,
    keeps_to,
    lies_in,
    lies_in_one_of,
    of_schedule,
)
from proofs.hints.checking.price_tree.checker.fees import is_the_fee
from proofs.hints.checking.price_tree.checker.limits import (
    a_step_below,
    is_excessive,
    is_whole_steps,
    less_than_too_much,
)
from proofs.hints.checking.price_tree.checker.prices import STAYS
from proofs.hints.checking.rivals import SYMBOLS
from proofs.lemmas.finishing import ARE_PACED, finish_within_latest, latest
from proofs.lemmas.grids import lies_on_grid
from proofs.lemmas.permutations import swapped
from proofs.lemmas.swaps import swap_keeps_load
from proofs.lemmas.under_terms import MEETS_TERMS, can_be_fair, uses_only
from proofs.tactics.proof import Fact, Proof, witness
from proofs.trusted.logic.notation import both, every, implies, sum_of, symbol_of, when, within
from proofs.trusted.logic.terms import INT, Term, substitution
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.verifier.state import TRUE
from proofs.trusted.verifier.values import as_listed, same, text
from proofs.trusted.words.pending_price_tree import BOUNDS, bound
from proofs.trusted.words.rivals import allowed, grid, pinned, units, whole
from proofs.trusted.words.variables import X, c, i, j, k, m, n

OPEN = "if X is in question and on usable pairs, some schedule in question lies in an open case"
ARE_SIBLINGS = "not not all(is_sibling(costs, case, step, other) for other in step.siblings)"
CASES = "they are cases"


def _starts(s: Any) -> list[Term]:
    return [_qualifies(s), uses_only(s.usable)]


def _qualifies(s: Any) -> Term:
    """X is in question, in the table of integers."""
    met = substitution({c: units})(meets(s.setting.cuts))
    return both(whole.is_schedule(X), met, keeps_to(s.setting.limits, whole))


def _is_open(s: Any, cases: Any) -> Term:
    return _qualifies(s) & lies_in_one_of(cases)


def _open_cases(s: Any, _: Term) -> Formulas:
    cases = as_listed(s.cases)
    return {
        CASES: every(cases.length, lambda at: meaning(is_case, s.costs, cases(at))),
        OPEN: implies(both(*_starts(s)), for_some(_is_open(s, cases))),
    }


def _carried(proof: Proof, schedule: Any, old: Any, new: Any, condition: Term) -> Fact:
    """Under the condition the two cases are one, so if the schedule lies in the old, it lies in the new."""
    case = proof.supposing(condition, of_schedule(schedule, lies_in(old)))
    job, listed = case.supposing(within(j, n)), has(new(schedule(j)), j)
    at, known = job.obtain("its place", has(old(schedule(j)), j), case["this'"].at(j))
    stays = job.conclude("a job", listed, known, witness(listed, at))
    return case.conclude("the same case", of_schedule(schedule, lies_in(new)), stays.for_all(j))


def _swaps_a_sibling(proof: Proof, s: Any, schedule: Any, goal: Term) -> Fact:
    """If the schedule has a sibling on the machine, swapping gives one in question that has the job there."""
    step, cuts = s.step, s.setting.cuts
    case = proof.supposing(
        *(of_schedule(schedule, each) for each in (_qualifies(s), lies_in(s.case), a_sibling_is_there(step)))
    )
    at, known = case.obtain("the sibling", case["this''"].formula, "this''")
    sibling = step.siblings(at)
    is_a_sibling = case.show(
        "it is one", meaning(is_sibling, s.costs, s.case, step, sibling), known, ARE_SIBLINGS
    )
    new, pair = swapped(schedule, step.job, sibling), {"X": schedule, "c": units, "a": step.job, "b": sibling}
    equal = case.show(
        "equal costs", every(m, lambda i: units(i, step.job) == units(i, sibling)), is_a_sibling
    )
    same_pair = [case.show("a job", within(sibling, n), is_a_sibling), equal, "this"]
    cut = cuts(k)
    keeps = swap_keeps_slack(**pair, **fields_of(cut))
    met = of_schedule(new, substitution({c: units})(meets(cuts)))
    one = case.show("a cut is met", met.arguments[0](k), keeps, same_pair, "cuts_for: the cuts fit the table")
    limited = of_schedule(new, keeps_to(s.setting.limits, whole)).arguments[0](i)
    load = case.show("a limit is kept", limited, swap_keeps_load(**pair), same_pair)
    qualifies = case.show(
        "it is in question", of_schedule(new, _qualifies(s)), one.for_all(k), load.for_all(i), same_pair
    )
    job = case.show(
        "a job is listed",
        implies(within(j, n), has(s.case(new(j)), j)),
        [known, is_a_sibling, "this", case["this'"].at(j), case["this'"].at(step.job)],
    )
    inside = case.show("it lies in the case", of_schedule(new, lies_in(s.case)), job.for_all(j))
    return case.conclude("the job is there", goal, qualifies, inside, known, witness(goal, new))


def _takes_a_side(proof: Proof, s: Any, schedule: Any, known: Any) -> tuple[Any, Any]:
    """A schedule in question that lies in one half of the split, and the facts that say so."""
    side = (X(s.step.job) == s.step.machine) | ~a_sibling_is_there(s.step)
    goal = for_some(both(_qualifies(s), lies_in(s.case), side))
    other, holds = proof.obtain(
        "a schedule on one side",
        goal,
        known,
        _swaps_a_sibling(proof, s, schedule, goal),
        witness(goal, schedule),
    )
    return other, [holds, proof[f"decided: {SIDE}"].at(other), proof[f"decided: {SIDE}'"].at(other)]


def _one_more_step(proof: Proof, s: Any) -> Any:
    case, goal = proof.supposing(*_starts(s)), s.goal.arguments[1]
    cases, last = s.loops[0].head.cases, s.loops[0].head.cases.length - 1
    old, qualifies = case.obtain("a schedule", for_some(_is_open(s, cases)), OPEN, "this", "this'")
    at, known = case.obtain("its case", of_schedule(old, lies_in_one_of(cases)), qualifies)

    def is_open(schedule: Any, place: Any) -> list[Fact]:
        return [witness(of_schedule(schedule, lies_in_one_of(s.cases)), place), witness(goal, schedule)]

    waiting = qualifies, known, _carried(case, old, cases(at), s.cases(at), at < last), is_open(old, at)
    now = case.supposing(at == last)
    here = qualifies, now.show("it is this case", of_schedule(old, lies_in(s.case)), known)
    if hasattr(s, "finding"):
        new, by = old, [here, proof[f"apply_prices: {STAYS}"].at(old)]
    else:
        new, by = _takes_a_side(now, s, old, here)
        by += [witness(of_schedule(new, lies_in_one_of(s.left)), side) for side in (0, 1)]
    place, left = now.obtain("its new case", of_schedule(new, lies_in_one_of(s.left)), by)
    moved = _carried(now, new, s.left(place), s.cases(last + place), place >= 0)
    stays = now.show("it is in question", of_schedule(new, _qualifies(s)), by)
    taken = now.conclude("the last case leaves one", goal, stays, left, moved, is_open(new, last + place))
    return case.conclude("it stays", goal, waiting, taken)


def _keeps_to_the_limits(case: Proof, s: Any) -> Fact:
    """Of a rival below the bound."""
    paced, limit = case.show("the paces", ARE_PACED, "terms"), s.limits(i)
    checked = [label for label in case.labels() if "limits" in label and label.startswith("not ")]
    accepted = case.show(
        "the grid", lies_on_grid(units) & implies(within(i, m), is_whole_steps(limit)), checked
    )
    too_much = case.show(
        "too much", implies(within(i, m), is_excessive(whole, i, limit + grid)), checked, "terms"
    )
    less = case.show(
        "less than that",
        implies(within(i, m), whole.load(X, i) < limit + grid),
        [
            less_than_too_much(c=units, top=limit + grid),
            too_much,
            finish_within_latest(i, whole),
            paced,
            _RIVAL,
        ],
    )
    each = implies(within(i, m), whole.load(X, i) <= limit)
    return case.show("a machine", each, less, accepted, a_step_below(top=limit)).for_all(i)


_IS_RIVAL = whole.is_schedule(X), uses_only(allowed), MEETS_TERMS, can_be_fair(whole)
_RIVAL = "this", "this'", "this''", "this'''"


def _bounds(proof: Proof, s: Any) -> Any:
    if OPEN not in proof.labels() or hasattr(s, "step"):
        return ()
    case, cases = proof.supposing(*_IS_RIVAL, latest(whole) < bound), s.loops[0].head.cases
    starts = (
        case.show("X keeps to the pins", uses_only(s.usable), "this", "this'", "this''", "terms"),
        case.show(
            "X is in question",
            _qualifies(s),
            _keeps_to_the_limits(case, s),
            [case[f"cuts_for: {MET}"].at(X), "terms"],
            _RIVAL,
        ),
    )
    _, known = case.obtain("a schedule", for_some(_is_open(s, cases)), OPEN, starts)
    return case.conclude("a case is open", cases.length > 0, known)


def _is_sound(before: Any, s: Any) -> Term:
    case = before.cases(before.cases.length - 1)
    named = within(s.step.job, n) & within(s.step.machine, m)
    named &= every(
        s.step.siblings.length, lambda at: meaning(is_sibling, s.costs, case, s.step, s.step.siblings(at))
    )
    shown = s.finding.shown if hasattr(s, "finding") else TRUE
    return when(s.step.prices.length == 0, named, meaning(is_priced, s.setting, s.step) & shown)


def _is_paid(before: Any, s: Any) -> Term:
    """The fee is that of the last case, with each cut's true reach."""
    count, cuts = before.cases.length, s.setting.cuts

    def reach(k: Term) -> Term:
        return sum_of(m, lambda i: when(meaning(touches, cuts(k), i), 1), INT)

    return is_the_fee(s.fee, s.step, before.cases(count - 1), count, sequence(cuts.length, reach))


def _follows_a_sound_step(before: Any, after: Any) -> Formulas:
    followed = {
        "the step is sound and paid for": (before.steps >= after.fee) & _is_sound(before, after),
        "its fee is right": _is_paid(before, after),
    }
    if not hasattr(after, "finding"):
        followed["a split is paid for"] = (after.steps == before.steps - after.fee) & (
            after.step.prices.length == 0
        )
    return followed


def _refuses_for_a_reason(s: Any) -> Formulas:
    def is_low_enough(i: Term) -> Any:
        return meaning(is_too_much, s.costs, s.fairness, s.terms, s.paces, bound, i, s.limits(i) + grid)

    on_grid = lies_on_grid(units) & every(s.limits.length, lambda i: is_whole_steps(s.limits(i)))
    limited = both(on_grid, s.limits.length == m, every(s.limits.length, is_low_enough))
    steps = s.steps - meaning(steps_for_trades, m, s.trades.length)
    too_long = same(s.result.fault, text(TOO_LONG))
    are_trades = every(s.trades.length, lambda k: meaning(is_trade, m, s.fairness, s.trades(k)))
    starts = both(limited, steps >= 0, are_trades)
    if not s.loops:
        return {"it cannot start": ~starts & (too_long == (limited & (steps < 0)))}
    head, entry = s.loops[0].head, s.loops[0].entry
    usable = every(
        m, n, lambda i, j: s.usable(i, j) == (allowed(i, j) & ((pinned(j) < 0) | (pinned(j) == i)))
    )
    started = {"it starts with the usable pairs": both(starts, entry.steps == steps, usable)}
    if not hasattr(s, "step"):
        closed = (s.loops[0].turns == s.tree.length) & (s.result.accepted == (head.cases.length == 0))
        return {**started, "it accepts if no case is open": closed}
    is_open, can_pay = head.cases.length > 0, head.steps >= s.fee if hasattr(s, "fee") else TRUE
    ran_out = s.finding.steps_left < 0 if hasattr(s, "finding") else ~can_pay
    fails = ~both(is_open, can_pay, _is_sound(head, s)) if hasattr(s, "fee") else ~is_open
    return {**started, "the step fails": fails & (too_long == (is_open & ran_out))}


def _the_last_is_a_case(proof: Proof, s: Any) -> Fact:
    return proof.show("the last case", s.goal, proof[CASES].at(s.cases.length - 1))


_NEED_A_CASE = (
    "decided requires a case",
    "apply_prices requires a case",
    "is_sibling requires len(case) == len(costs)",
    "steps_for requires len(case) >= 1",
)
NOTES = {
    check_tree: Notes(
        [Loop(_open_cases, turn=_follows_a_sound_step)],
        promises=lambda s: {
            BOUNDS: implies(both(*_IS_RIVAL), implies(s.result.accepted, s.result.bound <= latest(whole)))
        },
        at_end=_refuses_for_a_reason,
        hints={
            f"{OPEN}, at first": lambda proof, s: witness(s.goal.arguments[1], X),
            OPEN: _one_more_step,
            BOUNDS: _bounds,
            **dict.fromkeys(_NEED_A_CASE, _the_last_is_a_case),
        },
        symbols={**SYMBOLS, "costs[][]": units, "grid": symbol_of(grid), "bound": symbol_of(bound)},
    )
}
