"""Inequalities that every fair schedule meets, whatever its payments. Each sums a weight for each job."""

from collections.abc import Sequence
from typing import NamedTuple

from impl.bounds.checkers.rivals import Fairness, implies_mean_efficiency
from impl.contracts import assumes, promises
from impl.spec.numbers import Costs, Number


class Cut(NamedTuple):
    """The weights sum to at most `limit`. On machine i, job j weighs own_i·c_ij − other·c_{takers_i, j}."""

    own: Sequence[int]
    other: int
    takers: Sequence[int]
    limit: Number


def fits(machines: int, cut: Cut) -> bool:
    return len(cut.own) == len(cut.takers) == machines and all(0 <= taker < machines for taker in cut.takers)


@assumes(lambda costs, cut: fits(len(costs), cut))
@assumes(lambda costs, machine, job: 0 <= machine < len(costs) and 0 <= job < len(costs[0]))
def weight(costs: Costs, cut: Cut, machine: int, job: int) -> Number:
    return cut.own[machine] * costs[machine][job] - cut.other * costs[cut.takers[machine]][job]


def is_trade(machines: int, takers: Sequence[int]) -> bool:
    """Each bundle has a taker of its own, who may be its holder."""
    return len(takers) == machines and all(
        0 <= taker < machines and taker not in takers[:bundle] for bundle, taker in enumerate(takers)
    )


def no_gain(fairness: Fairness, takers: Sequence[int]) -> Cut:
    """The bundles that change hands cost their takers at least α times what they cost their holders."""
    own = [
        fairness.denominator if taker == holder else fairness.numerator for holder, taker in enumerate(takers)
    ]
    return Cut(own, fairness.denominator, takers, 0)


@assumes(lambda fairness: fairness.denominator > 0)
@assumes(lambda costs, trades: all(is_trade(len(costs), takers) for takers in trades), "trades")
@promises(lambda costs, result: all(fits(len(costs), cut) for cut in result), "the cuts fit the table")
def cuts_for(costs: Costs, fairness: Fairness, trades: Sequence[Sequence[int]]) -> list[Cut]:
    """Mean efficiency, and no gain from passing bundles round the ring or from `trades`, where implied.

    A trade cannot gain if no taker envies the holder, since the payments cancel in the sum.
    """
    m = len(costs)
    cuts: list[Cut] = []
    if implies_mean_efficiency(fairness):
        cuts.append(Cut([m] * m, 0, range(m), sum(sum(row) for row in costs)))
    if fairness.cyclic:
        cuts.append(no_gain(fairness, [(holder + 1) % m for holder in range(m)]))
    if fairness.envy_free:
        cuts.extend([no_gain(fairness, takers) for takers in trades])
    return cuts
