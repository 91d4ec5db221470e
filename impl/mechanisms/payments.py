"""Proportional payments (Theorem 6), and the shift that balances any payments."""

from fractions import Fraction

from impl.contracts import assumes, ensure, require
from impl.spec.efficiency import is_mean_efficient
from impl.spec.numbers import Assignment, Costs, Number, Payments, every, largest
from impl.spec.proportionality import is_proportional
from impl.spec.schedules import is_schedule, loads


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@require(lambda costs, assignment: is_mean_efficient(costs, assignment))
@ensure(lambda result: sum(result) <= 0, "on the whole the machines pay")
@ensure(lambda costs, assignment, result: is_proportional(costs, assignment, result), "proportional")
def proportional_payments(costs: Costs, assignment: Assignment) -> list[Number]:
    """The paper's formula: each machine's load, less an m-th of what all the jobs would cost it.

    >>> [str(payment) for payment in proportional_payments([[2], [3]], [0])]
    ['1', '-3/2']
    """
    part = Fraction(1, len(costs))
    return [load - sum(row) * part for load, row in zip(loads(costs, assignment), costs, strict=True)]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@require(lambda costs, assignment: is_mean_efficient(costs, assignment))
@ensure(lambda costs, result: len(result) == len(costs), "each machine has a payment")
@ensure(lambda costs, assignment, result: is_proportional(costs, assignment, result), "proportional")
@ensure(lambda result: every(payment >= 0 for payment in result), "nobody pays")
def least_subsidy(costs: Costs, assignment: Assignment) -> list[Number]:
    """The least proportional payments in which nobody pays.

    With d the paper's payments and t the mean payment, proportionality says p_i ≥ d_i + t. So we
    seek the least t whose m·t affords max(0, d_i + t) for all. Raising t gains only on the unpaid machines,
    so each turn spreads the shortfall over them. That is Newton's method, and takes few turns.

    >>> [str(payment) for payment in least_subsidy([[2], [3]], [0])]
    ['2', '0']
    """
    m = len(costs)
    owed = proportional_payments(costs, assignment)
    mean: Number = 0
    while True:
        payments = [largest([0, amount + mean]) for amount in owed]
        shortfall = sum(payments) - m * mean
        if shortfall <= 0:
            return payments
        unpaid = sum(1 for amount in owed if amount + mean < 0)
        mean = mean + shortfall * Fraction(1, unpaid)


@assumes(lambda payments: len(payments) >= 1)
@ensure(lambda result: sum(result) == 0, "the payments sum to zero")
@ensure(
    lambda payments, result: every(
        new - old == result[0] - payments[0] for new, old in zip(result, payments, strict=True)
    ),
    "all move by one amount, which changes no verdict",
)
def balanced(payments: Payments) -> list[Number]:
    """Shift the payments so that they sum to zero.

    >>> [str(payment) for payment in balanced([3, 0])]
    ['3/2', '-3/2']
    """
    mean = sum(payments) * Fraction(1, len(payments))
    return [payment - mean for payment in payments]
