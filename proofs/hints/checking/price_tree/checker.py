"""A rival below the bound is in question, and then one stays in an open case. So a closed tree has none."""

from typing import Any

from impl.checking.copies import taken_by_pins
from impl.checking.cuts import touches
from impl.checking.price_tree import cases
from impl.checking.price_tree.checker import TOO_LONG, check_tree, is_too_much
from impl.checking.price_tree.fees import steps_for, steps_for_trades
from impl.spec.rivals import is_trade
from proofs.hints.checking.price_tree.cases import has, has_levels, hold_one, lies_in, uses_alike
from proofs.hints.symbols import SYMBOLS
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.finishing import ARE_PACED, finish_within_latest, latest_in_units
from proofs.lemmas.grids import a_step_below, lies_on_grid
from proofs.lemmas.shares import scaling, whole_is_positive
from proofs.lemmas.under_terms import IMPLIES_MEAN_EFFICIENCY, share, uses_only, within_the_shares
from proofs.lemmas.views import fair_is_content
from proofs.tactics.proof import Fact, Facts, Proof, applied, body_at, witness
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import Family, both, every, quotient, some, sum_of, symbol_of, when, within
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.values import as_listed, either, same, text
from proofs.trusted.words.rivals import allowed, busy, grid, pace, pinned, units, whole
from proofs.trusted.words.shares import WHOLE
from proofs.trusted.words.variables import X, i, j, k, m, n, portion

CASES, OPEN = "they are cases", "one stays open"
with_symbols(SYMBOLS, is_too_much)
with_symbols({**SYMBOLS, "costs[][]": units, "grid": symbol_of(grid)}, check_tree)


def _reaches_the_bound_or_passes_the_share(s: State) -> Any:
    over_its_share = sum_of(s.terms.portions.length, portion) * s.load > share(s.machine)
    unpaid = IMPLIES_MEAN_EFFICIENCY & ~s.fairness.money
    return (pace(s.machine) * (busy(s.machine) + s.load) >= s.bound) | (unpaid & over_its_share)


returns(is_too_much, _reaches_the_bound_or_passes_the_share)


def _lies_in_one(s: State, listed: Any, schedule: Family) -> Term:
    return some(as_listed(listed).length, lambda at: lies_in(s, as_listed(listed)(at), schedule))


def _find(proof: Proof, s: State, listed: Any, *by: Facts) -> tuple[Family, Term, Facts]:
    """A schedule in question that the cases hold, the place of its case, and those facts."""
    schedule, known = proof.obtain("a schedule", hold_one(s, listed), by)
    at, inside = proof.obtain("its case", _lies_in_one(s, listed, schedule), known)
    return schedule, at, (known, inside)


def _place(proof: Proof, s: State, schedule: Family, case: Any, listed: Any, at: Any, *by: Facts) -> Fact:
    """The converse, for a schedule in question that lies in a case, which is the `at`-th of those listed."""
    there = as_listed(listed)(at)
    levels = proof.show("its levels", has_levels(s, case, schedule), by)
    inside = (
        uses_alike(proof, case.pairs, there.pairs, schedule, by),
        proof.show("a level", body_at(has_levels(s, there, schedule), i), by, levels.at(i)).for_all(i),
    )
    found = witness(_lies_in_one(s, listed, schedule), at), witness(hold_one(s, listed), schedule)
    return proof.show("it is held", hold_one(s, listed), by, inside, found)


@hint(check_tree, "steps_for requires len(pairs) >= 1", "follow requires a case")
def _the_last_is_a_case(proof: Proof, s: State) -> Fact:
    """Z3 finds this instance and the next hint's by itself, but cvc5 does not."""
    return proof.show("the last case", s.goal, proof[CASES].at(s.cases.length - 1))


@hint(check_tree, CASES)
def _each_is_old_or_new(proof: Proof, s: State) -> Fact:
    last = s.loops["step"].head.cases.length - 1
    by = proof[CASES].at(k), proof["follow: cases"].at(k - last)
    old, new = proof.supposing(old=k < last), proof.supposing(new=k >= last)
    sides = [each.conclude("a case", body_at(s.goal, k), by) for each in (old, new)]
    return proof.show("either kind", body_at(s.goal, k), sides).for_all(k)


@hint(check_tree, OPEN)
def _one_more_step(proof: Proof, s: State) -> Fact:
    before, goal = s.loops["step"].head.cases, hold_one(s, s.cases)
    case, last = proof.supposing(held=hold_one(s, (s.first,))), before.length - 1
    old, at, known = _find(case, s, before, OPEN, "held")
    waits, now = case.supposing(waits=at < last), case.supposing(now=at == last)
    promised = proof["follow: one stays"]
    here = _place(now, s, old, before(at), (s.case,), 0, known)
    new, place, left = _find(now, s, s.left, here, promised)
    moved = _place(now, s, new, s.left(place), s.cases, last + place, left)
    taken = now.conclude("the last case leaves one", goal, moved)
    waited = waits.conclude("it waits", goal, _place(waits, s, old, before(at), s.cases, at, known))
    return case.conclude("either way", goal, known, taken, waited)


def _is_too_much(s: State, i: Term) -> Any:
    return meaning(is_too_much, s.costs, s.fairness, s.terms, s.paces, s.bound, i, s.limits(i) + grid)


def _are_limits(s: State) -> Term:
    count = s.limits.length
    on_grid = lies_on_grid(units) & every(count, lambda i: quotient(s.limits(i), grid) * grid == s.limits(i))
    return both(on_grid, count == m, every(count, lambda i: _is_too_much(s, i)))


@hint(check_tree, "no rival beats an accepted bound", where="cuts", unless="step")
@for_any_schedule("allowed", "within", "fair")
def _a_rival_stays(proof: Proof, s: State) -> Fact:
    case, load, more = proof.supposing(beats=~s.goal), whole.load(X, i), s.limits(i) + grid
    paced, one = case.show("the paces", ARE_PACED, "terms"), case.supposing(machine=within(i, m))
    checked = case.show("the limits", _are_limits(s), case.facts("not "))
    latest = finish_within_latest(i, whole), latest_in_units(c=units), paced
    by: Facts = [
        one.show("signs", (WHOLE > 0) & (pace(i) > 0), whole_is_positive(), paced),
        one.show("it is early", pace(i) * (busy(i) + load) < s.bound, latest),
        one.show("more is too much", _is_too_much(s, i), checked),
        [within_the_shares(c=units), paced, "schedule", "fair", "terms"],
        scaling(factor=pace(i), low=busy(i) + more, high=busy(i) + load),
        scaling(factor=WHOLE, low=more, high=load),
    ]
    less = one.show("it is less", load < more, by)
    limited = one.conclude("a limit", load <= s.limits(i), less, checked, a_step_below(top=s.limits(i)))
    usable = case.show(
        "it keeps to the pins",
        uses_only(s.usable),
        "schedule",
        "allowed",
        "within",
        "terms",
        case.facts("apart_from_pins: a schedule"),
    )
    promised = case.facts("cuts_for: a fair"), case.facts("first_case: a schedule")
    content = applied(case, fair_is_content(c=units), paced, "schedule", "fair", "terms")
    by = limited.for_all(i), usable, promised, content, "schedule", "within", "fair"
    asked = meaning(cases.is_in_question, s.setting, sequence(n, X)) & lies_in(s, s.first)
    first = _place(case, s, X, s.first, (s.first,), 0, case.show("it is in question", asked, by), "schedule")
    _, _, known = _find(case, s, s.cases, OPEN, first)
    return case.conclude("a case is open", s.cases.length > 0, known)


def _is_sound(s: State) -> Any:
    return (s.loops["step"].head.steps >= s.fee) & (s.finding.shown if "finding" in vars(s) else True)


@pin(check_tree, "step")
def _follows_a_sound_step(s: State) -> Formulas:
    def reach(k: Term) -> Term:
        return sum_of(m, lambda i: when(meaning(touches, s.cuts(k), i), 1), INT)

    before = s.loops["step"].head.cases
    fee = meaning(
        steps_for, s.step, before(before.length - 1).pairs, before.length, sequence(s.cuts.length, reach)
    )
    return {"the step is sound and paid for": _is_sound(s), "its fee is right": s.fee == fee}


def _is_too_long(s: State) -> Term:
    return same(s.result.fault, text(TOO_LONG))


def _start(s: State) -> tuple[Term, Term]:
    """The steps that the trades leave, and whether the walk can begin."""
    steps = s.steps - meaning(steps_for_trades, m, s.trades.length)
    are_trades = every(s.trades.length, lambda k: meaning(is_trade, m, s.fairness, s.trades(k)))
    return steps, both(_are_limits(s), steps >= 0, are_trades)


@pin(check_tree, unless="cuts")
def _cannot_start(s: State) -> Formulas:
    steps, starts = _start(s)
    return {"it cannot start": ~starts & (_is_too_long(s) == (_are_limits(s) & (steps < 0)))}


@pin(check_tree, where="cuts", unless="step")
def _ends(s: State) -> Formulas:
    (steps, starts), loop = _start(s), s.loops["step"]

    def is_usable(i: Term, j: Term) -> Term:
        taken = meaning(taken_by_pins, s.terms.first_copies, s.terms.pinned, m, j)
        return both(allowed(i, j), (pinned(j) < 0) | (pinned(j) == i), ~has(taken, i))

    usable = every(m, n, lambda i, j: s.usable(i, j) == is_usable(i, j))
    return {
        "it starts": starts & (loop.entry.steps == steps),
        "with the usable pairs": usable,
        "it accepts if no case is open": (loop.turns == s.tree.length)
        & (s.result.accepted == (s.cases.length == 0)),
    }


@hint(check_tree, "with the usable pairs")
def _pair_by_pair(proof: Proof, s: State) -> Fact:
    by = proof["apart_from_pins: the pairs"].at(i, j), proof["apart_from_pins: its size"], "terms"
    return proof.show("a pair", body_at(s.goal, i, j), by).for_all(i, j)


@pin(check_tree, where="step", unless="fee")
def _has_no_case(s: State) -> Formulas:
    return {"no case is open": (s.cases.length == 0) & ~_is_too_long(s)}


@pin(check_tree, where="fee")
def _fails(s: State) -> Formulas:
    fault = text(TOO_LONG)
    if "finding" in vars(s):
        fault = either(s.finding.steps_left < 0, fault, s.fault)
    return {"the step fails": ~_is_sound(s) & same(s.result.fault, fault)}
