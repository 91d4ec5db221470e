"""Why every fair schedule meets the cuts of `cuts_for`."""

from typing import Any

from impl.bounds.checkers.cuts import Cut, cuts_for, fits, is_trade, weight
from proofs.code.pinning import returns
from proofs.code.rivals import (
    ALPHA,
    FAIRNESS,
    IMPLIES_MEAN_EFFICIENCY,
    SYMBOLS,
    denominator,
    fair_is_mean_efficient,
    is_fair,
    numerator,
)
from proofs.logic.terms import INT, Term
from proofs.source.contracts import meaning, sequence
from proofs.source.notes import Formulas, Notes
from proofs.source.values import same
from proofs.theory.definitions import SIZES, CostTerms, is_permutation, jobs, maps_into
from proofs.theory.lemmas.permutations import permuted_sum
from proofs.theory.lemmas.schedules import total_by_jobs
from proofs.theory.lemmas.swaps import EQUAL_JOBS, SWAPPED, a, b, swap_keeps_sum
from proofs.theory.notation import (
    both,
    every,
    family,
    implies,
    integers,
    reals,
    remainder,
    sum_of,
    when,
    within,
)
from proofs.theory.tactics import Proof, lemma
from proofs.theory.variables import X, c, i, k, m, n, pi, q

own, (other,), (limit,) = family("own", INT), integers("other"), reals("limit")
CUT: Any = Cut._make([sequence(m, own), other, sequence(m, pi), limit])
MET = "a fair schedule meets each cut"


def weighs(cut: Any, machine: Any, job: Any) -> Any:
    return meaning(weight, jobs.costs, cut, machine, job)


def slack_of(cut: Any, schedule: Any = X) -> Any:
    return cut.limit - sum_of(n, lambda j: weighs(cut, schedule(j), j))


def meets(cuts: Any) -> Term:
    return every(cuts.length, lambda k: slack_of(cuts(k)) >= 0)


def _is_mean_efficiency(cut: Any) -> Term:
    return both(every(m, lambda i: cut.own(i) == m), cut.other == 0, cut.limit == jobs.grand_total())


def _is_no_gain(cut: Any) -> Term:
    factors = every(m, lambda i: cut.own(i) == when(cut.takers(i) == i, denominator, numerator))
    return both(factors, cut.other == denominator, cut.limit == 0)


def _is_the_ring(cut: Any) -> Term:
    return every(m, lambda i: cut.takers(i) == remainder(i + 1, m))


def _is_implied(cut: Any) -> Any:
    envied = FAIRNESS.envy_free | (FAIRNESS.cyclic & _is_the_ring(cut))
    return (IMPLIES_MEAN_EFFICIENCY & _is_mean_efficiency(cut)) | both(
        envied, _is_no_gain(cut), is_permutation(cut.takers)
    )


def _by_machine(i: Any, size: Any = n) -> Any:
    table = CostTerms(c, m, size)
    return own(i) * table.load(X, i) - other * table.cost(X, pi(i), i)


@lemma(slack_of(CUT) == limit - sum_of(m, _by_machine), sizes=SIZES, schedule=jobs.is_schedule(X))
def machine_by_machine(proof: Proof) -> Any:
    def entry(i: Any, j: Any) -> Any:
        return weighs(CUT, i, j)

    one = proof.up_to("a machine", n, lambda t: CostTerms(entry, m, t).load(X, i) == _by_machine(i, t))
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


x, y, z = reals("x y z")


@lemma(
    implies(ALPHA * x - y <= z, numerator * x - denominator * y <= denominator * z), positive=denominator > 0
)
def cleared(proof: Proof) -> Any:
    scaled = proof.show("scaled", implies(x - y <= z, denominator * (x - y) <= denominator * z))
    return scaled(x=ALPHA * x), proof.show("α", denominator * (ALPHA * x) == numerator * x)


@lemma(
    sum_of(m, _by_machine) <= 0,
    sizes=SIZES & (denominator > 0),
    cut=_is_no_gain(CUT),
    permutation=is_permutation(pi),
    content=every(m, lambda i: implies(pi(i) != i, jobs.does_not_envy(X, q, ALPHA, pi(i), i))),
)
def payments_cancel(proof: Proof) -> Any:
    def burden(i: Any) -> Any:
        return numerator * jobs.load(X, i) - denominator * q(i)

    factors = proof.show(
        "the factors", implies(within(i, m), own(i) == when(pi(i) == i, denominator, numerator)), "cut"
    )
    scaled = proof.show(
        "without a division",
        implies(within(i, m) & (pi(i) != i), burden(pi(i)) <= denominator * (jobs.cost(X, pi(i), i) - q(i))),
        proof["content"].at(i),
        cleared(x=jobs.load(X, pi(i)), y=q(pi(i)), z=jobs.cost(X, pi(i), i) - q(i)),
    )
    second = proof.show("the other factor", other == denominator, "cut")
    one = proof.show(
        "a machine",
        implies(within(i, m), _by_machine(i) <= burden(i) - burden(pi(i))),
        factors,
        scaled,
        second,
    )
    summed = proof.up_to(
        "all machines",
        m,
        lambda t: sum_of(t, _by_machine) <= sum_of(t, burden) - sum_of(t, lambda i: burden(pi(i))),
        each=lambda a: one(i=a),
    )
    return summed, permuted_sum(f=burden), "permutation"


@lemma(
    slack_of(CUT) >= 0,
    sizes=SIZES & (denominator > 0),
    schedule=jobs.is_schedule(X),
    fair=is_fair(jobs),
    implied=_is_implied(CUT),
)
def an_implied_cut_is_met(proof: Proof) -> Any:
    mean = proof.supposing(IMPLIES_MEAN_EFFICIENCY, every(m, lambda i: own(i) == m), other == 0)
    summed = mean.up_to(
        "m times the total",
        m,
        lambda t: sum_of(t, _by_machine) == m * CostTerms(c, t, n).total(X),
        each=mean["this'"].at,
    )
    efficient = mean.conclude(
        "mean efficiency",
        sum_of(m, _by_machine) <= jobs.grand_total(),
        summed,
        fair_is_mean_efficient(),
        "schedule",
        "fair",
    )
    content = implies(within(i, m) & (pi(i) != i), jobs.does_not_envy(X, q, ALPHA, pi(i), i))
    pairs = proof.supposing(jobs.is_envy_free(X, q, ALPHA), every(m, lambda i: within(pi(i), m)))
    ring = proof.supposing(jobs.is_cyclic_envy_free(X, q, ALPHA), _is_the_ring(CUT))
    cases = [
        case.conclude(
            "no taker envies",
            payments_cancel.statement.given["content"],
            case.show("one taker", content, case["this"].at(*at), case["this'"].at(i)).for_all(i),
        )
        for case, at in ((pairs, (pi(i), i)), (ring, (pi(i),)))
    ]
    return machine_by_machine(), efficient, cases, payments_cancel(), "schedule", "fair", "implied"


def _met(proof: Proof, s: Any) -> Any:
    cut = s.result(k)
    implied = proof.supposing(within(k, s.result.length))
    each = implied.conclude("a cut is implied", _is_implied(cut), "trades")
    case = proof.supposing(jobs.is_schedule(X), is_fair(jobs))
    met = an_implied_cut_is_met(own=cut.own, other=cut.other, pi=cut.takers, limit=cut.limit)
    one = case.show(
        "a cut is met", implies(within(k, s.result.length), slack_of(cut) >= 0), each, met, "this", "this'"
    )
    return case.conclude("all are", meets(s.result), one.for_all(k))


def _leaves_none_out(s: Any) -> Formulas:
    cuts, ring = s.result, when(IMPLIES_MEAN_EFFICIENCY, 1)
    first, trades = ring + when(FAIRNESS.cyclic, 1), when(FAIRNESS.envy_free, s.trades.length)
    return {
        "there is a cut for each reason": cuts.length == first + trades,
        "mean efficiency is first": implies(
            IMPLIES_MEAN_EFFICIENCY, _is_mean_efficiency(cuts(0)) & every(m, lambda i: cuts(0).takers(i) == i)
        ),
        "the ring is next": implies(FAIRNESS.cyclic, _is_the_ring(cuts(ring))),
        "the trades follow": every(trades, lambda k: same(cuts(first + k).takers, s.trades(k))),
    }


NOTES = {
    fits: returns(
        lambda s: both(
            s.cut.own.length == s.machines,
            s.cut.takers.length == s.machines,
            maps_into(s.cut.takers, s.machines, s.machines),
        )
    ),
    is_trade: returns(lambda s: (s.takers.length == s.machines) & is_permutation(s.takers, s.machines)),
    cuts_for: Notes(
        promises=lambda s: {MET: implies(jobs.is_schedule(X) & is_fair(jobs), meets(s.result))},
        at_end=_leaves_none_out,
        hints={MET: _met},
        symbols=SYMBOLS,
    ),
}
