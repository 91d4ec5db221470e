"""What a float stands for when a user's function computes with it and a cost."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

# Such fractions lie so far apart that a float of ordinary size is not this near to one by chance.
_LARGEST_DENOMINATOR, _ROUNDINGS = 10_000, 2


def meant(number: float) -> Fraction:
    """A simple fraction that it differs from by rounding alone, or else the decimal that it prints as.

    >>> [str(meant(each)) for each in (4 / 3 - 1 / 9, 0.1, 1e-9)]
    ['11/9', '1/10', '1/1000000000']
    """
    printed = Fraction(repr(float(number)))
    simple = printed.limit_denominator(_LARGEST_DENOMINATOR)
    return simple if simple and abs(float(simple) - number) <= _ROUNDINGS * math.ulp(number) else printed


class UnroundedFraction(Fraction):
    """A known number that takes a float as `meant`, as an unknown one does. So a replay rounds nothing.

    >>> UnroundedFraction(3) * 0.1 == 0.3
    True
    """


def _without_floats(name: str) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        exact = (meant(x) if isinstance(x, float) and math.isfinite(x) else x for x in operands)
        result = getattr(Fraction, name)(*exact)
        return UnroundedFraction(result) if type(result) is Fraction else result

    return method


for _name in "add radd sub rsub mul rmul truediv rtruediv pow neg pos abs eq lt le gt ge".split():  # noqa: SIM905
    setattr(UnroundedFraction, f"__{_name}__", _without_floats(f"__{_name}__"))
