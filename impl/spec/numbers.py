"""The words that definitions are written in, for any ordered number type and without branching on a value.

The verifier gives these few functions their meaning, as it does Python's own. All others are verified.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce, singledispatch
from itertools import product
from operator import and_, or_
from typing import Annotated, Any, TypeAlias

# Integers, fractions and solver terms mix freely in one sum, which no static type expresses.
Number: TypeAlias = Annotated[Any, "number"]
Truth: TypeAlias = Annotated[Any, "truth"]
# A table has at least one row, and its rows are equally long.
Costs: TypeAlias = Annotated[Sequence[Sequence[Number]], "table"]
Assignment: TypeAlias = Sequence[int]
Payments: TypeAlias = Sequence[Number]

_KNOWN = {int, Fraction}


@singledispatch
def select(condition: Truth, if_true: Number, if_false: Number) -> Number:
    """If-then-else. A type of symbolic truth values registers its own, which builds a term."""
    return if_true if condition else if_false


def every(conditions: Iterable[Truth]) -> Truth:
    """Like `all`, for formulas too."""
    open_conditions = [condition for condition in conditions if condition is not True]
    if any(condition is False for condition in open_conditions):
        return False
    return reduce(and_, open_conditions) if open_conditions else True


def some(conditions: Iterable[Truth]) -> Truth:
    """Like `any`, for formulas too."""
    open_conditions = [condition for condition in conditions if condition is not False]
    if any(condition is True for condition in open_conditions):
        return True
    return reduce(or_, open_conditions) if open_conditions else False


def largest(values: Iterable[Number]) -> Number:
    """Like `max`, for terms too."""
    items = list(values)
    return max(items) if {*map(type, items)} <= _KNOWN else reduce(lambda a, b: select(a >= b, a, b), items)


def smallest(values: Iterable[Number]) -> Number:
    """Like `min`, for terms too."""
    items = list(values)
    return min(items) if {*map(type, items)} <= _KNOWN else reduce(lambda a, b: select(a <= b, a, b), items)


def all_schedules(machines: int, jobs: int) -> Iterator[tuple[int, ...]]:
    """Each of the mⁿ assignments."""
    return product(range(machines), repeat=jobs)


class EndlessError(Exception):
    """A formula about all payments was evaluated. It can only be proved."""


def all_payments(machines: int) -> Iterator[Payments]:
    """Every list of so many numbers, for `all` and `any` in a condition that is never run."""
    raise EndlessError(f"there is no end to the payments for {machines} machines")
