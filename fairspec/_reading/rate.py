"""The option `rate`: a number, perhaps with a currency."""

from contextlib import suppress
from fractions import Fraction

from fairspec._reading.cells.spelling import TIME, BadCell, Mark, spell
from fairspec._shared.options import exact_number
from fairspec._shared.units import Units
from impl.errors import InputError
from impl.model.instance import Instance


def at_rate(instance: Instance, given: object) -> Units:
    if given is None:
        return Units(instance)
    try:
        rate, currency = exact_number(given, "the rate"), ""
    except InputError:
        rate, currency = _price(given)
    if rate <= 0:
        raise InputError(f"the rate must be above zero, not {given!r:.60}")
    return Units(instance, rate, currency)


def _price(given: object) -> tuple[Fraction, str]:
    with suppress(BadCell):
        if isinstance(given, str) and ":" not in given:
            numerator, denominator, mark, unit = spell(given)
            if mark in (Mark.UNSURE_POINT, Mark.UNSURE_COMMA):
                raise InputError(
                    f"the rate {given!r:.60} could have decimals or thousands; "
                    "leave out a mark for thousands, or add a zero to the decimals"
                )
            if denominator and unit != TIME:
                return Fraction(numerator, denominator), unit
    raise InputError(f"the rate must be an amount of money such as 15, 0.25 or €12.50, not {given!r:.60}")
