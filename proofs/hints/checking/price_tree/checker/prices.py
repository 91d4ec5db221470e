"""Prices leave every schedule in question in a case: no machine can fall short by more than the slack."""

from typing import Any

from impl.checking.price_tree.checker import apply_prices, is_priced, lists_jobs, narrow, surpluses_of
from proofs.hints.checking.cuts import meets, weighs
from proofs.hints.checking.price_tree.checker.cases import (
    always,
    for_any_schedule,
    has,
    keeps_to,
    lies_in,
    lies_in_one_of,
)
from proofs.hints.checking.price_tree.knapsack import LOSES, over, sloping
from proofs.hints.pinning import returns
from proofs.lemmas.schedules import total_by_jobs
from proofs.lemmas.sums import listed_sum, two_terms
from proofs.tactics.proof import Fact, Proof, unfold, witness
from proofs.trusted.logic.notation import both, every, implies, some, sum_of, symbol_of, when, within
from proofs.trusted.logic.terms import INT, REAL, Term, as_term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import X, c, i, j, k, m, n

EARNS = (
    "the machine earns at most its profit, and keeps its jobs unless it falls short by more than the slack"
)
STAYS = "a schedule in question stays in a case"


def _holds_its_own(listed: Any, machine: Any) -> Term:
    return every(n, lambda j: implies(X(j) == machine, has(listed, j)))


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


def _at_the_machine(s: Any) -> list[Term]:
    return [
        s.result.finding.shown,
        jobs.load(X, s.machine) <= s.setting.limits(s.machine),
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
        & (load <= s.setting.limits(s.machine)),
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
        [earned, paid, signed, sloping(slope=rate, x=load, y=s.setting.limits(s.machine))],
    )
    job = case.supposing(within(j, n) & (X(j) == machine) & (_shortfall(s, machine) <= s.slack))
    at, known = job.obtain("its place", has(s.jobs, j), case["this''"].at(j))
    stays = job.conclude(
        "a job stays", has(s.result.jobs, j), known, passes(k=at), case["all those pass"].at(at)
    )
    return case.conclude(
        "the machine", _is_narrowed(s, machine, s.result.jobs), within_profit, stays.for_all(j)
    )


def _in_question(s: Any) -> list[Term]:
    return [jobs.is_schedule(X), lies_in(s.case), meets(s.setting.cuts), keeps_to(s.setting.limits)]


def _machines_so_far(s: Any, done: Term) -> Formulas:
    return {
        "a list for each machine": s.narrower.length == done,
        "they list jobs": every(done, lambda i: meaning(lists_jobs, n, s.narrower(i))),
        EARNS: always(
            implies(both(*_in_question(s)), every(done, lambda i: _is_narrowed(s, i, s.narrower(i))))
        ),
    }


def _one_more_machine(proof: Proof, s: Any) -> Any:
    case = proof.supposing(*_in_question(s))
    own = case.show("its jobs are listed", _holds_its_own(s.jobs, s.machine), "this'")
    new = case.show(
        "this machine",
        _is_narrowed(s, s.machine, s.narrowed.jobs),
        [own, case["this'''"].at(s.machine), proof[f"narrow: {EARNS}"].at(X), "a case"],
    )
    return case.conclude(
        "the machines so far",
        s.goal.arguments[1],
        new,
        proof[EARNS].at(X),
        "this",
        "this'",
        "this''",
        "this'''",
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
        [count, proof[EARNS].at(X), "this", "this'", "this''", "this'''"],
    )
    signs = case.show("none earns more", every(m, lambda i: _shortfall(s, i) >= 0), each)
    one = case.show(
        "one shortfall",
        (s.slack >= 0) & implies(within(i, m), _shortfall(s, i) <= s.slack),
        [_shortfalls_fit_the_slack(case, s), two_terms(n=m, j=i, k=i, f=lambda i: _shortfall(s, i)), signs],
    )
    job = case.show(
        "a job stays",
        implies(within(j, n), has(s.narrower(X(j)), j)),
        [one(i=X(j)), each.at(X(j)), case["this"].at(j)],
    )
    stays = case.show("all jobs stay", lies_in(s.narrower), job.for_all(j))
    goal = lies_in_one_of(s.result.cases)
    return case.conclude("a case is left", goal, stays, one, witness(goal, 0))


def _has_the_numbers(s: Any) -> Term:
    step, cuts = s.step, s.setting.cuts.length
    return both(
        step.prices.length == n,
        both(*(each.length == m for each in (step.slopes, step.profits, s.setting.limits))),
        every(m, lambda i: step.slopes(i) >= 0),
        (step.multipliers.length == cuts) & every(cuts, lambda k: step.multipliers(k) >= 0),
    )


def _drops_the_rest(s: Any) -> Formulas:
    most = s.slope * s.setting.limits(s.machine) + over(
        lambda at: s.surpluses(at) > 0, s.surpluses, s.jobs.length
    )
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


_IN_SETTING = {
    "len(setting.costs)": symbol_of(m),
    "len(setting.costs[])": symbol_of(n),
    "setting.costs[][]": c,
}
NOTES = {
    is_priced: returns(_has_the_numbers, symbols=_IN_SETTING),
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
            EARNS: always(implies(both(*_at_the_machine(s)), _is_narrowed(s, s.machine, s.result.jobs)))
        },
        at_end=_drops_the_rest,
        hints={EARNS: for_any_schedule(_one_machine)},
        symbols=_IN_SETTING,
    ),
    apply_prices: Notes(
        [Loop(_machines_so_far)],
        promises=lambda s: {
            STAYS: always(
                implies(
                    s.result.finding.shown, implies(both(*_in_question(s)), lies_in_one_of(s.result.cases))
                )
            )
        },
        at_end=_closes,
        hints={
            f"{EARNS}, at first": for_any_schedule(lambda proof, s: ()),
            EARNS: for_any_schedule(_one_more_machine),
            STAYS: for_any_schedule(_stays),
        },
        symbols=_IN_SETTING,
    ),
}
