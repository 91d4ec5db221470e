"""Prices leave a schedule in question in its case: no machine can fall short by more than the slack."""

from functools import partial
from typing import Any

from impl.checking.cuts import meets_cuts
from impl.checking.price_tree import prices
from impl.checking.price_tree.copies import is_doubled
from impl.checking.price_tree.prices import apply_prices, is_priced, narrow, slack_of
from proofs.automation import auto
from proofs.hints.checking.price_tree.cases import IN_SETTING, has, has_levels, hold_one, uses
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
with_symbols(IN_SETTING, is_priced, slack_of, narrow, apply_prices)


def _has_the_numbers(s: State) -> Term:
    step, cuts = s.step, s.setting.cuts.length
    return both(
        *(each.length == m for each in (step.slopes, step.profits, s.setting.limits)),
        (step.prices.length == n) & every(m, lambda i: step.slopes(i) >= 0),
        (step.multipliers.length == cuts) & every(cuts, lambda k: step.multipliers(k) >= 0),
    )


def _charged(s: State) -> Term:
    return sum_of(s.setting.cuts.length, lambda k: s.step.multipliers(k) * s.setting.cuts(k).limit)


def _total(numbers: Any) -> Term:
    return sum_of(numbers.length, numbers, INT)


returns(is_priced, _has_the_numbers)
returns(slack_of, lambda s: _total(s.step.profits) + _charged(s) - _total(s.step.prices))


def earns_on(s: State, machine: Term, job: Term) -> Any:
    return meaning(prices._earns, s.setting, s.step, machine, job, s.setting.cuts.length)


def shortfall_of(s: State, schedule: Family, machine: Term) -> Any:
    return meaning(prices.shortfall_of, s.setting, s.step, machine, sequence(n, schedule))


def _positive_surpluses(s: State, size: Term) -> Term:
    return sum_over(lambda at: s.items(at)[1] > 0, lambda at: s.items(at)[1], size)


@hint(narrow, "the machine is narrowed")
@for_any_schedule("shown", "limited", "listed", "apart")
def _by_its_knapsack(proof: Proof, s: State) -> Facts:
    count, shortfall = s.jobs.length, shortfall_of(s, X, s.machine)

    def cost(j: Term) -> Term:
        return when(X(j) == s.machine, c(s.machine, j))

    def earns(j: Term) -> Term:
        return when(X(j) == s.machine, earns_on(s, s.machine, j))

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
    given, goal = ("schedule", "limited", "inside", "apart"), body_at(s.goal, i)
    before = proof.show("so far", consequent(consequent(proof[SO_FAR])), SO_FAR, given)
    promised = proof["narrow: the machine is narrowed"]
    now = proof.show("this machine", consequent(consequent(promised)), promised, given)
    old = proof.supposing(old=i < s.machine).conclude("an earlier one", goal, before.at(i), "lists of jobs")
    new = proof.supposing(new=i >= s.machine).conclude("the last", goal, now, "lists of jobs")
    return proof.show("a machine", goal, old, new).for_all(i)


def within_the_slack(proof: Proof, s: State, schedule: Family, known: Fact) -> Fact:
    """The shortfalls of a schedule in question sum to at most the slack, since it meets each cut."""
    met = proof.show(
        "the cuts", meaning(meets_cuts, s.setting.costs, sequence(n, schedule), s.setting.cuts), known
    )
    earned = sum_of(n, lambda j: earns_on(s, schedule(j), j))
    paid = auto(proof, "the jobs", earned >= sum_of(n, s.step.prices, INT) - _charged(s), met, "prices")
    by = (
        paid,
        regroup(A=schedule, h=partial(earns_on, s)),
        proof.show("a schedule", maps_into(schedule, n, m), known),
    )
    slack = meaning(slack_of, s.setting, s.step)
    return auto(proof, "the machines", sum_of(m, partial(shortfall_of, s, schedule)) <= slack, by, "prices")


@hint(apply_prices, "one stays", unless="narrowed")
def _stays(proof: Proof, s: State) -> Fact:
    case, goal = proof.supposing(held=hold_one(s, (s.case,))), hold_one(s, s.result.cases)
    owner, known = case.obtain("a schedule", hold_one(s, (s.case,)), "held")
    shortfall, inside = (
        partial(shortfall_of, s, owner),
        case.show("its pairs", uses(s.case.pairs, owner), known),
    )
    narrowed, left = proof[SO_FAR].at(owner), s.result.cases(0)
    each = case.show("each machine", consequent(consequent(narrowed)), narrowed, known, inside)
    by: Facts = within_the_slack(case, s, owner, known), two_terms(n=m, j=i, k=i, f=shortfall), each, "a case"
    one = case.show("one shortfall", (s.slack >= 0) & implies(within(i, m), shortfall(i) <= s.slack), by)
    by = one(i=owner(j)), each.at(owner(j)), case.show("a schedule", maps_into(owner, n, m), known), "a case"
    stays = case.show("a job", body_at(uses(left.pairs, owner), j), by).for_all(j)
    levels = case.show("its levels", has_levels(s, left, owner), known, one)
    return case.conclude("a case is left", goal, stays, levels, one, known, witness(goal, owner))


@pin(apply_prices)
def _closes(s: State) -> Formulas:
    shown, slack = s.result.finding.shown, meaning(slack_of, s.setting, s.step)
    return {
        "only a machine can fail": shown == (s.loops["machine, jobs"].turns == m),
        "a negative slack closes the case": s.result.cases.length == when(shown & (slack >= 0), 1),
    }
