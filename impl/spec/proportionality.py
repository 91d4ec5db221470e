"""Proportionality with payments."""

from impl.contracts import assumes
from impl.spec.numbers import Assignment, Costs, Number, Payments, Truth, every
from impl.spec.schedules import is_schedule, loads


def scaled_shares(costs: Costs, payments: Payments) -> list[Number]:
    """m times each machine's fair share: all the jobs at its own costs, less all the payments."""
    paid = sum(payments)
    return [sum(row) - paid for row in costs]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
def scaled_overloads(costs: Costs, assignment: Assignment, payments: Payments) -> list[Number]:
    """m times the amount by which each machine's load, less its payment, exceeds its fair share."""
    return [
        len(costs) * (load - payment) - share
        for load, payment, share in zip(
            loads(costs, assignment), payments, scaled_shares(costs, payments), strict=True
        )
    ]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
def is_proportional(costs: Costs, assignment: Assignment, payments: Payments) -> Truth:
    """No machine bears more than its fair share (Definition 2.4).

    >>> is_proportional([[2], [2]], [0], [1, -1]), is_proportional([[2], [2]], [0], [0, 0])
    (True, False)
    """
    return every(overload <= 0 for overload in scaled_overloads(costs, assignment, payments))
