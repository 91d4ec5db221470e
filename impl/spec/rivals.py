"""Which schedules a bound speaks of: those on allowed pairs that meet the terms and can be made fair."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, NamedTuple, TypeAlias

from impl.contracts import assumes, ghost
from impl.spec.envy import is_cyclic_envy_free, is_ef1, is_efx
from impl.spec.numbers import Assignment, Costs, Number, Payments, all_payments, all_schedules
from impl.spec.portions import (
    is_envy_free_by_portion,
    is_proportional_by_portion,
    paced_costs,
    paced_payments,
    paces_of,
)
from impl.spec.schedules import is_schedule
from impl.spec.terms import Terms, are_portions, latest_finish, meets_terms

Allowed: TypeAlias = Annotated[Sequence[Sequence[bool]], "table"]


class Fairness(NamedTuple):
    """What payments must achieve, at α = numerator/denominator. If nothing, every schedule is fair.

    Without `money` they must all be zero. `goods` says whose item EF1 and EFX drop, and those take no α.
    """

    proportional: bool
    envy_free: bool
    cyclic: bool
    numerator: int
    denominator: int
    money: bool = True
    ef1: bool = False
    efx: bool = False
    goods: bool = False


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
@assumes(lambda costs, portions: are_portions(costs, portions))
@assumes(lambda fairness: fairness.denominator > 0)
def is_fair(
    costs: Costs, assignment: Assignment, payments: Payments, portions: Sequence[Number], fairness: Fairness
) -> bool:
    """The payments achieve all that is asked, under the portions.

    >>> no_envy = Fairness(False, True, False, 1, 1)
    >>> [is_fair([[2], [3]], [0], paid, [1, 1], no_envy) for paid in ([2, 0], [0, 0])]
    [True, False]
    """
    paces, alpha = paces_of(portions), Fraction(fairness.numerator, fairness.denominator)
    table, paid = paced_costs(costs, assignment, paces), paced_payments(payments, paces)
    return (
        (fairness.money or all(payment == 0 for payment in payments))
        and (not fairness.proportional or is_proportional_by_portion(costs, assignment, payments, portions))
        and (not fairness.envy_free or is_envy_free_by_portion(costs, assignment, payments, portions, alpha))
        and (not fairness.cyclic or is_cyclic_envy_free(table, assignment, paid, alpha))
        and (not fairness.ef1 or is_ef1(table, assignment, paid, fairness.goods))
        and (not fairness.efx or is_efx(table, assignment, paid, fairness.goods))
    )


@ghost
def can_be_fair(costs: Costs, assignment: Assignment, portions: Sequence[Number], fairness: Fairness) -> bool:
    """Some payments achieve all that is asked."""
    return any(is_fair(costs, assignment, paid, portions, fairness) for paid in all_payments(len(costs)))


@ghost
def is_allowed(assignment: Assignment, allowed: Allowed) -> bool:
    """Each job is on a machine that may run it."""
    return all(allowed[machine][job] for job, machine in enumerate(assignment))


@ghost
def is_rival(
    costs: Costs, assignment: Assignment, allowed: Allowed, fairness: Fairness, terms: Terms
) -> bool:
    """A bound speaks of this schedule."""
    return (
        is_allowed(assignment, allowed)
        and meets_terms(costs, assignment, terms)
        and can_be_fair(costs, assignment, terms.portions, fairness)
    )


@ghost
def in_units(costs: Costs, assignment: Assignment, terms: Terms, paces: Sequence[int]) -> Number:
    """The objective as the checkers count it. Each pace is paces[0]·portions[0] over its portion."""
    return paces[0] * terms.portions[0] * latest_finish(costs, assignment, terms)


@ghost
def no_rival_beats(
    bound: Number, costs: Costs, allowed: Allowed, fairness: Fairness, terms: Terms, paces: Sequence[int]
) -> bool:
    """What it means that this is a bound, in the checkers' unit."""
    return all(
        bound <= in_units(costs, schedule, terms, paces)
        for schedule in all_schedules(len(costs), len(costs[0]))
        if is_rival(costs, schedule, allowed, fairness, terms)
    )


def asks_up_to_one(fairness: Fairness) -> bool:
    return fairness.ef1 or fairness.efx


def _is_permutation(machines: int, takers: Sequence[int]) -> bool:
    return len(takers) == machines and all(
        0 <= taker < machines and taker not in takers[:bundle] for bundle, taker in enumerate(takers)
    )


def _is_looking_pair(machines: int, fairness: Fairness, pair: Sequence[int]) -> bool:
    return (
        len(pair) == 2
        and 0 <= pair[0] < machines
        and 0 <= pair[1] < machines
        and pair[0] != pair[1]
        and (fairness.envy_free or asks_up_to_one(fairness) or pair[0] == (pair[1] + 1) % machines)
    )


def is_trade(machines: int, fairness: Fairness, trade: Sequence[int]) -> bool:
    """With money, a trade gives each bundle a taker of its own, who may be its holder.

    Without, it names two machines: a taker, and a holder at whom the notion has that taker look.
    """
    return _is_permutation(machines, trade) if fairness.money else _is_looking_pair(machines, fairness, trade)
