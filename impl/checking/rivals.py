"""What the checkers of all certificates share: their ruling, and what they can tell of a question."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple, TypeAlias

from impl.checking.verdicts import usable_pairs
from impl.contracts import assumes, ghost
from impl.spec.envy import is_ef1, is_efx
from impl.spec.numbers import Assignment, Costs, Number, Payments, all_payments, largest
from impl.spec.rivals import Allowed, Fairness
from impl.spec.terms import Terms, are_paced_terms

IntegerCosts: TypeAlias = Annotated[Sequence[Sequence[int]], "table"]


class Ruling(NamedTuple):
    """If a certificate is `accepted`, no fair schedule is shorter than `bound`. If not, `fault` says why."""

    accepted: bool
    bound: int
    fault: str


def accept(bound: int) -> Ruling:
    return Ruling(True, bound, "")


def refuse(fault: str) -> Ruling:
    return Ruling(False, 0, fault)


def every_job_has_a_machine(allowed: Allowed) -> bool:
    return all(any(row[job] for row in allowed) for job in range(len(allowed[0])))


@assumes(lambda allowed, pinned: len(allowed[0]) == len(pinned))
def within_pins(allowed: Allowed, pinned: Sequence[int]) -> Allowed:
    """`usable_pairs`, without a copy of the table where nothing is pinned."""
    return usable_pairs(allowed, pinned) if any(pin >= 0 for pin in pinned) else allowed


@assumes(lambda costs, terms, paces: are_paced_terms(costs, terms, paces), "terms")
def longest_possible(costs: Costs, terms: Terms, paces: Sequence[int]) -> Number:
    """No schedule has a larger pace·(busy + load). So a bound above this says that no schedule is fair."""
    return largest(
        paces[i] * (terms.busy[i] + sum(cost for cost in row if cost > 0)) for i, row in enumerate(costs)
    )


def implies_mean_efficiency(fairness: Fairness) -> bool:
    """Envy-freeness implies proportionality, but only at α = 1."""
    return fairness.proportional or (fairness.envy_free and fairness.numerator == fairness.denominator)


@ghost
def is_fair_up_to_one(costs: Costs, assignment: Assignment, payments: Payments, fairness: Fairness) -> bool:
    """What `is_fair` asks of paced costs, as to EF1 and EFX. Where both are asked for, EFX is enough."""
    return (
        (fairness.money or all(payment == 0 for payment in payments))
        and (not fairness.efx or is_efx(costs, assignment, payments, fairness.goods))
        and (not fairness.ef1 or fairness.efx or is_ef1(costs, assignment, payments, fairness.goods))
    )


@ghost
def has_payments_up_to_one(costs: Costs, assignment: Assignment, fairness: Fairness) -> bool:
    """Some payments achieve that."""
    return any(is_fair_up_to_one(costs, assignment, paid, fairness) for paid in all_payments(len(costs)))
