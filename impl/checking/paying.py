"""Payments for a fair schedule, in each scheme, as transfers and in whole cents."""

import math
from collections.abc import Sequence
from fractions import Fraction

from impl.checking.ledger import Ledger
from impl.checking.verdicts import graph_unit, on_graph
from impl.contracts import ensure
from impl.mechanisms.catalogue import Mechanism
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.mechanisms.payments import (
    balanced,
    least_subsidy,
    least_transfers,
    owed_by_portion,
    proportional_payments,
)
from impl.model.payment_schemes import MAXIMIN, NO_MONEY, SUM_TO_ZERO
from impl.spec.envy import EnvyGraph
from impl.spec.numbers import Number
from impl.spec.schedules import loads

_FOR_SHARES = {"subsidy": least_subsidy, "needed": least_transfers}


def needs_jobs(scheme: str, mechanism: Mechanism | None) -> bool:
    """Whether the bundles alone may not settle these payments, as for a mechanism that places single jobs."""
    return scheme not in SUM_TO_ZERO and mechanism is not None and not mechanism.reallocate


def payments_for(
    ledger: Ledger, scheme: str, mechanism: Mechanism | None, carried: Sequence[Number] = ()
) -> list[Fraction]:
    """Fair payments in the table's own money, for a schedule that has some.

    `carried` are those that came with the mechanism's run, in the table's units.
    """
    if scheme == MAXIMIN:
        return _maximin(ledger)
    costs, assignment, unit = ledger.costs, ledger.assignment, ledger.instance.denominator
    if scheme == "paper" and mechanism and (mechanism.payments or carried) and not ledger.team.binding:
        paid = mechanism.payments(costs, assignment, ledger.alpha) if mechanism.payments else carried
        own = [Fraction(payment, unit) for payment in paid]
        # They can fail where a forbidden pair overruled the mechanism.
        if ledger.shortfall(own) is None:
            return own
    portions = ledger.whole.terms.portions
    if ledger.notion.asks_nothing or scheme == NO_MONEY:
        units: Sequence[Number] = [0] * len(costs)
    elif ledger.notion.has_shares and (scheme in _FOR_SHARES or ledger.team.portions):
        units = _FOR_SHARES.get(scheme, owed_by_portion)(costs, assignment, portions)
    elif ledger.notion.has_shares:
        # In the paper's own setting, run the function that Theorem 6 is proved of.
        units = proportional_payments(costs, assignment)
    elif ledger.paths.cycle:
        raise AssertionError(f"no payments exist: machines {ledger.paths.cycle} form a positive cycle")
    else:
        # These are the least, so they are all zero whenever that is fair.
        ones = on_graph([1] * len(costs), ledger.whole, ledger.fairness)
        units, unit = list(map(Fraction, ledger.paths.payments, ones)), 1
    money = [Fraction(payment, unit) for payment in units]
    return balanced(money, portions) if scheme in SUM_TO_ZERO else money


def _maximin(ledger: Ledger) -> list[Fraction]:
    """The fair payments with sum zero that make the least net as large as can be, then the next, and so on.

    A net is payment less load, for each unit of portion. Under envy, the fair nets that are all at least t
    are at least t plus the least fair ones that are at least 0. The sum then fixes t, and with it every net.
    Fair shares are floors under the nets, and what is left over lifts the lowest ones to one level.
    """
    whole, signed = ledger.whole, loads(ledger.costs, ledger.assignment)
    portions, parts = whole.terms.portions, sum(whole.terms.portions)
    if ledger.notion.has_shares:
        floors = [-sum(row) for row in ledger.costs]
        nets = levelled(floors, [0] * len(floors), portions, -parts * sum(signed))
        rows = zip(signed, portions, nets, strict=True)
        return [Fraction(parts * load + part * net, parts * whole.denominator) for load, part, net in rows]
    rates = [graph_unit(ledger.fairness) * pace for pace in whole.paces]
    at_cost = [int(rate * load) for rate, load in zip(rates, signed, strict=True)]
    extras = ledger.least_above(at_cost) if ledger.notion.is_envy else [0] * len(rates)
    rows = zip(at_cost, extras, rates, strict=True)
    return balanced([Fraction(own + extra, rate * whole.denominator) for own, extra, rate in rows], portions)


def levelled(
    floors: Sequence[Number], heights: Sequence[Number], weights: Sequence[Number], total: Number
) -> list[Number]:
    """Each max(floor, height + t), for the t at which their weighted sum is the total.

    >>> [str(each) for each in levelled([1, 2, 9], [0, 0, 0], [1, 1, 1], 14)]
    ['5/2', '5/2', '9']
    """
    starts = [floor - height for floor, height in zip(floors, heights, strict=True)]
    left = total - sum(floor * weight for floor, weight in zip(floors, weights, strict=True))
    rising: Number = 0
    for start, weight in sorted(zip(starts, weights, strict=True)):
        if rising and left <= start * rising:
            break
        left, rising = left + start * weight, rising + weight
    level = Fraction(left, rising)
    return [max(floor, height + level) for floor, height in zip(floors, heights, strict=True)]


def settlement(payments: Sequence[Fraction]) -> list[tuple[int, int, Fraction]]:
    """Payer, receiver and amount, for payments that sum to zero.

    The largest debts meet the largest claims. Each transfer settles a machine and the last settles two, so
    there are fewer transfers than machines.

    >>> [(i, k, int(amount)) for i, k, amount in settlement([Fraction(x) for x in (5, -3, 3, -5)])]
    [(1, 2, 3), (3, 0, 5)]
    """
    unit = math.lcm(*(payment.denominator for payment in payments))
    left = [payment.numerator * (unit // payment.denominator) for payment in payments]
    order = sorted(range(len(left)), key=lambda i: (abs(left[i]), -i))
    payers, receivers = [i for i in order if left[i] < 0], [i for i in order if left[i] > 0]
    transfers = []
    while payers and receivers:
        payer, receiver = payers[-1], receivers[-1]
        amount = min(-left[payer], left[receiver])
        transfers.append((payer, receiver, Fraction(amount, unit)))
        left[payer] += amount
        left[receiver] -= amount
        if not left[payer]:
            payers.pop()
        if not left[receiver]:
            receivers.pop()
    return sorted(transfers)


@ensure(
    lambda payments, worth, result: all(
        100 % new.denominator == 0 and 100 * abs(new - worth * old) < 1
        for new, old in zip(result, payments, strict=True)
    ),
    "each payment moves to a neighbouring cent",
)
@ensure(
    lambda payments, worth, result: 100 * sum(result) == round(100 * worth * sum(payments)), "the sum is kept"
)
def in_cents(ledger: Ledger, payments: Sequence[Fraction], worth: Fraction) -> list[Fraction]:
    """The payments as money, at `worth` for a unit of the table.

    They are rounded by largest remainder, so that payments that summed to zero still do. But whoever would
    fall short of a fair share is rounded up first.
    """
    exact = [100 * worth * payment for payment in payments]
    cents = list(map(math.floor, exact))
    remainders = [amount - whole for amount, whole in zip(exact, cents, strict=True)]
    falls_short = _falling_short(ledger, payments, [each / (100 * worth) for each in remainders])
    urgency = list(zip(falls_short, remainders, _closeness_to_envy(ledger, payments), strict=True))
    order = sorted(range(len(cents)), key=urgency.__getitem__, reverse=True)
    for machine in order[: round(sum(exact)) - sum(cents)]:
        cents[machine] += 1
    return [Fraction(amount, 100) for amount in cents]


def _falling_short(ledger: Ledger, payments: Sequence[Fraction], losses: Sequence[Fraction]) -> list[bool]:
    """Whether each machine would be worse off than its fair share, with so much less money."""
    if not ledger.notion.has_shares:
        return [False] * len(payments)
    rows = zip(ledger.loads, ledger.shares(payments), payments, losses, strict=True)
    return [
        paid - loss < (share - load if ledger.goods else load - share) for load, share, paid, loss in rows
    ]


def _closeness_to_envy(ledger: Ledger, payments: Sequence[Fraction]) -> list[int]:
    """Ranks that put a machine above any that it is on the point of envying, so that it rounds up first."""
    if ledger.notion.is_envy:
        graph, paid = ledger.graph, on_graph(payments, ledger.whole, ledger.fairness)
        # Weights are whole, so a tight arc joins payments with equal fractions. Integers compare faster.
        wholes, parts = zip(*(divmod(payment, 1) for payment in paid), strict=True)
        kinds = list(map({part: kind for kind, part in enumerate(parts)}.get, parts))
        tight = [
            [
                k
                for k in graph.looks_at[i]
                if wholes[i] - wholes[k] == row[k] and kinds[i] == kinds[k] and k != i
            ]
            for i, row in enumerate(graph.weights)
        ]
        ranks = heaviest_paths(EnvyGraph([[1] * len(tight)] * len(tight), tight))
        if not ranks.cycle:
            return list(ranks.payments)
    return [0] * len(payments)
