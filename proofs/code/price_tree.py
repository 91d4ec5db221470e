"""Why no fair schedule beats the bound that `check_tree` accepts.

If one did, a schedule *in question* would stay in an open case: one that meets the cuts and the limit. It
need not stay the same schedule, since a split may swap two siblings. So the promises speak of any X.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from impl.bounds.checkers.cuts import is_trade
from impl.bounds.checkers.price_tree import (
    TOO_LONG,
    apply_prices,
    check_tree,
    decided,
    first_case,
    is_case,
    is_priced,
    is_sibling,
    lists_jobs,
    narrow,
    steps_for,
    steps_for_trades,
    surpluses_of,
)
from proofs.code.cuts import meets, swap_keeps_slack, weighs
from proofs.code.knapsack import LOSES, increases, over, sloping
from proofs.code.pinning import returns
from proofs.code.rivals import SYMBOLS, allowed, rival, units, uses_only, whole
from proofs.code.weak_duality import grid, lies_on_grid, makespan_on_grid
from proofs.logic.terms import INT, REAL, Term, as_term, substitution
from proofs.source.contracts import meaning
from proofs.source.notes import Formulas, Loop, Notes
from proofs.source.state import TRUE
from proofs.source.values import as_listed, same, text
from proofs.theory.definitions import SIZES, CostTerms, jobs, maps_into
from proofs.theory.lemmas.integers import quotient, scaling
from proofs.theory.lemmas.permutations import swapped
from proofs.theory.lemmas.schedules import load_within_objective, total_by_jobs
from proofs.theory.lemmas.sums import listed_sum, two_terms
from proofs.theory.lemmas.swaps import swap_keeps_makespan
from proofs.theory.notation import (
    Family,
    both,
    every,
    for_any,
    implies,
    integers,
    some,
    sum_of,
    symbol_of,
    there_is,
    when,
    within,
)
from proofs.theory.tactics import Fact, Proof, lemma, unfold, witness
from proofs.theory.variables import X, c, i, j, k, m, n

BOUNDS = "no fair schedule beats an accepted bound"
STARTS = "a schedule within the limit lies in the first case"
SIDE = "a schedule on this side of the split stays"
EARNS = (
    "the machine earns at most its profit, and keeps its jobs unless it falls short by more than the slack"
)
STAYS = "a schedule in question stays in a case"
OPEN = "if a fair schedule is below the bound, a schedule in question lies in an open case"
(bound,) = integers("bound")


def _with(schedule: Any, formula: Term) -> Term:
    return substitution({X: schedule})(formula)


def _always(formula: Term) -> Term:
    return for_any(X, lambda schedule: _with(schedule, formula))


def _for_some(formula: Term) -> Term:
    return there_is(X, lambda schedule: _with(schedule, formula))


def _for_any_schedule(hint: Callable[[Proof, Any], Any]) -> Callable[[Proof, Any], Fact]:
    """A hint for `_always(P)`, from one for P."""

    def general(proof: Proof, s: Any) -> Fact:
        one = SimpleNamespace(**{**vars(s), "goal": s.goal.arguments[0](X)})
        return proof.show("any schedule", one.goal, hint(proof, one)).for_all(X)

    return general


def _has(listed: Any, job: Any) -> Term:
    return some(listed.length, lambda at: listed(at) == job)


def _lies_in(case: Any) -> Term:
    return every(n, lambda j: _has(case(X(j)), j))


def _lies_in_one_of(cases: Any) -> Term:
    return some(cases.length, lambda at: _lies_in(cases(at)))


def _holds_its_own(listed: Any, machine: Any) -> Term:
    return every(n, lambda j: implies(X(j) == machine, _has(listed, j)))


def _charge(s: Any, machine: Any, job: Any, cuts: Any = None) -> Term:
    return sum_of(
        s.setting.cuts.length if cuts is None else cuts,
        lambda k: s.step.multipliers(k) * weighs(s.setting.cuts(k), machine, job),
    )


def _earns(s: Any, machine: Any, job: Any) -> Any:
    return s.step.prices(job) - _charge(s, machine, job)


def _shortfall(s: Any, machine: Any) -> Any:
    """How much less than its claimed profit the machine earns under X."""
    return s.step.profits(machine) - over(lambda j: X(j) == machine, lambda j: _earns(s, machine, j))


def _starts(proof: Proof, s: Any) -> Any:
    case = proof.supposing(*_in_the_table(s))
    goods = case.up_to(
        "a load has this job and at most all the goods",
        n,
        lambda t: (
            CostTerms(c, m, t).load(X, X(j))
            >= over(lambda a: c(X(j), a) < 0, lambda a: c(X(j), a), t)
            + when(within(j, t) & (c(X(j), j) >= 0), c(X(j), j))
        ),
    )
    job = case.show(
        "a job",
        implies(within(j, n), _has(s.result(X(j)), j)),
        [goods, load_within_objective(jobs, X, X(j)), case["this"].at(j), case["this'"].at(j)],
        case["all those pass"].at(X(j), j),
    )
    return case.conclude("all jobs", _lies_in(s.result), job.for_all(j))


def _in_the_table(s: Any) -> list[Term]:
    return [jobs.is_schedule(X), uses_only(allowed), jobs.objective(X) <= s.limit]


def _a_sibling_is_there(step: Any) -> Term:
    return some(step.siblings.length, lambda at: X(step.siblings(at)) == step.machine)


def _on_this_side(s: Any) -> list[Term]:
    is_there = X(s.step.job) == s.step.machine
    side = when(s.goes_there, is_there, ~is_there & ~_a_sibling_is_there(s.step))
    return [jobs.is_schedule(X), _lies_in(s.case), side]


def _side(proof: Proof, s: Any) -> Any:
    case = proof.supposing(*_on_this_side(s))
    job = case.supposing(within(j, n))
    at, known = job.obtain("its place", _has(s.case(X(j)), j), case["this'"].at(j))
    stays = job.conclude(
        "a job",
        _has(s.result(X(j)), j),
        known,
        case["this"].at(j),
        case["all those pass"].at(X(j), at),
        "this''",
    )
    return case.conclude("all jobs", _lies_in(s.result), stays.for_all(j))


def _at_the_machine(s: Any) -> list[Term]:
    return [
        s.result.finding.shown,
        jobs.load(X, s.machine) <= s.setting.limit,
        _holds_its_own(s.jobs, s.machine),
    ]


def _is_narrowed(s: Any, machine: Any, listed: Any) -> Any:
    shortfall = _shortfall(s, machine)
    return (shortfall >= 0) & implies(shortfall <= s.slack, _holds_its_own(listed, machine))


def _one_machine(proof: Proof, s: Any) -> Any:
    case, machine, count = proof.supposing(*_at_the_machine(s)), s.machine, s.jobs.length
    rate = as_term(s.slope, REAL)

    def held(at: Any) -> Any:
        return X(s.jobs(at)) == machine

    def listed(value: Any) -> Fact:
        fact = listed_sum(m=count, A=s.jobs, f=lambda j: when(X(j) == machine, value(j)))
        return case.show("a sum over the list", fact.formula.arguments[1], fact, "jobs", "this''")

    def cost(at: Any) -> Term:
        return c(machine, s.jobs(at))

    load, surplus = over(held, cost, count), over(held, s.surpluses, count)
    sums = listed(lambda j: c(machine, j)), listed(lambda j: _earns(s, machine, j))
    parts = case.up_to(
        "surplus and slope",
        count,
        lambda t: (
            over(held, lambda at: _earns(s, machine, s.jobs(at)), t)
            == over(held, s.surpluses, t) + rate * over(held, cost, t)
        ),
    )
    earned = case.show(
        "what it earns",
        (_shortfall(s, machine) == s.step.profits(machine) - surplus - rate * load)
        & (load <= s.setting.limit),
        [sums, parts],
    )
    signed = case.show("the slope's sign", rate >= 0, "prices")
    within_profit = case.show(
        "at most its profit", _shortfall(s, machine) >= 0, earned, case[f"loses_at_least: {LOSES}"].at(held)
    )
    paid = case.up_to(
        "a job's toll",
        count,
        lambda t: (
            over(held, s.surpluses, t)
            <= over(lambda at: s.surpluses(at) > 0, s.surpluses, t)
            + when(within(k, t) & held(k), s.surpluses(k))
        ),
    )
    passes = case.show(
        "a job passes",
        implies(within(k, count) & held(k) & (_shortfall(s, machine) <= s.slack), s.surpluses(k) >= s.least),
        [earned, paid, signed, sloping(slope=rate, x=load, y=s.setting.limit)],
    )
    job = case.supposing(within(j, n) & (X(j) == machine) & (_shortfall(s, machine) <= s.slack))
    at, known = job.obtain("its place", _has(s.jobs, j), case["this''"].at(j))
    stays = job.conclude(
        "a job stays", _has(s.result.jobs, j), known, passes(k=at), case["all those pass"].at(at)
    )
    return case.conclude(
        "the machine", _is_narrowed(s, machine, s.result.jobs), within_profit, stays.for_all(j)
    )


def _in_question(s: Any) -> list[Term]:
    return [
        jobs.is_schedule(X),
        _lies_in(s.case),
        meets(s.setting.cuts),
        jobs.objective(X) <= s.setting.limit,
    ]


def _machines_so_far(s: Any, done: Term) -> Formulas:
    return {
        "a list for each machine": s.narrower.length == done,
        "they list jobs": every(done, lambda i: meaning(lists_jobs, n, s.narrower(i))),
        EARNS: _always(
            implies(both(*_in_question(s)), every(done, lambda i: _is_narrowed(s, i, s.narrower(i))))
        ),
    }


def _one_more_machine(proof: Proof, s: Any) -> Any:
    case = proof.supposing(*_in_question(s))
    own = case.show("its jobs are listed", _holds_its_own(s.jobs, s.machine), "this'")
    new = case.show(
        "this machine",
        _is_narrowed(s, s.machine, s.narrowed.jobs),
        [own, load_within_objective(jobs, X, s.machine), proof[f"narrow: {EARNS}"].at(X), "a case"],
    )
    return case.conclude(
        "the machines so far", s.goal.arguments[1], new, proof[EARNS].at(X), "this", "this'", "this''"
    )


def _shortfalls_fit_the_slack(case: Proof, s: Any) -> Fact:
    cuts, multiplier = s.setting.cuts, s.step.multipliers

    def charges(count: Any, size: Any = n) -> Term:
        return sum_of(size, lambda j: _charge(s, X(j), j, count))

    def weights(k: Any, size: Any) -> Term:
        return sum_of(size, lambda j: weighs(cuts(k), X(j), j))

    one_cut = case.up_to(
        "one more cut",
        n,
        lambda t: charges(k, t) == when(k > 0, charges(k - 1, t) + multiplier(k - 1) * weights(k - 1, t)),
        each=lambda j: unfold(_charge(s, X(j), j, k)),
    )
    met = case.show(
        "a cut is met",
        implies(within(k, cuts.length), multiplier(k) * weights(k, n) <= multiplier(k) * cuts(k).limit),
        case.show("its sign", implies(within(k, cuts.length), multiplier(k) >= 0), "prices"),
        [case["this''"].at(k), sloping(slope=multiplier(k), x=weights(k, n), y=cuts(k).limit)],
    )
    charged = case.up_to(
        "all cuts",
        cuts.length,
        lambda t: charges(t) <= sum_of(t, lambda k: multiplier(k) * cuts(k).limit),
        each=lambda at: [one_cut(k=at + 1), met(k=at)],
    )
    earned = case.up_to(
        "all jobs",
        n,
        lambda t: (
            sum_of(t, lambda j: _earns(s, X(j), j)) == sum_of(t, s.step.prices, INT) - charges(cuts.length, t)
        ),
    )

    def entry(i: Any, j: Any) -> Any:
        return _earns(s, i, j)

    summed = case.up_to(
        "all machines",
        m,
        lambda t: (
            sum_of(t, lambda i: _shortfall(s, i))
            == sum_of(t, s.step.profits, INT) - CostTerms(entry, t, n).total(X)
        ),
    )
    lengths = case.show("the lengths", (s.step.prices.length == n) & (s.step.profits.length == m), "prices")
    return case.show(
        "the shortfalls",
        sum_of(m, lambda i: _shortfall(s, i)) <= s.slack,
        [charged, earned, summed, lengths, total_by_jobs(c=entry, A=X), "this"],
    )


def _stays(proof: Proof, s: Any) -> Any:
    if hasattr(s, "narrowed"):
        return ()
    case = proof.supposing(*_in_question(s))
    count = case.show("every machine is done", s.loops[0].turns == m, "a case")
    each = case.show(
        "each machine",
        every(m, lambda i: _is_narrowed(s, i, s.narrower(i))),
        [count, proof[EARNS].at(X), "this", "this'", "this''"],
    )
    signs = case.show("none earns more", every(m, lambda i: _shortfall(s, i) >= 0), each)
    one = case.show(
        "one shortfall",
        (s.slack >= 0) & implies(within(i, m), _shortfall(s, i) <= s.slack),
        [_shortfalls_fit_the_slack(case, s), two_terms(n=m, j=i, k=i, f=lambda i: _shortfall(s, i)), signs],
    )
    job = case.show(
        "a job stays",
        implies(within(j, n), _has(s.narrower(X(j)), j)),
        [one(i=X(j)), each.at(X(j)), case["this"].at(j)],
    )
    stays = case.show("all jobs stay", _lies_in(s.narrower), job.for_all(j))
    goal = _lies_in_one_of(s.result.cases)
    return case.conclude("a case is left", goal, stays, one, witness(goal, 0))


@lemma(
    whole.objective(X) <= bound - grid,
    sizes=SIZES & (quotient(bound, grid) * grid == bound),
    grid=lies_on_grid(units),
    below=whole.objective(X) < bound,
)
def a_step_below(proof: Proof) -> Any:
    on_grid = makespan_on_grid(counted=units)
    steps, known = proof.obtain(
        "the makespan's steps", on_grid.formula.arguments[1].arguments[0], on_grid, "grid"
    )
    whole_steps = quotient(bound, grid)
    positive = proof.show("a positive grid", grid > 0, "grid")
    fewer = proof.show(
        "fewer steps", steps < whole_steps, known, positive, scaling(a=whole_steps, b=steps, d=grid)
    )
    return known, positive, fewer, scaling(a=steps, b=whole_steps - 1, d=grid)


def _beats(s: Any) -> list[Term]:
    return [*rival(whole).values(), whole.objective(X) <= bound - grid]


def _qualifies(s: Any) -> Term:
    """X is in question, in the table of integers."""
    met = substitution({c: units})(meets(s.setting.cuts))
    return both(whole.is_schedule(X), met, whole.objective(X) <= s.setting.limit)


def _is_open(s: Any, cases: Any) -> Term:
    return _qualifies(s) & _lies_in_one_of(cases)


def _open_cases(s: Any, _: Term) -> Formulas:
    cases = as_listed(s.cases)
    return {
        "they are cases": every(cases.length, lambda at: meaning(is_case, s.costs, cases(at))),
        OPEN: implies(both(*_beats(s)), _for_some(_is_open(s, cases))),
    }


def _carried(proof: Proof, schedule: Any, old: Any, new: Any, condition: Term) -> Fact:
    """Under the condition the two cases are one, so if the schedule lies in the old, it lies in the new."""
    case = proof.supposing(condition, _with(schedule, _lies_in(old)))
    job, listed = case.supposing(within(j, n)), _has(new(schedule(j)), j)
    at, known = job.obtain("its place", _has(old(schedule(j)), j), case["this'"].at(j))
    stays = job.conclude("a job", listed, known, witness(listed, at))
    return case.conclude("the same case", _with(schedule, _lies_in(new)), stays.for_all(j))


def _swaps_a_sibling(proof: Proof, s: Any, schedule: Any, goal: Term) -> Fact:
    """If the schedule has a sibling on the machine, swapping gives one in question that has the job there."""
    step, cuts = s.step, s.setting.cuts
    case = proof.supposing(
        *(_with(schedule, each) for each in (_qualifies(s), _lies_in(s.case), _a_sibling_is_there(step)))
    )
    at, known = case.obtain("the sibling", case["this''"].formula, "this''")
    sibling = step.siblings(at)
    is_a_sibling = case.show(
        "it is one", meaning(is_sibling, s.costs, s.case, step, sibling), known, proof.labels()
    )
    new, pair = swapped(schedule, step.job, sibling), {"X": schedule, "c": units, "a": step.job, "b": sibling}
    equal = case.show(
        "equal costs", every(m, lambda i: units(i, step.job) == units(i, sibling)), is_a_sibling
    )
    same_pair = [case.show("a job", within(sibling, n), is_a_sibling), equal, "this"]
    cut = cuts(k)
    keeps = swap_keeps_slack(**pair, own=cut.own, other=cut.other, pi=cut.takers, limit=cut.limit)
    met = _with(new, substitution({c: units})(meets(cuts)))
    one = case.show("a cut is met", met.arguments[0](k), keeps, same_pair, "cuts_for: the cuts fit the table")
    qualifies = case.show(
        "it is in question", _with(new, _qualifies(s)), one.for_all(k), swap_keeps_makespan(**pair), same_pair
    )
    job = case.show(
        "a job is listed",
        implies(within(j, n), _has(s.case(new(j)), j)),
        [known, is_a_sibling, "this", case["this'"].at(j), case["this'"].at(step.job)],
    )
    inside = case.show("it lies in the case", _with(new, _lies_in(s.case)), job.for_all(j))
    return case.conclude("the job is there", goal, qualifies, inside, known, witness(goal, new))


def _takes_a_side(proof: Proof, s: Any, schedule: Any, known: Any) -> tuple[Any, Any]:
    """A schedule in question that lies in one half of the split, and the facts that say so."""
    side = (X(s.step.job) == s.step.machine) | ~_a_sibling_is_there(s.step)
    goal = _for_some(both(_qualifies(s), _lies_in(s.case), side))
    other, holds = proof.obtain(
        "a schedule on one side",
        goal,
        known,
        _swaps_a_sibling(proof, s, schedule, goal),
        witness(goal, schedule),
    )
    return other, [holds, proof[f"decided: {SIDE}"].at(other), proof[f"decided: {SIDE}'"].at(other)]


def _one_more_step(proof: Proof, s: Any) -> Any:
    case, goal = proof.supposing(*_beats(s)), s.goal.arguments[1]
    beats = ["this", "this'", "this''"]
    cases, last = s.loops[0].head.cases, s.loops[0].head.cases.length - 1
    old, qualifies = case.obtain("a schedule", _for_some(_is_open(s, cases)), OPEN, beats)
    at, known = case.obtain("its case", _with(old, _lies_in_one_of(cases)), qualifies)

    def is_open(schedule: Any, place: Any) -> list[Fact]:
        return [witness(_with(schedule, _lies_in_one_of(s.cases)), place), witness(goal, schedule)]

    waiting = qualifies, known, _carried(case, old, cases(at), s.cases(at), at < last), is_open(old, at)
    now = case.supposing(at == last)
    here = qualifies, now.show("it is this case", _with(old, _lies_in(s.case)), known)
    if hasattr(s, "finding"):
        new, by = old, [here, proof[f"apply_prices: {STAYS}"].at(old)]
    else:
        new, by = _takes_a_side(now, s, old, here)
    place, left = now.obtain("its new case", _with(new, _lies_in_one_of(s.left)), by)
    moved = _carried(now, new, s.left(place), s.cases(last + place), place >= 0)
    stays = now.show("it is in question", _with(new, _qualifies(s)), by)
    taken = now.conclude("the last case leaves one", goal, stays, left, moved, is_open(new, last + place))
    return case.conclude("it stays", goal, waiting, taken)


def _bounds(proof: Proof, s: Any) -> Any:
    if OPEN not in proof.labels() or hasattr(s, "step"):
        return ()
    case, cases = proof.supposing(*_beats(s)), s.loops[0].head.cases
    _, known = case.obtain("a schedule", _for_some(_is_open(s, cases)), OPEN, "this", "this'", "this''")
    return a_step_below(), case.conclude("a case is open", cases.length > 0, known)


def _has_the_numbers(s: Any) -> Term:
    step, cuts = s.step, s.setting.cuts.length
    return both(
        both(step.prices.length == n, step.slopes.length == m, step.profits.length == m),
        every(m, lambda i: step.slopes(i) >= 0),
        (step.multipliers.length == cuts) & every(cuts, lambda k: step.multipliers(k) >= 0),
    )


def _all_listed(case: Any, claim: Family) -> Term:
    return every(m, lambda i: every(case(i).length, lambda at: claim(i, case(i, at))))


def _can_fit(s: Any) -> Formulas:
    def fits(i: Term, j: Term) -> Any:
        goods = over(lambda a: c(i, a) < 0, lambda a: c(i, a))
        return allowed(i, j) & ((c(i, j) < 0) | (goods + c(i, j) <= s.limit))

    return {
        "only pairs that can fit are listed": _all_listed(s.result, fits),
        "all those are": every(m, n, lambda i, j: implies(fits(i, j), _has(s.result(i), j))),
    }


def _takes_one_side(s: Any) -> Formulas:
    def stays(i: Term, j: Term) -> Term:
        is_named = (j == s.step.job) | _has(s.step.siblings, j)
        there = i == s.step.machine
        return when(s.goes_there, implies(j == s.step.job, there), implies(is_named, ~there))

    return {"the other side is left out": _all_listed(s.result, stays)}


def _can_swap(s: Any) -> Term:
    job, other = s.step.job, s.other
    follows = every(
        m, lambda i: (c(i, other) == c(i, job)) & implies(_has(s.case(i), job), _has(s.case(i), other))
    )
    return both(within(other, n), _has(s.case(s.step.machine), job), follows)


def _drops_the_rest(s: Any) -> Formulas:
    most = s.slope * s.setting.limit + over(lambda at: s.surpluses(at) > 0, s.surpluses, s.jobs.length)
    return {
        "the loss is what the profit claims": s.loss == most - s.step.profits(s.machine),
        "a job stays only if the slack allows": every(
            s.result.jobs.length,
            lambda k: some(
                s.jobs.length,
                lambda at: (s.jobs(at) == s.result.jobs(k)) & (s.surpluses(at) + s.loss + s.slack >= 0),
            ),
        ),
    }


def _closes(s: Any) -> Formulas:
    step, cuts, shown = s.step, s.setting.cuts, s.result.finding.shown
    claimed = sum_of(step.profits.length, step.profits, INT) - sum_of(step.prices.length, step.prices, INT)
    slack = claimed + sum_of(cuts.length, lambda k: step.multipliers(k) * cuts(k).limit)
    return {
        "only a machine can fail": shown != hasattr(s, "narrowed"),
        "a negative slack closes the case": s.result.cases.length == when(shown & (slack >= 0), 1),
    }


def _divided(top: Term, bottom: int) -> Term:
    return quotient(top, Term(bottom))


def _tariff(s: Any) -> Any:
    machines, cuts = s.case.length, s.step.multipliers.length
    pairs = sum_of(machines, lambda i: s.case(i).length, INT)
    used = sum_of(cuts, lambda k: when(s.step.multipliers(k) != 0, 1), INT)
    lists = _divided(cuts * (machines + 8), 16) + _divided(s.step.prices.length + s.open_cases, 32)
    return (
        10 + 8 * machines + pairs + (used + s.step.siblings.length) * (machines + _divided(pairs, 4)) + lists
    )


def _can_pay(before: Any, step: Any) -> Any:
    count = before.cases.length
    return before.steps >= meaning(steps_for, step, before.cases(count - 1), count)


def _is_sound(before: Any, s: Any) -> Term:
    case = before.cases(before.cases.length - 1)
    named = within(s.step.job, n) & within(s.step.machine, m)
    named &= every(
        s.step.siblings.length, lambda at: meaning(is_sibling, s.costs, case, s.step, s.step.siblings(at))
    )
    shown = s.finding.shown if hasattr(s, "finding") else TRUE
    return when(s.step.prices.length == 0, named, meaning(is_priced, s.setting, s.step) & shown)


def _follows_a_sound_step(before: Any, after: Any) -> Formulas:
    count = before.cases.length
    followed = {"the step is sound and paid for": _can_pay(before, after.step) & _is_sound(before, after)}
    if not hasattr(after, "finding"):
        paid = before.steps - meaning(steps_for, after.step, after.case, count)
        followed["a split is paid for"] = (after.steps == paid) & (after.step.prices.length == 0)
    return followed


def _refuses_for_a_reason(s: Any) -> Formulas:
    on_grid = lies_on_grid(units) & (quotient(bound, grid) * grid == bound)
    steps, too_long = (
        s.steps - meaning(steps_for_trades, m, s.trades.length),
        same(s.result.fault, text(TOO_LONG)),
    )
    starts = both(on_grid, steps >= 0, every(s.trades.length, lambda k: meaning(is_trade, m, s.trades(k))))
    if not s.loops:
        return {"it cannot start": ~starts & (too_long == (on_grid & (steps < 0)))}
    head, entry = s.loops[0].head, s.loops[0].entry
    started = {
        "it starts a step below the bound": starts
        & (entry.steps == steps)
        & (s.setting.limit == bound - grid)
    }
    if not hasattr(s, "step"):
        closed = (s.loops[0].turns == s.tree.length) & (s.result.accepted == (head.cases.length == 0))
        return {**started, "it accepts if no case is open": closed}
    is_open, ran_out = head.cases.length > 0, ~_can_pay(head, s.step)
    if hasattr(s, "finding"):
        ran_out = s.finding.steps_left < 0
    fails = ~both(is_open, _can_pay(head, s.step), _is_sound(head, s))
    return {**started, "the step fails": fails & (too_long == (is_open & ran_out))}


_IN_SETTING = {
    "len(setting.costs)": symbol_of(m),
    "len(setting.costs[])": symbol_of(n),
    "setting.costs[][]": c,
}
NOTES = {
    lists_jobs: returns(lambda s: maps_into(s.jobs, s.jobs.length, s.n) & increases(s.jobs, s.jobs.length)),
    is_case: returns(lambda s: (s.case.length == m) & every(m, lambda i: meaning(lists_jobs, n, s.case(i)))),
    is_priced: returns(_has_the_numbers, symbols=_IN_SETTING),
    is_sibling: returns(_can_swap),
    steps_for_trades: returns(lambda s: s.trades * (8 + _divided(s.m, 2) + _divided(s.m * s.m, 64))),
    steps_for: returns(_tariff),
    first_case: Notes(
        promises=lambda s: {STARTS: implies(both(*_in_the_table(s)), _lies_in(s.result))},
        at_end=_can_fit,
        hints={STARTS: _starts},
        symbols=SYMBOLS,
    ),
    decided: Notes(
        promises=lambda s: {SIDE: _always(implies(both(*_on_this_side(s)), _lies_in(s.result)))},
        at_end=_takes_one_side,
        hints={SIDE: _for_any_schedule(_side)},
    ),
    surpluses_of: Notes(
        [
            Loop(
                lambda s, t: {
                    "a surplus for each job": s.surpluses.length == s.jobs.length,
                    "the cuts so far": every(
                        s.jobs.length,
                        lambda at: (
                            s.surpluses(at)
                            == s.prices(s.jobs(at))
                            - s.slope * s.row(s.jobs(at))
                            - _charge(s, s.machine, s.jobs(at), t)
                        ),
                    ),
                }
            )
        ],
        symbols=_IN_SETTING,
    ),
    narrow: Notes(
        promises=lambda s: {
            EARNS: _always(implies(both(*_at_the_machine(s)), _is_narrowed(s, s.machine, s.result.jobs)))
        },
        at_end=_drops_the_rest,
        hints={EARNS: _for_any_schedule(_one_machine)},
        symbols=_IN_SETTING,
    ),
    apply_prices: Notes(
        [Loop(_machines_so_far)],
        promises=lambda s: {
            STAYS: _always(
                implies(
                    s.result.finding.shown, implies(both(*_in_question(s)), _lies_in_one_of(s.result.cases))
                )
            )
        },
        at_end=_closes,
        hints={
            f"{EARNS}, at first": _for_any_schedule(lambda proof, s: ()),
            EARNS: _for_any_schedule(_one_more_machine),
            STAYS: _for_any_schedule(_stays),
        },
        symbols=_IN_SETTING,
    ),
    check_tree: Notes(
        [Loop(_open_cases, turn=_follows_a_sound_step)],
        promises=lambda s: {
            BOUNDS: implies(
                both(*rival(whole).values()), implies(s.result.accepted, s.result.bound <= whole.objective(X))
            )
        },
        at_end=_refuses_for_a_reason,
        hints={
            f"{OPEN}, at first": lambda proof, s: witness(s.goal.arguments[1], X),
            OPEN: _one_more_step,
            BOUNDS: _bounds,
        },
        symbols={**SYMBOLS, "costs[][]": units, "grid": symbol_of(grid), "bound": symbol_of(bound)},
    ),
}
