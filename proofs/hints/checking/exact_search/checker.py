"""Why `search_below` finds the shortest schedule that passes its tests, and so is beaten by no fair one."""

from typing import Any

from impl.checking.copies import are_copies
from impl.checking.exact_search.checker import (
    can_be_fair_up_to_one,
    has_a_copy,
    parts_copies,
    passes_up_to_one,
    place,
    search_below,
)
from impl.checking.exact_search.space import final_loads, final_slacks, hope, makes
from impl.checking.rivals import is_fair_up_to_one
from impl.spec.terms import is_distinct
from proofs.automation import auto
from proofs.hints.checking.cuts import MET, meets, slack_of, weighs
from proofs.hints.symbols import SYMBOLS
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.choices import equal_maxima
from proofs.lemmas.copies import alike_as_to_copies, parted
from proofs.lemmas.finishing import ARE_PACED, finish, latest, latest_in_units
from proofs.lemmas.products import scaled_bundle
from proofs.lemmas.under_terms import CAN_BE_FAIR, UP_TO_ONE, fair_up_to_one, uses_only
from proofs.lemmas.up_to_one import agree, rescaled_up_to_one
from proofs.tactics.proof import Fact, Facts, Proof, body_at, conjuncts, consequent, unfoldings, witness
from proofs.tactics.schedules import for_any_schedule, instances_at_x
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    implies,
    max_of,
    some,
    sum_of,
    symbol_of,
    when,
    within,
)
from proofs.trusted.logic.terms import REAL, Term, as_term, substitution
from proofs.trusted.statements.envy_freeable import works
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.values import as_listed
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.rivals import FAIRNESS, allowed, pace
from proofs.trusted.words.variables import X, c, i, j, k, m, n

_X, LISTS, BELOW = sequence(n, X), ("the options", "the free jobs"), ("schedule", "allowed", "chosen")
REACHED = "its schedule passes, and has that makespan"
_TABLE = {"len(space.costs)": symbol_of(m), "len(space.costs[])": symbol_of(n), "space.costs[][]": c}
with_symbols(
    _TABLE | {f"space.{name}": each for name, each in SYMBOLS.items()}, parts_copies, passes_up_to_one, place
)
with_symbols(SYMBOLS, can_be_fair_up_to_one, search_below)


def _nothing(_: Term) -> Term:
    return as_term(0, REAL)


@hint(can_be_fair_up_to_one, "it is true exactly when some payments will do")
def _has_payments(proof: Proof, s: State) -> Facts:
    """Payments meet the graph's arcs exactly when they are fair."""
    *sizes, agrees = proof.facts("ef1_arcs: ") + proof.facts("efx_arcs: ")
    exist = s.goal.arguments[1]
    yes, no = proof.supposing(found=s.result), proof.supposing(fair=exist)
    paid, known = no.obtain("the payments", exist, "fair")
    passes = [no.show("they meet the arcs", works(s.graph, paid), known, agrees.at(paid), sizes)]
    if paths := proof.facts("has_payments: "):
        found, enough = yes.obtain("some payments", consequent(paths[1]), paths[1])
        passes.append(paths[0].at(paid))
    else:
        found, enough = _nothing, yes["found"]
        passes += [no.show("they are zero", every(m, lambda i: paid(i) == 0), known), *sizes]
    is_fair = meaning(is_fair_up_to_one, s.costs, s.assignment, sequence(m, found), FAIRNESS)
    fair = yes.show("they are fair", is_fair, enough, sizes, agrees.at(found))
    only_then = yes.conclude("only then", exist, fair, witness(exist, found))
    return only_then, no.conclude("always then", s.result, passes)


@hint(passes_up_to_one, "it judges the schedule that makes the choices", unless="schedule")
@for_any_schedule("allowed", "chosen")
def _nothing_is_asked(proof: Proof, s: State) -> Facts:
    return witness(UP_TO_ONE, _nothing)


@hint(passes_up_to_one, "it judges the schedule that makes the choices", where="schedule")
@for_any_schedule("allowed", "chosen")
def _is_that_schedule(proof: Proof, s: State) -> Facts:
    by = LISTS, proof.facts("completed: "), BELOW
    same = auto(proof, "X is that schedule", agree(X, s.schedule), by)
    ours, theirs = jobs.paced(X, pace).entry, jobs.paced(s.schedule, pace).entry
    entry = proof.show("a cost", implies(within(j, n), ours(i, j) == theirs(i, j)), same.at(j)).for_all(i, j)
    there = rescaled_up_to_one(c=ours, A=X, e=theirs, B=s.schedule, factor=1)
    back = rescaled_up_to_one(c=theirs, A=s.schedule, e=ours, B=X, factor=1)
    return same, entry, there, back, proof.facts("can_be_fair_up_to_one: "), "completed: a schedule"


@hint(parts_copies, "it judges the schedule that makes the choices", where="schedule")
@for_any_schedule("allowed", "chosen")
def _has_those_copies(proof: Proof, s: State) -> Facts:
    by = LISTS, proof.facts("completed: "), BELOW
    same, firsts = auto(proof, "X is that schedule", agree(X, s.schedule), by), s.space.first_copies
    ways = alike_as_to_copies(proof, (firsts, X), (firsts, s.schedule), same.at(j), same.at(k), "the options")
    return ways, "completed: a schedule"


def _was_chosen_for_a_copy(s: State) -> Term:
    def is_one(at: Term) -> Any:
        copies = meaning(
            are_copies, s.space.first_copies, s.space.free(s.left - 1), s.space.free(s.left + at)
        )
        return (s.choices(s.left + at) == s.machine) & copies

    return some(s.choices.length - s.left, is_one)


returns(has_a_copy, _was_chosen_for_a_copy)


def _is_distinct(s: State) -> Any:
    return meaning(is_distinct, s.space.first_copies, _X)


@hint(place, "the lengths in zip(slacks, excesses[machine], strict=True) are equal")
def _an_excess_for_each_slack(proof: Proof, s: State) -> Facts:
    return auto(proof, "its excesses", s.goal, LISTS, "no weight below the least")


@hint(search_below, "min has something to choose from")
def _has_an_option(proof: Proof, s: State) -> Fact:
    has_one, options = implies(within(j, n), s.options(j).length >= 1), proof.facts("all those pass")[0]
    return auto(proof, "an option", has_one, options, proof.facts("not not every_job")).for_all(j)


@hint(search_below, "place requires the free jobs", "completed requires the free jobs")
def _lists_the_free_jobs(proof: Proof, s: State) -> Facts:
    (only, each, in_order), (_, free) = conjuncts(s.goal), proof.facts("all those pass")
    option = _has_an_option(proof, s).at(j)
    job = proof.show("a job", body_at(each, j), option, free.at(j)).for_all(j)
    return job, proof.show("the list", only & in_order, "only those pass", "in order")


def _finals(s: State, left: Any, loads: Any, slacks: Any) -> tuple[Any, Any]:
    return meaning(final_loads, s.space, _X, left, loads), meaning(final_slacks, s.space, _X, left, slacks)


def _longest(loads: Any) -> Term:
    return max_of(loads.length, loads)


def _are_kept(slacks: Any) -> Term:
    return every(slacks.length, lambda k: slacks(k) >= 0)


def _free_jobs(proof: Proof, s: State) -> Fact:
    def is_placed(job: Term) -> Term:
        return both(within(job, n), within(X(job), m), allowed(X(job), job))

    placed = every(s.space.free.length, lambda at: is_placed(s.space.free(at)))
    return proof.show("the free jobs are placed", placed, LISTS, "schedule", "allowed")


@hint(place, "it is the best", unless="job")
@for_any_schedule("allowed", "chosen")
def _hopeless_or_a_leaf(proof: Proof, s: State) -> Facts:
    (loads, slacks), placed = _finals(s, s.left, s.loads, s.slacks), _free_jobs(proof, s)
    rise = when(s.left == 0, s.longest == _longest(loads), s.longest <= _longest(loads))
    fall = every(
        slacks.length, lambda k: when(s.left == 0, slacks(k) == s.slacks(k), slacks(k) <= s.slacks(k))
    )
    return (
        auto(proof, "loads rise", rise, placed, proof["no item beats max"]),
        auto(proof, "slacks fall", fall, placed, "no weight below the least"),
        proof.facts(),
    )


@hint(place, "it is the best", "the best so far, at first", where="job")
@for_any_schedule("allowed", "chosen")
def _an_option_is_taken(proof: Proof, s: State) -> Facts:
    return _free_jobs(proof, s).at(s.left - 1), "the options", proof.facts("the best so far")


@hint(place, "the best so far", where="found")
@for_any_schedule("allowed", "chosen")
def _below_the_child(proof: Proof, s: State) -> Facts:
    """If X gives the job to this machine, it is below the child, and ends there just as it does here."""
    loads, slacks = _finals(s, s.left, s.loads, s.slacks)
    lower, less = _finals(s, s.left - 1, s.placed, s.remaining)
    there = proof.supposing(there=X(s.job) == s.machine)
    load = there.show("a load", lower(i) == loads(i), unfoldings(loads(i), lambda _: True)).for_all(i)
    slack = there.show("a slack", less(k) == slacks(k), unfoldings(slacks(k), lambda _: True)).for_all(k)
    alike = [
        there.show(
            "its loads", _longest(lower) == _longest(loads), load, equal_maxima(n=m, f=lower, g=loads)
        ),
        there.show("its slacks", _are_kept(less) == _are_kept(slacks), slack),
        there.show("its choices", meaning(makes, s.space, _X, s.chosen, s.left - 1), "chosen", "choices"),
    ]
    below = there.conclude("below the child", both(*(each.formula for each in alike)), alike)
    return below, _free_jobs(proof, s), "the best so far", "place: it is the best", BELOW, "choices"


@hint(place, "the best so far", unless="found")
@for_any_schedule("allowed", "chosen")
def _a_load_is_too_high_or_a_copy_is_there(proof: Proof, s: State) -> Facts:
    loads, _ = _finals(s, s.left, s.loads, s.slacks)
    two = proof.show("two machines", within(s.machine, m) & within(s.neediest, m), LISTS)
    high = (s.load <= _longest(loads)) & ((s.machine == s.neediest) | (s.bare(s.neediest) <= _longest(loads)))
    rise = auto(proof, "loads rise", implies(X(s.job) == s.machine, high), two, _free_jobs(proof, s))
    has_one = meaning(has_a_copy, s.space, s.left, s.choices, s.machine)
    case = proof.supposing(copy=has_one, distinct=_is_distinct(s))
    at, known = case.obtain("the copy", has_one, "copy")
    pair = parted(case, s.space.first_copies, X, s.job, s.space.free(s.left + at), "distinct")
    by = known, pair, proof["chosen"].at(s.left + at), "the free jobs", "choices"
    repeats = case.conclude("the job is elsewhere", X(s.job) != s.machine, by)
    return rise, repeats, proof.facts("not load <"), "the best so far", BELOW


def _at_the_root(proof: Proof, s: State) -> Fact:
    """Every schedule on usable pairs lies below the first node, whose slacks stand for the cuts."""
    case = proof.supposing(schedule=jobs.is_schedule(X), usable=uses_only(s.usable))
    loads, slacks = _finals(s, s.free.length, s.loads, s.slacks)
    options, free = zip(*map(proof.facts, ("only those pass", "in order", "all those pass")), strict=True)
    is_forced, machine, cut = (
        within(j, n) & (s.options(j).length <= 1),
        within(i, m),
        within(k, s.cuts.length),
    )
    only = (s.options(j).length == 1) & (s.options(j, 0) == X(j))
    only &= implies(machine, s.usable(i, j) == (X(j) == i))
    placed = case["schedule"].at(j), case["usable"].at(j)
    forced = case.show("a job without a choice", implies(is_forced, only), options, placed)

    def adds_up(inside: Term, start: Family, step: Family, end: Family, each: Fact) -> list[Fact]:
        """The `start` of all jobs and the `step` of the free ones add up to the `end` of all."""

        def steps(t: Term) -> Term:
            return sum_of(t, lambda j: when(s.options(j).length > 1, step(j)))

        def so_far(t: Term) -> Term:
            return implies(inside, sum_of(t, start) + steps(t) == sum_of(t, end))

        listed = auto(case, "free jobs", sum_of(s.free.length, lambda at: step(s.free(at))) == steps(n), free)
        return [listed, case.up_to("job by job", n, so_far, each=lambda job: each(j=job))]

    def hoped(j: Term) -> Term:
        return when(s.usable(i, j) & ((s.times(i, j) < 0) | (s.options(j).length == 1)), s.times(i, j))

    def own(j: Term) -> Term:
        return when(X(j) == i, s.times(i, j))

    def weight(j: Term) -> Any:
        return weighs(s.cuts(k), X(j), j)

    rises = adds_up(machine, hoped, lambda j: own(j) - meaning(hope, s.space, i, j), own, forced)
    paced = scaled_bundle(x=pace(i), f=s.costs(i))
    load = case.show("a load", implies(machine, loads(i) == finish(i)), rises, paced).for_all(i)
    least = forced, proof["min is an item"].at(j, k)
    lightest = case.show("its weight", implies(cut & is_forced, weight(j) == s.least(j, k)), least)
    falls = adds_up(cut, lambda j: s.least(j, k), lambda j: weight(j) - s.least(j, k), weight, lightest)
    slack = case.show("a slack", implies(cut, slacks(k) == slack_of(s.cuts(k))), falls).for_all(k)
    alike = (_longest(loads) == latest()) & (_are_kept(slacks) == meets(s.cuts))
    return case.conclude("the root", alike, load, slack, equal_maxima(n=m, f=loads, g=finish))


@hint(search_below, "no rival beats the result")
@for_any_schedule("allowed", "within the terms", "fair")
def _bounds(proof: Proof, s: State) -> Facts:
    usable = proof.show(
        "X keeps to the pins",
        uses_only(s.usable),
        "allowed",
        "within the terms",
        "terms",
        "schedule",
        proof.facts("apart_from_pins: a schedule"),
    )
    if not (searched := proof.facts("place: ")):
        return usable, "schedule", "terms", "not every_job_has_a_machine(usable)"
    paced = proof.show("the paces", ARE_PACED & CAN_BE_FAIR, "terms", "fair")
    met = f"cuts_for: {MET}", "within the terms", "fair"
    passes = proof.show("X passes", meets(s.cuts) & UP_TO_ONE, met, fair_up_to_one(), paced, "schedule")
    _, free = proof.facts("only those pass")
    return (
        usable,
        passes,
        "within the terms",
        _at_the_root(proof, s),
        searched,
        latest_in_units(),
        paced,
        "schedule",
        free,
    )


@pin(search_below)
def _names_a_schedule(s: State) -> Formulas:
    makespan, length = s.result.makespan, as_listed(s.result.schedule).length
    named = when(makespan < s.ceiling, length == n, (makespan == s.ceiling) & (length == 0))
    return {"a result below the ceiling has a schedule": named}


@pin(search_below, where="best")
def _is_reached(s: State) -> Formulas:
    passes = both(
        jobs.is_schedule(X),
        uses_only(s.usable),
        s.result.makespan == latest(),
        meets(s.cuts),
        UP_TO_ONE,
        _is_distinct(s),
    )
    reached = implies(s.result.makespan < s.ceiling, substitution({X: s.result.schedule})(passes))
    return {"the result is the search's": s.result.makespan == s.best.makespan, REACHED: reached}


@hint(search_below, REACHED)
def _reaches(proof: Proof, s: State) -> Facts:
    if not proof.facts("completed: "):
        return ()
    of_x = _at_the_root(proof, s), *instances_at_x(proof["place: it is the best"].formula)
    return [fact(X=s.result.schedule) for fact in of_x]
