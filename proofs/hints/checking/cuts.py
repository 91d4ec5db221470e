"""Why every fair schedule within the terms meets the cuts of `cuts_for`."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple

from impl.checking.cuts import (
    Cut,
    _is_permutation,
    cuts_for,
    fits,
    is_trade,
    takes_trades,
    touches,
    weight,
)
from proofs.hints.checking.rivals import SYMBOLS
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.choices import at_most_max
from proofs.lemmas.permutations import permuted_sum
from proofs.lemmas.products import bundle_sum, multiple, scaled_bundle, x, y, z
from proofs.lemmas.schedules import total_by_jobs
from proofs.lemmas.shares import scaled_sum
from proofs.lemmas.sums import equal_sums
from proofs.lemmas.swaps import EQUAL_JOBS, SWAPPED, a, b, swap_keeps_sum
from proofs.lemmas.under_terms import (
    ASKS_UP_TO_ONE,
    CAN_BE_FAIR,
    IMPLIES_MEAN_EFFICIENCY,
    LOOKS,
    MEETS_TERMS,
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
from proofs.tactics.proof import Fact, Lemma, Proof, lemma
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import (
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
from proofs.trusted.logic.terms import REAL, Term, as_term, substitution
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, is_permutation, jobs, maps_into
from proofs.trusted.words.rivals import FAIRNESS, denominator, max_jobs, min_jobs, numerator, pace
from proofs.trusted.words.shares import WHOLE
from proofs.trusted.words.variables import A, X, c, i, j, k, m, n, pi

own, other, flat = (family(name, REAL) for name in ("own", "other", "flat"))
(limit,) = reals("limit")
CUT: Any = Cut._make([*(sequence(m, each) for each in (own, other, pi, flat)), limit])
MET = "a fair schedule within the terms meets each cut"
TAKES_TRADES = meaning(takes_trades, FAIRNESS)


def weighs(cut: Any, machine: Any, job: Any) -> Any:
    return meaning(weight, jobs.costs, cut, machine, job)


def slack_of(cut: Any, schedule: Any = X) -> Any:
    return cut.limit - sum_of(n, lambda j: weighs(cut, schedule(j), j))


def meets(cuts: Any) -> Term:
    return every(cuts.length, lambda k: slack_of(cuts(k)) >= 0)


def fields_of(cut: Any) -> dict[str, Any]:
    """The values that turn a lemma about `CUT` into one about this cut."""
    return {"own": cut.own, "other": cut.other, "pi": cut.takers, "flat": cut.flat, "limit": cut.limit}


def _held(i: Any) -> Term:
    return count_of(n, lambda j: X(j) == i)


def _by_machine(i: Any) -> Any:
    return own(i) * jobs.load(X, i) - other(i) * jobs.cost(X, pi(i), i) + flat(i) * _held(i)


@lemma(slack_of(CUT) == limit - sum_of(m, _by_machine), sizes=SIZES, schedule=jobs.is_schedule(X))
def machine_by_machine(proof: Proof) -> Any:
    def entry(i: Any, j: Any) -> Any:
        return weighs(CUT, i, j)

    parts = [(own(i), partial(c, i)), (other(i), partial(c, pi(i))), (flat(i), lambda _: Fraction(1))]

    def in_parts(t: Term) -> Any:
        mine, theirs, count = (bundle_sum(lambda j, x=x, f=f: x * f(j), t) for x, f in parts)
        return CostTerms(entry, m, t).load(X, i) == mine - theirs + count

    one = proof.show(
        "a machine",
        CostTerms(entry, m, n).load(X, i) == _by_machine(i),
        [proof.up_to("its three parts", n, in_parts), [scaled_bundle(x=x, f=f) for x, f in parts]],
    )
    summed = proof.up_to(
        "all machines",
        m,
        lambda t: CostTerms(entry, t, n).total(X) == sum_of(t, _by_machine),
        each=lambda a: one(i=a),
    )
    return summed, total_by_jobs(c=entry, A=X), "schedule"


@lemma(
    slack_of(CUT, SWAPPED) == slack_of(CUT),
    schedule=jobs.is_schedule(X),
    takers=maps_into(pi, m, m),
    equal=EQUAL_JOBS,
)
def swap_keeps_slack(proof: Proof) -> Any:
    equal = [
        proof.show("equal costs", c(row, a) == c(row, b), proof.labels())
        for row in (X(a), X(b), pi(X(a)), pi(X(b)))
    ]
    return swap_keeps_sum(h=lambda i, j: weighs(CUT, i, j)), equal, "equal"


def _has(cut: Any, own: Any, other: Any, flat: Any) -> Term:
    return every(m, lambda i: both(cut.own(i) == own(i), cut.other(i) == other(i), cut.flat(i) == flat(i)))


def _is_sparse(cut: Any, taker: Any, holder: Any, own: Any, other: Any, flat: Any) -> Term:
    """Only the taker's own cost and count have factors, and the holder's bundle."""
    factors = _has(
        cut,
        lambda i: when(i == taker, own),
        lambda i: when(i == holder, other),
        lambda i: when(i == taker, flat),
    )
    return both(within(taker, m), within(holder, m), factors)


@lemma(
    slack_of(CUT) == limit - x * jobs.load(X, a) + y * jobs.cost(X, pi(b), b) - z * _held(a),
    sizes=SIZES,
    schedule=jobs.is_schedule(X),
    sparse=_is_sparse(CUT, a, b, x, y, z),
)
def sparse_slack(proof: Proof) -> Any:
    mine, theirs = x * jobs.load(X, a) + z * _held(a), y * jobs.cost(X, pi(b), b)
    factors = proof.show("its factors", proof["sparse"].formula.arguments[1], "sparse").at(i)
    one = proof.show(
        "a machine",
        implies(within(i, m), _by_machine(i) == when(i == a, mine) - when(i == b, theirs)),
        factors,
    )
    summed = proof.up_to(
        "all machines",
        m,
        lambda t: sum_of(t, _by_machine) == when(within(a, t), mine) - when(within(b, t), theirs),
        each=lambda at: one(i=at),
    )
    return summed, machine_by_machine(), "schedule", "sparse"


_RIVAL = {**SETTING, "schedule": jobs.is_schedule(X), "terms": MEETS_TERMS, "fair": CAN_BE_FAIR}


def _is_met(is_of_its_kind: Term, **more: Term) -> Callable[[Callable[[Proof], Any]], Lemma]:
    return lemma(slack_of(CUT) >= 0, **_RIVAL, kind=is_of_its_kind, **more)


def _is_the_mean(cut: Any) -> Term:
    factors = _has(cut, lambda i: WHOLE, lambda i: 0, lambda i: 0)
    return both(IMPLIES_MEAN_EFFICIENCY, cut.limit == sum_of(m, share), factors)


@_is_met(_is_the_mean(CUT))
def the_mean_is_met(proof: Proof) -> Any:
    factors = proof.show("its factors", proof["kind"].formula.arguments[1], "kind").at(i)
    one = proof.show("a machine", implies(within(i, m), _by_machine(i) == WHOLE * jobs.load(X, i)), factors)
    return (
        [one.for_all(i), equal_sums(n=m, f=_by_machine, g=lambda i: WHOLE * jobs.load(X, i))],
        [scaled_sum(f=lambda i: jobs.load(X, i), factor=WHOLE), machine_by_machine(), within_the_shares()],
        ["paces", "schedule", "fair", "kind"],
    )


def _is_a_count(cut: Any, machine: Any, sign: Any) -> Term:
    most = when(as_term(sign) > 0, max_jobs(machine), -min_jobs(machine))
    return both(_is_sparse(cut, machine, machine, 0, 0, sign), cut.limit == most)


@_is_met(((z == 1) | (z == -1)) & _is_a_count(CUT, a, z))
def a_count_is_met(proof: Proof) -> Any:
    allowed = implies(within(a, m), (min_jobs(a) <= _held(a)) & (_held(a) <= max_jobs(a)))
    return proof.show("its limits", allowed, "terms"), sparse_slack(b=a, x=0, y=0), "schedule", "kind"


def _is_a_share(cut: Any, machine: Any) -> Term:
    asked = IMPLIES_MEAN_EFFICIENCY & ~FAIRNESS.money
    return both(asked, _is_sparse(cut, machine, machine, WHOLE, 0, 0), cut.limit == share(machine))


@_is_met(_is_a_share(CUT, a))
def a_share_is_met(proof: Proof) -> Any:
    return sparse_slack(b=a, x=WHOLE, y=0, z=0), within_the_shares(i=a), "paces", "schedule", "fair", "kind"


def _looks(taker: Any, holder: Any) -> Term:
    return substitution({symbol_of(i): taker, symbol_of(k): holder})(LOOKS)


def _is_no_gain(cut: Any) -> Term:
    factors = _has(
        cut,
        lambda i: pace(i) * when(cut.takers(i) == i, denominator, numerator),
        lambda i: pace(i) * denominator,
        lambda i: 0,
    )
    return both(cut.limit == 0, factors)


def _passes_round(cut: Any) -> Term:
    """Each bundle goes to a machine of its own, which looks at the holder."""
    return is_permutation(cut.takers) & every(m, lambda i: _looks(cut.takers(i), i))


@_is_met(_is_no_gain(CUT), trade=_passes_round(CUT))
def no_gain_is_met(proof: Proof) -> Any:
    paid, known, _ = payments_of(proof)

    def borne(i: Any) -> Any:
        return burden(i, paid)

    factors = proof.show("its factors", proof["kind"].formula.arguments[1], "kind").at(i)
    looks = proof.show("its taker looks", implies(within(i, m), _looks(pi(i), i)), "trade")
    content = nobody_envies(q=paid, i=pi(i), k=i), looks, known, "paces"
    moves, stays = (proof.supposing(within(i, m) & each) for each in (pi(i) != i, pi(i) == i))
    falls = _by_machine(i) <= borne(i) - borne(pi(i))
    taken = moves.show("no envy", is_content(pi(i), i, paid), content)
    mine, theirs = pace(i) * numerator, pace(i) * denominator
    moved = [
        moves.show("its factors", both(own(i) == mine, other(i) == theirs, flat(i) == 0), factors),
        multiple(x=own(i), y=mine, z=jobs.load(X, i)),
        multiple(x=other(i), y=theirs, z=jobs.cost(X, pi(i), i)),
    ]
    cases = [
        moves.conclude("a bundle that moves", falls, moved, taken),
        stays.conclude(
            "one that stays",
            falls,
            stays.show("no weight", _by_machine(i) == 0, factors),
            stays.show("no change", borne(i) == borne(pi(i))),
        ),
    ]
    one = proof.show("a machine", implies(within(i, m), falls), cases)
    summed = proof.up_to(
        "the payments cancel",
        m,
        lambda t: sum_of(t, _by_machine) <= sum_of(t, borne) - sum_of(t, lambda i: borne(pi(i))),
        each=lambda at: one(i=at),
    )
    return summed, permuted_sum(f=borne), machine_by_machine(), "schedule", "kind", "trade"


def _is_the_ring(cut: Any) -> Term:
    return both(FAIRNESS.cyclic, _is_no_gain(cut), every(m, lambda i: cut.takers(i) == remainder(i + 1, m)))


@_is_met(_is_the_ring(CUT))
def the_ring_is_met(proof: Proof) -> Any:
    ring = proof.show("its takers", proof["kind"].formula.arguments[1], "kind")
    return (
        proof.show("it is a trade", _passes_round(CUT), ring, proof.show("asked", FAIRNESS.cyclic, "kind")),
        no_gain_is_met(),
        _RIVAL,
        "kind",
    )


def _is_of_a_trade(cut: Any, takers: Any) -> Term:
    return both(FAIRNESS.envy_free, _is_no_gain(cut), every(m, lambda i: cut.takers(i) == takers(i)))


@_is_met(_is_of_a_trade(CUT, A), trade=is_permutation(A))
def a_trade_is_met(proof: Proof) -> Any:
    takers = proof.show("its takers", proof["kind"].formula.arguments[1], "kind")
    asked = proof.show("it is asked for", FAIRNESS.envy_free, "kind")
    trade = proof.show("it is a trade", _passes_round(CUT), takers, asked, "trade")
    return trade, no_gain_is_met(), _RIVAL, "kind"


def _factors(taker: Any, holder: Any) -> tuple[Any, Any]:
    return (
        pace(taker) * when(ASKS_UP_TO_ONE, 1, numerator),
        pace(holder) * when(ASKS_UP_TO_ONE, 1, denominator),
    )


def _reliefs(taker: Any, holder: Any) -> Callable[[Any], Term]:
    """0, and then what dropping each item would spare the taker."""
    own, other = _factors(taker, holder)
    return lambda at: when(at < 1, 0, when(FAIRNESS.goods, -other * c(taker, at - 1), own * c(taker, at - 1)))


def _is_no_envy(cut: Any, taker: Any, holder: Any) -> Term:
    return both(
        ~FAIRNESS.money & (ASKS_UP_TO_ONE | _looks(taker, holder)),
        cut.takers(holder) == taker,
        cut.limit == when(ASKS_UP_TO_ONE, max_of(1 + n, _reliefs(taker, holder))),
        _is_sparse(cut, taker, holder, *_factors(taker, holder), 0),
    )


@_is_met(_is_no_envy(CUT, i, k))
def no_envy_is_met(proof: Proof) -> Any:
    (mine, theirs), reliefs = _factors(i, k), _reliefs(i, k)
    plain = proof["kind"].formula.arguments[0]
    kind = proof.show("its kind", both(plain, within(i, m), within(k, m)), "kind")
    slack = proof.show(
        "its slack",
        slack_of(CUT) == limit - mine * jobs.load(X, i) + theirs * jobs.cost(X, i, k),
        [sparse_slack(a=i, b=k, x=mine, y=theirs, z=0), kind, "schedule", "kind"],
    )
    drops, keeps = proof.supposing(ASKS_UP_TO_ONE), proof.supposing(~ASKS_UP_TO_ONE)
    most = [at_most_max(n=1 + n, f=reliefs, k=at) for at in (0, j + 1)]
    item = drops.show("an item", implies(within(j, n), relief(j) <= limit), most, kind).for_all(j)
    within_one = (
        envy_within_one_item(most=limit),
        fair_up_to_one(),
        most[0],
        item,
        "paces",
        "schedule",
        "fair",
    )
    spared = drops.show(
        "within one item", envy_within_one_item(most=limit).formula.arguments[1], within_one, kind
    )
    paid, known, unpaid = payments_of(keeps)
    content = keeps.show("no envy", is_content(i, k, paid), nobody_envies(q=paid), known, kind, "paces")
    return (
        drops.conclude("up to one item", slack_of(CUT) >= 0, slack, spared),
        keeps.conclude("up to α", slack_of(CUT) >= 0, slack, content, unpaid, unpaid(i=k), kind),
    )


class _Run(NamedTuple):
    """`length` cuts of one kind, from `start`. The k-th `is_of_its_kind`, so the lemma `met` applies."""

    start: Any
    length: Any
    is_of_its_kind: Callable[[Any], Term]
    met: Callable[..., Fact]

    def is_in_place(self, cuts: Any) -> Term:
        return implies(within(k, self.length), self.is_of_its_kind(cuts(self.start + k)))


def _runs(s: Any) -> dict[str, _Run]:
    capped, obliged, trade = s.capped(k), s.obliged(k), s.trades(k)
    kinds: dict[str, tuple[Any, Callable[[Any], Term], Callable[..., Fact]]] = {
        "the mean": (when(IMPLIES_MEAN_EFFICIENCY, 1), _is_the_mean, the_mean_is_met),
        "the ring": (when(FAIRNESS.cyclic, 1), _is_the_ring, the_ring_is_met),
        "each most": (
            s.capped.length,
            lambda cut: _is_a_count(cut, capped, 1),
            partial(a_count_is_met, a=capped, z=1),
        ),
        "each least": (
            s.obliged.length,
            lambda cut: _is_a_count(cut, obliged, -1),
            partial(a_count_is_met, a=obliged, z=-1),
        ),
        "each share": (
            when(IMPLIES_MEAN_EFFICIENCY & ~FAIRNESS.money, m),
            lambda cut: _is_a_share(cut, k),
            partial(a_share_is_met, a=k),
        ),
        "each trade": (
            when(TAKES_TRADES & FAIRNESS.money, s.trades.length),
            lambda cut: _is_of_a_trade(cut, trade),
            partial(a_trade_is_met, A=trade),
        ),
        "each pair": (
            when(TAKES_TRADES & ~FAIRNESS.money, s.trades.length),
            lambda cut: _is_no_envy(cut, trade(0), trade(1)),
            partial(no_envy_is_met, i=trade(0), k=trade(1)),
        ),
    }
    starts = accumulate((length for length, _, _ in kinds.values()), initial=Term(0))
    return {name: _Run(start, *kind) for start, (name, kind) in zip(starts, kinds.items(), strict=False)}


def _permutes(proof: Proof, trades: Any) -> Fact:
    case, takers = proof.supposing(FAIRNESS.money & within(k, trades.length)), trades(k)
    named = case.show("it is one", meaning(_is_permutation, m, takers), proof["trades"].at(k))
    return case.conclude("a trade is a permutation", is_permutation(takers), named)


@pin(cuts_for)
def _leaves_none_out(s: Any) -> Formulas:
    def lists(machines: Any, limited: Callable[[Term], Any]) -> Term:
        return every(m, lambda i: limited(i) == some(machines.length, lambda at: machines(at) == i))

    return {
        "there is a cut for each reason": s.result.length == sum(run.length for run in _runs(s).values()),
        "each most that can bind has one": lists(s.capped, lambda i: max_jobs(i) < n),
        "and each such least": lists(s.obliged, lambda i: min_jobs(i) > 0),
    }


def _is_a_trade(s: Any) -> Term:
    taker, holder = s.trade(0), s.trade(1)
    looks = FAIRNESS.envy_free | ASKS_UP_TO_ONE | (taker == remainder(holder + 1, m))
    pair = both(s.trade.length == 2, within(taker, m), within(holder, m), taker != holder, looks)
    return when(FAIRNESS.money, (s.trade.length == m) & is_permutation(s.trade), pair)


@hint(cuts_for, MET)
@for_any_schedule("within the terms", "fair")
def _met(proof: Proof, s: State) -> Any:
    known = [proof.show(*each, "terms", "within the terms", "fair", "schedule") for each in _RIVAL.items()]
    known.append(_permutes(proof, s.trades))
    met = []
    for name, run in _runs(s).items():
        cut = s.result(run.start + k)
        by = "terms", proof.facts("only those pass"), proof["trades"].at(k)
        kind = proof.show(name, run.is_in_place(s.result), by)
        each = implies(within(k, run.length), slack_of(cut) >= 0)
        shown = proof.show(f"{name} is met", each, kind, run.met(**fields_of(cut)), known)
        met.append(shown(k=j - run.start))
    return proof.show("a cut is met", s.goal.arguments[0](j), met).for_all(j)


with_symbols(SYMBOLS, is_trade, takes_trades, cuts_for)
returns(fits, lambda s: both(*(each.length == m for each in s.cut[:-1]), maps_into(s.cut.takers, m, m)))
returns(touches, lambda s: ~both(*(each(s.machine) == 0 for each in (s.cut.own, s.cut.other, s.cut.flat))))
returns(is_trade, _is_a_trade)
returns(takes_trades, lambda s: FAIRNESS.envy_free | (~FAIRNESS.money & (FAIRNESS.cyclic | ASKS_UP_TO_ONE)))
