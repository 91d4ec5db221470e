"""Why every fair schedule within the terms meets the cuts of `cuts_for`."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from impl.checking.cuts import Cut, cuts_for, fits, is_trade, meets_cuts, slack, takes_trades, touches, weight
from proofs.automation import auto
from proofs.hints.checking.rivals import SYMBOLS
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.choices import at_most_max
from proofs.lemmas.permutations import permuted_sum
from proofs.lemmas.products import scaled_bundle
from proofs.lemmas.schedules import total_by_jobs
from proofs.lemmas.shares import scaled_sum
from proofs.lemmas.sums import equal_sums
from proofs.lemmas.swaps import EQUAL_JOBS, SWAPPED, a, b, swap_keeps_sum
from proofs.lemmas.under_terms import (
    ASKS_UP_TO_ONE,
    CAN_BE_FAIR,
    IMPLIES_MEAN_EFFICIENCY,
    LOOKS,
    SETTING,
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
from proofs.tactics.proof import Facts, Proof, body_at, consequent, lemma
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import (
    Family,
    both,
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
from proofs.trusted.logic.terms import REAL, Term, as_term, substitution
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import CostTerms, is_permutation, jobs, maps_into
from proofs.trusted.words.rivals import FAIRNESS, denominator, max_jobs, min_jobs, numerator, pace
from proofs.trusted.words.shares import WHOLE
from proofs.trusted.words.variables import X, c, i, j, k, m, n, pi

own, other, flat = (family(name, REAL) for name in ("own", "other", "flat"))
(limit,) = reals("limit")
CUT: Any = Cut._make([*(sequence(m, each) for each in (own, other, pi, flat)), limit])
MET = "a fair schedule within the terms meets each cut"
TAKES_TRADES = meaning(takes_trades, FAIRNESS)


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


def _of_job(weight: Family) -> Family:
    return lambda j: weight(X(j), j)


def _total(weight: Family) -> Term:
    return sum_of(n, _of_job(weight))


def _looks(taker: Term, holder: Term) -> Term:
    return substitution({symbol_of(i): taker, symbol_of(k): holder})(LOOKS)


def _gain(takers: Family) -> Family:
    """What a job weighs when each bundle goes to its taker."""
    return lambda i, j: (
        pace(i) * when(takers(i) == i, denominator, numerator) * c(i, j)
        - pace(i) * denominator * c(takers(i), j)
    )


@lemma(_total(_gain(pi)) <= 0, **_RIVAL, trade=is_permutation(pi) & every(m, lambda i: _looks(pi(i), i)))
def _no_gain(proof: Proof) -> Facts:
    """No taker envies the holder, and the payments cancel in the sum."""
    paid, known, _ = payments_of(proof)
    gains, borne = CostTerms(_gain(pi), m, n), partial(burden, payments=paid)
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


def _envy(taker: Term, holder: Term) -> Family:
    own, other = _factors(taker, holder)
    return lambda i, j: when(i == taker, own * c(taker, j)) - when(i == holder, other * c(taker, j))


def _reliefs(taker: Term, holder: Term) -> Family:
    """0, and then what dropping each item would spare the taker."""
    own, other = _factors(taker, holder)
    return lambda at: when(at < 1, 0, when(FAIRNESS.goods, -other * c(taker, at - 1), own * c(taker, at - 1)))


def _most_envy(taker: Term, holder: Term) -> Term:
    return when(ASKS_UP_TO_ONE, max_of(1 + n, _reliefs(taker, holder)))


@lemma(
    _total(_envy(i, k)) <= _most_envy(i, k),
    **_RIVAL,
    pair=both(within(i, m), within(k, m), ~FAIRNESS.money, ASKS_UP_TO_ONE | LOOKS),
)
def _no_envy(proof: Proof) -> Facts:
    """Without money i does not envy k, or by no more than one item explains."""
    (mine, theirs), total, most = _factors(i, k), _total(_envy(i, k)), _most_envy(i, k)
    parts = auto(proof, "its weight", total == mine * jobs.load(X, i) - theirs * jobs.cost(X, i, k))
    drops, keeps = proof.supposing(drops=ASKS_UP_TO_ONE), proof.supposing(keeps=~ASKS_UP_TO_ONE)
    none, one = (at_most_max(n=1 + n, f=_reliefs(i, k), k=at) for at in (0, j + 1))
    item = drops.show("an item", implies(within(j, n), relief(j) <= most), one).for_all(j)
    spared = envy_within_one_item(most=most)
    spared = drops.show("within one item", consequent(spared), spared, fair_up_to_one(), none, item, _RIVAL)
    paid, known, _ = payments_of(keeps)
    unpaid = keeps.show("no money", (paid(i) == 0) & (paid(k) == 0), known)
    content = keeps.show("no envy", is_content(i, k, paid), nobody_envies(q=paid), known, "paces")
    plain = keeps.conclude("up to α", total <= most, parts, content, unpaid)
    return plain, drops.conclude("up to one item", total <= most, parts, spared)


class _Run(NamedTuple):
    """`length` cuts of one kind. The k-th has this `weight` and `limit`, and is met `by` these facts."""

    length: Term
    weight: Family
    limit: Term
    by: Callable[[], Facts]


def _runs(s: State) -> dict[str, _Run]:
    capped, obliged, trade, pair = s.capped(k), s.obliged(k), s.trades(k), (s.trades(k, 0), s.trades(k, 1))
    trades, pairs = (when(TAKES_TRADES & each, s.trades.length) for each in (FAIRNESS.money, ~FAIRNESS.money))
    means, unpaid = when(IMPLIES_MEAN_EFFICIENCY, 1), when(IMPLIES_MEAN_EFFICIENCY & ~FAIRNESS.money, m)
    ring = sequence(m, lambda holder: remainder(holder + 1, m))

    def only(machine: Term, weight: Family) -> Family:
        return lambda i, j: when(i == machine, as_term(weight(j), REAL))

    def mean() -> Facts:
        return within_the_shares(), total_by_jobs(A=X), scaled_sum(m=n, f=_of_job(c), factor=WHOLE)

    def own_share() -> Facts:
        return within_the_shares(i=k), scaled_bundle(i=k, x=WHOLE, f=s.costs(k))

    negated = partial(scaled_bundle, i=obliged, x=-1, f=lambda _: 1)
    return {
        "the mean": _Run(means, lambda i, j: WHOLE * c(i, j), sum_of(m, share), mean),
        "the ring": _Run(when(FAIRNESS.cyclic, 1), _gain(ring), Term(0), partial(_no_gain, pi=ring)),
        "a most": _Run(s.capped.length, only(capped, lambda _: 1), max_jobs(capped), tuple),
        "a least": _Run(s.obliged.length, only(obliged, lambda _: -1), -min_jobs(obliged), negated),
        "a share": _Run(unpaid, only(k, lambda j: WHOLE * c(k, j)), share(k), own_share),
        "a trade": _Run(trades, _gain(trade), Term(0), partial(_no_gain, pi=trade)),
        "a pair": _Run(pairs, _envy(*pair), _most_envy(*pair), partial(_no_envy, i=pair[0], k=pair[1])),
    }


def _is_a_trade(trade: Any) -> Term:
    taker, holder = trade(0), trade(1)
    looks = FAIRNESS.envy_free | ASKS_UP_TO_ONE | (taker == remainder(holder + 1, m))
    pair = both(trade.length == 2, within(taker, m), within(holder, m), taker != holder, looks)
    return when(FAIRNESS.money, (trade.length == m) & is_permutation(trade), pair)


@hint(cuts_for, MET)
@for_any_schedule("within the terms", "fair")
def _met(proof: Proof, s: State) -> Facts:
    rival = [proof.show(*each, "terms", "fair", "schedule") for each in _RIVAL.items()]
    is_a_trade = implies(within(k, s.trades.length), _is_a_trade(s.trades(k)))
    trade = proof.show("a trade", is_a_trade, proof["trades"].at(k))
    known, start, met = [trade, "terms", proof.facts("only those pass")], Term(0), []
    for name, run in _runs(s).items():
        case, cut = proof.supposing(inside=within(k, run.length)), s.result(start + k)
        ours, theirs, total = _of_job(partial(weighs, cut)), _of_job(run.weight), _total(run.weight)
        same = case.show(f"a job in {name}", implies(within(j, n), ours(j) == theirs(j)), known, "schedule")
        summed = same.for_all(j), equal_sums(f=ours, g=theirs)
        limited = case.show(f"the limit of {name}", cut.limit == run.limit, known)
        below = case.show(f"{name} is met", total <= run.limit, run.by(), known, rival, "within the terms")
        met.append(case.conclude(name, slack_of(cut) >= 0, summed, limited, below)(k=j - start))
        start += run.length
    return proof.show("a cut is met", body_at(s.goal, j), met).for_all(j)


@pin(cuts_for)
def _leaves_none_out(s: State) -> Formulas:
    def lists(machines: Any, limited: Family) -> Term:
        return every(m, lambda i: limited(i) == some(machines.length, lambda at: machines(at) == i))

    return {
        "there is a cut for each reason": s.result.length == sum(run.length for run in _runs(s).values()),
        "each most that can bind has one": lists(s.capped, lambda i: max_jobs(i) < n),
        "and each such least": lists(s.obliged, lambda i: min_jobs(i) > 0),
    }


with_symbols(SYMBOLS, is_trade, takes_trades, cuts_for)
returns(fits, lambda s: both(*(each.length == m for each in s.cut[:-1]), maps_into(s.cut.takers, m, m)))
returns(touches, lambda s: ~both(*(each(s.machine) == 0 for each in (s.cut.own, s.cut.other, s.cut.flat))))
returns(is_trade, lambda s: _is_a_trade(s.trade))
returns(takes_trades, lambda s: FAIRNESS.envy_free | (~FAIRNESS.money & (FAIRNESS.cyclic | ASKS_UP_TO_ONE)))
