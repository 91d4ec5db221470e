"""Proportional payments (Theorem 6), those under portions, and the shift that balances any payments."""

from collections.abc import Sequence
from fractions import Fraction

from impl.contracts import assumes, ensure, ghost, invariant, promises, require, variant
from impl.spec.efficiency import is_mean_efficient
from impl.spec.numbers import Assignment, Costs, Number, Payments, all_payments, every, largest
from impl.spec.portions import excess_by_portion, is_proportional_by_portion
from impl.spec.proportionality import is_proportional
from impl.spec.schedules import is_schedule, loads
from impl.spec.terms import are_portions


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
@assumes(lambda costs, portions: are_portions(costs, portions))
@require(lambda costs, assignment, portions: excess_by_portion(costs, assignment, portions) <= 0)
@ensure(lambda costs, result: len(result) == len(costs), "each machine has a payment")
@ensure(
    lambda costs, assignment, portions, result: is_proportional_by_portion(
        costs, assignment, result, portions
    ),
    "proportional",
)
@ensure(lambda result: sum(result) <= 0, "on the whole the machines pay")
def owed_by_portion(costs: Costs, assignment: Assignment, portions: Sequence[Number]) -> list[Number]:
    """Each machine's load, less its part of what all the jobs would cost it.

    >>> [str(payment) for payment in owed_by_portion([[3], [6]], [0], [2, 1])]
    ['1', '-2']
    """
    part = Fraction(1, sum(portions))
    return [
        load - sum(row) * portion * part
        for load, row, portion in zip(loads(costs, assignment), costs, portions, strict=True)
    ]


@ghost
def _is_subsidy(costs: Costs, assignment: Assignment, payments: Payments, portions: Sequence[Number]) -> bool:
    """The payments are proportional, and nobody pays."""
    return is_proportional_by_portion(costs, assignment, payments, portions) and all(x >= 0 for x in payments)


@ghost
def _turns_left(owed: Payments, portions: Sequence[Number], mean: Number) -> int:
    """Each turn of `least_subsidy` pays one machine more, or ends the shortfall."""
    due = [amount + mean * portions[i] for i, amount in enumerate(owed)]
    is_short: bool = sum(largest([0, amount]) for amount in due) > sum(portions) * mean
    return sum(amount < 0 for amount in due) + is_short


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, portions: are_portions(costs, portions))
@require(lambda costs, assignment, portions: excess_by_portion(costs, assignment, portions) <= 0)
@ensure(lambda costs, result: len(result) == len(costs), "each machine has a payment")
@ensure(
    lambda costs, assignment, portions, result: is_proportional_by_portion(
        costs, assignment, result, portions
    ),
    "proportional",
)
@ensure(lambda result: every(payment >= 0 for payment in result), "nobody pays")
@promises(
    lambda costs, assignment, portions, result: all(
        all(payment <= other[i] for i, payment in enumerate(result))
        for other in all_payments(len(costs))
        if _is_subsidy(costs, assignment, other, portions)
    ),
    "no other such payments are less for anyone",
)
def least_subsidy(costs: Costs, assignment: Assignment, portions: Sequence[Number]) -> list[Number]:
    """The least proportional payments in which nobody pays.

    With d what is owed and t the payments' sum over Σs, proportionality says p_i ≥ d_i + t·s_i. So we seek
    the least t whose t·Σs affords max(0, d_i + t·s_i) for all. Raising t gains only on the unpaid machines,
    so each turn spreads the shortfall over them. That is Newton's method, and takes few turns.

    >>> [str(payment) for payment in least_subsidy([[2], [3]], [0], [1, 1])]
    ['2', '0']
    """
    owed, whole = owed_by_portion(costs, assignment, portions), sum(portions)
    mean: Number = 0
    while True:
        invariant(
            lambda: all(
                whole * mean <= sum(other)
                for other in all_payments(len(costs))
                if _is_subsidy(costs, assignment, other, portions)
            ),
            "no subsidy has a lower mean",
        )
        variant(lambda: _turns_left(owed, portions, mean))
        payments = [largest([0, amount + mean * portions[i]]) for i, amount in enumerate(owed)]
        shortfall = sum(payments) - whole * mean
        if shortfall <= 0:
            return payments
        unpaid = sum(portions[i] for i, amount in enumerate(owed) if amount + mean * portions[i] < 0)
        mean = mean + shortfall * Fraction(1, unpaid)


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, portions: are_portions(costs, portions))
@require(lambda costs, assignment, portions: excess_by_portion(costs, assignment, portions) <= 0)
@ensure(lambda costs, result: len(result) == len(costs), "each machine has a payment")
@ensure(
    lambda costs, assignment, portions, result: is_proportional_by_portion(
        costs, assignment, result, portions
    ),
    "proportional",
)
@ensure(lambda result: sum(result) == 0, "the payments sum to zero")
@promises(
    lambda costs, assignment, portions, result: all(
        all(payment <= max(other[i], 0) for i, payment in enumerate(result))
        for other in all_payments(len(costs))
        if is_proportional_by_portion(costs, assignment, other, portions) and sum(other) == 0
    ),
    "nobody receives less under other such payments",
)
def least_transfers(costs: Costs, assignment: Assignment, portions: Sequence[Number]) -> list[Number]:
    """The proportional payments with sum zero in which the least money changes hands.

    Whoever is above a fair share receives just the difference. Each of the others pays the same part of what
    it is below.

    >>> [str(payment) for payment in least_transfers([[2], [3]], [0], [1, 1])]
    ['1', '-1']
    """
    owed = owed_by_portion(costs, assignment, portions)
    needed = sum(amount for amount in owed if amount > 0)
    spare = needed - sum(owed)
    part = needed * Fraction(1, spare) if spare > 0 else 0
    return [amount if amount > 0 else amount * part for amount in owed]


@assumes(lambda payments, portions: len(payments) == len(portions) and len(payments) >= 1)
@assumes(lambda portions: all(portion > 0 for portion in portions))
@ensure(lambda result: sum(result) == 0, "the payments sum to zero")
@ensure(
    lambda payments, portions, result: every(
        (new - old) * portions[0] == (result[0] - payments[0]) * portion
        for new, old, portion in zip(result, payments, portions, strict=True)
    ),
    "all move by one multiple of their portions, which changes no verdict",
)
def balanced(payments: Payments, portions: Sequence[Number]) -> list[Number]:
    """Shift the payments so that they sum to zero.

    >>> [str(payment) for payment in balanced([3, 0], [1, 1])]
    ['3/2', '-3/2']
    """
    mean = sum(payments) * Fraction(1, sum(portions))
    return [payment - mean * portion for payment, portion in zip(payments, portions, strict=True)]
