"""The number that a user's mechanism computes with: it does arithmetic and compares, and notes all else.

A path proves something only if the mechanism could not tell this number from a real one. So every other use
is written down before it fails, where no `except` can undo it.
"""

from __future__ import annotations

import inspect
import math
import operator
from collections.abc import Callable
from numbers import Rational
from typing import Any, NoReturn

from impl.model.unknown import Unknown
from proofs.symbolic.numbers import NotSymbolicError, Symbolic

_LARGEST_POWER = 8


def _binary(function: Callable[[Any, Any], Any], *, reflected: bool = False) -> Callable[..., Any]:
    def method(self: Sealed, other: Any) -> Any:
        if type(other) is Sealed:
            other = other._value
        elif not isinstance(other, Rational | float) or other != other:
            if function in (operator.eq, operator.ne) and (other is None or isinstance(other, str)):
                return NotImplemented
            self._refuse(f"combines a cost with {_describe(other)}")
        result = function(other, self._value) if reflected else function(self._value, other)
        if isinstance(result, Symbolic):
            return Sealed(result, self._misuses)
        return result if isinstance(result, float) and math.isinf(result) else bool(result)

    return method


def _describe(value: object) -> str:
    return "NaN" if isinstance(value, float) else f"a value of type {type(value).__name__}"


def _refused(what: str) -> Callable[..., NoReturn]:
    return lambda self, *_, **__: self._refuse(what)


class Sealed(Unknown):
    """An unknown real. A comparison forks at once, and so gives a true `bool`."""

    __slots__ = ("_misuses", "_value")

    def __init__(self, value: Symbolic, misuses: list[str]) -> None:
        self._value, self._misuses = value, misuses

    def _refuse(self, what: str) -> NoReturn:
        self._misuses.append(what)
        raise NotSymbolicError(what)

    def __getattr__(self, name: str) -> NoReturn:
        self._refuse("hands costs to NumPy" if name.startswith("__array") else f"asks a cost for .{name}")

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` looks here. A `Fraction` asks only before it leaves an operation to this class."""
        frame = inspect.currentframe()
        while frame and frame.f_globals.get("__name__") in (__name__, "abc"):
            frame = frame.f_back
        if not frame or frame.f_globals.get("__name__") != "fractions" or frame.f_code.co_name == "__new__":
            self._misuses.append("asks for the type of a cost")
        return Sealed

    def __copy__(self) -> Sealed:
        return self

    def __deepcopy__(self, memo: object) -> Sealed:
        return self

    def __pos__(self) -> Sealed:
        return self

    def __neg__(self) -> Sealed:
        return Sealed(-self._value, self._misuses)

    def __abs__(self) -> Sealed:
        return Sealed(abs(self._value), self._misuses)

    def __bool__(self) -> bool:
        return bool(self._value)

    def __pow__(self, exponent: object) -> Any:
        if type(exponent) is not int or not 0 <= exponent <= _LARGEST_POWER:
            self._refuse("takes a root or a high power of a cost")
        return math.prod([self] * exponent)

    __add__ = __radd__ = _binary(operator.add)
    __mul__ = __rmul__ = _binary(operator.mul)
    __sub__, __rsub__ = _binary(operator.sub), _binary(operator.sub, reflected=True)
    __truediv__, __rtruediv__ = _binary(operator.truediv), _binary(operator.truediv, reflected=True)
    __lt__, __le__, __gt__, __ge__ = map(_binary, (operator.lt, operator.le, operator.gt, operator.ge))
    __eq__, __ne__ = map(_binary, (operator.eq, operator.ne))
    __float__ = __complex__ = _refused("turns a cost into a float, as NumPy and `math` do")
    __int__ = __index__ = __round__ = __floor__ = __ceil__ = __trunc__ = _refused("rounds a cost")
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = _refused("uses // or % on a cost")
    __divmod__ = __rdivmod__ = _refused("uses divmod on a cost")
    __rpow__ = _refused("uses a cost as an exponent")
    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = _refused("uses the bits of a cost")
    __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = __invert__ = _refused("uses the bits of a cost")
    __hash__ = _refused("uses a cost in a set or as a key")
    __repr__ = __str__ = __format__ = __reduce_ex__ = _refused("turns a cost into text")


def unsealed(number: Any) -> Any:
    return number._value if type(number) is Sealed else number
