"""The rival X under a team's terms, and what its fairness says once the payments are out of the way."""

from functools import partial
from typing import Any

from impl.checking.rivals import implies_mean_efficiency, is_fair_up_to_one
from impl.spec import envy, rivals
from impl.spec.portions import paced_payments, paces_of
from impl.spec.rivals import asks_up_to_one
from impl.spec.terms import meets_terms
from proofs.lemmas import mean_efficiency
from proofs.lemmas.finishing import ARE_PACED, UNIT, pace_is_a_rate, rate
from proofs.lemmas.products import multiple, sum_times, x, y, z
from proofs.lemmas.shares import factor, scaled_sum, scaling
from proofs.lemmas.sums import f
from proofs.lemmas.up_to_one import can_be_up_to_one, dropped, holds, is_affordable, rescaled_up_to_one
from proofs.tactics.proof import Fact, Facts, Proof, consequent, instance, lemma, witness
from proofs.trusted.logic.notation import (
    Family,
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
from proofs.trusted.logic.terms import BOOL, Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence, table
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.rivals import FAIRNESS, TERMS, denominator, numerator, pace
from proofs.trusted.words.shares import WHOLE
from proofs.trusted.words.variables import X, c, i, j, k, m, n, portion, q

ASKS_UP_TO_ONE = meaning(asks_up_to_one, FAIRNESS)
IMPLIES_MEAN_EFFICIENCY = meaning(implies_mean_efficiency, FAIRNESS)
ALPHA, RATES, _X = numerator / denominator, meaning(paces_of, TERMS.portions), sequence(n, X)
MEETS_TERMS = meaning(meets_terms, jobs.costs, _X, TERMS)
_IS_FAIR = meaning(rivals.is_fair, jobs.costs, _X, sequence(m, q), TERMS.portions, FAIRNESS)


def uses_only(pairs: Family) -> Term:
    return as_term(meaning(rivals.is_allowed, _X, table(m, n, pairs)))


def can_be_fair(costs: CostTerms) -> Term:
    """To a solver this is one atom, which keeps the definitions out of the queries that only pass it on."""
    return as_term(meaning(rivals.can_be_fair, costs.costs, _X, TERMS.portions, FAIRNESS))


def by_portion(payments: Family) -> Family:
    paid: Family = meaning(paced_payments, sequence(m, payments), RATES)
    return paid


CAN_BE_FAIR = can_be_fair(jobs)
SETTING = {"sizes": SIZES & (denominator > 0), "paces": ARE_PACED}
near, far, mine, theirs = reals("near far mine theirs")


@lemma(jobs.paced(X, f).cost(X, i, k) == f(k) * jobs.cost(X, i, k), size=n >= 0)
def _paced_cost(proof: Proof) -> Facts:
    """Pacing multiplies what a bundle costs by its holder's pace."""

    def so_far(t: Term) -> Any:
        costs = CostTerms(c, m, t)
        return costs.paced(X, f).cost(X, i, k) == f(k) * costs.cost(X, i, k)

    return proof.up_to("job by job", n, so_far)


def _does_not_envy(i: Term, k: Term) -> Term:
    return jobs.paced(X, RATES).does_not_envy(X, by_portion(q), ALPHA, i, k)


def burden(i: Any, payments: Family = q) -> Any:
    return pace(i) * (numerator * jobs.load(X, i) - denominator * payments(i))


def is_content(i: Any, k: Any, payments: Family = q) -> Term:
    """Machine i does not α-envy k, said without a division."""
    return as_term(burden(i, payments) <= pace(k) * (denominator * (jobs.cost(X, i, k) - payments(k))))


@lemma(
    mine * (numerator * x - denominator * y) <= theirs * (denominator * z),
    positive=(denominator > 0) & (factor > 0),
    paces=(mine == factor * near) & (theirs == factor * far),
    content=ALPHA * (near * x) - y * near <= far * z,
)
def _cleared(proof: Proof) -> Facts:
    own, other = numerator * x - denominator * y, denominator * z
    once = proof.show(
        "times the denominator",
        near * own <= far * other,
        multiple(x=denominator * ALPHA, y=numerator, z=near * x),
        proof.show("α", denominator * ALPHA == numerator),
        scaling(factor=denominator, low=ALPHA * (near * x) - y * near, high=far * z),
    )
    paces = multiple(x=mine, y=factor * near, z=own), multiple(x=theirs, y=factor * far, z=other)
    return once, paces, scaling(low=near * own, high=far * other)


@lemma(is_content(i, k), **SETTING, pair=within(i, m) & within(k, m), envy=_does_not_envy(i, k))
def _envy_in_paces(proof: Proof) -> Facts:
    """Not to envy under the portions is to be content in whole paces."""
    amounts = {"x": jobs.load(X, i), "y": q(i), "z": jobs.cost(X, i, k) - q(k)}
    return (
        [pace_is_a_rate(), pace_is_a_rate(i=k), "paces", _paced_cost(f=rate), _paced_cost(f=rate, k=i)],
        multiple(x=jobs.paced(X, rate).load(X, i), y=rate(i) * jobs.load(X, i), z=ALPHA),
        _cleared(**amounts, near=rate(i), far=rate(k), mine=pace(i), theirs=pace(k), factor=UNIT),
    )


def _previous(i: Any) -> Term:
    return remainder(i - 1, m)


LOOKS = both(within(i, m), within(k, m), FAIRNESS.envy_free | (FAIRNESS.cyclic & (k == _previous(i))))


_content = family("content", BOOL, 2)


@lemma(
    implies(LOOKS, _content(i, k)),
    pairs=implies(FAIRNESS.envy_free, every(m, m, _content)),
    ring=implies(FAIRNESS.cyclic, every(m, lambda i: _content(i, _previous(i)))),
)
def _where_it_looks(proof: Proof) -> Facts:
    return proof.facts()


@lemma(implies(LOOKS, is_content(i, k)), **SETTING, fair=_IS_FAIR)
def nobody_envies(proof: Proof) -> Facts:
    """Under fair payments each machine is content with each that it looks at."""
    looked = proof.show(
        "the notion", implies(LOOKS, _does_not_envy(i, k)), _where_it_looks(content=_does_not_envy), "fair"
    )
    return looked, _envy_in_paces(), "paces"


def _has_its_share(i: Any) -> Any:
    return WHOLE * (jobs.load(X, i) - q(i)) <= portion(i) * (jobs.row(i) - sum_of(m, q))


@lemma(
    portion(k) * x <= portion(i) * y,
    positive=both(portion(i) > 0, portion(k) > 0, factor > 0),
    paces=(near * portion(i) == factor) & (far * portion(k) == factor),
    content=near * x <= far * y,
)
def _cross_multiplied(proof: Proof) -> Facts:
    both_portions = portion(i) * portion(k)
    sides = [
        multiple(x=near * portion(i), y=factor, z=portion(k) * x),
        multiple(x=far * portion(k), y=factor, z=portion(i) * y),
    ]
    scaled = proof.show(
        "times both portions",
        factor * (portion(k) * x) <= factor * (portion(i) * y),
        [sides, proof.show("their sign", both_portions > 0)],
        scaling(factor=both_portions, low=near * x, high=far * y),
    )
    return scaled, scaling(low=portion(k) * x, high=portion(i) * y)


_FAIR = {**SETTING, "schedule": jobs.is_schedule(X)}


@lemma(implies(within(i, m), _has_its_share(i)), **_FAIR, asked=IMPLIES_MEAN_EFFICIENCY, fair=_IS_FAIR)
def _each_has_its_share(proof: Proof) -> Facts:
    """Proportional payments give each its share, and so do envy-free ones at α = 1."""
    own = jobs.load(X, i) - q(i)

    def other(k: Any) -> Any:
        return jobs.cost(X, i, k) - q(k)

    case = proof.supposing(no_envy=within(i, m) & FAIRNESS.envy_free & (numerator == denominator))
    content = case.show("no envy", implies(within(k, m), is_content(i, k)), nobody_envies(), "paces", "fair")
    plain = case.show(
        "at α = 1",
        implies(within(k, m), pace(i) * own <= pace(k) * other(k)),
        [content, scaling(factor=denominator, low=pace(i) * own, high=pace(k) * other(k))],
    )
    crossed = case.show(
        "by portions",
        implies(within(k, m), portion(k) * own <= portion(i) * other(k)),
        [plain, proof["paces"].at(i), proof["paces"].at(k)],
        case.show("the unit", UNIT > 0, pace_is_a_rate(), "paces"),
        _cross_multiplied(x=own, y=other(k), near=pace(i), far=pace(k), factor=UNIT),
    )
    summed = case.up_to(
        "sum over the others",
        m,
        lambda t: sum_times(t, portion, own) <= sum_times(t, other, portion(i)),
        each=lambda a: crossed(k=a),
    )
    shared = case.show(
        "all the bundles",
        sum_of(m, other) == jobs.row(i) - sum_of(m, q),
        [mean_efficiency.share(A=X, p=q), "schedule"],
    )
    factors = scaled_sum(f=portion, factor=own), scaled_sum(f=other, factor=portion(i))
    rest = multiple(x=sum_of(m, other), y=jobs.row(i) - sum_of(m, q), z=portion(i))
    asked = proof.show(
        "where it is asked for",
        implies(within(i, m) & FAIRNESS.proportional, _has_its_share(i)),
        [instance(jobs.is_proportional_by_portion(X, q, portion), i), "fair"],
    )
    return asked, case.conclude("without envy", _has_its_share(i), summed, shared, factors, rest)


def share(i: Any) -> Any:
    return portion(i) * jobs.row(i)


def payments_of(proof: Proof) -> tuple[Family, Fact, Fact]:
    """Payments that make X fair, given that there are some; that they do; and that they may have to be 0."""
    paid, known = proof.obtain("the payments", CAN_BE_FAIR, "fair")
    unpaid = proof.show("no money", implies(~FAIRNESS.money & within(i, m), paid(i) == 0), known)
    return paid, known, unpaid


@lemma(
    (WHOLE * jobs.total(X) <= sum_of(m, share))
    & implies(~FAIRNESS.money & within(i, m), WHOLE * jobs.load(X, i) <= share(i)),
    **_FAIR,
    asked=IMPLIES_MEAN_EFFICIENCY,
    fair=CAN_BE_FAIR,
)
def within_the_shares(proof: Proof) -> Facts:
    """The total is within the sum of the shares, and without money each load is within its own."""
    paid, known, unpaid = payments_of(proof)
    has = _each_has_its_share(q=paid)
    each = proof.show("a share", consequent(has), has, known, _FAIR)
    total, load = sum_of(m, paid), partial(jobs.load, X)
    summed = proof.up_to(
        "the payments cancel",
        m,
        lambda t: (
            sum_times(t, load, WHOLE) - sum_times(t, paid, WHOLE)
            <= sum_of(t, share) - sum_times(t, portion, total)
        ),
        each=lambda a: each(i=a),
    )
    nothing = proof.up_to(
        "nothing is paid", m, lambda t: FAIRNESS.money | (sum_of(t, paid) == 0), each=lambda a: unpaid(i=a)
    )
    factors = (
        scaled_sum(f=load, factor=WHOLE),
        scaled_sum(f=paid, factor=WHOLE),
        scaled_sum(f=portion, factor=total),
    )
    mean, alone = within_the_shares.statement.then["conclusion"].arguments
    return proof.show("the mean", mean, summed, factors), proof.show("unpaid", alone, each, unpaid, nothing)


@lemma(
    jobs.is_mean_efficient(X),
    sizes=SETTING["sizes"] & IMPLIES_MEAN_EFFICIENCY,
    schedule=jobs.is_schedule(X),
    fair=meaning(rivals.can_be_fair, jobs.costs, _X, sequence(m, lambda _: 1), FAIRNESS),
)
def fair_is_mean_efficient(proof: Proof) -> Facts:
    """With equal portions, the shares add up to the mean."""
    sums = proof.up_to(
        "ones",
        m,
        lambda t: (sum_of(t, lambda _: 1) == t) & (sum_times(t, jobs.row, 1) == sum_of(t, jobs.row)),
    )
    return sums, within_the_shares(portion=lambda _: 1, pace=lambda _: 1), "schedule", "fair"


UP_TO_ONE = can_be_up_to_one(jobs.paced(X, pace), X)


@lemma(UP_TO_ONE, **_FAIR, fair=CAN_BE_FAIR)
def fair_up_to_one(proof: Proof) -> Facts:
    """What can be made EF1 or EFX under the portions can be made so at whole paces."""
    paid, known, unpaid = payments_of(proof)
    table, paced = jobs.paced(X, RATES), jobs.paced(X, pace)
    affordable = proof.show("still no money", is_affordable(by_portion(paid)), unpaid.for_all(i))
    goal = can_be_up_to_one(table, X)
    by_portions = proof.show("by portions", goal, known, affordable, witness(goal, by_portion(paid)))
    rates = pace_is_a_rate(i=X(j)), "paces", proof["schedule"].at(j)
    its = proof.show("a job's pace", implies(within(j, n), pace(X(j)) == UNIT * rate(X(j))), rates)
    entry = proof.show(
        "a cost", implies(within(i, m) & within(j, n), paced.entry(i, j) == UNIT * table.entry(i, j)), its
    )
    positive = proof.show("the unit", UNIT > 0, pace_is_a_rate(i=0), "paces")
    rescaled = rescaled_up_to_one(c=table.entry, e=paced.entry, A=X, B=X, factor=UNIT)
    return by_portions, entry.for_all(i, j), positive, rescaled


def relief(job: Any) -> Term:
    """By how much this item lowers machine i's envy of k, if it is the one that is dropped."""
    return when(FAIRNESS.goods, -pace(k) * c(i, job), pace(i) * c(i, job))


(most,) = reals("most")
(item,) = integers("item")


def may_drop(job: Any) -> Term:
    """It lies in the bundle from which i drops an item when it looks at k."""
    return within(job, n) & (X(job) == when(FAIRNESS.goods, k, i))


def are_up_to_one(payments: Family) -> Term:
    """They make X EF1 or EFX at whole paces."""
    return as_term(meaning(is_fair_up_to_one, jobs.paced(X, pace).costs, _X, sequence(m, payments), FAIRNESS))


@lemma(
    pace(i) * jobs.load(X, i) - q(i) - (pace(k) * jobs.cost(X, i, k) - q(k)) <= most,
    sizes=SIZES & within(i, m) & within(k, m) & (most >= 0),
    asked=ASKS_UP_TO_ONE,
    most=every(n, lambda j: implies(may_drop(j), relief(j) <= most))
    | both(FAIRNESS.efx, may_drop(item), relief(item) <= most),
    fair=are_up_to_one(q),
)
def envy_within_one_item(proof: Proof) -> Facts:
    """EF1 leaves no more envy than the largest relief in the bundle, and EFX no more than any."""
    table = jobs.paced(X, pace)
    bounded = table.cost(X, i, i) - q(i) - (table.cost(X, i, k) - q(k)) <= most
    suffices = both(may_drop(j), relief(j) <= most, dropped(table, X, q, table.entry(i, j)))
    one = proof.show("an item", implies(suffices, bounded))
    cases = []
    for notion, asked in ((envy.is_ef1, ~FAIRNESS.efx), (envy.is_efx, FAIRNESS.efx)):
        case = proof.supposing(asked=asked, holds=holds(notion, table, X, q))
        cases.append(case.conclude("the pair", bounded, case["holds"].at(i, k), one.for_all(j), "most"))
    return proof.show("either notion", bounded, cases, "fair"), _paced_cost(f=pace), _paced_cost(f=pace, k=i)
