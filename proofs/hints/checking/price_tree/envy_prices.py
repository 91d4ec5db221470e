"""No machine earns more than its knapsack shows, and the views earn at least what the floors are worth."""

from functools import partial
from typing import Any

from impl.checking.price_tree import envy_prices, ordered_knapsack
from impl.checking.price_tree.envy_prices import apply_envies, check_knapsack, check_profit, prices_envy, rate
from impl.checking.price_tree.prices import slack_of
from impl.checking.price_tree.reliefs import is_last
from proofs.automation import auto
from proofs.hints.checking.price_tree.cases import IN_SETTING, has, has_levels, hold_one, uses, uses_alike
from proofs.hints.checking.price_tree.ordered_knapsack import last_of, the_last
from proofs.hints.checking.price_tree.prices import SO_FAR, earns_on, shortfall_of, within_the_slack
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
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
    looks,
    other,
    own,
    relief,
    the_relief,
    view,
)
from proofs.tactics.proof import (
    Fact,
    Facts,
    Proof,
    applied,
    body_at,
    conjuncts,
    consequent,
    instance,
    lemma,
    witness,
)
from proofs.tactics.schedules import for_any_schedule, instances_at_x
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    implies,
    larger,
    max_of,
    reals,
    some,
    sum_of,
    when,
    within,
)
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.values import as_listed
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.rivals import FAIRNESS
from proofs.trusted.words.variables import T, X, c, i, j, k, m, n, p

with_symbols(IN_SETTING, prices_envy, check_knapsack, check_profit, apply_envies)


def _prices_only_envy(s: State) -> Term:
    step, envy = s.step, s.setting.envy

    def cancels(i: Term) -> Any:
        given = sum_of(step.envies(i).length, step.envies(i), INT)
        return ~FAIRNESS.money | (given == sum_of(m, lambda k: step.envies(k, i), INT))

    return both(
        *(each.length == m for each in (step.envies, step.floors, envy.own, envy.other)),
        every(m, lambda i: (step.envies(i).length == m) & (step.floors(i) >= 0)),
        every(m, m, lambda i, k: when(looks(i, k), step.envies(i, k) >= 0, step.envies(i, k) == 0)),
        every(m, cancels),
    )


returns(prices_envy, _prices_only_envy)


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


def _taken(s: State) -> Family:
    return lambda at: when(X(s.order(at)) == s.machine, 1)


def _last(s: State) -> Any:
    return last_of(_taken(s), s.order.length)


def _is_not_later(s: State, at: Term = j) -> Fact:
    return the_last(X=_taken(s), n=s.order.length, j=at)


def _sums_of_items(proof: Proof, s: State, listed: Fact, inside: Fact) -> Facts:
    """The items that the bundle takes add up to its load, and to what it earns but for the reliefs."""
    count, last = s.order.length, _last(s)

    def held(value: Family) -> Family:
        return lambda j: when(X(j) == s.machine, value(j))

    parts = [*map(held, (s.row, partial(earns_on, s, s.machine), lambda j: _by_jobs(j, s.rates)))]

    def so_far(t: Term) -> Term:
        load, profit = meaning(ordered_knapsack.among_first, s.items, sequence(count, _taken(s)), t)
        cost, earned, seen = (sum_of(t, lambda at, f=f: f(s.order(at))) for f in parts)
        premiums = sum_of(t, s.premiums)
        nothing = both(load == 0, profit == 0, premiums == 0)
        return both(load == cost, profit == earned + seen + premiums, implies(last < 0, nothing))

    is_taken = implies(within(k, count), (s.premiums(k) == 0) | (X(s.order(k)) == s.machine))
    placed = proof.show(
        "a premium is earned", is_taken, "placed_on: they are on the machine", "schedule", inside
    )
    by = listed, "in_dropping_order: only jobs", "in_dropping_order: none twice"
    return (
        [applied(proof, listed_sum(m=count, A=s.order, f=f), by) for f in parts],
        proof.up_to("the items", count, so_far, each=lambda at: (_is_not_later(s, at), placed(k=at))),
        _job_by_job(f=s.rates, k=s.machine),
    )


def _relief_is_listed(proof: Proof, s: State, listed: Fact, inside: Fact) -> Fact:
    """Machine i drops nothing of an empty bundle, and of another at most what is listed for its last job."""
    last, dropped, viewer = _last(s), relief(i, s.machine), proof.supposing(viewer=within(i, m))
    weighs = viewer.supposing(weighs=(last >= 0) & (s.weights(i) != 0))
    promised, placed = proof["most_reliefs: no relief is larger"].at(i), proof.facts("placed_on: they")
    is_bounded = consequent(consequent(body_at(consequent(consequent(promised)), X)))
    instances = [instances_at_x(each.formula) for each in (promised, *placed)]
    bounded = weighs.show("its reliefs", is_bounded, promised, placed, instances, "schedule", listed, inside)
    _, no_later = conjuncts(meaning(is_last, s.order, last, s.machine, sequence(n, X)))
    ends = weighs.show("a later job", body_at(no_later, k), _is_not_later(s, k)).for_all(k), _is_not_later(s)
    some_job = weighs.conclude("its last job", dropped <= s.reliefs(i, last), bounded.at(last), ends)
    by = the_relief(k=s.machine), listed.at(dropped_job(i, s.machine)), _is_not_later(s, k).for_all(k)
    no_job = viewer.show("it is empty", implies(last < 0, dropped == 0), by)
    is_listed = when(last < 0, dropped == 0, (s.weights(i) == 0) | (dropped <= s.reliefs(i, last)))
    return viewer.conclude("a relief", is_listed, some_job, no_job)


_IS_OWN, (_BONUS,) = family("is_own", BOOL, 0)(), reals("bonus")


@lemma(
    x * when(_IS_OWN, y - z, y + z) <= x * y + _BONUS * factor,
    signs=(z >= 0) & (_BONUS >= 0),
    bonus=(z == 0) | (when(_IS_OWN, -x, x) <= _BONUS),
    most=(_BONUS == 0) | (z <= factor),
)
def _a_view(proof: Proof) -> Facts:
    """At the rate x, a cost y with a relief z earns at most what y does, and the bonus on a larger relief."""
    return ()


def _gain_is_listed(proof: Proof, s: State, reliefs: Fact) -> Fact:
    """The views earn at most what the whole bundle does, and the bonus of its last job."""
    machine, last = s.machine, _last(s)

    def earned(i: Term) -> Any:
        return s.rates(i) * view(i, machine)

    def whole(i: Term) -> Any:
        return s.rates(i) * jobs.cost(X, i, machine)

    def bonus(i: Term) -> Any:
        return s.bonuses(i) * s.reliefs(i, last)

    numbers = {"x": s.rates(i), "y": jobs.cost(X, i, machine), "z": relief(i, machine), "bonus": s.bonuses(i)}
    cases = [_a_view(**numbers, is_own=i == machine, factor=most) for most in (0, s.reliefs(i, last))]
    at_most = implies(within(i, m), earned(i) <= whole(i) + when(last >= 0, bonus(i)))
    one = proof.show("a view", at_most, cases, reliefs, the_relief(k=machine))
    return proof.up_to(
        "the views",
        m,
        lambda t: sum_of(t, earned) <= sum_of(t, whole) + when(last >= 0, sum_of(t, bonus)),
        each=lambda at: one(i=at),
    )


@hint(check_knapsack, "it earns no more", where="items")
@for_any_schedule("shown", "limited", "inside")
def _by_its_last_job(proof: Proof, s: State) -> Fact:
    machine, last, ordered = s.machine, _last(s), proof["in_dropping_order: all the jobs"]
    inside = proof.show("its pairs", uses(s.case.pairs), "inside")
    levels = proof.show("its levels", has_levels(s, s.case), "inside")
    job = proof.supposing(job=within(j, n) & (X(j) == machine))
    at, known = job.obtain("its place", has(s.case.pairs(machine), j), inside.at(j))
    sorted_too = ordered, instance(conjuncts(ordered.formula)[-1], at)
    listed = job.conclude("a job is listed", has(s.order, j), known, sorted_too).for_all(j)
    reliefs = _relief_is_listed(proof, s, listed, inside)
    is_light = within(last, s.dropped.length) & (jobs.load(X, machine) - s.dropped(last) < s.ceiling)
    fits = implies(is_light & (jobs.load(X, machine) <= s.limit), jobs.load(X, machine) <= s.heaviest)
    shown, sized = proof["earns_at_most: no bundle earns more"], proof["most_reliefs: one for each job"]
    by = (
        [_sums_of_items(proof, s, listed, inside), _gain_is_listed(proof, s, reliefs), reliefs(i=machine)],
        [auto(proof, "its load", fits), sized.at(machine), levels.at(machine), proof["limited"].at(machine)],
        [shown, instance(shown.formula.arguments[1], _taken(s)), _is_not_later(s)],
    )
    return proof.show("what it earns", s.goal, by)


def _may_be_empty(s: State) -> Any:
    return (s.setting.limits(s.machine) >= 0) & (s.case.ceilings(s.machine) > 0)


@pin(check_knapsack)
def _tries_the_empty_bundle(s: State) -> Formulas:
    beats = _may_be_empty(s) & (s.most < 0)
    return {"only an empty bundle is refused at once": ~beats if "items" in vars(s) else beats}


@pin(check_knapsack, where="items")
def _is_as_tight_as_meant(s: State) -> Formulas:
    def bonus(i: Term) -> Term:
        signed = when(i == s.machine, -1, 1) * meaning(rate, s.setting.envy, s.step, i, s.machine)
        return when(drops(i, s.machine), larger(signed, 0))

    most = s.ceiling + max_of(1 + s.dropped.length, lambda at: when(at < 1, 0, s.dropped(at - 1)))
    return {
        "the bonuses": every(m, lambda i: s.bonuses(i) == bonus(i)),
        "the weights": every(m, lambda i: s.weights(i) == bonus(i) + when(i == s.machine, 1)),
        "the most load": s.heaviest == when(s.limit <= most, s.limit, most),
    }


PAIRS, IN_A_PART = "they are pairs", "a bundle that earns more is in an open part"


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
