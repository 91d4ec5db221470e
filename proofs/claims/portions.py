"""Fairness under unequal portions: what the definitions say, and when payments exist.

The costs may have any sign. An envy notion is judged on `paced_costs`, and the formulas that this comes to
are in `proofs.lemmas.pacing`.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from impl.mechanisms.min_work import each_job_is_cheapest
from impl.mechanisms.payments import owed_by_portion
from impl.spec import envy
from impl.spec.efficiency import is_mean_efficient
from impl.spec.portions import excess_by_portion, is_envy_free_by_portion, is_proportional_by_portion
from impl.spec.proportionality import is_proportional
from proofs.claim import FIXED_PORTIONS, Claim, Matrix, Scope, Twin, on_table, unequal_portions, unknowns
from proofs.hints.mechanisms.min_work import CHEAPEST
from proofs.lemmas.pacing import (
    FORMULAS,
    NOTIONS,
    PACES,
    VERDICTS,
    as_formulas,
    at_pace,
    at_paces,
    does_not_envy,
    paces,
    verdicts,
)
from proofs.lemmas.paths import has_positive_cycle, heaviest, heaviest_meets_every_arc, meets, w
from proofs.lemmas.permutations import permuted_subset_sum
from proofs.lemmas.schedules import bundles_make_up_the_row
from proofs.lemmas.shares import (
    ARE_PORTIONS,
    CAN_BE_FAIR,
    EXCESS,
    GIVEN,
    OWED,
    POSITIVE,
    SCHEDULE,
    WHOLE,
    alike,
    dividing,
    factor,
    fairness_needs_efficiency,
    is_fair,
    overload,
    positive_whole,
    scaled_sum,
    scaling,
    what_is_owed_is_fair,
    when_payments_exist,
)
from proofs.symbolic.running import Check, demand, demand_same
from proofs.symbolic.unrolling import unroll
from proofs.tactics.proof import Proof, Statement, lemma, proves, witness
from proofs.trusted.logic.notation import Family, both, every, family, implies, sum_of, there_is, within
from proofs.trusted.logic.terms import REAL, Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs, permutes, sum_over
from proofs.trusted.words.variables import A, S, alpha, c, i, k, m, n, p, pi, portion, q

PACED = jobs.paced(A, PACES)


def is_envy_free(payments: Family, alpha: Any = 1) -> Term:
    return jobs.is_envy_free_by_portion(A, payments, portion, alpha)


def _own_load(i: Term) -> Term:
    return jobs.load(A, i)


def _weight(i: Term) -> Term:
    return portion(i) / WHOLE


PROPORTIONAL = Statement(
    given=GIVEN,
    then={
        "proportional payments exist exactly when the excess is not positive": (EXCESS <= 0) == CAN_BE_FAIR,
        "that is, when Σ load_i ≤ Σ w_i·c_i(all)": (
            (EXCESS <= 0) == (jobs.total(A) <= sum_of(m, lambda i: _weight(i) * jobs.row(i)))
        ),
        "owed_by_portion gives such payments": implies(EXCESS <= 0, is_fair(OWED)),
        "proportional means load_i − p_i ≤ w_i·(c_i(all) − Σp)": is_fair(p)
        == every(m, lambda i: jobs.load(A, i) - p(i) <= _weight(i) * (jobs.row(i) - sum_of(m, p))),
    },
)
ENVY = Statement(
    given=GIVEN,
    then={
        "is_envy_free_by_portion is the formula": is_envy_free(p, alpha) == FORMULAS["α-envy-freeness"],
        **{f"so is {name} on the paced costs": VERDICTS[name] == FORMULAS[name] for name in NOTIONS},
    },
)
_ARCS = meaning(envy.envy_arcs, PACED.costs, sequence(n, A), alpha).weights
_CAN_BE_ENVY_FREE = there_is(p, lambda p: is_envy_free(p, alpha))
CYCLES = Statement(
    given=GIVEN,
    then={
        "α-envy-free payments exist exactly when the paced costs have no positive cycle": (
            ~has_positive_cycle(_ARCS) == _CAN_BE_ENVY_FREE
        )
    },
)
IMPLIED = Statement(
    given=GIVEN,
    then={
        "envy-freeness implies proportionality": implies(is_envy_free(p), is_fair(p)),
        "with each job on a cheapest machine, paying each its load is both": implies(
            CHEAPEST, both(is_envy_free(_own_load), is_fair(_own_load), EXCESS <= 0)
        ),
    },
)
EQUAL = Statement(
    given={**GIVEN, "the portions are equal": every(m, lambda i: portion(i) == portion(0))},
    then={
        "proportionality is the paper's": is_fair(p) == jobs.is_proportional(A, p),
        "and so is the condition for payments": (EXCESS <= 0) == jobs.is_mean_efficient(A),
        **{f"and {name}": VERDICTS[name] == holds(jobs, p) for name, holds in NOTIONS.items()},
    },
)


def _scaled(values: Family) -> Family:
    return lambda i: factor * values(i)


SCALED = Statement(
    given={**GIVEN, "the factor is positive": factor > 0},
    then={
        "scaling the portions keeps proportionality": (
            jobs.is_proportional_by_portion(A, p, _scaled(portion)) == is_fair(p)
        ),
        "and scales the excess": jobs.excess_by_portion(A, _scaled(portion)) == factor * EXCESS,
        **{
            f"scaling the {what} keeps {name}": verdict == VERDICTS[name]
            for what, scaled in (("portions", paces(_scaled(portion))), ("paces", _scaled(PACES)))
            for name, verdict in verdicts(p, scaled).items()
        },
    },
)


@proves(PROPORTIONAL)
def proportional_payments_exist(proof: Proof) -> Any:
    whole, (_, mean, _, formula) = positive_whole(proof), PROPORTIONAL.then.values()
    weight = proof.show(
        "a weight", WHOLE * _weight(i) == portion(i), whole, dividing(factor=WHOLE, high=portion(i))
    )

    def share(i: Term) -> Term:
        return _weight(i) * jobs.row(i)

    shares = proof.up_to(
        "the shares",
        m,
        lambda t: sum_of(t, lambda i: WHOLE * share(i)) == sum_of(t, lambda i: portion(i) * jobs.row(i)),
        each=lambda a: weight(i=a),
    )
    in_all = (
        scaled_sum(factor=WHOLE, f=share),
        scaling(factor=WHOLE, low=jobs.total(A), high=sum_of(m, share)),
    )
    borne, due = jobs.load(A, i) - p(i), _weight(i) * (jobs.row(i) - sum_of(m, p))
    scaled = proof.show("an overload", overload(p, i) == borne * WHOLE - due * WHOLE, weight)
    return (
        [when_payments_exist(), what_is_owed_is_fair(), POSITIVE],
        proof.show("the mean", mean, shares, in_all, whole),
        alike(proof, *formula.arguments, (i,), scaled, scaling(factor=WHOLE, low=borne, high=due), whole),
    )


@proves(ENVY)
def the_envy_formulas(proof: Proof) -> Any:
    return at_paces(proof, PACES, 1)


@lemma(~has_positive_cycle(w), size=m >= 1, potential=meets(w, q))
def _payments_rule_out_cycles(proof: Proof) -> Any:
    ring = proof.supposing(permutes(pi, S))

    def weight(t: Term) -> Term:
        return sum_over(S, lambda i: w(i, pi(i)), t)

    summed = ring.up_to(
        "sum the arcs",
        m,
        lambda t: weight(t) <= sum_over(S, q, t) - sum_over(S, lambda i: q(pi(i)), t),
        each=lambda a: [
            proof["potential"].at(a, pi(a)),
            ring.show("it stays", implies(within(a, m) & S(a), within(pi(a), m)), "this"),
        ],
    )
    light = ring.conclude("the payments cancel", weight(m) <= 0, summed, permuted_subset_sum(f=q), "this")
    return proof.show("a cycle", has_positive_cycle(w).arguments[0].arguments[0](S, pi), light).for_all(S, pi)


@proves(CYCLES)
def envy_free_payments_exist(proof: Proof) -> Any:
    def potential(i: Term) -> Term:
        return heaviest(_ARCS, m, i)

    def in_money(i: Term) -> Term:
        return q(i) * portion(i)

    cyclic, paid = proof.supposing(has_positive_cycle(_ARCS)), at_pace(p, PACES)
    met = alike(proof, is_envy_free(p, alpha), meets(_ARCS, paid), (i, k))
    hopeless = cyclic.show(
        "no payments help", ~is_envy_free(p, alpha), met, _payments_rule_out_cycles(w=_ARCS, q=paid), "this"
    )
    back = proof.show(
        "a payment", implies(within(i, m), at_pace(in_money, PACES)(i) == q(i)), proof[POSITIVE].at(i)
    )
    paying = alike(proof, is_envy_free(in_money, alpha), meets(_ARCS, q), (i, k), back, back(i=k))
    found = proof.show(
        "they exist",
        implies(meets(_ARCS, q), _CAN_BE_ENVY_FREE),
        paying,
        witness(_CAN_BE_ENVY_FREE, in_money),
    )
    return (
        cyclic.conclude("none exist", ~_CAN_BE_ENVY_FREE, hopeless.for_all(p)),
        [found(q=potential), heaviest_meets_every_arc(w=_ARCS)],
    )


_NO_ENVY = every(m, m, lambda i, k: does_not_envy(i, k, 1))


@lemma(is_fair(p), sizes=SIZES, schedule=jobs.is_schedule(A), portions=ARE_PORTIONS, content=_NO_ENVY)
def _no_envy_is_proportional(proof: Proof) -> Any:
    """Weigh each comparison by the other machine's portion, and add them up."""
    one = proof.supposing(within(i, m))
    rate = (jobs.load(A, i) - p(i)) / portion(i)

    def burden(k: Term) -> Term:
        return jobs.cost(A, i, k) - p(k)

    def weighed(k: Term) -> Any:
        product = scaling(factor=portion(k), low=rate, high=burden(k) / portion(k))
        quotient = dividing(factor=portion(k), high=burden(k))
        facts = proof["content"].at(i, k), proof["portions"].at(k), product, quotient
        return one.show("another", implies(within(k, m), rate * portion(k) <= burden(k)), facts)

    summed = one.up_to(
        "sum over the others",
        m,
        lambda t: (
            sum_of(t, lambda k: rate * portion(k)) <= sum_of(t, lambda k: jobs.cost(A, i, k)) - sum_of(t, p)
        ),
        each=weighed,
    )
    everything = jobs.row(i) - sum_of(m, p)
    whole = one.show(
        "all",
        rate * WHOLE <= everything,
        summed,
        scaled_sum(factor=rate, f=portion),
        bundles_make_up_the_row(),
        "schedule",
    )
    back = (
        scaling(factor=portion(i), low=rate * WHOLE, high=everything),
        dividing(factor=portion(i), high=jobs.load(A, i) - p(i)),
    )
    share = one.conclude("its share", overload(p, i) <= 0, whole, back, proof["portions"].at(i))
    return proof.show("a machine", is_fair(p).arguments[0](i), share).for_all(i)


@proves(IMPLIED)
def what_is_fair_under_any_portions(proof: Proof) -> Any:
    weaker, cheapest = IMPLIED.then.values()
    formula = proof.show(
        "the formula", is_envy_free(p) == _NO_ENVY, the_envy_formulas(alpha=1), SCHEDULE, POSITIVE
    )
    implied = proof.show("proportional", weaker, formula, _no_envy_is_proportional(), SCHEDULE, POSITIVE)
    case = proof.supposing(CHEAPEST)
    dearer = case.up_to(
        "another's bundle",
        n,
        lambda t: implies(within(i, m), CostTerms(c, m, t).load(A, k) <= CostTerms(c, m, t).cost(A, i, k)),
        each=lambda job: case["this"].at(i, job),
    )
    content = formula(p=_own_load).formula.arguments[1]
    pair = case.show("a pair", content.arguments[0](i, k), dearer, [proof[POSITIVE].at(a) for a in (i, k)])
    unenvied = case.show("all pairs", is_envy_free(_own_load), pair.for_all(i, k), formula(p=_own_load))
    shares = implied(p=_own_load), fairness_needs_efficiency(p=_own_load), POSITIVE
    return implied, case.conclude("the cheapest", cheapest.arguments[1], unenvied, shares)


_other = family("other", REAL)


@lemma(
    (jobs.is_proportional_by_portion(A, p, _other) == is_fair(p))
    & (jobs.excess_by_portion(A, _other) == factor * EXCESS),
    sizes=SIZES & (factor > 0),
    scaled=every(m, lambda i: _other(i) == factor * portion(i)),
)
def _scaled_shares(proof: Proof) -> Any:
    def part(i: Term) -> Term:
        return portion(i) * jobs.row(i)

    def adds_up(t: Term) -> Term:
        parts = sum_of(t, lambda i: _other(i) * jobs.row(i)) == sum_of(t, _scaled(part))
        return parts & (sum_of(t, _other) == sum_of(t, _scaled(portion)))

    sums = [
        proof.up_to("termwise", m, adds_up, each=proof["scaled"].at),
        scaled_sum(f=portion),
        scaled_sum(f=part),
    ]
    excess = proof.show("the excess", jobs.excess_by_portion(A, _other) == factor * EXCESS, sums)
    scaled = implies(within(i, m), overload(p, i, _other) == overload(p, i) * factor)
    one = proof.show("an overload", scaled, sums, proof["scaled"].at(i)), scaling(low=overload(p, i), high=0)
    return excess, alike(proof, jobs.is_proportional_by_portion(A, p, _other), is_fair(p), (i,), one)


@proves(EQUAL)
def equal_portions(proof: Proof) -> Any:
    def one(_: Term) -> Term:
        return as_term(1, REAL)

    first, (shares, excess, *_) = proof[POSITIVE].at(0), EQUAL.then.values()
    ones = proof.up_to(
        "portions of 1",
        m,
        lambda t: (sum_of(t, one) == t) & (sum_of(t, lambda i: one(i) * jobs.row(i)) == sum_of(t, jobs.row)),
    )
    unit = alike(proof, jobs.is_proportional_by_portion(A, p, one), jobs.is_proportional(A, p), (i,), ones)
    scaled = _scaled_shares(portion=one, other=portion, factor=portion(0)), first, "the portions are equal"
    sign = scaling(factor=portion(0), low=jobs.excess_by_portion(A, one), high=0)
    equal = [first, proof["the portions are equal"].at(i)]
    return (
        proof.show("the shares", shares & excess, ones, unit, scaled, sign),
        [at_paces(proof, PACES, 1), as_formulas(proof, jobs, p, equal, pace=one, factor=portion(0))],
    )


@proves(SCALED)
def scaled_portions(proof: Proof) -> Any:
    shares, excess, *_ = SCALED.then.values()
    cases = (PACES, 1), (paces(_scaled(portion)), 1 / factor), (_scaled(PACES), factor)
    return (
        proof.show("the shares", shares & excess, _scaled_shares(other=_scaled(portion))),
        [at_paces(proof, *case) for case in cases],
    )


def _run(costs: Matrix, assignment: Sequence[int], payments: list[Any], portions: list[Any]) -> None:
    values = {**on_table(costs), "A": assignment, "p": payments, "portion": portions, "alpha": 1}
    *_, formula = PROPORTIONAL.then.values()
    fair = is_proportional_by_portion(costs, assignment, payments, portions)
    content = is_envy_free_by_portion(costs, assignment, payments, portions)
    demand_same("proportionality is its formula", fair, unroll(formula.arguments[1], **values))
    demand_same("envy-freeness is its formula", content, unroll(FORMULAS["α-envy-freeness"], **values))
    demand("envy-freeness implies proportionality", unroll(implies(is_envy_free(p), is_fair(p)), **values))
    if excess_by_portion(costs, assignment, portions) > 0:
        demand("no payments are proportional", unroll(~is_fair(p), **values))
        demand("some job is not on a cheapest machine", unroll(~CHEAPEST, **values))
    else:
        owed = owed_by_portion(costs, assignment, portions)
        demand("what is owed is proportional", unroll(is_fair(p), **{**values, "p": owed}))


def _checks(scope: Scope) -> Iterator[Check]:
    inputs = {"costs": scope.signed_costs(), "payments": unknowns("p", scope.machines)}
    for assignment in scope.schedules():
        given = {**inputs, "assignment": assignment, "portions": unequal_portions(scope.machines)}
        yield Check("is_proportional_by_portion", scope.size, _run, given)


_UNEQUAL = {"A": (0, 1), "portion": (99, 100)}
CLAIM = Claim(
    theorems=[
        proportional_payments_exist,
        the_envy_formulas,
        envy_free_payments_exist,
        what_is_fair_under_any_portions,
        equal_portions,
        scaled_portions,
    ],
    example={"m": 2, "n": 2, "portion": (2, 2), "factor": 3, "alpha": 1},
    twins=[
        Twin(
            "a mean-efficient schedule has proportional payments under any portions",
            Statement(GIVEN, {"": implies(jobs.is_mean_efficient(A), EXCESS <= 0)}),
            _UNEQUAL,
        ),
        Twin(
            "envy-freeness is the paper's under any portions",
            Statement(GIVEN, {"": is_envy_free(p) == jobs.is_envy_free(A, p)}),
            _UNEQUAL,
        ),
        Twin(
            "proportionality implies envy-freeness",
            Statement(GIVEN, {"": implies(is_fair(p), is_envy_free(p))}),
            {"m": 3, "A": (0, 1), "portion": (1, 2, 3)},
        ),
        Twin(
            "each job on a cheapest machine is proportional without payments",
            Statement(GIVEN, {"": implies(CHEAPEST, is_fair(lambda _: 0))}),
            _UNEQUAL,
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    code=[
        is_proportional_by_portion,
        is_envy_free_by_portion,
        excess_by_portion,
        owed_by_portion,
        each_job_is_cheapest,
        is_mean_efficient,
        is_proportional,
        envy.envy_arcs,
        envy.is_cyclic_envy_free,
        envy.is_ef1,
        envy.is_efx,
    ],
    fixes=lambda _: FIXED_PORTIONS,
    covers="this table, at its optima",
)
