"""A known number that treats floats as an unknown one does, so that a replay rounds nothing."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any


class DecimalFraction(Fraction):
    """A fraction that takes a float for the decimal that it prints as.

    >>> DecimalFraction(3) * 0.1 == 0.3
    True
    """


def _reading_decimals(name: str) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        exact = (Fraction(repr(x)) if type(x) is float and math.isfinite(x) else x for x in operands)
        result = getattr(Fraction, name)(*exact)
        return DecimalFraction(result) if type(result) is Fraction else result

    return method


for _name in "add radd sub rsub mul rmul truediv rtruediv pow neg pos abs eq lt le gt ge".split():  # noqa: SIM905
    setattr(DecimalFraction, f"__{_name}__", _reading_decimals(f"__{_name}__"))
