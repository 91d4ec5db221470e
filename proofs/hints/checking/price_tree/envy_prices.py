"""The parts cover a machine's bundles, and the views earn at least what the floors are worth."""

from functools import partial
from typing import Any

from impl.checking.price_tree import envy_knapsack
from impl.checking.price_tree.envy_knapsack import rate
from impl.checking.price_tree.envy_prices import apply_envies, check_profit
from impl.checking.price_tree.fees import steps_for_part, steps_for_pivot
from impl.checking.price_tree.prices import slack_of
from proofs.hints.checking.price_tree.cases import IN_SETTING, has_levels, hold_one, uses, uses_alike
from proofs.hints.checking.price_tree.prices import SO_FAR, shortfall_of, within_the_slack
from proofs.hints.writing import Formulas, State, hint, pin, with_symbols
from proofs.lemmas.products import multiple, sum_times
from proofs.lemmas.shares import scaled_sum, scaling
from proofs.lemmas.sums import exchange, f, smaller_sum
from proofs.lemmas.up_to_one import is_affordable
from proofs.lemmas.views import (
    ENVY,
    are_content,
    can_be_content,
    other,
    own,
    view,
)
from proofs.tactics.proof import (
    Fact,
    Facts,
    Proof,
    applied,
    lemma,
    witness,
)
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    implies,
    some,
    sum_of,
    when,
    within,
)
from proofs.trusted.logic.terms import INT, REAL, Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.values import as_listed, same
from proofs.trusted.words.variables import T, X, i, k, m, n, p

with_symbols(IN_SETTING, check_profit, apply_envies)
IN_A_PART = "a bundle that earns more is in an open part"


def _in_one(parts: Any) -> Term:
    return some(parts.length, lambda at: uses(parts(at)))


@hint(check_profit, f"{IN_A_PART}, at first")
@for_any_schedule("beats", "limited", "apart", "inside")
def _starts_in_the_case(proof: Proof, s: State) -> Facts:
    inside = proof.show("its pairs", uses(s.case.pairs), "inside")
    return uses_alike(proof, s.case.pairs, as_listed(s.parts)(0), X, inside, "schedule"), witness(s.goal, 0)


@hint(check_profit, IN_A_PART, where="pivot")
@for_any_schedule("beats", "limited", "apart", "inside")
def _stays_in_a_part(proof: Proof, s: State) -> Facts:
    before = s.loops["pivot"].head.parts
    last, given = before.length - 1, ("schedule", "beats", "limited", "apart", "inside")
    at, known = proof.obtain("its part", _in_one(before), IN_A_PART, given)

    def lands(case: Proof, pairs: Any, place: Term, *by: Facts) -> Fact:
        inside = uses_alike(case, pairs, s.parts(place), X, by, "schedule")
        return case.conclude("it is in a part", s.goal, inside, by, witness(s.goal, place))

    waits = lands(proof.supposing(waits=at < last), before(at), at, known)
    now = proof.supposing(now=at == last)
    here = uses_alike(now, before(at), s.pairs, X, known)
    if "finding" in vars(s):
        return (
            known,
            waits,
            now.conclude("it is checked", Term(False), here, "check_knapsack: it earns no more", given),
        )
    sides = []
    for place, promised in enumerate(proof.facts("decided: a schedule")):
        is_there = X(s.pivot) == s.machine
        side = now.supposing(side=is_there if place else ~is_there)
        sides.append(lands(side, s.parts(last + place), last + place, promised, here, given))
    return known, waits, now.conclude("either side", s.goal, sides)


@hint(check_profit, "it earns no more", unless="pivot")
@for_any_schedule("shown", "limited", "apart", "inside")
def _no_part_is_open(proof: Proof, s: State) -> Facts:
    return IN_A_PART


def _turn(s: State) -> tuple[Term, Term]:
    """Whether the pivot can be followed, and the steps that its fee leaves."""
    head = s.loops["pivot"].head
    pairs = head.parts(head.parts.length - 1)
    for_a_part = meaning(steps_for_part, s.setting, s.step, pairs, s.machine)
    return (head.parts.length > 0) & (s.pivot < n), head.steps - when(
        s.pivot >= 0, meaning(steps_for_pivot, pairs), for_a_part
    )


@pin(check_profit, "pivot")
def _follows_a_pivot(s: State) -> Formulas:
    (fits, left), grown = _turn(s), s.parts.length - s.loops["pivot"].head.parts.length
    return {
        "it is paid for": both(
            fits, left >= 0, s.steps == (s.finding.steps_left if "finding" in vars(s) else left)
        ),
        "just a job splits a part": grown == when(s.pivot >= 0, 1, -1),
    }


@pin(check_profit, where="pivot")
def _refuses_for_a_reason(s: State) -> Formulas:
    fits, left = _turn(s)
    if "finding" in vars(s):
        return {"a part fails": both(fits, left >= 0, s.pivot < 0, ~s.result.shown)}
    return {
        "the pivot is malformed, or the steps ran out": ~s.result.shown
        & when(
            fits,
            (left < 0) & (s.result.steps_left == left),
            s.result.steps_left == s.loops["pivot"].head.steps,
        )
    }


@pin(check_profit, unless="pivot")
def _ends(s: State) -> Formulas:
    given = s.step.pivots
    return {
        "without pivots there is one part": when(
            s.machine < given.length,
            same(s.pivots, given(s.machine)),
            (s.pivots.length == 1) & (s.pivots(0) == -1),
        ),
        "it is shown if no part is open": (s.loops["pivot"].turns == s.pivots.length)
        & (s.result.shown == (s.parts.length == 0)),
    }


envy, rates, floor = family("envy", REAL, 2), family("rates", REAL, 2), family("floor", REAL)


def _given(i: Term) -> Term:
    return sum_of(m, lambda k: envy(i, k))


def _rate(i: Term, k: Term) -> Term:
    return when(i == k, f(i) - _given(i) * own(i), envy(i, k) * other(k))


def _is_content(i: Term, k: Term) -> Term:
    return both(envy(i, k) > 0, i != k, own(i) * T(i, i) - p(i) <= other(k) * T(i, k) - p(k))


@lemma(
    sum_of(m, lambda k: sum_of(m, lambda i: rates(i, k) * T(i, k))) >= sum_of(m, lambda i: f(i) * floor(i)),
    size=m >= 0,
    rates=every(m, m, lambda i, k: rates(i, k) == _rate(i, k)),
    content=every(m, m, lambda i, k: (envy(i, k) == 0) | _is_content(i, k)),
    floors=every(m, lambda i: (f(i) >= 0) & (T(i, i) >= floor(i))),
    cancel=every(m, lambda k: (p(k) == 0) | (_given(k) == sum_of(m, lambda i: envy(i, k)))),
)
def _the_views_earn(proof: Proof) -> Facts:
    """T has the views. A pair earns at least its multiple of a difference of payments, and those cancel."""
    burden = own(i) * T(i, i) - p(i)

    def earned(i: Term, k: Term) -> Term:
        return rates(i, k) * T(i, k)

    def paid(i: Term, k: Term) -> Term:
        return p(k) * envy(i, k)

    def row(value: Family, size: Term, i: Term = i) -> Term:
        return sum_of(size, partial(value, i))

    machine = proof.supposing(machine=within(i, m))
    pair = machine.show(
        "a pair",
        implies(within(k, m), earned(i, k) >= burden * envy(i, k) + paid(i, k) + when(i == k, earned(i, i))),
        [proof["rates"].at(i, k), proof["content"].at(i, k)],
        multiple(x=rates(i, k), y=envy(i, k) * other(k), z=T(i, k)),
        scaling(factor=envy(i, k), low=burden + p(k), high=other(k) * T(i, k)),
    )
    pairs = machine.up_to(
        "its pairs",
        m,
        lambda t: (
            row(earned, t)
            >= sum_times(t, partial(envy, i), burden) + row(paid, t) + when(i < t, earned(i, i))
        ),
        each=lambda at: pair(k=at),
    )
    column = sum_of(m, lambda other: envy(other, i))
    in_all = machine.conclude(
        "a machine",
        row(earned, m) >= f(i) * floor(i) + row(paid, m) - sum_of(m, lambda other: paid(other, i)),
        [pairs, proof["rates"].at(i, i), proof["floors"].at(i), proof["cancel"].at(i)],
        [
            scaled_sum(f=partial(envy, i), factor=burden),
            scaled_sum(f=lambda other: envy(other, i), factor=p(i)),
        ],
        multiple(x=rates(i, i), y=f(i) - _given(i) * own(i), z=T(i, i)),
        multiple(x=_given(i), y=column, z=p(i)),
        scaling(factor=f(i), low=floor(i), high=T(i, i)),
    )

    def so_far(t: Term) -> Term:
        by_rows, by_columns = (
            sum_of(t, partial(row, paid, m)),
            sum_of(t, lambda k: sum_of(m, lambda i: paid(i, k))),
        )
        return (
            sum_of(t, partial(row, earned, m)) >= sum_of(t, lambda i: f(i) * floor(i)) + by_rows - by_columns
        )

    summed = proof.up_to("all machines", m, so_far, each=lambda at: in_all(i=at))
    return summed, exchange(n=m, h=earned), exchange(n=m, h=paid)


def _gain(s: State, schedule: Family, machine: Term) -> Any:
    return meaning(envy_knapsack.gain, s.setting, s.step, machine, sequence(n, schedule))


@hint(apply_envies, SO_FAR)
@for_any_schedule("limited", "apart", "inside")
def _one_more_machine(proof: Proof, s: State) -> Facts:
    return proof.facts()


@hint(apply_envies, "one stays", where="least")
def _stays(proof: Proof, s: State) -> Fact:
    case, goal, step = proof.supposing(held=hold_one(s, (s.case,))), hold_one(s, s.result.cases), s.step
    owner, known = case.obtain("a schedule", hold_one(s, (s.case,)), "held")
    paid, fair = case.obtain("its payments", can_be_content(ENVY, owner), known)
    content = case.show("it is content", are_content(ENVY, paid, owner), fair)
    levels = case.show("its levels", has_levels(s, s.case, owner), known)
    whole = [
        case.up_to("whole numbers", m, lambda t, f=f: sum_of(t, f) == sum_of(t, f, INT)).for_all(i)
        for f in (lambda k: step.envies(i, k), lambda k: step.envies(k, i))
    ]
    earn = _the_views_earn(
        T=lambda i, k: view(i, k, owner),
        envy=lambda i, k: step.envies(i, k),
        rates=partial(meaning, rate, s.setting.envy, step),
        f=step.floors,
        floor=s.case.floors,
        p=paid,
    )
    unpaid = case.show("no money", is_affordable(paid), fair)
    earned = applied(case, earn, "envies", whole, content, levels, unpaid)
    below = smaller_sum(n=m, f=partial(_gain, s, owner), g=partial(shortfall_of, s, owner))
    below = applied(case, below, proof[SO_FAR].at(owner), known)
    stays = case.show(
        "the slack", s.result.cases.length == 1, earned, below, within_the_slack(case, s, owner, known)
    )
    return case.conclude("the case is left", goal, stays, known, witness(goal, owner))


@pin(apply_envies)
def _closes(s: State) -> Formulas:
    shown, slack = s.result.finding.shown, meaning(slack_of, s.setting, s.step)
    least = sum_of(m, lambda i: s.step.floors(i) * s.case.floors(i))
    return {
        "only a machine can fail": shown == (s.loops["machine"].turns == m),
        "too little slack closes the case": s.result.cases.length == when(shown & (slack >= least), 1),
    }
