"""No machine earns more than its knapsack shows."""

from functools import partial
from typing import Any

from impl.checking.price_tree import ordered_knapsack
from impl.checking.price_tree.copies import kinds_of
from impl.checking.price_tree.envy_knapsack import check_knapsack, prices_envy, rate
from impl.checking.price_tree.ordered_knapsack import has_no_kind_twice
from impl.checking.price_tree.reliefs import is_last
from proofs.automation import auto
from proofs.hints.checking.price_tree.cases import IN_SETTING, has, has_levels, uses
from proofs.hints.checking.price_tree.ordered_knapsack import last_of, the_last
from proofs.hints.checking.price_tree.prices import earns_on
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.copies import parted
from proofs.lemmas.products import scaled_bundle, x, y, z
from proofs.lemmas.shares import factor
from proofs.lemmas.sums import equal_sums, exchange, f, listed_sum
from proofs.lemmas.views import (
    dropped_job,
    drops,
    looks,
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
    sum_of,
    when,
    within,
)
from proofs.trusted.logic.terms import BOOL, INT, Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.rivals import FAIRNESS
from proofs.trusted.words.variables import X, c, i, j, k, m, n

with_symbols(IN_SETTING, prices_envy, check_knapsack)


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


def _is_placed(proof: Proof, s: State, inside: Fact) -> Fact:
    promised = proof["may_go_elsewhere: the rest are on the machine"]
    return proof.show("the placed jobs", consequent(consequent(promised)), promised, "schedule", inside)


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
        "a premium is earned", is_taken, _is_placed(proof, s, inside), "in_dropping_order: only jobs"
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
    promised, there = proof["most_reliefs: no relief is larger"].at(i), _is_placed(proof, s, inside)
    placed = auto(
        proof,
        "they are there",
        every(s.placed.length, lambda at: X(s.placed(at)) == s.machine),
        there,
        proof.facts(),
    )
    is_bounded = consequent(consequent(body_at(consequent(consequent(promised)), X)))
    instances = instances_at_x(promised.formula)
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


def _takes_no_kind_twice(proof: Proof, s: State) -> Fact:
    first_copies, taken, count = s.setting.first_copies, _taken(s), s.order.length
    kinds = meaning(kinds_of, first_copies, s.order)
    is_pair = both(j >= 0, j < k, k < count, taken(j) != 0, taken(k) != 0)
    by = parted(proof, first_copies, X, s.order(j), s.order(k), "apart"), proof.facts("in_dropping_order")
    differ = proof.show("two of its jobs", implies(is_pair, kinds(j) != kinds(k)), by).for_all(j, k)
    return proof.show("its kinds", meaning(has_no_kind_twice, kinds, sequence(count, taken)), differ)


@hint(check_knapsack, "it earns no more", where="items")
@for_any_schedule("shown", "limited", "apart", "inside")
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
        _takes_no_kind_twice(proof, s),
    )
    return proof.show("what it earns", s.goal, by)


def _may_be_empty(s: State) -> Any:
    return (s.setting.limits(s.machine) >= 0) & (s.case.ceilings(s.machine) > 0)


@pin(check_knapsack)
def _tries_the_empty_bundle(s: State) -> Formulas:
    beats = _may_be_empty(s) & (s.most < 0)
    sizes = sum_of(s.profits.length, lambda at: larger(s.profits(at), -s.profits(at)))
    claimed = s.step.profits(s.machine)
    premium = larger(claimed, -claimed) + sizes + sum_of(s.on_top.length, s.on_top)
    return {
        "only an empty bundle is refused at once": ~beats if "items" in vars(s) else beats,
        "the premiums": every(
            s.order.length, lambda at: s.premiums(at) == when(s.elsewhere(s.order(at)), 0, premium)
        ),
    }


@pin(check_knapsack, where="items")
def _is_as_tight_as_meant(s: State) -> Formulas:
    def bonus(i: Term) -> Term:
        signed = when(i == s.machine, -1, 1) * meaning(rate, s.setting.envy, s.step, i, s.machine)
        return when(drops(i, s.machine), larger(signed, 0))

    most = s.ceiling + max_of(1 + s.dropped.length, lambda at: when(at < 1, 0, s.dropped(at - 1)))
    return {
        "the bonuses": every(m, lambda i: s.bonuses(i) == bonus(i)),
        "the weights": every(m, lambda i: s.weights(i) == bonus(i) + when(i == s.machine, 1)),
        "each placed job is listed": every(
            s.order.length, lambda at: s.elsewhere(s.order(at)) | has(s.placed, s.order(at))
        ),
        "the most load": s.heaviest == when(s.limit <= most, s.limit, most),
    }
