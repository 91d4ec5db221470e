"""Read what a user's function returns: a schedule, and perhaps payments."""

import math
import numbers
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any


class InvalidOutcome(Exception):
    """What the mechanism returned is no schedule, or no payments."""


def _items(value: object, what: str) -> list[Any]:
    if isinstance(value, Mapping) and set(value) == set(range(len(value))):
        return [value[key] for key in range(len(value))]
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set):
        return list(value)
    raise InvalidOutcome(f"{what} must be a list, not {value!r:.60}")


def unpack(returned: Any, machines: int, jobs: int) -> tuple[tuple[int, ...], list[Any] | None]:
    """The schedule, and the payments if there are any."""
    if hasattr(returned, "assignment"):
        returned = returned.assignment, getattr(returned, "payments", None)
    assignment, payments = _items(returned, "the result"), None
    if len(assignment) == 2 and isinstance(assignment[0], Iterable) and not isinstance(assignment[0], str):
        assignment, payments = _items(assignment[0], "the assignment"), assignment[1]
    if len(assignment) != jobs:
        raise InvalidOutcome(f"the assignment has length {len(assignment)}, but there are {jobs} jobs")
    for job, machine in enumerate(assignment):
        if isinstance(machine, Iterable) or machine not in range(machines):
            last = machines - 1
            raise InvalidOutcome(f"job {job} goes to {machine!r:.60}, which is no machine from 0 to {last}")
    if payments is not None and len(payments := _items(payments, "the payments")) != machines:
        raise InvalidOutcome(f"the payments have length {len(payments)} for {machines} machines")
    return tuple(map(int, assignment)), payments


def exact_payment(payment: object) -> Fraction:
    if isinstance(payment, numbers.Rational):
        return Fraction(int(payment.numerator), int(payment.denominator))
    if isinstance(payment, numbers.Real | Decimal) and math.isfinite(payment):
        return Fraction(str(payment))
    raise InvalidOutcome(f"the payment {payment!r:.60} is not a finite number")
