"""Inequalities that every fair schedule within the terms meets. Each sums a weight for each job."""

from collections.abc import Sequence
from typing import NamedTuple

from impl.checking.rivals import implies_mean_efficiency
from impl.contracts import assumes, ghost, promises
from impl.spec.numbers import Assignment, Costs, Number, all_schedules, largest
from impl.spec.rivals import Fairness, asks_up_to_one, can_be_fair, is_trade
from impl.spec.terms import Terms, are_paced_terms, meets_terms


class Cut(NamedTuple):
    """The weights sum to at most `limit`.

    On machine i, job j weighs own_i·c_ij − other_i·c_{takers_i, j} + flat_i.
    """

    own: Sequence[Number]
    other: Sequence[Number]
    takers: Sequence[int]
    flat: Sequence[Number]
    limit: Number


def fits(machines: int, cut: Cut) -> bool:
    return len(cut.own) == len(cut.other) == len(cut.takers) == len(cut.flat) == machines and all(
        0 <= taker < machines for taker in cut.takers
    )


@assumes(lambda costs, cut: fits(len(costs), cut))
@assumes(lambda costs, machine, job: 0 <= machine < len(costs) and 0 <= job < len(costs[0]))
def weight(costs: Costs, cut: Cut, machine: int, job: int) -> Number:
    seen = cut.other[machine] * costs[cut.takers[machine]][job]
    return cut.own[machine] * costs[machine][job] - seen + cut.flat[machine]


@ghost
def slack(costs: Costs, cut: Cut, assignment: Assignment) -> Number:
    """By how much the schedule's weights stay below the limit."""
    return cut.limit - sum(weight(costs, cut, machine, job) for job, machine in enumerate(assignment))


@ghost
def meets_cuts(costs: Costs, assignment: Assignment, cuts: Sequence[Cut]) -> bool:
    """The weights stay within each limit."""
    return all(slack(costs, cut, assignment) >= 0 for cut in cuts)


@assumes(lambda cut: fits(len(cut.own), cut))
@assumes(lambda cut, machine: 0 <= machine < len(cut.own))
def touches(cut: Cut, machine: int) -> bool:
    """If not, every job on this machine weighs nothing."""
    return not (cut.own[machine] == cut.other[machine] == cut.flat[machine] == 0)


def takes_trades(fairness: Fairness) -> bool:
    return fairness.envy_free or (not fairness.money and (fairness.cyclic or asks_up_to_one(fairness)))


@assumes(lambda machines: machines >= 0)
def _only(machines: int, machine: int, amount: Number) -> list[Number]:
    return [amount if i == machine else 0 for i in range(machines)]


@assumes(lambda paces, takers: len(paces) == len(takers))
def no_gain(fairness: Fairness, paces: Sequence[int], takers: Sequence[int]) -> Cut:
    """The bundles that change hands cost their takers at least α times what they cost their holders."""
    own = [
        paces[holder] * (fairness.denominator if taker == holder else fairness.numerator)
        for holder, taker in enumerate(takers)
    ]
    return Cut(own, [pace * fairness.denominator for pace in paces], takers, [0] * len(takers), 0)


@assumes(lambda costs, paces: len(paces) == len(costs))
@assumes(lambda costs, taker, holder: 0 <= taker < len(costs) and 0 <= holder < len(costs))
def no_envy(costs: Costs, fairness: Fairness, paces: Sequence[int], taker: int, holder: int) -> Cut:
    """Unpaid, the taker does not envy the holder. For EF1 and EFX, by no more than any one item explains."""
    m, row, drops = len(costs), costs[taker], asks_up_to_one(fairness)
    own = paces[taker] * (1 if drops else fairness.numerator)
    other = paces[holder] * (1 if drops else fairness.denominator)
    limit = largest([0, *[-other * cost if fairness.goods else own * cost for cost in row]]) if drops else 0
    return Cut(_only(m, taker, own), _only(m, holder, other), [taker] * m, [0] * m, limit)


@assumes(lambda costs, paces: len(paces) == len(costs))
@assumes(lambda costs, fairness, trade: is_trade(len(costs), fairness, trade))
def cut_of_trade(costs: Costs, fairness: Fairness, paces: Sequence[int], trade: Sequence[int]) -> Cut:
    return (
        no_gain(fairness, paces, trade)
        if fairness.money
        else no_envy(costs, fairness, paces, trade[0], trade[1])
    )


@assumes(lambda costs, terms, paces: are_paced_terms(costs, terms, paces), "terms")
@assumes(lambda fairness: fairness.denominator > 0)
@assumes(
    lambda costs, fairness, trades: all(is_trade(len(costs), fairness, each) for each in trades), "trades"
)
@promises(lambda costs, result: all(fits(len(costs), cut) for cut in result), "the cuts fit the table")
@promises(
    lambda costs, fairness, terms, result: all(
        meets_cuts(costs, schedule, result)
        for schedule in all_schedules(len(costs), len(costs[0]))
        if meets_terms(costs, schedule, terms) and can_be_fair(costs, schedule, terms.portions, fairness)
    ),
    "a fair schedule within the terms meets each cut",
)
def cuts_for(
    costs: Costs, fairness: Fairness, terms: Terms, paces: Sequence[int], trades: Sequence[Sequence[int]]
) -> list[Cut]:
    """In this order, where implied: mean efficiency; no gain from passing bundles round the ring; each most
    number of jobs; each least number; each fair share without money; no gain from each of `trades`.

    A trade cannot gain if no taker envies the holder, since the payments cancel in the sum.
    """
    m, n, has_shares = len(costs), len(costs[0]), implies_mean_efficiency(fairness)
    nothing, whole = [0] * m, sum(terms.portions)
    shares = [terms.portions[i] * sum(row) for i, row in enumerate(costs)]
    mean = [Cut([whole] * m, nothing, range(m), nothing, sum(shares))] if has_shares else []
    ring = [no_gain(fairness, paces, [(holder + 1) % m for holder in range(m)])] if fairness.cyclic else []
    capped = [i for i in range(m) if terms.max_jobs[i] < n]
    obliged = [i for i in range(m) if terms.min_jobs[i] > 0]
    unpaid = range(m if has_shares and not fairness.money else 0)
    return [
        *mean,
        *ring,
        *[Cut(nothing, nothing, range(m), _only(m, i, 1), terms.max_jobs[i]) for i in capped],
        *[Cut(nothing, nothing, range(m), _only(m, i, -1), -terms.min_jobs[i]) for i in obliged],
        *[Cut(_only(m, i, whole), nothing, range(m), nothing, shares[i]) for i in unpaid],
        *(
            [cut_of_trade(costs, fairness, paces, trade) for trade in trades]
            if takes_trades(fairness)
            else []
        ),
    ]
