"""Fairness among machines with unequal portions. With equal portions each notion is the paper's."""

from collections.abc import Sequence
from fractions import Fraction

from impl.contracts import assumes
from impl.spec.envy import is_envy_free
from impl.spec.numbers import Assignment, Costs, Number, Payments, Truth, every
from impl.spec.schedules import is_schedule, loads, total_cost
from impl.spec.terms import are_portions


@assumes(lambda costs, portions: are_portions(costs, portions))
def shares_by_portion(costs: Costs, payments: Payments, portions: Sequence[Number]) -> list[Number]:
    """Σs times each machine's fair share: its part of all the jobs at its own costs, less all payments."""
    paid = sum(payments)
    return [portion * (sum(row) - paid) for portion, row in zip(portions, costs, strict=True)]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
@assumes(lambda costs, portions: are_portions(costs, portions))
def overloads_by_portion(
    costs: Costs, assignment: Assignment, payments: Payments, portions: Sequence[Number]
) -> list[Number]:
    """Σs times the amount by which each machine's load, less its payment, exceeds its fair share."""
    whole = sum(portions)
    return [
        whole * (load - payment) - share
        for load, payment, share in zip(
            loads(costs, assignment), payments, shares_by_portion(costs, payments, portions), strict=True
        )
    ]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
@assumes(lambda costs, portions: are_portions(costs, portions))
def is_proportional_by_portion(
    costs: Costs, assignment: Assignment, payments: Payments, portions: Sequence[Number]
) -> Truth:
    """With w_i = s_i/Σs, each machine has load_i − p_i ≤ w_i·(c_i(all) − Σp).

    >>> [is_proportional_by_portion([[1, 1, 1]] * 2, [0, 0, 1], [0, 0], s) for s in ([2, 1], [1, 1])]
    [True, False]
    """
    return every(overload <= 0 for overload in overloads_by_portion(costs, assignment, payments, portions))


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, portions: are_portions(costs, portions))
def excess_by_portion(costs: Costs, assignment: Assignment, portions: Sequence[Number]) -> Number:
    """Σs times the amount by which the total cost exceeds Σ w_i·c_i(all).

    Proportional payments exist exactly when this is not positive.
    """
    mean = sum(portion * sum(row) for portion, row in zip(portions, costs, strict=True))
    return sum(portions) * total_cost(costs, assignment) - mean


@assumes(lambda portions: all(portion > 0 for portion in portions))
def paces_of(portions: Sequence[Number]) -> list[Number]:
    """A machine's *pace* is what a unit of its load or payment counts for: 1 over its portion."""
    return [Fraction(1, portion) for portion in portions]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, paces: len(paces) == len(costs))
def paced_costs(costs: Costs, assignment: Assignment, paces: Sequence[Number]) -> Costs:
    """Each job's costs, times the pace of the machine that has it.

    A notion of envy holds under portions if it holds of this table and the `paced_payments`.

    >>> paced_costs([[1, 2], [3, 4]], [0, 1], [1, 10])
    [[1, 20], [3, 40]]
    """
    return [[cost * paces[machine] for cost, machine in zip(row, assignment, strict=True)] for row in costs]


@assumes(lambda payments, paces: len(payments) == len(paces))
def paced_payments(payments: Payments, paces: Sequence[Number]) -> list[Number]:
    return [payment * pace for payment, pace in zip(payments, paces, strict=True)]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
@assumes(lambda costs, portions: are_portions(costs, portions))
def is_envy_free_by_portion(
    costs: Costs, assignment: Assignment, payments: Payments, portions: Sequence[Number], alpha: Number = 1
) -> Truth:
    """(α·c_i(A_i) − p_i)/s_i ≤ (c_i(A_k) − p_k)/s_k, for all i and k.

    >>> [is_envy_free_by_portion([[1, 1, 1]] * 2, [0, 0, 1], [0, 0], s) for s in ([2, 1], [1, 1])]
    [True, False]
    """
    paces = paces_of(portions)
    table = paced_costs(costs, assignment, paces)
    return is_envy_free(table, assignment, paced_payments(payments, paces), alpha)
