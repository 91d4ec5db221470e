"""The numbers and truths that a user's function computes with.

A path proves something only if the function could not tell them from real ones. So a truth forks and then
acts as the `bool` would, and each other use of a number is written down where no `except` can undo it.
"""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from numbers import Rational
from typing import Any, NoReturn

from impl.model.unknown import Unknown, UnknownTruth
from impl.spec.numbers import Number, Truth, select
from proofs.symbolic.numbers import NotSymbolicError, Symbolic, SymbolicTruth, select_symbolic

_LARGEST_POWER = 8


@dataclass
class Manner:
    """How one run treats its truths. Only `is` can tell them from a `bool`, and then they fork at once."""

    forks_at_once: bool = False
    has_deferred: bool = False


manner: ContextVar[Manner | None] = ContextVar("manner", default=None)


def _sealed_truth(value: Truth, misuses: list[str]) -> Truth:
    now = manner.get()
    if type(value) is bool or (now and now.forks_at_once):
        return bool(value)
    if now:
        now.has_deferred = True
    return SealedTruth(value, misuses)


def _binary(function: Callable[[Any, Any], Any], *, reflected: bool = False) -> Callable[..., Any]:
    def apply(own: Any, other: Any) -> Any:
        return function(other, own) if reflected else function(own, other)

    def method(self: Sealed, other: Any) -> Any:
        if type(other) is SealedTruth:
            other = bool(other)
        elif type(other) not in (Sealed, int) and (not isinstance(other, Rational | float) or other != other):
            if function in (operator.eq, operator.ne) and (other is None or isinstance(other, str)):
                return NotImplemented
            self._refuse(f"combines a cost with {_describe(other)}")
        result = apply(self._value, unsealed(other))
        if type(result) is not Symbolic:
            return result if type(result) is float else _sealed_truth(result, self._misuses)
        is_a_choice = self._choose and (type(other) is not Sealed or other._choose)
        return Sealed(
            result, self._misuses, (lambda: apply(_chosen(self), _chosen(other))) if is_a_choice else None
        )

    return method


def _describe(value: object) -> str:
    return "NaN" if isinstance(value, float) else f"a value of type {type(value).__name__}"


def _chosen(number: Any) -> Any:
    return number._choose() if type(number) is Sealed else number


def _refused(what: str, *functions: Callable[..., Any]) -> list[Callable[..., Any]]:
    def method_for(function: Callable[..., Any]) -> Callable[..., Any]:
        return lambda self, *more: function(self._choose(), *more) if self._choose else self._refuse(what)

    return list(map(method_for, functions))


def _swapped(function: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda own, other: function(other, own)


_DIVISIONS = (operator.floordiv, operator.mod, divmod)
_BITS = (operator.and_, operator.or_, operator.xor, operator.lshift, operator.rshift)


class Sealed(Unknown):
    """An unknown real. If it only selects among known numbers, `choose` forks and gives the one."""

    __slots__ = ("_choose", "_misuses", "_value")

    def __init__(self, value: Symbolic, misuses: list[str], choose: Callable[[], Any] | None = None) -> None:
        self._value, self._misuses, self._choose = value, misuses, choose

    def _refuse(self, what: str) -> NoReturn:
        self._misuses.append(what)
        raise NotSymbolicError(what)

    def __getattr__(self, name: str) -> Any:
        if not self._choose:
            self._refuse("hands costs to NumPy" if name.startswith("__array") else f"asks a cost for .{name}")
        return getattr(self._choose(), name)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` looks here. A `Fraction` asks only before it leaves an operation to this class."""
        frame = sys._getframe(1)
        while frame.f_back and frame.f_globals.get("__name__") == "abc":
            frame = frame.f_back
        if frame.f_globals.get("__name__") != "fractions" or frame.f_code.co_name == "__new__":
            if self._choose:
                return type(self._choose())
            self._misuses.append("asks for the type of a cost")
        return Sealed

    def __copy__(self) -> Sealed:
        return self

    def __deepcopy__(self, memo: object) -> Sealed:
        return self

    def __pos__(self) -> Sealed:
        return self

    def __neg__(self) -> Sealed:
        return Sealed(-self._value, self._misuses, self._choose and (lambda: -_chosen(self)))

    def __abs__(self) -> Sealed:
        return Sealed(abs(self._value), self._misuses, self._choose and (lambda: abs(_chosen(self))))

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
    __float__, __complex__ = _refused("turns a cost into a float, as NumPy and `math` do", float, complex)
    __int__, __round__, __floor__, __ceil__, __trunc__ = _refused(
        "rounds a cost", int, round, math.floor, math.ceil, math.trunc
    )
    (__index__,) = _refused("uses a cost as an index or a count", operator.index)
    __floordiv__, __mod__, __divmod__, __rfloordiv__, __rmod__, __rdivmod__ = _refused(
        "uses // or % on a cost", *_DIVISIONS, *map(_swapped, _DIVISIONS)
    )
    (__rpow__,) = _refused("uses a cost as an exponent", _swapped(pow))
    __and__, __or__, __xor__, __lshift__, __rshift__, __invert__ = _refused(
        "uses the bits of a cost", *_BITS, operator.invert
    )
    __rand__, __ror__, __rxor__, __rlshift__, __rrshift__ = _refused(
        "uses the bits of a cost", *map(_swapped, _BITS)
    )
    (__hash__,) = _refused("uses a cost in a set or as a key", hash)
    __repr__, __str__, __format__, __reduce_ex__ = _refused(
        "turns a cost into text", repr, str, format, lambda known, _: (type(known), (known,))
    )


def _as_a_bool(*functions: Callable[..., Any]) -> list[Callable[..., Any]]:
    def method_for(function: Callable[..., Any]) -> Callable[..., Any]:
        return lambda self, *more: function(bool(self), *more)

    return list(map(method_for, functions))


def _connective(function: Callable[[Any, Any], Any], build: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    def method(self: SealedTruth, other: Any) -> Any:
        if type(self._value) is bool or type(other) not in (bool, SealedTruth):
            return function(bool(self), other)
        return _sealed_truth(build(self._value, unsealed(other)), self._misuses)

    return method


def _differ(one: SymbolicTruth, other: Truth) -> Truth:
    return (one | other) & ~(one & other)


_ARITHMETIC = (operator.add, operator.sub, operator.mul, operator.truediv, pow, *_DIVISIONS, *_BITS[3:])


class SealedTruth(UnknownTruth):
    """The outcome of a comparison. With another truth, `& | ^ == !=` build a formula. All else forks."""

    __slots__ = ("_misuses", "_value")

    def __init__(self, value: SymbolicTruth, misuses: list[str]) -> None:
        self._value: Truth = value
        self._misuses = misuses

    def __bool__(self) -> bool:
        self._value = known = bool(self._value)  # A cache may keep it beyond this path.
        return known

    def __getattr__(self, name: str) -> Any:
        getattr(True, name)  # What no `bool` has needs no fork.
        return getattr(bool(self), name)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return bool

    def __copy__(self) -> SealedTruth:
        return self

    def __reduce_ex__(self, _: object) -> tuple[Any, ...]:
        return bool, (bool(self),)

    __and__ = __rand__ = _connective(operator.and_, operator.and_)
    __or__ = __ror__ = _connective(operator.or_, operator.or_)
    __xor__ = __rxor__ = _connective(operator.xor, _differ)
    __ne__ = _connective(operator.ne, _differ)
    __eq__ = _connective(operator.eq, lambda one, other: ~_differ(one, other))
    __lt__, __le__, __gt__, __ge__ = _as_a_bool(operator.lt, operator.le, operator.gt, operator.ge)
    __add__, __sub__, __mul__, __truediv__, __pow__ = _as_a_bool(*_ARITHMETIC[:5])
    __floordiv__, __mod__, __divmod__, __lshift__, __rshift__ = _as_a_bool(*_ARITHMETIC[5:])
    __radd__, __rsub__, __rmul__, __rtruediv__, __rpow__ = _as_a_bool(*map(_swapped, _ARITHMETIC[:5]))
    __rfloordiv__, __rmod__, __rdivmod__, __rlshift__, __rrshift__ = _as_a_bool(
        *map(_swapped, _ARITHMETIC[5:])
    )
    __neg__, __pos__, __abs__, __invert__ = _as_a_bool(operator.neg, operator.pos, abs, operator.invert)
    __int__, __index__, __float__, __complex__, __hash__ = _as_a_bool(int, int, float, complex, hash)
    __round__, __floor__, __ceil__, __trunc__ = _as_a_bool(round, math.floor, math.ceil, math.trunc)
    __repr__, __str__, __format__ = _as_a_bool(repr, str, format)


def _is_real(value: Any) -> bool:
    kind = type(value)
    if issubclass(kind, float):
        return math.isfinite(value)
    return kind is Sealed or (kind is not bool and issubclass(kind, Rational))


@select.register(bool)  # That is the class which a sealed truth gives.
def _select(condition: Any, if_true: Number, if_false: Number) -> Any:
    def taken() -> Any:
        return if_true if condition else if_false

    if type(test := unsealed(condition)) is bool:
        return taken()
    misuses, both = condition._misuses, (if_true, if_false)
    if all(type(each) in (bool, SealedTruth) for each in both):
        return _sealed_truth((test & unsealed(if_true)) | (~test & unsealed(if_false)), misuses)
    if not all(map(_is_real, both)):
        return taken()
    is_a_choice = all(type(each) is not Sealed or each._choose for each in both)
    selected = select_symbolic(test, *map(unsealed, both))
    return Sealed(selected, misuses, (lambda: _chosen(taken())) if is_a_choice else None)


def unsealed(value: Any) -> Any:
    """The `Symbolic` of a sealed number, the `SymbolicTruth` or `bool` of a sealed truth, or the value."""
    return value._value if type(value) in (Sealed, SealedTruth) else value
