"""Validation of the options that several entry points share."""

import math
import numbers
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from impl.errors import InputError

Exact: TypeAlias = int | float | str | Fraction | Decimal

_MAX_DIGITS = 4000
_HUGE_EXPONENT = re.compile(r"e[-+]?0*[1-9][\d_]{3}", re.IGNORECASE)


def exact_number(value: object, name: str) -> Fraction:
    """A finite number, read as the decimal or fraction that it prints as."""
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value) if isinstance(value, str | Decimal | numbers.Real) else ""
    if len(text) > _MAX_DIGITS or _HUGE_EXPONENT.search(text):
        raise InputError(f"{name} has more than {_MAX_DIGITS:,} digits or an exponent past 999")
    try:
        return Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{name} must be a number such as 2, 0.5 or 2/3, not {value!r:.60}") from None


def one_of(value: object, choices: Sequence[str], name: str) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r:.60}")
    return value


def whole_number(value: object, name: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r:.60}")
    return int(value)


def seconds(value: object, name: str = "the time limit") -> float:
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        limit = float(value)
        if 0 < limit < math.inf:
            return limit
    raise InputError(f"{name} must be a positive, finite number of seconds, not {value!r:.60}")


def valid_alpha(value: object, fairness: str, goods: bool) -> Fraction:
    """α, if it means something for this notion."""
    alpha = exact_number(value, "alpha")
    if not 0 < alpha <= 1:
        raise InputError(f"alpha must be above 0 and at most 1, not {value}")
    if alpha < 1 and fairness not in ("envy-free", "cyclic"):
        raise InputError(
            f"alpha below 1 relaxes envy-free or cyclic fairness, and means nothing for {fairness}"
        )
    if alpha < 1 and goods:
        raise InputError("alpha below 1 is defined for chores only: it discounts a machine's own costs")
    return alpha
