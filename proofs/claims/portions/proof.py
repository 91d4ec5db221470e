"""The proof of `portions`."""

from proofs.lemmas.pacing import as_formulas, at_paces
from proofs.lemmas.paths import heaviest, heaviest_meets_every_arc, payments_rule_out_cycles
from proofs.lemmas.schedules import bundles_make_up_the_row
from proofs.lemmas.shares import (
    dividing,
    fairness_needs_efficiency,
    overload,
    positive_whole,
    scaled_sum,
    scaling,
    what_is_owed_is_fair,
    when_payments_exist,
)
from proofs.tactics.proof import Facts, Proof, alike, body_at, consequent, lemma, proves, witness
from proofs.trusted.logic.notation import every, family, implies, sum_of, within
from proofs.trusted.logic.terms import REAL, Term, as_term
from proofs.trusted.statements.payment_schemes import meets
from proofs.trusted.statements.portions import (
    ARCS,
    CAN_BE_ENVY_FREE,
    CHEAPEST,
    CYCLES,
    ENVY,
    EQUAL,
    IMPLIED,
    OWES,
    PROPORTIONAL,
    SCALED,
    does_not_envy,
    factor,
    has_positive_cycle,
    is_envy_free,
    own_load,
    times_factor,
    weight_of,
)
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.pacing import PACES, at_pace, paces
from proofs.trusted.words.shares import ARE_PORTIONS, EXCESS, POSITIVE, SCHEDULE, WHOLE, is_fair
from proofs.trusted.words.variables import A, alpha, c, i, k, m, n, p, portion, q


@proves(PROPORTIONAL)
def proportional_payments_exist(proof: Proof) -> Facts:
    whole, (_, mean, _, formula) = positive_whole(proof), PROPORTIONAL.then.values()
    weight = proof.show(
        "a weight", WHOLE * weight_of(i) == portion(i), whole, dividing(factor=WHOLE, high=portion(i))
    )

    def share(i: Term) -> Term:
        return weight_of(i) * jobs.row(i)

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
    borne, due = jobs.load(A, i) - p(i), weight_of(i) * (jobs.row(i) - sum_of(m, p))
    scaled = proof.show("an overload", overload(p, i) == borne * WHOLE - due * WHOLE, weight)
    return (
        proof.show("the call", implies(EXCESS <= 0, OWES.requires), SCHEDULE, POSITIVE),
        [when_payments_exist(), what_is_owed_is_fair(), POSITIVE],
        proof.show("the mean", mean, shares, in_all, whole),
        alike(
            proof,
            is_fair(p),
            formula.arguments[1],
            (i,),
            scaled,
            scaling(factor=WHOLE, low=borne, high=due),
            whole,
        ),
    )


@proves(ENVY)
def the_envy_formulas(proof: Proof) -> Facts:
    return at_paces(proof, PACES, 1)


@proves(CYCLES)
def envy_free_payments_exist(proof: Proof) -> Facts:
    def potential(i: Term) -> Term:
        return heaviest(ARCS, m, i)

    def in_money(i: Term) -> Term:
        return q(i) * portion(i)

    cyclic, paid = proof.supposing(cycle=has_positive_cycle(ARCS)), at_pace(p, PACES)
    met = alike(proof, is_envy_free(p, alpha), meets(ARCS, paid), (i, k))
    hopeless = cyclic.show(
        "no payments help", ~is_envy_free(p, alpha), met, payments_rule_out_cycles(w=ARCS, q=paid), "cycle"
    )
    back = proof.show(
        "a payment", implies(within(i, m), at_pace(in_money, PACES)(i) == q(i)), proof[POSITIVE].at(i)
    )
    paying = alike(proof, is_envy_free(in_money, alpha), meets(ARCS, q), (i, k), back, back(i=k))
    found = proof.show(
        "they exist",
        implies(meets(ARCS, q), CAN_BE_ENVY_FREE),
        paying,
        witness(CAN_BE_ENVY_FREE, in_money),
    )
    return (
        cyclic.conclude("none exist", ~CAN_BE_ENVY_FREE, hopeless.for_all(p)),
        [found(q=potential), heaviest_meets_every_arc(w=ARCS)],
    )


_NO_ENVY = every(m, m, lambda i, k: does_not_envy(i, k, 1))


@lemma(is_fair(p), sizes=SIZES, schedule=jobs.is_schedule(A), portions=ARE_PORTIONS, content=_NO_ENVY)
def _no_envy_is_proportional(proof: Proof) -> Facts:
    """Weigh each comparison by the other machine's portion, and add them up."""
    one = proof.supposing(machine=within(i, m))
    rate = (jobs.load(A, i) - p(i)) / portion(i)

    def burden(k: Term) -> Term:
        return jobs.cost(A, i, k) - p(k)

    def weighed(k: Term) -> Facts:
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
    return proof.show("a machine", body_at(is_fair(p), i), share).for_all(i)


@proves(IMPLIED)
def what_is_fair_under_any_portions(proof: Proof) -> Facts:
    weaker, cheapest = IMPLIED.then.values()
    formula = proof.show(
        "the formula", is_envy_free(p) == _NO_ENVY, the_envy_formulas(alpha=1), SCHEDULE, POSITIVE
    )
    implied = proof.show("proportional", weaker, formula, _no_envy_is_proportional(), SCHEDULE, POSITIVE)
    case = proof.supposing(cheapest=CHEAPEST)
    dearer = case.up_to(
        "another's bundle",
        n,
        lambda t: implies(within(i, m), CostTerms(c, m, t).load(A, k) <= CostTerms(c, m, t).cost(A, i, k)),
        each=lambda job: case["cheapest"].at(i, job),
    )
    content = formula(p=own_load).formula.arguments[1]
    pair = case.show("a pair", body_at(content, i, k), dearer, [proof[POSITIVE].at(a) for a in (i, k)])
    unenvied = case.show("all pairs", is_envy_free(own_load), pair.for_all(i, k), formula(p=own_load))
    shares = implied(p=own_load), fairness_needs_efficiency(p=own_load), POSITIVE
    return implied, case.conclude("the cheapest", consequent(cheapest), unenvied, shares)


_other = family("other", REAL)


@lemma(
    (jobs.is_proportional_by_portion(A, p, _other) == is_fair(p))
    & (jobs.excess_by_portion(A, _other) == factor * EXCESS),
    sizes=SIZES & (factor > 0),
    scaled=every(m, lambda i: _other(i) == factor * portion(i)),
)
def _scaled_shares(proof: Proof) -> Facts:
    def part(i: Term) -> Term:
        return portion(i) * jobs.row(i)

    def adds_up(t: Term) -> Term:
        parts = sum_of(t, lambda i: _other(i) * jobs.row(i)) == sum_of(t, times_factor(part))
        return parts & (sum_of(t, _other) == sum_of(t, times_factor(portion)))

    sums = [
        proof.up_to("termwise", m, adds_up, each=proof["scaled"].at),
        scaled_sum(factor=factor, f=portion),
        scaled_sum(factor=factor, f=part),
    ]
    excess = proof.show("the excess", jobs.excess_by_portion(A, _other) == factor * EXCESS, sums)
    scaled = implies(within(i, m), overload(p, i, _other) == overload(p, i) * factor)
    one = (
        proof.show("an overload", scaled, sums, proof["scaled"].at(i)),
        scaling(factor=factor, low=overload(p, i), high=0),
    )
    return excess, alike(proof, jobs.is_proportional_by_portion(A, p, _other), is_fair(p), (i,), one)


@proves(EQUAL)
def equal_portions(proof: Proof) -> Facts:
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
def scaled_portions(proof: Proof) -> Facts:
    shares, excess, *_ = SCALED.then.values()
    cases = (PACES, 1), (paces(times_factor(portion)), 1 / factor), (times_factor(PACES), factor)
    return (
        proof.show("the shares", shares & excess, _scaled_shares(other=times_factor(portion))),
        [at_paces(proof, *case) for case in cases],
    )
