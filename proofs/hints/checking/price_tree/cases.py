"""A schedule within the limits lies in the first case, and a split keeps one that is in question."""

from typing import Any

from impl.checking.copies import are_copies, has_copies
from impl.checking.price_tree import cases
from impl.checking.price_tree.cases import (
    are_pairs,
    decided,
    first_case,
    is_case,
    is_sibling,
    lists_jobs,
    split,
    split_level,
)
from impl.checking.price_tree.views import lowest_level
from proofs.hints.checking.cuts import fields_of, swap_keeps_slack
from proofs.hints.checking.price_tree.knapsack import increases
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.copies import distinct_by_pairs, parted
from proofs.lemmas.permutations import swapped
from proofs.lemmas.swaps import swap_keeps_cost
from proofs.lemmas.views import level_is_bounded, other, own, swap_keeps_content, swap_keeps_view, view
from proofs.tactics.proof import Fact, Facts, Proof, applied, body_at, conjuncts, witness
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import Family, both, every, implies, some, symbol_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.values import same
from proofs.trusted.words.definitions import CostTerms, maps_into, sum_over
from proofs.trusted.words.rivals import FAIRNESS
from proofs.trusted.words.variables import X, c, i, j, k, m, n

IN_SETTING = {
    "len(setting.costs)": symbol_of(m),
    "len(setting.costs[])": symbol_of(n),
    "setting.costs[][]": c,
    "setting.envy.own[]": own,
    "setting.envy.other[]": other,
    **{f"setting.envy.fairness.{name}": symbol_of(each) for name, each in FAIRNESS._asdict().items()},
}


def has(listed: Any, job: Any) -> Term:
    return some(listed.length, lambda at: job == listed(at))


def uses(pairs: Any, schedule: Family = X) -> Any:
    return meaning(cases.uses, pairs, sequence(n, schedule))


def uses_alike(proof: Proof, one: Any, other: Any, schedule: Family, *by: Facts) -> Fact:
    """The schedule uses the other pairs, from facts by which it uses the one, and they are the same."""
    job = proof.supposing(job=within(j, n))
    before, goal = proof.show("its pairs", uses(one, schedule), by), has(other(schedule(j)), j)
    place, known = job.obtain("its place", has(one(schedule(j)), j), before.at(j))
    each = job.conclude("a job", goal, by, known, witness(goal, place))
    return proof.show("all jobs", uses(other, schedule), each.for_all(j))


def has_levels(s: State, case: Any, schedule: Family = X) -> Any:
    return meaning(cases.has_levels, s.setting, case, sequence(n, schedule))


def lies_in(s: State, case: Any, schedule: Family = X) -> Any:
    return meaning(cases.lies_in, s.setting, case, sequence(n, schedule))


def hold_one(s: State, listed: Any) -> Any:
    return meaning(cases.hold_one, s.setting, listed)


def _all_listed(pairs: Any, claim: Family) -> Term:
    return every(m, lambda i: every(pairs(i).length, lambda at: claim(i, pairs(i, at))))


def _goods(i: Term, size: Term = n) -> Term:
    return sum_over(lambda j: c(i, j) < 0, lambda j: c(i, j), size)


returns(lists_jobs, lambda s: maps_into(s.jobs, s.jobs.length, s.n) & increases(s.jobs, s.jobs.length))
returns(are_pairs, lambda s: (s.pairs.length == m) & every(m, lambda i: meaning(lists_jobs, n, s.pairs(i))))
returns(
    is_case,
    lambda s: both(meaning(are_pairs, s.costs, s.case.pairs), *(each.length == m for each in s.case[1:])),
)


@hint(first_case, "a schedule within the limits lies in it")
@for_any_schedule("allowed", "limited")
def _no_job_is_too_large(proof: Proof, s: State) -> Facts:
    def has_the_goods_at_best(t: Term) -> Term:
        chore = when(within(j, t) & (c(X(j), j) >= 0), c(X(j), j))
        return CostTerms(c, m, t).load(X, X(j)) >= _goods(X(j), t) + chore

    by = proof["limited"].at(X(j)), proof["all those pass"].at(X(j), j), "schedule", "allowed"
    load = proof.up_to("a load", n, has_the_goods_at_best)
    job = proof.show("a job", body_at(uses(s.result.pairs), j), by, load)
    level = proof.show(
        "a level", body_at(has_levels(s, s.result), i), level_is_bounded(), proof["limited"].at(i)
    )
    return job.for_all(j), level.for_all(i)


@pin(first_case)
def _lists_what_can_fit(s: State) -> Formulas:
    def fits(i: Term, j: Term) -> Any:
        return s.allowed(i, j) & ((c(i, j) < 0) | (_goods(i) + c(i, j) <= s.limits(i)))

    return {
        "only pairs that can fit are listed": _all_listed(s.result.pairs, fits),
        "all those are": every(m, n, lambda i, j: implies(fits(i, j), has(s.result.pairs(i), j))),
        "the levels": every(
            m,
            lambda i: (
                (s.result.floors(i) == meaning(lowest_level, s.costs(i)))
                & (s.result.ceilings(i) == s.limits(i) + 1)
            ),
        ),
    }


def _can_swap(s: State) -> Term:
    job, other = s.step.job, s.other
    follows = every(
        m, lambda i: (c(i, other) == c(i, job)) & implies(has(s.pairs(i), job), has(s.pairs(i), other))
    )
    firsts = s.setting.first_copies
    is_alone = ~(meaning(has_copies, firsts, job) | meaning(has_copies, firsts, other))
    return both(
        within(other, n),
        meaning(are_copies, firsts, job, other) | is_alone,
        has(s.pairs(s.step.machine), job),
        follows,
    )


with_symbols(IN_SETTING, first_case, is_sibling, decided, split, split_level)
returns(is_sibling, _can_swap)


@hint(decided, "a schedule on this side stays")
@for_any_schedule("inside", "side", "apart")
def _no_job_is_lost(proof: Proof, s: State) -> Fact:
    job = proof.supposing(job=within(j, n))
    at, known = job.obtain("its place", has(s.pairs(X(j)), j), proof["inside"].at(j))
    by = (
        known,
        proof["schedule"].at(j),
        "pairs",
        "side",
        parted(proof, s.setting.first_copies, X, j, s.step.job, "apart"),
    )
    stays = job.conclude("a job", has(s.result(X(j)), j), by, proof["all those pass"].at(X(j), at))
    return stays.for_all(j)


@pin(decided)
def _takes_one_side(s: State) -> Formulas:
    def stays(i: Term, j: Term) -> Term:
        is_named, there = (j == s.step.job) | has(s.step.siblings, j), i == s.step.machine
        is_barred = there & meaning(are_copies, s.setting.first_copies, j, s.step.job)
        return when(s.goes_there, when(j == s.step.job, there, ~is_barred), implies(is_named, ~there))

    return {"the other side is left out": _all_listed(s.result, stays)}


def _stays(s: State, schedule: Family) -> Facts:
    """A schedule in question that lies on either side of a split is held."""
    one_of = some(2, lambda at: lies_in(s, s.result(at), schedule))
    return witness(one_of, 0), witness(one_of, 1), witness(hold_one(s, s.result), schedule)


@hint(split, "one stays")
def _takes_a_side(proof: Proof, s: State) -> Fact:
    """If a schedule has a sibling on the machine, swapping gives one that has the job there."""
    step, case, goal = s.step, proof.supposing(held=hold_one(s, (s.case,))), hold_one(s, s.result)
    old, known = case.obtain("a schedule", hold_one(s, (s.case,)), "held")
    inside = case.show("it uses the pairs", uses(s.case.pairs, old), known)
    levels = case.show("it has the levels", has_levels(s, s.case, old), known)

    def stays(schedule: Family) -> Facts:
        return [each.at(schedule) for each in proof.facts("decided: a schedule")], _stays(s, schedule)

    is_there = some(step.siblings.length, lambda at: old(step.siblings(at)) == step.machine)
    swap = case.supposing(there=is_there)
    at, found = swap.obtain("a sibling", is_there, "there")
    new, pair = swapped(old, step.job, step.siblings(at)), {"X": old, "a": step.job, "b": step.siblings(at)}
    met, limited, *_ = conjuncts(meaning(cases.is_in_question, s.setting, sequence(n, new)))
    by = found, proof["siblings"].at(at), case.show("a schedule", maps_into(old, n, m), known)
    slack = swap_keeps_slack(**pair, **fields_of(s.setting.cuts(k)))
    places = swapped(lambda job: job, step.job, step.siblings(at))
    before = parted(swap, s.setting.first_copies, old, places(j), places(k), known)
    load, level = swap_keeps_cost(**pair, k=i), swap_keeps_view(**pair, k=i)
    used = body_at(uses(s.case.pairs, new), j)
    kept = (
        swap.show("a cut", body_at(met, k), slack, by, known, "cuts that fit").for_all(k),
        swap.show("a limit", body_at(limited, i), load, by, known).for_all(i),
        distinct_by_pairs(swap, s.setting.first_copies, new, by, before),
        applied(swap, swap_keeps_content(**pair), by, known),
        swap.show("a job", used, by, inside.at(j), inside.at(step.job)).for_all(j),
        swap.show("a level", body_at(has_levels(s, s.case, new), i), level, by, levels.at(i)).for_all(i),
    )
    moved = swap.conclude("the job is there", goal, by, kept, stays(new))
    return case.conclude("either way", goal, moved, known, inside, levels, stays(old))


@pin(split)
def _keeps_the_levels(s: State) -> Formulas:
    return {"the levels stay": both(*(same(s.result(at)[1:], s.case[1:]) for at in (0, 1)))}


@hint(split_level, "one stays")
def _is_above_or_below(proof: Proof, s: State) -> Fact:
    case = proof.supposing(held=hold_one(s, (s.case,)))
    old, known = case.obtain("a schedule", hold_one(s, (s.case,)), "held")
    levels, is_below = (
        case.show("its levels", has_levels(s, s.case, old), known),
        view(s.machine, s.machine, old) < s.level,
    )
    sides = []
    for side, is_there in ((s.result(0), ~is_below), (s.result(1), is_below)):
        there, goal = case.supposing(there=is_there), has_levels(s, side, old)
        sides.append(
            there.conclude("a side", goal, there.show("a level", body_at(goal, i), levels.at(i)).for_all(i))
        )
    return case.conclude("either way", hold_one(s, s.result), known, sides, _stays(s, old))


def _sides_of_a_level(s: State) -> Any:
    def moved(bounds: Any) -> Any:
        return sequence(m, lambda i: when(i == s.machine, s.level, bounds(i)))

    return s.case._replace(floors=moved(s.case.floors)), s.case._replace(ceilings=moved(s.case.ceilings))


returns(split_level, _sides_of_a_level)
