"""Prices leave a schedule in question in its case: no machine can fall short by more than the slack."""

from functools import partial
from typing import Any

from impl.checking.cuts import weight
from impl.checking.price_tree import prices
from impl.checking.price_tree.prices import apply_prices, is_priced, narrow
from proofs.hints.checking.price_tree.cases import IN_SETTING, has, lies_in
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.shares import scaling
from proofs.lemmas.sums import exchange, listed_sum, regroup, two_terms
from proofs.tactics.proof import Fact, Facts, Proof, body_at, consequent, instance, witness
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import Family, both, every, implies, some, sum_of, when, within
from proofs.trusted.logic.terms import INT, Term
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
    return sum_over(lambda at: s.surpluses(at) > 0, s.surpluses, size)


@hint(narrow, "the machine is narrowed")
@for_any_schedule("shown", "limited", "listed")
def _by_its_knapsack(proof: Proof, s: State) -> Facts:
    count, values = s.jobs.length, [partial(c, s.machine), partial(_earns, s, s.machine)]

    def held(at: Term) -> Term:
        return when(X(s.jobs(at)) == s.machine, 1)

    def sums(t: Term) -> Term:
        load, earned = (
            sum_over(lambda at: X(s.jobs(at)) == s.machine, lambda at, f=f: f(s.jobs(at)), t) for f in values
        )
        cost, surplus = (
            sum_over(lambda at: held(at) != 0, lambda at, p=p: s.items(at)[p], t) for p in (0, 1)
        )
        most = _positive_surpluses(s, t) + when(within(k, t) & (held(k) != 0), s.surpluses(k))
        return both(load == cost, earned == surplus + s.slope * cost, surplus <= most)

    facts = [listed_sum(m=count, A=s.jobs, f=lambda j, f=f: when(X(j) == s.machine, f(j))) for f in values]
    by = [proof.show("a sum over the list", consequent(each), each, "jobs", "listed") for each in facts]
    by += [proof.up_to("the sums", count, sums), proof["limited"].at(s.machine)]
    by += [proof.show("the slope's sign", s.slope >= 0, "prices")]
    by += [
        scaling(
            factor=s.slope,
            low=s.setting.limits(s.machine),
            high=sum_over(lambda j: X(j) == s.machine, values[0], n),
        )
    ]
    shortfall, lost = _shortfall(s, X, s.machine), proof["loses_at_least: each bundle falls short"]
    passes = implies(within(k, count) & (held(k) != 0) & (shortfall <= s.slack), s.surpluses(k) >= s.least)
    earned = proof.show(
        "what it earns", (shortfall >= 0) & passes, by, lost, instance(lost.formula.arguments[1], held)
    )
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


@hint(apply_prices, SO_FAR, f"{SO_FAR}, at first")
@for_any_schedule("limited", "inside")
def _one_more_machine(proof: Proof, s: State) -> Facts:
    return proof.facts()


def _shortfalls_fit_the_slack(proof: Proof, s: State, schedule: Family, *by: Fact) -> Fact:
    """The jobs earn their prices less the charges, and no cut charges more than for its limit."""
    cuts, multiplier = s.setting.cuts, s.step.multipliers

    def weighs(k: Term, j: Term) -> Any:
        return meaning(weight, s.setting.costs, cuts(k), schedule(j), j)

    def charge(k: Term, j: Term) -> Any:
        return multiplier(k) * weighs(k, j)

    weights = partial(sum_of, value=partial(weighs, k))
    scaled = proof.up_to("a cut", n, lambda t: sum_of(t, partial(charge, k)) == multiplier(k) * weights(t))
    signed = proof.show(
        "it is met",
        implies(within(k, cuts.length), (multiplier(k) >= 0) & (weights(n) <= cuts(k).limit)),
        by,
        "prices",
    )
    met = proof.show(
        "its charges",
        implies(within(k, cuts.length), sum_of(n, partial(charge, k)) <= multiplier(k) * cuts(k).limit),
        [scaled, signed, scaling(factor=multiplier(k), low=weights(n), high=cuts(k).limit)],
    )
    sums = [
        proof.up_to(
            "all cuts",
            cuts.length,
            lambda t: (
                sum_of(t, lambda k: sum_of(n, partial(charge, k)))
                <= sum_of(t, lambda k: multiplier(k) * cuts(k).limit)
            ),
            each=lambda at: met(k=at),
        ),
        proof.up_to(
            "all jobs",
            n,
            lambda t: (
                sum_of(t, lambda j: _earns(s, schedule(j), j))
                == sum_of(t, s.step.prices, INT)
                - sum_of(t, lambda j: sum_of(cuts.length, lambda k: charge(k, j)))
            ),
        ),
        proof.up_to(
            "all machines",
            m,
            lambda t: (
                sum_of(t, partial(_shortfall, s, schedule))
                == sum_of(t, s.step.profits, INT)
                - sum_of(t, lambda i: sum_over(lambda j: schedule(j) == i, partial(_earns, s, i), n))
            ),
        ),
    ]
    moved = exchange(m=cuts.length, h=charge), regroup(A=schedule, h=partial(_earns, s))
    goal = sum_of(m, partial(_shortfall, s, schedule)) <= s.slack
    return proof.show("the shortfalls", goal, sums, moved, by, "prices")


@hint(apply_prices, "one stays", unless="narrowed")
def _stays(proof: Proof, s: State) -> Fact:
    none, goal = s.goal.arguments
    held = none.arguments[0].arguments[1]
    case = proof.supposing(held=held)
    schedule, known = case.obtain("a schedule", held, "held")
    inside = case.show("it lies in the case", lies_in(s.case, schedule), known)
    narrowed = every(
        m,
        lambda i: meaning(
            prices._is_narrowed, s.setting, s.step, i, s.narrower(i), s.slack, sequence(n, schedule)
        ),
    )
    each = case.show("each machine", narrowed, proof[SO_FAR].at(schedule), known, inside, "a case")
    shortfall = partial(_shortfall, s, schedule)
    by = _shortfalls_fit_the_slack(case, s, schedule, known), two_terms(n=m, j=i, k=i, f=shortfall), each
    one = case.show("one shortfall", (s.slack >= 0) & implies(within(i, m), shortfall(i) <= s.slack), by)
    by = one(i=schedule(j)), each.at(schedule(j)), case.show("a schedule", maps_into(schedule, n, m), known)
    stays = case.show("a job", body_at(lies_in(s.result.cases(0), schedule), j), by).for_all(j)
    return case.conclude("a case is left", goal, stays, one, known, witness(goal, schedule))


@pin(apply_prices)
def _closes(s: State) -> Formulas:
    step, cuts, shown = s.step, s.setting.cuts, s.result.finding.shown
    claimed = sum_of(step.profits.length, step.profits, INT) - sum_of(step.prices.length, step.prices, INT)
    slack = claimed + sum_of(cuts.length, lambda k: step.multipliers(k) * cuts(k).limit)
    return {
        "only a machine can fail": shown == (s.loops["machine, jobs"].turns == m),
        "a negative slack closes the case": s.result.cases.length == when(shown & (slack >= 0), 1),
    }
