"""The options `rate` and `rent`: a number, perhaps with a currency."""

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


def as_rent(instance: Instance, given: object) -> tuple[Fraction, Units]:
    """The rent, and the units that show it: in its own currency, if the table has none."""
    rent, currency = _rent(given) if isinstance(given, str) else (exact_number(given, "the rent"), "")
    if rent <= 0 or 100 % rent.denominator:
        raise InputError(f"the rent must be above zero and in whole cents, not {given!s:.60}")
    if currency and instance.currency not in ("", currency):
        raise InputError(f"the rent is in {currency}, but the table is in {instance.currency}")
    return rent, Units(instance, None, currency)


def _rent(given: str) -> tuple[Fraction, str]:
    with suppress(BadCell):
        numerator, denominator, mark, unit = spell(given) if ":" not in given else (0, 0, Mark.NONE, TIME)
        if mark == Mark.UNSURE_POINT:
            raise InputError(
                f"the rent {given!r:.60} could have decimals or thousands; leave out a mark for thousands"
            )
        if denominator and unit != TIME:
            # No rent has a comma and then three decimals.
            return Fraction(numerator, denominator) * (1000 if mark == Mark.UNSURE_COMMA else 1), unit
    raise InputError(f"the rent must be an amount of money such as 2400 or €1250.50, not {given!r:.60}")
