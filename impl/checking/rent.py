"""Rents for a ledger of envy-free goods, in which each has one room and an equal portion.

A *due* is an equal part of the rent less the payment, and a *gain* is the room's value less the due.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction

from impl.checking.ledger import Ledger
from impl.checking.paying import levelled, payments_for
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.model.payment_schemes import MAXIMIN
from impl.spec.envy import EnvyGraph
from impl.spec.numbers import Number
from impl.spec.schedules import loads


def rest_of_rent(rent: Fraction, amounts: Sequence[Fraction]) -> list[Fraction]:
    """The dues from the payments, or the payments from the dues."""
    return [rent / len(amounts) - amount for amount in amounts]


def least_dues(ledger: Ledger) -> Sequence[Number]:
    """The least envy-free dues that are not negative, in the table's units, whatever they add up to."""
    weights, looks_at = ledger.graph
    return heaviest_paths(EnvyGraph(list(zip(*weights, strict=True)), looks_at)).payments


def rent_payments(ledger: Ledger, rent: Fraction) -> list[Fraction]:
    """The maximin payments, among those that leave no due negative if there are such.

    The least dues cap each gain. At a level t, everyone gains t or their cap, and more only where they would
    envy. Any other gains that are as good for the worst off are no less for anyone, so the sum settles them.
    """
    free, unit = payments_for(ledger, MAXIMIN, None), ledger.instance.denominator
    if min(rest_of_rent(rent, free)) >= 0 or sum(lowest := least_dues(ledger)) > rent * unit:
        return free
    values = [-int(load) for load in loads(ledger.costs, ledger.assignment)]
    caps = [value - int(due) for value, due in zip(values, lowest, strict=True)]

    def gains_at(level: int) -> list[Number]:
        floors = [min(level, cap) for cap in caps]
        extras = ledger.least_above([floor - value for floor, value in zip(floors, values, strict=True)])
        return [floor + extra for floor, extra in zip(floors, extras, strict=True)]

    # Between two neighbouring caps, each gain stays put until the level lifts it.
    levels, total = sorted(caps), sum(values) - rent * unit
    above = bisect_left(levels, total, lo=1, key=lambda level: Fraction(sum(gains_at(level))))
    gains = levelled(gains_at(levels[above - 1]), gains_at(levels[above]), [1] * len(caps), total)
    return rest_of_rent(
        rent, [Fraction(value - gain, unit) for value, gain in zip(values, gains, strict=True)]
    )
