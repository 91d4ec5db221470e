"""Logic and order for any ordered number type, without branching on a value."""

from collections.abc import Iterable, Sequence
from functools import reduce, singledispatch
from operator import and_, or_
from typing import Any, TypeAlias

# Integers, fractions and solver terms mix freely in one sum, which no static type expresses.
Number: TypeAlias = Any
Truth: TypeAlias = Any
Costs: TypeAlias = Sequence[Sequence[Number]]
Assignment: TypeAlias = Sequence[int]
Payments: TypeAlias = Sequence[Number]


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
    return reduce(lambda a, b: select(a >= b, a, b), values)


def smallest(values: Iterable[Number]) -> Number:
    """Like `min`, for terms too."""
    return reduce(lambda a, b: select(a <= b, a, b), values)
