"""One entry of a term, read exactly. `place` names the entry in a message."""

import math
from datetime import timedelta
from fractions import Fraction

import numpy as np

from fairspec._reading import read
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


def as_portion(value: object, place: str) -> Fraction:
    place = place.replace("portions", "the portion", 1)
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
        raise InputError(f"{place} must be above zero, not {value}; for no jobs at all, set max_jobs to 0")
    return portion


def as_busy(table: Instance, value: object, place: str) -> Fraction:
    """A number in the table's unit, or a duration or an amount of money like its costs."""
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


def _whole(value: object, place: str, least: int) -> int:
    number = exact_number(value, place)
    if number.denominator > 1 or number < least:
        raise InputError(f"{place} must be a whole number of at least {least}, not {value}")
    return int(number)


def as_least(value: object, place: str) -> int:
    return _whole(value, place, 0)


def as_most(value: object, place: str) -> int | None:
    return None if isinstance(value, float) and value == math.inf else _whole(value, place, 0)


def as_copies(value: object, place: str) -> int:
    return _whole(value, place, 1)
