"""No machine earns more than its knapsack shows, and the views earn at least what the floors are worth."""

from functools import partial
from typing import Any

from impl.checking.price_tree import envy_prices, ordered_knapsack
from impl.checking.price_tree.envy_prices import apply_envies, check_profit, prices_envy, rate
from impl.checking.price_tree.reliefs import is_last
from proofs.automation import auto
from proofs.hints.checking.price_tree.cases import IN_SETTING, has, has_levels, hold_one, uses
from proofs.hints.checking.price_tree.ordered_knapsack import last_of, the_last
from proofs.hints.checking.price_tree.prices import SO_FAR, earns_on, shortfall_of, within_the_slack
from proofs.hints.writing import State, hint, with_symbols
from proofs.lemmas.products import multiple, scaled_bundle, sum_times, x, y, z
from proofs.lemmas.shares import factor, scaled_sum, scaling
from proofs.lemmas.sums import equal_sums, exchange, f, listed_sum, smaller_sum
from proofs.lemmas.up_to_one import is_affordable
from proofs.lemmas.views import (
    ENVY,
    are_content,
    can_be_content,
    dropped_job,
    drops,
    other,
    own,
    relief,
    the_relief,
    view,
)
from proofs.tactics.proof import Fact, Facts, Proof, applied, body_at, consequent, instance, lemma, witness
from proofs.tactics.schedules import for_any_schedule, instances_at_x
from proofs.trusted.logic.notation import Family, both, every, family, implies, sum_of, when, within
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import T, X, c, i, j, k, m, n, p

with_symbols(IN_SETTING, prices_envy, check_profit, apply_envies)


def _gain(s: State, schedule: Family, machine: Term) -> Any:
    return meaning(envy_prices.gain, s.setting, s.step, machine, sequence(n, schedule))


def _by_jobs(job: Term, rates: Family = f) -> Term:
    return sum_of(m, lambda i: rates(i) * c(i, job))


@lemma(
    sum_of(n, lambda j: when(X(j) == k, _by_jobs(j))) == sum_of(m, lambda i: f(i) * jobs.cost(X, i, k)),
    sizes=(m >= 0) & (n >= 0),
)
def _job_by_job(proof: Proof) -> Facts:
    """Multiples of what a bundle costs each machine can be summed by its jobs."""

    def share(i: Term, j: Term) -> Term:
        return when(X(j) == k, f(i) * c(i, j))

    def of_a_job(j: Term, size: Term = m) -> Term:
        return sum_of(size, lambda i: share(i, j))

    job = proof.up_to(
        "a job", m, lambda t: of_a_job(j, t) == when(X(j) == k, sum_of(t, lambda i: f(i) * c(i, j)))
    )
    machine = scaled_bundle(i=k, x=f(i), f=partial(c, i))
    return (
        exchange(h=share),
        applied(proof, equal_sums(f=of_a_job, g=lambda j: when(X(j) == k, _by_jobs(j))), job.for_all(j)),
        applied(
            proof,
            equal_sums(n=m, f=lambda i: sum_of(n, partial(share, i)), g=lambda i: f(i) * jobs.cost(X, i, k)),
            machine.for_all(i),
        ),
    )


@hint(check_profit, "it earns no more", where="items")
@for_any_schedule("shown", "limited", "inside")
def _by_its_last_job(proof: Proof, s: State) -> Facts:
    machine, count = s.machine, s.order.length

    def taken(at: Term) -> Term:
        return when(X(s.order(at)) == machine, 1)

    last, schedule = last_of(taken, count), sequence(n, X)
    inside = proof.show("its pairs", uses(s.case.pairs), "inside")
    levels = proof.show("its levels", has_levels(s, s.case), "inside")

    job = proof.supposing(job=within(j, n) & (X(j) == machine))
    at, known = job.obtain("its place", has(s.case.pairs(machine), j), inside.at(j))
    ordered = job.show(
        "all",
        proof["in_dropping_order: all the jobs"].formula.arguments[1],
        "in_dropping_order: all the jobs",
    )
    listed = job.conclude("a job is listed", has(s.order, j), known, ordered.at(at)).for_all(j)
    ordering = listed, "in_dropping_order: only jobs", "in_dropping_order: none twice"

    def cost(j: Term) -> Term:
        return when(X(j) == machine, c(machine, j))

    def earns(j: Term) -> Term:
        return when(X(j) == machine, earns_on(s, machine, j))

    def seen(j: Term) -> Term:
        return when(X(j) == machine, _by_jobs(j, s.rates))

    def in_items(t: Term) -> Term:
        load, profit = meaning(ordered_knapsack.among_first, s.items, sequence(count, taken), t)
        mine, earned, viewed = (sum_of(t, lambda at, f=f: f(s.order(at))) for f in (cost, earns, seen))
        return both(load == mine, profit == earned + viewed, implies(last < 0, (load == 0) & (profit == 0)))

    ends = partial(the_last, X=taken, n=count)
    sums = (
        [applied(proof, listed_sum(m=count, A=s.order, f=f), ordering) for f in (cost, earns, seen)],
        proof.up_to("the items", count, in_items, each=lambda at: ends(j=at)),
        _job_by_job(f=s.rates, k=machine),
    )

    viewer, dropped = proof.supposing(viewer=within(i, m)), dropped_job(i, machine)
    most = when(last < 0, 0, s.reliefs(i, last))
    promised = proof["most_reliefs: no relief is larger"].at(i)
    is_bounded = consequent(consequent(body_at(consequent(promised), X)))
    placed = proof.facts("placed_on: they")
    each = viewer.supposing(any=last >= 0)
    final = meaning(is_last, s.order, last, machine, schedule)
    no_later = each.show("a later job", body_at(final.arguments[1], k), ends(j=k)).for_all(k)
    bounded = each.show(
        "its relief",
        is_bounded,
        promised,
        instance(consequent(promised), X),
        "schedule",
        listed,
        inside,
        placed,
        [instances_at_x(fact.formula) for fact in placed],
    )
    nonempty = each.conclude(
        "it ends with its last job", relief(i, machine) <= most, bounded.at(last), no_later, ends()
    )
    empty = viewer.show(
        "it is empty",
        implies(last < 0, relief(i, machine) == 0),
        the_relief(k=machine),
        listed.at(dropped),
        ends(j=k).for_all(k),
    )
    reliefs = viewer.conclude(
        "a relief",
        both(
            relief(i, machine) >= 0, relief(i, machine) <= most, drops(i, machine) | (relief(i, machine) == 0)
        ),
        nonempty,
        empty,
        the_relief(k=machine),
    )

    def rated(t: Term) -> Term:
        whole = sum_of(t, lambda i: s.rates(i) * jobs.cost(X, i, machine))
        bonus = sum_of(t, lambda i: s.bonuses(i) * s.reliefs(i, last))
        return sum_of(t, lambda i: s.rates(i) * view(i, machine)) <= whole + when(last < 0, 0, bonus)

    one = implies(
        within(i, m),
        s.rates(i) * view(i, machine)
        <= s.rates(i) * jobs.cost(X, i, machine) + when(last < 0, 0, s.bonuses(i) * s.reliefs(i, last)),
    )
    numbers = {
        "x": s.rates(i),
        "y": jobs.cost(X, i, machine),
        "z": relief(i, machine),
        "factor": s.reliefs(i, last),
    }
    a_view = proof.show(
        "a view", one, reliefs, _a_view(**numbers, own=i == machine, drops=drops(i, machine), empty=last < 0)
    )
    gain = proof.up_to("the views", m, rated, each=lambda at: a_view(i=at))
    widest = auto(
        proof,
        "the largest relief",
        implies(within(last, count), s.ceiling + s.reliefs(machine, last) <= s.heaviest),
        proof["most_reliefs: one for each job"].at(machine),
    )
    shown = proof["earns_at_most: no bundle earns more"]
    beaten = shown, instance(shown.formula.arguments[1], taken)
    by = (
        sums,
        gain,
        widest,
        beaten,
        ends(),
        reliefs(i=machine),
        levels.at(machine),
        proof["limited"].at(machine),
    )
    return proof.show("what it earns", s.goal, by)


_OWN, _DROPS, _EMPTY = (family(name, BOOL, 0)() for name in ("own", "drops", "empty"))
_SIGNED = when(_OWN, -x, x)


@lemma(
    x * when(_OWN, y - z, y + z) <= x * y + when(_EMPTY, 0, when((_SIGNED > 0) & _DROPS, _SIGNED) * factor),
    relief=both(z >= 0, z <= when(_EMPTY, 0, factor), _DROPS | (z == 0)),
)
def _a_view(proof: Proof) -> Facts:
    """At the rate x, a cost y with a relief z earns no more than with the bonus on the largest relief."""
    return ()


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


@hint(apply_envies, SO_FAR)
@for_any_schedule("limited", "inside")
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
