"""The steps for fair shares."""

from impl.spec.portions import excess_by_portion
from proofs.claims.verdicts.scaling import (
    FACTOR,
    PARTS,
    Scaling,
    fair_with,
    in_table_units,
    in_units,
    over,
    part,
    positive,
    times,
)
from proofs.lemmas import mean_efficiency
from proofs.lemmas.shares import overload as scaled_overload
from proofs.lemmas.shares import scaling, when_payments_exist
from proofs.tactics.proof import (
    Fact,
    Facts,
    body_at,
    instance,
    witness,
)
from proofs.trusted.logic.notation import (
    Family,
    both,
    implies,
    sum_of,
    there_is,
    within,
)
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.verdicts import (
    CAN_BE_FAIR,
    FAIRNESS,
    SCHEDULE,
    TEAM,
    UNITS,
    VERDICTS,
    denominator,
    named,
    overload,
    share,
    short,
    whole,
)
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.shares import EXCESS, POSITIVE, WHOLE
from proofs.trusted.words.shares import is_fair as is_proportional
from proofs.trusted.words.variables import A, i, m, p, portion, q


def _a_share(steps: Scaling) -> Fact:
    """Σs times machine i's share is what the definition of overloads subtracts."""
    bundles = sum_of(m, lambda k: jobs.cost(A, i, k) - p(k))
    left = steps.show(
        "all bundles",
        implies(within(i, m), bundles == jobs.row(i) - sum_of(m, p)),
        mean_efficiency.share(),
        "A is a schedule",
    )
    products = over(portion(i) * bundles, WHOLE), times(bundles, jobs.row(i) - sum_of(m, p), portion(i))
    return steps.show(
        "a share",
        implies(within(i, m), WHOLE * share(i) == portion(i) * (jobs.row(i) - sum_of(m, p))),
        left,
        products,
    )


def compared_overloads(steps: Scaling) -> tuple[Family, Fact]:
    """The overloads that `shortfall` compares, and that machine i's is a multiple of the user's."""
    paid = in_table_units(p)

    def ours(i: Term) -> Term:
        return as_term(
            PARTS * (in_units.load(A, i) - paid(i)) - part(i) * (in_units.row(i) - sum_of(m, paid))
        )

    facts = steps.overloads(p, paid), _a_share(steps)
    products = (
        times(scaled_overload(p, i), WHOLE * overload(i), FACTOR * denominator),
        times(PARTS, FACTOR * WHOLE, denominator * overload(i)),
    )
    return ours, steps.show(
        "in money", implies(within(i, m), ours(i) == overload(i) * (PARTS * denominator)), facts, products
    )


def for_shares(steps: Scaling, worst: Fact) -> Facts:
    """What the shortfall and the obstacle say, if the notion is of shares."""
    proof, asked, unit = steps.proof, FAIRNESS.proportional, PARTS * denominator
    verdict, possible, amounts, *_ = VERDICTS.then.values()
    (ours, in_money), first = compared_overloads(steps), named(0)
    sign = positive(x=PARTS, y=denominator)
    is_worst = both(
        within(first, m),
        short * PARTS * whole.denominator == ours(first),
        implies(within(i, m), ours(i) <= ours(first)),
    )
    found = steps.show("the worst", implies(asked, is_worst), worst)
    same = times(whole.denominator, denominator, short * PARTS)
    its = steps.equal("its amount", asked, short, overload(first), unit, found, in_money(i=first), sign, same)
    others = steps.show(
        "another",
        implies(asked & within(i, m), overload(i) <= short),
        found,
        in_money,
        same,
        sign,
        scaling(low=overload(i), high=short, factor=unit),
    )
    machine = steps.show(
        "a machine",
        implies(within(i, m), (overload(i) <= 0) == (scaled_overload(p, i) <= 0)),
        _a_share(steps),
        scaling(low=overload(i), high=0, factor=WHOLE),
    )
    fair = is_proportional(p)
    if_fair = steps.show(
        "if it is fair",
        implies(asked & fair, short <= 0),
        its,
        found,
        machine(i=first),
        instance(fair, first),
    )
    none = proof.supposing(none=asked & (short <= 0))
    is_fair = none.conclude(
        "it is fair", fair, none.show("a share", body_at(fair, i), others, machine).for_all(i)
    )

    excess, divisor = meaning(excess_by_portion, UNITS, SCHEDULE, part), PARTS * whole.denominator
    products = (
        over(excess, divisor),
        over(EXCESS, WHOLE, FACTOR * denominator),
        times(PARTS, FACTOR * WHOLE, denominator * (EXCESS / WHOLE)),
        times(whole.denominator, denominator, PARTS * (EXCESS / WHOLE)),
    )
    amount = steps.equal(
        "the excess",
        asked,
        excess / divisor,
        EXCESS / WHOLE,
        divisor,
        steps.excess(),
        products,
        positive(x=PARTS, y=whole.denominator),
    )
    signs = steps.show(
        "its sign",
        (EXCESS / WHOLE <= 0) == (EXCESS <= 0),
        over(EXCESS, WHOLE),
        scaling(low=EXCESS / WHOLE, high=0, factor=WHOLE),
    )
    case, exist = proof.supposing(asked=asked), there_is(p, is_proportional)
    ways = []
    for one, other, unfair in (
        (exist, CAN_BE_FAIR, ~fair_with(jobs.costs, q, TEAM.portions)),
        (CAN_BE_FAIR, exist, ~is_proportional(q)),
    ):
        hopeless = case.supposing(hopeless=~one)
        ways.append(
            hopeless.conclude(
                "no payments", ~other, hopeless.show("these", unfair, "hopeless", witness(one, q)).for_all(q)
            )
        )
    return (
        proof.show("the verdict", implies(asked, verdict), if_fair, is_fair),
        case.conclude("the obstacle", possible, ways, amount, signs, when_payments_exist(), POSITIVE),
        proof.show(
            "the amounts",
            amounts,
            its,
            proof.show("it is a machine", implies(asked, within(first, m)), found),
            others.for_all(i),
            amount,
        ),
    )
