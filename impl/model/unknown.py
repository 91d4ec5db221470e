"""Unknown numbers, as far as code without Z3 needs to know them."""

import numbers
from contextlib import suppress
from fractions import Fraction

from impl.spec.numbers import Costs, Number, Truth


class Unknown:
    """The base of the numbers that a search passes to a user's function."""

    __slots__ = ()

    def optimal_makespan(self, table: Costs) -> Number:
        """OPT of a table that holds this number, as a term that is built once for all paths."""
        raise NotImplementedError


class UnknownTruth:
    """The base of what a comparison of them gives."""

    __slots__ = ()


def unknowns_in(table: Costs) -> list[Unknown]:
    if not any(issubclass(kind, Unknown) for row in table for kind in set(map(type, row))):
        return []
    return [cost for row in table for cost in row if issubclass(type(cost), Unknown)]


def as_truth(value: object) -> Truth:
    """What `if` would make of the value, but an unknown one stays open."""
    if issubclass(type(value), Unknown):
        return value != 0
    return value if issubclass(type(value), UnknownTruth) else bool(value)


def exact_or_unknown(value: object) -> Number | None:
    """An unknown as it is, a finite number as what it prints as, and None for anything else.

    >>> exact_or_unknown(2), exact_or_unknown(0.1), exact_or_unknown(1e999), exact_or_unknown(True)
    (2, Fraction(1, 10), None, None)
    """
    # `isinstance` would ask an unknown for its class, and a search then gives up its proof.
    if type(value) in (int, Fraction) or issubclass(type(value), Unknown):
        return value
    if isinstance(value, numbers.Real):
        with suppress(ValueError):
            return Fraction(str(value))
    return None
