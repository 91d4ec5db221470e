"""Read what a user's function returns: a schedule, and perhaps payments."""

import math
import numbers
from collections.abc import Iterable, Mapping, Set, Sized
from decimal import Decimal
from fractions import Fraction
from typing import Any


class InvalidOutcome(Exception):
    """What the mechanism returned is no schedule, or no payments."""


def _is_collection(value: object) -> bool:
    # `isinstance` would ask an unknown number for its class.
    return issubclass(type(value), Iterable) and not isinstance(value, str | bytes)


def _items(value: Any, what: str) -> list[Any]:
    if _is_collection(value) and not isinstance(value, Mapping | Set):
        return list(value)
    if isinstance(value, Mapping) and set(value) == set(range(len(value))):
        return [value[key] for key in range(len(value))]
    raise InvalidOutcome(f"{what} must be a list, not {value!r:.60}")


def _is_pair(parts: list[Any], jobs: int, is_tuple: bool) -> bool:
    """Whether these are a schedule and its payments. The bundles of two machines are two lists as well.

    But those hold n numbers between them, and a pair n + 2. The other tests only choose the error.
    """
    if len(parts) != 2 or not _is_collection(first := parts[0]):
        return False
    if not _is_collection(second := parts[1]) or any(isinstance(part, Mapping) for part in parts):
        return True
    if any(map(_is_collection, first)):
        return True
    if isinstance(first, Set) or len(first) + len(second) == jobs:
        return False
    return is_tuple or len(first) == jobs or not all(type(each) is int for each in second)


def _from_bundles(bundles: Mapping[Any, Any], machines: int, jobs: int) -> list[Any]:
    owners: dict[int, Any] = {}
    for machine, bundle in bundles.items():
        if machine not in range(machines):
            raise InvalidOutcome(
                f"there is a bundle for {machine!r:.60}, which is no machine from 0 to {machines - 1}"
            )
        if not _is_collection(bundle) or isinstance(bundle, Mapping):
            raise InvalidOutcome(
                f"the bundle of machine {machine} must be a list or a set, not {bundle!r:.60}"
            )
        for job in bundle:
            # A row of truths is a mask, and its 0s and 1s are no jobs.
            if not isinstance(job, numbers.Integral) or isinstance(job, bool) or not 0 <= int(job) < jobs:
                raise InvalidOutcome(
                    f"the bundle of machine {machine} holds {job!r:.60}, which is no job from 0 to {jobs - 1}"
                )
            if int(job) in owners:
                raise InvalidOutcome(f"job {job} is handed out twice")
            owners[int(job)] = machine
    if left := [job for job in range(jobs) if job not in owners]:
        raise InvalidOutcome(f"job {left[0]} is in no bundle")
    return [owners[job] for job in range(jobs)]


def _schedule(given: Any, machines: int, jobs: int) -> tuple[int, ...]:
    if isinstance(given, Mapping) and any(map(_is_collection, given.values())):
        assignment = _from_bundles(given, machines, jobs)
    elif (assignment := _items(given, "the assignment")) and all(map(_is_collection, assignment)):
        assignment = _from_bundles(dict(enumerate(assignment)), machines, jobs)
    if len(assignment) != jobs:
        raise InvalidOutcome(f"the assignment has length {len(assignment)}, but there are {jobs} jobs")
    for job, machine in enumerate(assignment):
        if _is_collection(machine) or machine not in range(machines):
            last = machines - 1
            raise InvalidOutcome(f"job {job} goes to {machine!r:.60}, which is no machine from 0 to {last}")
    return tuple(map(int, assignment))


def unpack(returned: Any, machines: int, jobs: int) -> tuple[tuple[int, ...], list[Any] | None]:
    """The schedule, from each job's machine or each machine's jobs, and the payments if there are any.

    >>> unpack([[0, 2], [1]], 2, 3), unpack(({1: {0}}, [5, 7]), 2, 1)
    (((0, 1, 0), None), ((1,), [5, 7]))
    """
    given, payments = returned, None
    if hasattr(returned, "assignment"):
        given, payments = returned.assignment, getattr(returned, "payments", None)
    elif not isinstance(returned, Mapping):
        parts = _items(returned, "the result")
        given = [
            list(each) if _is_collection(each) and not isinstance(each, Sized) else each for each in parts
        ]
        if _is_pair(given, jobs, isinstance(returned, tuple)):
            given, payments = given
    schedule = _schedule(given, machines, jobs)
    if payments is not None and len(payments := _items(payments, "the payments")) != machines:
        raise InvalidOutcome(f"the payments have length {len(payments)} for {machines} machines")
    return schedule, payments


def exact_payment(payment: object) -> Fraction:
    if isinstance(payment, numbers.Rational):
        return Fraction(int(payment.numerator), int(payment.denominator))
    if isinstance(payment, numbers.Real | Decimal) and math.isfinite(payment):
        return Fraction(str(payment))
    raise InvalidOutcome(f"the payment {payment!r:.60} is not a finite number")
