"""Prices leave a schedule in question in its case: no machine can fall short by more than the slack."""

from functools import partial
from typing import Any

from impl.checking.price_tree import prices
from impl.checking.price_tree.copies import is_doubled
from impl.checking.price_tree.prices import apply_prices, is_priced, narrow
from proofs.automation import auto
from proofs.hints.checking.price_tree.cases import IN_SETTING, has, hold_one, lies_in
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.copies import parted, stands_in, the_last_stands_in
from proofs.lemmas.shares import scaling
from proofs.lemmas.sums import listed_sum, regroup, two_terms
from proofs.tactics.proof import Fact, Facts, Proof, applied, body_at, consequent, instance, witness
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import Family, both, every, implies, some, sum_of, when, within
from proofs.trusted.logic.terms import INT, Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import maps_into, sum_over
from proofs.trusted.words.variables import X, c, i, j, k, m, n

SO_FAR = "the machines so far"
with_symbols(IN_SETTING, is_priced, narrow, apply_prices)


def _has_the_numbers(s: State) -> Term:
    step, cuts = s.step, s.setting.cuts.length
    return both(
        *(each.length == m for each in (step.slopes, step.profits, s.setting.limits)),
        (step.prices.length == n) & every(m, lambda i: step.slopes(i) >= 0),
        (step.multipliers.length == cuts) & every(cuts, lambda k: step.multipliers(k) >= 0),
    )


returns(is_priced, _has_the_numbers)


def _earns(s: State, machine: Term, job: Term) -> Any:
    return meaning(prices._earns, s.setting, s.step, machine, job, s.setting.cuts.length)


def _shortfall(s: State, schedule: Family, machine: Term) -> Any:
    return meaning(prices._shortfall, s.setting, s.step, machine, sequence(n, schedule))


def _positive_surpluses(s: State, size: Term) -> Term:
    return sum_over(lambda at: s.items(at)[1] > 0, lambda at: s.items(at)[1], size)


@hint(narrow, "the machine is narrowed")
@for_any_schedule("shown", "limited", "listed", "apart")
def _by_its_knapsack(proof: Proof, s: State) -> Facts:
    count, shortfall = s.jobs.length, _shortfall(s, X, s.machine)

    def cost(j: Term) -> Term:
        return when(X(j) == s.machine, c(s.machine, j))

    def earns(j: Term) -> Term:
        return when(X(j) == s.machine, _earns(s, s.machine, j))

    def held(at: Term) -> Term:
        return as_term(X(s.jobs(at)) == s.machine)

    doubled = partial(meaning, is_doubled, s.setting.first_copies, s.jobs, s.listed)
    stands = stands_in(held, doubled)

    def taken(at: Term) -> Term:
        return when(stands(at), 1)

    def size(at: Term) -> Term:
        return c(s.machine, s.jobs(at))

    def kind(at: Term) -> Term:
        firsts = s.setting.first_copies
        return when(s.jobs(at) < firsts.length, firsts(s.jobs(at)), -1)

    def gain(at: Term) -> Term:
        return when(s.surpluses(at) > 0, s.surpluses(at))

    def sums(t: Term) -> Term:
        load, surplus = sum_over(held, size, t), sum_over(held, s.surpluses, t)
        return both(
            sum_of(t, lambda at: cost(s.jobs(at))) == load,
            sum_of(t, lambda at: earns(s.jobs(at))) == surplus + s.slope * load,
            surplus <= sum_over(held, gain, t) + when(within(k, t) & held(k), s.surpluses(k)),
        )

    def in_items(t: Term) -> Term:
        load, surplus = (
            sum_over(lambda at: taken(at) != 0, lambda at, part=part: s.items(at)[part], t) for part in (0, 1)
        )
        return both(
            sum_over(stands, size, t) == load,
            sum_over(stands, s.surpluses, t) == surplus,
            sum_over(stands, gain, t) <= _positive_surpluses(s, t),
        )

    runs = {
        "n": count,
        "held": held,
        "doubled": doubled,
        "kind": kind,
    }
    apart = parted(proof, s.setting.first_copies, X, s.jobs(j), s.jobs(k), "apart").for_all(j, k)
    stood = [
        applied(proof, the_last_stands_in(**runs, f=f), "jobs", apart) for f in (size, s.surpluses, gain)
    ]

    lost = proof["loses_at_least: each bundle falls short"]
    listed = [listed_sum(m=count, A=s.jobs, f=f) for f in (cost, earns)]
    by = (
        [proof.show("a sum over the list", consequent(each), each, "jobs", "listed") for each in listed],
        [proof.up_to("the sums", count, sums), proof.up_to("the items", count, in_items), stood],
        [lost, instance(lost.formula.arguments[1], taken)],
        [proof["limited"].at(s.machine), proof.show("the slope's sign", s.slope >= 0, "prices")],
        scaling(factor=s.slope, low=s.setting.limits(s.machine), high=sum_of(n, cost)),
    )
    passes = implies(within(k, count) & held(k) & (shortfall <= s.slack), s.surpluses(k) >= s.least)
    earned = proof.show("what it earns", (shortfall >= 0) & passes, by)
    job = proof.supposing(job=within(j, n) & (X(j) == s.machine) & (shortfall <= s.slack))
    at, known = job.obtain("its place", has(s.jobs, j), proof["listed"].at(j))
    stays = job.conclude("a job", has(s.result.jobs, j), known, earned(k=at), proof["all those pass"].at(at))
    return earned, stays.for_all(j)


@pin(narrow)
def _drops_the_rest(s: State) -> Formulas:
    def may_stay(job: Term) -> Term:
        return some(s.jobs.length, lambda at: (s.jobs(at) == job) & (s.surpluses(at) + s.loss + s.slack >= 0))

    most = s.slope * s.setting.limits(s.machine) + _positive_surpluses(s, s.jobs.length)
    return {
        "the loss is what the profit claims": s.loss == most - s.step.profits(s.machine),
        "a job stays only if the slack allows": every(
            s.result.jobs.length, lambda k: may_stay(s.result.jobs(k))
        ),
    }


@hint(apply_prices, SO_FAR)
@for_any_schedule("limited", "inside", "apart")
def _one_more_machine(proof: Proof, s: State) -> Facts:
    return proof.facts()


@hint(apply_prices, "one stays", unless="narrowed")
def _stays(proof: Proof, s: State) -> Fact:
    """The shortfalls sum to at most the slack, since no cut charges more than for its limit."""
    case, goal = proof.supposing(held=hold_one(s, (s.case,))), hold_one(s, s.result.cases)
    owner, known = case.obtain("a schedule", hold_one(s, (s.case,)), "held")
    shortfall, inside = partial(_shortfall, s, owner), case.show("its case", lies_in(s.case, owner), known)
    earned = sum_of(n, lambda j: _earns(s, owner(j), j))
    paid = auto(case, "the jobs", earned >= sum_of(n, s.step.prices, INT) - s.charged, known, "prices")
    by: Facts = paid, regroup(A=owner, h=partial(_earns, s)), known, "prices"
    summed = auto(case, "the machines", sum_of(m, shortfall) <= s.slack, by)
    narrowed = proof[SO_FAR].at(owner)
    each = case.show("each machine", consequent(consequent(narrowed)), narrowed, known, inside)
    by = summed, two_terms(n=m, j=i, k=i, f=shortfall), each, "a case"
    one = case.show("one shortfall", (s.slack >= 0) & implies(within(i, m), shortfall(i) <= s.slack), by)
    by = one(i=owner(j)), each.at(owner(j)), case.show("a schedule", maps_into(owner, n, m), known), "a case"
    stays = case.show("a job", body_at(lies_in(s.result.cases(0), owner), j), by).for_all(j)
    return case.conclude("a case is left", goal, stays, one, known, witness(goal, owner))


@pin(apply_prices)
def _closes(s: State) -> Formulas:
    step, cuts, shown = s.step, s.setting.cuts, s.result.finding.shown
    claimed = sum_of(step.profits.length, step.profits, INT) - sum_of(step.prices.length, step.prices, INT)
    slack = claimed + sum_of(cuts.length, lambda k: step.multipliers(k) * cuts(k).limit)
    return {
        "only a machine can fail": shown == (s.loops["machine, jobs"].turns == m),
        "a negative slack closes the case": s.result.cases.length == when(shown & (slack >= 0), 1),
    }
