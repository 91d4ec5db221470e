"""Why every fair schedule within the terms meets the cuts of `cuts_for`."""

from collections.abc import Callable
from functools import partial
from typing import Any

from impl.checking.cuts import Cut, cuts_for, fits, meets_cuts, slack, takes_trades, touches, weight
from proofs.automation import auto
from proofs.hints.spec.rivals import is_a_trade
from proofs.hints.symbols import SYMBOLS
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.choices import at_most_max
from proofs.lemmas.permutations import permuted_sum
from proofs.lemmas.products import scaled_bundle, x, y, z
from proofs.lemmas.schedules import total_by_jobs
from proofs.lemmas.sums import equal_sums
from proofs.lemmas.swaps import EQUAL_JOBS, SWAPPED, a, b, swap_keeps_sum
from proofs.lemmas.under_terms import (
    ASKS_UP_TO_ONE,
    CAN_BE_FAIR,
    IMPLIES_MEAN_EFFICIENCY,
    LOOKS,
    SETTING,
    UP_TO_ONE,
    burden,
    envy_within_one_item,
    fair_up_to_one,
    is_content,
    nobody_envies,
    payments_of,
    relief,
    share,
    within_the_shares,
)
from proofs.tactics.proof import Facts, Proof, applied, body_at, lemma
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import (
    Family,
    both,
    count_of,
    every,
    family,
    implies,
    max_of,
    reals,
    remainder,
    some,
    sum_of,
    symbol_of,
    when,
    within,
)
from proofs.trusted.logic.terms import INT, REAL, Term, as_term, substitution
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import CostTerms, is_permutation, jobs, maps_into
from proofs.trusted.words.rivals import FAIRNESS, denominator, max_jobs, min_jobs, numerator, pace
from proofs.trusted.words.shares import WHOLE
from proofs.trusted.words.variables import X, c, i, j, k, m, n, pi

own, other, flat = (family(name, REAL) for name in ("own", "other", "flat"))
(limit,) = reals("limit")
MET = "a fair schedule within the terms meets each cut"
TAKES_TRADES, _TERMS = meaning(takes_trades, FAIRNESS), "within the terms"


def _cut(own: Family, other: Family, takers: Family, flat: Family, limit: Any) -> Cut:
    return Cut._make([*(sequence(m, each) for each in (own, other, takers, flat)), limit])


CUT = _cut(own, other, pi, flat, limit)


def weighs(cut: Cut, machine: Term, job: Term) -> Any:
    return meaning(weight, jobs.costs, cut, machine, job)


def slack_of(cut: Cut, schedule: Family = X) -> Any:
    return meaning(slack, jobs.costs, cut, sequence(n, schedule))


def meets(cuts: Any) -> Term:
    return as_term(meaning(meets_cuts, jobs.costs, sequence(n, X), cuts))


def fields_of(cut: Cut) -> dict[str, Any]:
    """The values that turn a lemma about `CUT` into one about this cut."""
    return {"own": cut.own, "other": cut.other, "pi": cut.takers, "flat": cut.flat, "limit": cut.limit}


@lemma(
    slack_of(CUT, SWAPPED) == slack_of(CUT),
    schedule=jobs.is_schedule(X),
    takers=maps_into(pi, m, m),
    equal=EQUAL_JOBS,
)
def swap_keeps_slack(proof: Proof) -> Facts:
    """Two equal jobs may change places."""
    rows = X(a), X(b), pi(X(a)), pi(X(b))
    equal = [proof.show("equal costs", c(row, a) == c(row, b), proof.facts()) for row in rows]
    return swap_keeps_sum(h=lambda i, j: weighs(CUT, i, j)), equal, "equal"


_RIVAL = {**SETTING, "schedule": jobs.is_schedule(X), "fair": CAN_BE_FAIR}


def _sparse(x: Any, y: Any, z: Any, limit: Any, i: Term, k: Term, pi: Family = lambda i: i) -> Cut:
    """Only i's own costs weigh, times x, and k's bundle, times y, and each of i's jobs, by z."""

    def only(machine: Term, amount: Any) -> Family:
        return lambda other: when(other == machine, as_term(amount, REAL))

    return _cut(only(i, x), only(k, y), pi, only(i, z), limit)


_SPARSE = _sparse(x, y, z, limit, i, k, pi)
_WEIGHTS = x * jobs.load(X, i) - y * jobs.cost(X, pi(k), k) + z * count_of(n, lambda j: X(j) == i)


@lemma(slack_of(_SPARSE) == limit - _WEIGHTS, size=n >= 0)
def _sparse_slack(proof: Proof) -> Facts:
    parts = (i, x, partial(c, i)), (k, y, partial(c, pi(k))), (i, z, lambda _: as_term(1, REAL))

    def so_far(t: Term) -> Any:
        mine, theirs, count = (
            sum_of(t, lambda j, i=i, x=x, f=f: when(X(j) == i, x * f(j))) for i, x, f in parts
        )
        return sum_of(t, lambda j: weighs(_SPARSE, X(j), j)) == mine - theirs + count

    return proof.up_to("job by job", n, so_far), [scaled_bundle(i=i, x=x, f=f) for i, x, f in parts]


def _looks(taker: Term, holder: Term) -> Term:
    return substitution({symbol_of(i): taker, symbol_of(k): holder})(LOOKS)


def _trading(takers: Family) -> Cut:
    """Each bundle goes to its taker."""
    own = sequence(m, lambda i: pace(i) * when(takers(i) == i, denominator, numerator))
    return _cut(own, lambda i: pace(i) * denominator, takers, lambda _: 0, 0)


@lemma(slack_of(_trading(pi)) >= 0, **_RIVAL, trade=is_permutation(pi) & every(m, lambda i: _looks(pi(i), i)))
def _no_gain(proof: Proof) -> Facts:
    """No taker envies the holder, and the payments cancel in the sum."""
    paid, known, _ = payments_of(proof)
    gains, borne = CostTerms(partial(weighs, _trading(pi)), m, n), partial(burden, payments=paid)
    mine, theirs = pace(i) * numerator, pace(i) * denominator
    moves = proof.supposing(moves=within(i, m) & (pi(i) != i))
    content = nobody_envies(q=paid, i=pi(i), k=i), known, "paces", "trade"
    taken = moves.show("no envy", is_content(pi(i), i, paid), content)
    weighed = gains.load(X, i) == mine * jobs.load(X, i) - theirs * jobs.cost(X, pi(i), i)
    falls = gains.load(X, i) <= borne(i) - borne(pi(i))
    moved = moves.conclude("a bundle that moves", falls, auto(moves, "its weight", weighed), taken)
    stays = auto(proof, "one that stays", implies(pi(i) == i, gains.load(X, i) == 0))
    one = proof.show("a machine", implies(within(i, m), falls), moved, stays)

    def so_far(t: Term) -> Term:
        return sum_of(t, partial(gains.load, X)) <= sum_of(t, borne) - sum_of(t, lambda i: borne(pi(i)))

    summed = proof.up_to("all machines", m, so_far, each=lambda at: one(i=at))
    return summed, permuted_sum(f=borne), total_by_jobs(c=gains.entry, A=X), "schedule", "trade"


def _factors(taker: Term, holder: Term) -> tuple[Term, Term]:
    own, other = (when(ASKS_UP_TO_ONE, 1, each) for each in (numerator, denominator))
    return pace(taker) * own, pace(holder) * other


def _reliefs(taker: Term, holder: Term) -> Family:
    """0, and then what dropping each item would spare the taker."""
    own, other = _factors(taker, holder)
    return lambda at: when(at < 1, 0, when(FAIRNESS.goods, -other * c(taker, at - 1), own * c(taker, at - 1)))


def _envying(taker: Term, holder: Term) -> Cut:
    (own, other), most = _factors(taker, holder), when(ASKS_UP_TO_ONE, max_of(1 + n, _reliefs(taker, holder)))
    return _sparse(own, other, 0, most, taker, holder, lambda _: taker)


@lemma(
    slack_of(_envying(i, k)) >= 0,
    **_RIVAL,
    pair=both(within(i, m), within(k, m), ~FAIRNESS.money, ASKS_UP_TO_ONE | LOOKS),
)
def _no_envy(proof: Proof) -> Facts:
    """Without money i does not envy k, or by no more than one item explains."""
    (mine, theirs), left, most = _factors(i, k), slack_of(_envying(i, k)), _envying(i, k).limit
    parts = _sparse_slack(x=mine, y=theirs, z=0, limit=most, pi=lambda _: i)
    drops, keeps = proof.supposing(drops=ASKS_UP_TO_ONE), proof.supposing(keeps=~ASKS_UP_TO_ONE)
    none, one = (at_most_max(n=1 + n, f=_reliefs(i, k), k=at) for at in (0, j + 1))
    item = drops.show("an item", implies(within(j, n), relief(j) <= most), one).for_all(j)
    paid, known = drops.obtain("the payments", UP_TO_ONE, fair_up_to_one(), _RIVAL)
    spared = applied(drops, envy_within_one_item(most=most, q=paid), known, none, item)
    nothing = drops.show("no money", (paid(i) == 0) & (paid(k) == 0), known)
    paid, known, _ = payments_of(keeps)
    unpaid = keeps.show("no money", (paid(i) == 0) & (paid(k) == 0), known)
    content = keeps.show("no envy", is_content(i, k, paid), nobody_envies(q=paid), known, "paces")
    plain = keeps.conclude("up to α", left >= 0, parts, content, unpaid)
    return plain, drops.conclude("up to one item", left >= 0, parts, spared, nothing)


_MEAN = _cut(lambda _: WHOLE, lambda _: 0, lambda i: i, lambda _: 0, sum_of(m, share))


@lemma(slack_of(_MEAN) >= 0, **_RIVAL, asked=IMPLIES_MEAN_EFFICIENCY)
def _the_mean(proof: Proof) -> Facts:
    left = _MEAN.limit - WHOLE * sum_of(n, lambda j: c(X(j), j))
    return auto(proof, "its slack", slack_of(_MEAN) == left), total_by_jobs(A=X), within_the_shares(), _RIVAL


def _runs(s: State) -> dict[str, tuple[Term, Cut, Callable[[], Facts]]]:
    """For each kind: how many cuts there are, the k-th, and why that is met."""
    capped, obliged, trade, pair = s.capped(k), s.obliged(k), s.trades(k), (s.trades(k, 0), s.trades(k, 1))
    trades, pairs = (when(TAKES_TRADES & each, s.trades.length) for each in (FAIRNESS.money, ~FAIRNESS.money))
    ring = sequence(m, lambda holder: remainder(holder + 1, m))
    unpaid = when(IMPLIES_MEAN_EFFICIENCY & ~FAIRNESS.money, m)

    def alone(
        i: Term, x: Any, z: int, limit: Term, why: Callable[[], Facts]
    ) -> tuple[Cut, Callable[[], Facts]]:
        its_slack = partial(_sparse_slack, x=x, y=0, z=z, limit=limit, i=i, k=i, pi=lambda i: i)
        return _sparse(x, 0, z, limit, i, i), lambda: (its_slack(), why())

    return {
        "the mean": (when(IMPLIES_MEAN_EFFICIENCY, 1), _MEAN, _the_mean),
        "the ring": (when(FAIRNESS.cyclic, 1), _trading(ring), partial(_no_gain, pi=ring)),
        "a most": (s.capped.length, *alone(capped, 0, 1, max_jobs(capped), lambda: _TERMS)),
        "a least": (s.obliged.length, *alone(obliged, 0, -1, -min_jobs(obliged), lambda: _TERMS)),
        "a share": (unpaid, *alone(k, WHOLE, 0, share(k), partial(within_the_shares, i=k))),
        "a trade": (trades, _trading(trade), partial(_no_gain, pi=trade)),
        "a pair": (pairs, _envying(*pair), partial(_no_envy, i=pair[0], k=pair[1])),
    }


def _are_alike(one: Any, two: Any) -> Any:
    fields = [*zip(one[:-1], two[:-1], strict=True)]
    return every(m, lambda i: both(*(a(i) == b(i) for a, b in fields))) & (one.limit == two.limit)


_OWN, _OTHER, _FLAT = (family(f"its_{name}", REAL) for name in ("own", "other", "flat"))
_COPY = _cut(_OWN, _OTHER, family("its_takers", INT), _FLAT, z)


@lemma(
    slack_of(CUT) == slack_of(_COPY), size=n >= 0, schedule=jobs.is_schedule(X), alike=_are_alike(CUT, _COPY)
)
def _same_slack(proof: Proof) -> Facts:
    ours, theirs = (sequence(n, lambda j, cut=cut: weighs(cut, X(j), j)) for cut in (CUT, _COPY))
    return proof.facts(), equal_sums(f=ours, g=theirs)


@hint(cuts_for, MET)
@for_any_schedule(_TERMS, "fair")
def _met(proof: Proof, s: State) -> Facts:
    rival = [proof.show(*each, "terms", "fair", "schedule") for each in _RIVAL.items()]
    is_one = implies(within(k, s.trades.length), is_a_trade(s.trades(k)))
    trade = proof.show("a trade", is_one, proof["trades"].at(k))
    known, start, met = [trade, "terms", proof.facts("only those pass")], Term(0), []
    for name, (length, meant, why) in _runs(s).items():
        case, cut = proof.supposing(inside=within(k, length)), s.result(start + k)
        copy = {f"its_{name}": each for name, each in zip(Cut._fields, meant[:-1], strict=False)}
        alike = case.show(f"it is {name}", _are_alike(cut, meant), known)
        same = alike, _same_slack(**fields_of(cut), **copy, z=meant.limit)
        is_met = case.show(f"{name} is met", slack_of(meant) >= 0, why(), known, rival)
        met.append(case.conclude(name, slack_of(cut) >= 0, same, is_met, "schedule")(k=j - start))
        start += length
    return proof.show("a cut is met", body_at(s.goal, j), met).for_all(j)


@pin(cuts_for)
def _leaves_none_out(s: State) -> Formulas:
    def lists(machines: Any, limited: Family) -> Term:
        return every(m, lambda i: limited(i) == some(machines.length, lambda at: machines(at) == i))

    return {
        "there is a cut for each reason": s.result.length == sum(run[0] for run in _runs(s).values()),
        "each most that can bind has one": lists(s.capped, lambda i: max_jobs(i) < n),
        "and each such least": lists(s.obliged, lambda i: min_jobs(i) > 0),
    }


with_symbols(SYMBOLS, takes_trades, cuts_for)
returns(fits, lambda s: both(*(each.length == m for each in s.cut[:-1]), maps_into(s.cut.takers, m, m)))
returns(touches, lambda s: ~both(*(each(s.machine) == 0 for each in (s.cut.own, s.cut.other, s.cut.flat))))
returns(takes_trades, lambda s: FAIRNESS.envy_free | (~FAIRNESS.money & (FAIRNESS.cyclic | ASKS_UP_TO_ONE)))
