"""One entry of a term, read exactly."""

import math
from datetime import timedelta
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairspec._reading import read
from fairspec._reading.options import settle
from fairspec._shared.options import exact_number
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.unknown import exact_or_unknown

_SIMPLE = 1000


def is_empty(value: object) -> bool:
    """None, or what NumPy and pandas put in an empty cell."""
    if isinstance(value, float | np.floating | np.timedelta64):
        return bool(np.isnan(value))
    # Not by its type, since a call of `type` would end a search's proof.
    return value is None or (not isinstance(value, int | Fraction | str) and repr(value) in ("<NA>", "NaT"))


class Entry(NamedTuple):
    """A term, and whose value in it this is."""

    term: str
    name: str

    def __str__(self) -> str:
        return f"{self.term} of {self.name!r}"


def as_portion(value: object, entry: Entry) -> Fraction:
    place = f"the portion of {entry.name!r}"
    # Plain numbers go past `exact_number`, whose use of Decimal would end a search's proof.
    if isinstance(plain := exact_or_unknown(value), int | Fraction):
        portion = Fraction(plain)
    elif isinstance(value, str):
        # Nobody writes a portion in thousands, so a comma is a decimal mark.
        portion = exact_number(value.rstrip(" %").replace(",", "."), place) / (100 if "%" in value else 1)
    else:
        portion = exact_number(value, place)
    if isinstance(value, float) and float(simple := portion.limit_denominator(_SIMPLE)) == value:
        # Whoever writes 1 / 3 means a third, and not 0.3333333333333333.
        portion = simple
    if portion <= 0:
        away = f"leave out someone who is away with {settle('ignore', entry.name)}"
        raise InputError(f"{place} must be above zero, not {value}; {away}")
    return portion


def as_busy(table: Instance, value: object, entry: Entry) -> Fraction:
    """A number in the table's unit, or a duration or an amount of money like its costs."""
    place = str(entry)
    if isinstance(value, timedelta | np.timedelta64):
        return like_a_cost(table, value, place)
    try:
        amount = exact_number(value, place)
    except InputError:
        if not isinstance(value, str):
            raise
        return like_a_cost(table, value, place)
    if amount < 0:
        raise InputError(f"{place} must not be negative, and is {value}")
    return amount


def like_a_cost(
    table: Instance, value: object, place: str, decimal: str | None = None, durations: str | None = None
) -> Fraction:
    """The value as a cell, if it means just one amount and has the table's unit."""
    readings = set()
    for mark in [decimal] if decimal else ["point", "comma"]:
        for form in [durations] if durations else ["h:mm", "m:ss"]:
            try:
                cell = read([[value]], decimal=mark, durations=form, header=False, row_names=False)  # type: ignore[arg-type]
            except InputError:
                continue
            readings.add((Fraction(cell.rows()[0][0]), cell.in_seconds, cell.currency))
    wanted = (
        "a duration such as 90 min"
        if table.in_seconds
        else f"an amount in {table.currency}"
        if table.currency
        else "a plain number"
    )
    if len(readings) > 1:
        raise InputError(
            f"{place} is {value!r:.60}, which can be read in two ways; write {wanted} that cannot"
        )
    for amount, in_seconds, currency in readings:
        if not amount or (in_seconds == table.in_seconds and currency in ("", table.currency)):
            return amount
    raise InputError(
        f"{place} is {value!r:.60}; like the table's costs it must be {wanted}, and not negative"
    )


def as_count(value: object, entry: Entry) -> int:
    number = exact_number(value, str(entry))
    if number.denominator > 1 or number < 0:
        raise InputError(f"{entry} must be a whole number of at least 0, not {value}")
    return int(number)


def as_most(value: object, entry: Entry) -> int | None:
    return None if isinstance(value, float) and value == math.inf else as_count(value, entry)
