"""The steps of the upper bound in `proofs.claims.few_jobs.proof`, whose docstring tells the argument.

T is a bundle table, S the set of busy machines, and d(i, k) = T(i, k) − T(k, k). A load may exceed the
makespan M by the slack z.
"""

from typing import Any

from proofs.lemmas.permutations import mirror, mirrored_sum, onto, permuted_sum, swapped
from proofs.lemmas.schedules import load_within_objective, objective_is_a_load, total_by_jobs
from proofs.lemmas.sums import exchange, f, h
from proofs.tactics.proof import Facts, Proof, consequent, instance, lemma, unfold, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    count_of,
    every,
    family,
    for_any,
    implies,
    integers,
    reals,
    remainder,
    some,
    sum_of,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.terms import REAL, Term
from proofs.trusted.words.definitions import CostTerms, bundles, is_permutation, sum_over
from proofs.trusted.words.variables import M, S, T, i, j, k, m, n, owner, pi, t

(z,) = reals("z")
r, s = integers("r s")
d, share = family("d", REAL, 2), family("share", REAL)

SLACK = both(n >= 2, n <= m, M >= 0, (m + n - 2) * z == (n - 1) * M)
FEW_ARE_BUSY = count_of(m, S) <= n
IDLE_BUNDLES_ARE_EMPTY = every(m, m, lambda i, k: implies(~S(k), T(i, k) == 0))


@lemma(
    some(n, lambda r: sum_of(m, lambda i: h(i, r)) <= sum_of(m, f)),
    sizes=(m >= 0) & (n >= 1),
    means=every(m, lambda i: sum_of(n, lambda r: h(i, r)) <= n * f(i)),
)
def averaging(proof: Proof) -> Facts:
    """If row i has mean at most f(i), some column sums to at most the sum of f."""

    def column(r: Term) -> Term:
        return sum_of(m, lambda i: h(i, r))

    rows = proof.up_to(
        "row by row",
        m,
        lambda t: sum_of(t, lambda i: sum_of(n, lambda r: h(i, r))) <= n * sum_of(t, f),
        each=proof["means"].at,
    )
    case = proof.supposing(dear=every(n, lambda r: column(r) > sum_of(m, f)))
    columns = case.up_to(
        "column by column",
        n,
        lambda t: when(t > 0, sum_of(t, column) > t * sum_of(m, f), sum_of(t, column) == 0),
        each=case["dear"].at,
    )
    return case.conclude("a contradiction", Term(False), rows, columns, exchange(h=h))


def _ahead(steps: Term) -> Family:
    return lambda i: remainder(i + steps + 1, m)


@lemma(sum_of(m - 1, lambda s: f(_ahead(s)(i))) == sum_of(m, f) - f(i), index=within(i, m))
def _all_others(proof: Proof) -> Facts:
    return permuted_sum(pi=lambda s: _ahead(s)(i)), unfold(sum_of(m, lambda s: f(_ahead(s)(i))))


def _blocked(i: Term, j: Term) -> Term:
    """A swap would lower the total, but j has no room for i's bundle."""
    return _gains(i, j) & (d(j, i) > z)


def _gains(i: Term, j: Term) -> Term:
    return both(S(i), S(j), d(i, j) + d(j, i) < 0)


def _helps(helper: Term, i: Term) -> Term:
    return ~S(helper) & (d(helper, i) <= z)


def _destination(i: Term, j: Term, helper_of: Family) -> Term:
    """Where i's bundle goes, if i is paired with j."""
    sent_away = when(_helps(helper_of(i), i), helper_of(i), i)
    taken = when(_helps(helper_of(j), j) | (d(j, i) <= z - M), j, i)
    return when(_blocked(i, j), sent_away, when(_blocked(j, i), taken, when(_gains(i, j), j, i)))


def _paired(r: Term, s: Term) -> Family:
    return lambda i: _destination(i, mirror(r)(i), _ahead(s))


def _penalty(helper: Term, i: Term) -> Term:
    """How much more than a swap a blocked pair costs, at most."""
    return when(_helps(helper, i), d(helper, i) - z, M - 2 * z)


def _budget(i: Term, j: Term, penalty: Term) -> Term:
    return when(S(i) & S(j), d(j, i)) + when(_blocked(i, j), penalty)


def _is_idle(machine: Term) -> Term:
    return ~S(machine)


def _idle_sum(i: Term, size: Term = m) -> Term:
    """E(i)."""
    return sum_over(_is_idle, lambda helper: d(helper, i), size)


_DIFFERENCES = every(m, m, lambda i, k: d(i, k) == T(i, k) - T(k, k))
_IDLE_ARE_DEARER = every(m, m, lambda i, k: implies(~S(i), T(i, k) >= T(k, k)))
_SIGNS = every(m, m, lambda i, k: implies(~S(i), d(i, k) >= 0) & implies(~S(k) | (i == k), d(i, k) == 0))


@lemma(both(z >= 0, 2 * z <= M, (n - 1) * (M - 2 * z) == (m - n) * z), slack=SLACK)
def _slack(proof: Proof) -> Facts:
    return proof.show("its sign", z >= 0), proof.show("the rest", (n - 1) * (M - 2 * z) == (m - n) * z)


@lemma(
    sum_of(m - 1, lambda s: _penalty(_ahead(s)(i), i)) <= (m - 1) * share(i),
    slack=SLACK,
    busy=within(i, m) & S(i) & FEW_ARE_BUSY,
    share=(n - 1) * share(i) == _idle_sum(i),
    signs=_SIGNS,
)
def _mean_penalty(proof: Proof) -> Facts:
    """A busy helper costs M − 2z, and an idle one at most λ·d − z, where λ = (m − 1)/(n − 1)."""
    rate, cost = reals("rate cost")
    slack = proof.show("the slack", both(z >= 0, 2 * z <= M, (n - 1) * (M - 2 * z) == (m - n) * z), _slack())
    named = proof.supposing(rate=(n - 1) * rate == m - 1)
    large = named.show("the rate", rate >= 1)
    scaled = named.show("the rate and the slack, scaled", (n - 1) * (rate * z - M + z) == 0, slack)
    cancels = Proof(proof.name, {}).show("cancel", implies((rate > 0) & (rate * cost == 0), cost == 0))
    meets = named.show(
        "the rate and the slack", rate * z == M - z, scaled, cancels(rate=n - 1, cost=rate * z - M + z)
    )
    linear = Proof(proof.name, {}).show(
        "an idle helper",
        implies(
            both(rate >= 1, rate * z == M - z, cost >= 0),
            when(cost <= z, cost - z, M - 2 * z) <= rate * cost - z,
        ),
    )
    summed = named.up_to(
        "helper by helper",
        m,
        lambda t: (
            sum_of(t, lambda helper: _penalty(helper, i))
            <= sum_over(S, lambda _: M - z, t) - t * z + sum_over(_is_idle, lambda h: rate * d(h, i), t)
        ),
        [large, meets],
        each=lambda helper: [linear(cost=d(helper, i)), proof["signs"].at(helper, i)],
    )
    busy = proof.up_to("the busy", m, lambda t: sum_over(S, lambda _: M - z, t) == (M - z) * count_of(t, S))
    idle = proof.up_to(
        "the idle", m, lambda t: sum_over(_is_idle, lambda h: rate * d(h, i), t) == rate * _idle_sum(i, t)
    )
    most = proof.show("at most n are busy", (M - z) * count_of(m, S) <= (M - z) * n, slack)
    shared = named.show("the share", rate * _idle_sum(i) == (m - 1) * share(i))
    goal = sum_of(m - 1, lambda s: _penalty(_ahead(s)(i), i)) <= (m - 1) * share(i)
    others = _all_others(f=lambda helper: _penalty(helper, i))
    bound = named.conclude("all but i itself", goal, summed, busy, idle, most, shared, slack, others)
    return bound(rate=(m - 1) / (n - 1)), proof.show("a rate", (n - 1) * ((m - 1) / (n - 1)) == m - 1)


@lemma(
    sum_of(m, lambda j: _budget(i, j, share(i))) <= sum_of(m, lambda j: d(j, i)),
    sizes=(n >= 2) & within(i, m) & FEW_ARE_BUSY,
    share=(n - 1) * share(i) == _idle_sum(i),
    signs=_SIGNS,
)
def _budgets_fit_the_column(proof: Proof) -> Facts:
    def signs(j: Term) -> Facts:
        return proof["signs"].at(j, i)

    dearer = proof.up_to("idle machines are dearer", m, lambda t: _idle_sum(i, t) >= 0, each=signs)
    sign = proof.show("the share's sign", share(i) >= 0, dearer)
    busy, idle = proof.supposing(busy=S(i)), proof.supposing(idle=~S(i))
    summed = busy.up_to(
        "partner by partner",
        m,
        lambda t: (
            sum_of(t, lambda j: _budget(i, j, share(i))) + _idle_sum(i, t) + when(i < t, share(i))
            <= sum_of(t, lambda j: d(j, i)) + count_of(t, S) * share(i)
        ),
        sign,
        each=signs,
    )
    most = proof.show("at most n are busy", count_of(m, S) * share(i) <= n * share(i), sign)

    def fits(t: Term) -> Term:
        return sum_of(t, lambda j: _budget(i, j, share(i))) <= sum_of(t, lambda j: d(j, i))

    empty = idle.up_to("an empty bundle", m, fits, each=signs)
    return busy.conclude("busy", fits(m), summed, most), idle.conclude("idle", fits(m), empty)


def _spent(r: Term, s: Term) -> Term:
    return sum_of(m, lambda i: _budget(i, mirror(r)(i), _penalty(_ahead(s)(i), i)))


_ALL_DIFFERENCES = sum_of(m, lambda k: sum_of(m, lambda i: d(i, k)))
_GOOD_CHOICE = some(m, m - 1, lambda r, s: m * _spent(r, s) <= _ALL_DIFFERENCES)


@lemma(
    _GOOD_CHOICE,
    slack=SLACK,
    busy=FEW_ARE_BUSY,
    shares=every(m, lambda i: (n - 1) * share(i) == _idle_sum(i)),
    signs=_SIGNS,
)
def _some_choice_is_cheap(proof: Proof) -> Facts:
    """First the best of m pairings, and then the best of m − 1 ways to give each machine a helper."""

    def weight(i: Term, r: Term) -> Term:
        return _budget(i, mirror(r)(i), share(i))

    def column(i: Term) -> Term:
        return sum_of(m, lambda j: d(j, i))

    one = proof.supposing(machine=within(i, m))
    its_share = proof["shares"].at(i), "signs"
    partners = permuted_sum(pi=lambda r: mirror(r)(i), f=lambda j: _budget(i, j, share(i)))
    met = one.show("each partner once", consequent(partners), partners)
    fits = one.show(
        "the budgets fit",
        _budgets_fit_the_column.statement.then["conclusion"],
        _budgets_fit_the_column(),
        its_share,
    )
    mean = one.show("the mean", m * (column(i) / m) == column(i))
    by_pairing = one.conclude(
        "over all pairings", sum_of(m, lambda r: weight(i, r)) <= m * (column(i) / m), met, fits, mean
    )
    means = sum_of(m, lambda i: column(i) / m)
    pairing, light = proof.obtain(
        "a light pairing",
        some(m, lambda r: sum_of(m, lambda i: weight(i, r)) <= means),
        [averaging(n=m, h=weight, f=lambda i: column(i) / m), by_pairing.for_all(i)],
    )
    (whole,) = reals("whole")
    divided = proof.show("a mean", m * (whole / m) == whole)
    scaled = proof.up_to(
        "the means",
        m,
        lambda t: m * sum_of(t, lambda i: column(i) / m) == sum_of(t, column),
        each=lambda i: divided(whole=column(i)),
    )

    def spent(i: Term, s: Term, r: Term = pairing) -> Term:
        return _budget(i, mirror(r)(i), _penalty(_ahead(s)(i), i))

    one = proof.supposing(machine=within(i, m))
    split = one.up_to(
        "helper by helper",
        m - 1,
        lambda t: (
            sum_of(t, lambda s: _budget(i, j, _penalty(_ahead(s)(i), i)))
            == when(S(i) & S(j), t * d(j, i))
            + when(_blocked(i, j), sum_of(t, lambda s: _penalty(_ahead(s)(i), i)))
        ),
    )
    penalties = one.show(
        "the mean penalty",
        implies(S(i), _mean_penalty.statement.then["conclusion"]),
        _mean_penalty(),
        its_share,
    )
    by_helper = one.conclude(
        "over all helpers",
        sum_of(m - 1, lambda s: _budget(i, j, _penalty(_ahead(s)(i), i)))
        <= (m - 1) * _budget(i, j, share(i)),
        split,
        penalties,
    )
    steps, cheap = proof.obtain(
        "cheap helpers",
        some(m - 1, lambda s: _spent(pairing, s) <= sum_of(m, lambda i: weight(i, pairing))),
        [
            averaging(n=m - 1, h=spent, f=lambda i: weight(i, pairing)),
            by_helper(j=mirror(pairing)(i)).for_all(i),
        ],
    )
    within_mean = proof.show("within the mean", m * _spent(pairing, steps) <= m * means, light, cheap)
    return light, cheap, within_mean, scaled, witness(_GOOD_CHOICE, pairing, steps)


_CHOSEN = both(within(r, m), within(s, m - 1), z >= 0, 2 * z <= M)
_FOLLOWS_THE_RULES = every(m, lambda i: owner(i) == _paired(r, s)(i))


@lemma(
    sum_of(m, lambda k: d(owner(k), k)) <= _spent(r, s),
    chosen=_CHOSEN,
    rules=_FOLLOWS_THE_RULES,
    signs=_SIGNS,
)
def _pairs_keep_their_budgets(proof: Proof) -> Facts:
    def excess(i: Term) -> Term:
        return d(owner(i), i) - _budget(i, mirror(r)(i), _penalty(_ahead(s)(i), i))

    partner = mirror(r)(i)
    pair = proof.show(
        "a pair",
        implies(within(i, m), excess(i) + excess(partner) <= 0),
        [[proof["rules"].at(a), proof["signs"].at(a, a)] for a in (i, partner)],
    )
    pairs = proof.up_to(
        "pair by pair",
        m,
        lambda t: sum_of(t, excess) + sum_of(t, lambda a: excess(mirror(r)(a))) <= 0,
        each=lambda a: pair(i=a),
    )
    split = proof.up_to(
        "termwise",
        m,
        lambda t: (
            sum_of(t, excess)
            == sum_of(t, lambda k: d(owner(k), k))
            - sum_of(t, lambda i: _budget(i, mirror(r)(i), _penalty(_ahead(s)(i), i)))
        ),
    )
    return pairs, split, mirrored_sum(k=r, f=excess)


@lemma(
    bundles.is_schedule(owner) & (bundles.objective(owner) <= M + z),
    chosen=_CHOSEN,
    rules=_FOLLOWS_THE_RULES,
    differences=_DIFFERENCES,
    empty=IDLE_BUNDLES_ARE_EMPTY,
    start=every(m, lambda k: T(k, k) <= M),
)
def _loads_stay_short(proof: Proof) -> Facts:
    """Beside its own bundle, a busy machine can get only its partner's, and an idle one only as a helper."""
    rules, one = proof["rules"], proof.supposing(machine=within(i, m))
    other = when(S(i), mirror(r)(i), remainder(i - s - 1, m))

    def borne(k: Term) -> Term:
        return when(owner(k) == i, T(i, k))

    only = one.show(
        "two bundles at most", implies(within(k, m) & (owner(k) == i), (k == i) | (k == other)), rules.at(k)
    )
    inside = one.show("the other bundle", within(other, m))
    summed = one.up_to(
        "bundle by bundle",
        m,
        lambda t: sum_of(t, borne) == when(i < t, borne(i)) + when((other < t) & (other != i), borne(other)),
        inside,
        each=lambda a: only(k=a),
    )
    load = one.conclude(
        "a load",
        bundles.load(owner, i) <= M + z,
        [summed, inside, proof["differences"].at(i, other), proof["empty"].at(i, i)],
        [[rules.at(a), proof["start"].at(a)] for a in (i, other)],
    )
    placed = proof.show("an owner", implies(within(i, m), within(owner(i), m)), rules.at(i))
    return load.for_all(i), placed.for_all(i), objective_is_a_load(bundles, owner)


def _is_good(owner: Family, table: CostTerms = bundles) -> Term:
    return both(table.is_schedule(owner), table.is_mean_efficient(owner), table.objective(owner) <= M + z)


HAS_GOOD_OWNERS = there_is(owner, _is_good)


@lemma(
    HAS_GOOD_OWNERS,
    slack=SLACK,
    busy=FEW_ARE_BUSY,
    differences=_DIFFERENCES,
    empty=IDLE_BUNDLES_ARE_EMPTY,
    start=every(m, lambda k: T(k, k) <= M),
    dearer=_IDLE_ARE_DEARER,
)
def _with_dear_idle_machines(proof: Proof) -> Facts:
    signs = proof.show("signs", _SIGNS, "differences", "empty", "dearer")
    slack = proof.show("the slack", (z >= 0) & (2 * z <= M), _slack())
    shares = proof.show("a share", (n - 1) * (_idle_sum(i) / (n - 1)) == _idle_sum(i)).for_all(i)
    pairing, steps, cheap = proof.obtain(
        "a cheap choice",
        _GOOD_CHOICE,
        _some_choice_is_cheap(share=lambda i: _idle_sum(i) / (n - 1)),
        shares,
        signs,
    )
    ruled = proof.supposing(
        rules=_FOLLOWS_THE_RULES, chosen=_CHOSEN, cheap=m * _spent(r, s) <= _ALL_DIFFERENCES
    )
    short = ruled.show(
        "it is short",
        _loads_stay_short.statement.then["conclusion"],
        [_loads_stay_short(), "rules", "differences", "empty", "start"],
    )
    kept = ruled.show(
        "it is cheap",
        sum_of(m, lambda k: d(owner(k), k)) <= _spent(r, s),
        _pairs_keep_their_budgets(),
        "rules",
        signs,
    )

    def diagonal(size: Term) -> Term:
        return sum_of(size, lambda k: T(k, k))

    own = ruled.up_to(
        "its total",
        m,
        lambda t: sum_of(t, lambda k: d(owner(k), k)) == sum_of(t, lambda k: T(owner(k), k)) - diagonal(t),
        short,
        each=lambda k: proof["differences"].at(owner(k), k),
    )
    column = proof.up_to(
        "a column",
        m,
        lambda t: implies(
            within(k, m), sum_of(t, lambda i: d(i, k)) == sum_of(t, lambda i: T(i, k)) - t * T(k, k)
        ),
        each=lambda i: proof["differences"].at(i, k),
    )
    columns = proof.up_to(
        "all columns",
        m,
        lambda t: (
            sum_of(t, lambda k: sum_of(m, lambda i: d(i, k)))
            == sum_of(t, lambda k: sum_of(m, lambda i: T(i, k))) - m * diagonal(t)
        ),
        each=lambda a: column(k=a),
    )
    total = ruled.show(
        "its total, by bundles",
        bundles.total(owner) <= diagonal(m) + _spent(r, s),
        [total_by_jobs(c=T, n=m, A=owner), short, own, kept],
    )
    efficient = ruled.show(
        "it is mean-efficient", bundles.is_mean_efficient(owner), total, columns, exchange(n=m, h=T)
    )
    good = ruled.conclude("good owners", HAS_GOOD_OWNERS, short, efficient, witness(HAS_GOOD_OWNERS, owner))
    return good(r=pairing, s=steps, owner=_paired(pairing, steps)), cheap, slack


def _is_short(pi: Family) -> Term:
    return is_permutation(pi) & every(m, lambda k: T(pi(k), k) <= M)


def _is_settled(pi: Family) -> Term:
    return every(m, m, lambda i, k: implies(~S(i), T(pi(i), k) >= T(pi(k), k)))


_CAN_SETTLE = there_is(pi, lambda pi: _is_short(pi) & _is_settled(pi))


@lemma(_CAN_SETTLE, size=m >= 0, empty=IDLE_BUNDLES_ARE_EMPTY, start=every(m, lambda k: T(k, k) <= M))
def _settling(proof: Proof) -> Facts:
    """Move bundles to cheaper idle machines. Each move leaves fewer cheaper machines, so the moves end."""

    def cheaper(machine: Term, bundle: Term, size: Term = m) -> Term:
        return count_of(size, lambda other: T(other, bundle) < T(machine, bundle))

    def ranks(pi: Family, size: Term = m) -> Term:
        return sum_of(size, lambda k: cheaper(pi(k), k))

    def settles_below(limit: Term) -> Term:
        return for_any(pi, lambda pi: implies(_is_short(pi) & (ranks(pi) < limit), _CAN_SETTLE))

    fewer = proof.up_to(
        "a cheaper machine has a lower rank",
        m,
        lambda t: implies(
            T(i, k) <= T(j, k),
            cheaper(i, k, t) + when(within(i, t) & (T(i, k) < T(j, k)), 1) <= cheaper(j, k, t),
        ),
    )
    sign = proof.up_to("a rank is a count", m, lambda t: cheaper(i, k, t) >= 0)
    signs = proof.up_to("so is their sum", m, lambda t: ranks(pi, t) >= 0, each=lambda a: sign(i=pi(a), k=a))
    start = proof.supposing(base=t <= 0)
    none = start.show("none is below zero", implies(_is_short(pi) & (ranks(pi) < t), _CAN_SETTLE), signs)
    base = start.conclude("the base", settles_below(t), none.for_all(pi))

    earlier = proof.supposing(earlier=settles_below(t - 1))
    case = earlier.supposing(short=_is_short(pi), low=ranks(pi) < t, unsettled=~_is_settled(pi))
    idle, bundle, gains = case.obtain("a move", ~_is_settled(pi), "unsettled")

    def after(k: Term) -> Term:
        return pi(swapped(lambda a: a, idle, bundle)(k))

    empty = [proof["empty"].at(pi(a), idle) for a in (idle, bundle)]
    inside = case.show("both are machines", within(pi(idle), m) & within(pi(bundle), m), "short", gains)
    short = case.show("it stays short", _is_short(after), "short", gains, empty, inside)
    lower = case.up_to(
        "the ranks fall",
        m,
        lambda t: ranks(after, t) + when(bundle < t, 1) <= ranks(pi, t),
        [
            gains,
            inside,
            empty,
            fewer(i=pi(idle), j=pi(bundle), k=bundle),
            fewer(i=pi(bundle), j=pi(idle), k=idle),
        ],
    )
    moved = case.conclude("after the move", _CAN_SETTLE, earlier["earlier"].at(after), short, lower, gains)
    either = earlier.show(
        "moved or not", implies(_is_short(pi) & (ranks(pi) < t), _CAN_SETTLE), moved, witness(_CAN_SETTLE, pi)
    )
    step = earlier.conclude("the step", settles_below(t), either.for_all(pi))
    always = proof.induct("any sum of ranks", t, settles_below(t), base, step)
    bounded = proof.up_to("a rank is at most m", m, lambda t: cheaper(k, k, t) <= t)
    first = proof.up_to(
        "the start's ranks", m, lambda t: ranks(lambda k: k, t) <= t * m, each=lambda a: bounded(k=a)
    )
    limit = m * m + 1
    return (
        always(t=limit),
        instance(settles_below(limit), lambda k: k),
        first,
        "start",
        proof.show("positive", limit >= 0),
    )


@lemma(
    HAS_GOOD_OWNERS,
    slack=SLACK,
    busy=FEW_ARE_BUSY,
    empty=IDLE_BUNDLES_ARE_EMPTY,
    start=every(m, lambda k: T(k, k) <= M),
)
def few_bundles(proof: Proof) -> Facts:
    """Settle the bundles, and rename the machines so that each holds the bundle of its own number."""
    place, settled = proof.obtain("a settled start", _CAN_SETTLE, _settling(), "empty", "start")
    renaming = proof.show("a permutation", is_permutation(place), settled)

    def entry(i: Term, k: Term) -> Term:
        return T(place(i), k)

    renamed = CostTerms(entry, m, m)
    empty = proof.show(
        "empty bundles", every(m, m, lambda i, k: implies(~S(k), entry(i, k) == 0)), "empty", renaming
    )
    chosen, good = proof.obtain(
        "good owners",
        there_is(owner, lambda owner: _is_good(owner, renamed)),
        [_with_dear_idle_machines(T=entry, d=lambda i, k: entry(i, k) - entry(k, k)), settled, empty],
    )
    inside = proof.show("they are machines", renamed.is_schedule(chosen), good)

    def named(k: Term) -> Any:
        return place(chosen(k))

    is_schedule = proof.show("a schedule", bundles.is_schedule(named), inside, renaming)
    same = proof.up_to(
        "the same load",
        m,
        lambda t: implies(
            within(i, m), CostTerms(T, m, t).load(named, place(i)) == CostTerms(entry, m, t).load(chosen, i)
        ),
        each=lambda k: [inside.at(k), instance(is_permutation(place).arguments[1], chosen(k), i), renaming],
    )
    one = proof.supposing(machine=within(j, m))
    old, is_old = one.obtain("its old name", some(m, lambda i: place(i) == j), onto(pi=place, k=j), renaming)
    load = one.conclude(
        "a load",
        bundles.load(named, j) <= M + z,
        is_old,
        same(i=old),
        good,
        load_within_objective(renamed, chosen, old),
    )
    short = proof.show(
        "it is short", bundles.objective(named) <= M + z, load.for_all(j), objective_is_a_load(bundles, named)
    )
    total = proof.show(
        "the same total",
        bundles.total(named) == renamed.total(chosen),
        [total_by_jobs(c=T, n=m, A=named), total_by_jobs(c=entry, n=m, A=chosen), inside, is_schedule],
    )
    grand = proof.show(
        "the same rows",
        bundles.grand_total() == renamed.grand_total(),
        permuted_sum(pi=place, f=bundles.row),
        renaming,
    )
    return is_schedule, short, total, grand, good, witness(HAS_GOOD_OWNERS, named)
