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
from fractions import Fraction
from numbers import Rational
from types import FrameType
from typing import Any, NoReturn

import numpy as np
import z3

from impl.model.unknown import Unknown, UnknownTruth
from impl.spec.numbers import Costs, Number, Truth, select
from proofs.search.faults.origins import located, module_of, package_of
from proofs.symbolic.numbers import NotSymbolicError, Symbolic, SymbolicTruth, select_symbolic

_LARGEST_POWER = 8
# These ask for a number's class only to tell it from a container, or before they leave an operation to it.
_MAY_ASK = ("dataclasses", "fractions", "icontract", "inspect", "logging", "numpy")
_MULTIPLIES, _DIVIDES = "multiplies two costs", "divides by a cost"
_first_lines: dict[str, str] = {}


@dataclass
class Manner:
    """How one run treats its truths. Only `is` can tell them from a `bool`, and then they fork at once.

    `unlike_numpy` is the first deed that NumPy's own integers and truths would answer otherwise.
    """

    forks_at_once: bool = False
    has_deferred: bool = False
    unlike_numpy: str | None = None


manner: ContextVar[Manner | None] = ContextVar("manner", default=None)


def note_unlike_numpy(deed: str) -> None:
    if (now := manner.get()) and not now.unlike_numpy:
        now.unlike_numpy = located(
            f"uses NumPy and {deed}, where NumPy's integers act otherwise than Python's"
        )


def why_not_linear() -> str | None:
    """The first line in this process that multiplied two costs, or else that divided by one."""
    return _first_lines.get(_MULTIPLIES) or _first_lines.get(_DIVIDES)


def _asker() -> FrameType:
    frame = sys._getframe(2)
    while frame.f_back and module_of(frame) == "abc":
        frame = frame.f_back
    return frame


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

    is_product, is_quotient = function is operator.mul, function is operator.truediv

    def method(self: Sealed, other: Any) -> Any:
        if (kind := type(other)) in (SealedTruth, np.bool_):
            other = bool(other)
        elif kind is np.ndarray:
            return NotImplemented
        elif kind not in (Sealed, int) and not _is_real(other) and kind is not bool:
            if function in (operator.eq, operator.ne) and (other is None or isinstance(other, str)):
                return NotImplemented
            if not isinstance(other, float):
                self._refuse(f"combines a cost with a value of type {kind.__name__}")
            if other != other or is_product or is_quotient:
                self._refuse(f"computes with a cost and {other}")
        is_nonlinear = (is_quotient and reflected) or ((is_product or is_quotient) and kind is Sealed)
        if is_nonlinear and (self._choose or (kind is Sealed and other._choose)):
            return apply(_chosen(self), _chosen(other))
        try:
            result = apply(self._value, other._value if kind is Sealed else other)
        except ZeroDivisionError:
            note_unlike_numpy("divides by zero")
            raise
        if type(result) is not Symbolic:
            return result if isinstance(result, float) else _sealed_truth(result, self._misuses)
        if is_nonlinear and (deed := _MULTIPLIES if is_product else _DIVIDES) not in _first_lines:
            _first_lines[deed] = located(deed)
        is_a_choice = self._choose and (kind is not Sealed or other._choose)
        return Sealed(
            result, self._misuses, (lambda: apply(_chosen(self), _chosen(other))) if is_a_choice else None
        )

    return method


def _chosen(number: Any) -> Any:
    return number._choose() if type(number) is Sealed and number._choose else number


def _refused(what: str, *functions: Callable[..., Any]) -> list[Callable[..., Any]]:
    def method_for(function: Callable[..., Any]) -> Callable[..., Any]:
        return lambda self, *more: function(self._choose(), *more) if self._choose else self._refuse(what)

    return list(map(method_for, functions))


def _swapped(function: Any) -> Callable[[Any, Any], Any]:
    return lambda own, other: function(other, own)


_ORDER = (operator.lt, operator.le, operator.gt, operator.ge)
_DIVISIONS = (operator.floordiv, operator.mod, divmod)
_BITS = (operator.and_, operator.or_, operator.xor, operator.lshift, operator.rshift)


class Sealed(Unknown):
    """An unknown real. If it only selects among known numbers, `choose` forks and gives the one."""

    __slots__ = ("_choose", "_misuses", "_value")

    def __init__(self, value: Symbolic, misuses: list[str], choose: Callable[[], Any] | None = None) -> None:
        self._value, self._misuses, self._choose = value, misuses, choose

    def _note(self, deed: str) -> str:
        self._misuses.append(text := located(deed))
        return text

    def _refuse(self, deed: str) -> NoReturn:
        raise NotSymbolicError(self._note(deed))

    @property
    def term(self) -> z3.ArithRef:
        """By this the contracts of `fairspec.mechanisms` know an unknown number."""
        return self._value.term

    def optimal_makespan(self, table: Costs) -> Number:
        rows = [list(map(unsealed, row)) for row in table]
        return Sealed(self._value.optimal_makespan(rows), self._misuses)

    def __getattr__(self, name: str) -> Any:
        is_numpys = name.startswith("__array") or package_of(module_of(_asker())) == "numpy"
        if is_numpys or not any(hasattr(kind, name) for kind in (int, float, Fraction, np.int64)):
            raise AttributeError(f"a cost has no attribute {name!r}")
        if not self._choose:
            self._refuse(f"asks a cost for .{name}")
        return getattr(self._choose(), name)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` looks here."""
        frame = _asker()
        if package_of(module_of(frame)) not in _MAY_ASK or frame.f_code.co_name == "__new__":
            if self._choose:
                return type(self._choose())
            self._note("asks for the type of a cost")
        return Sealed

    def __format__(self, form: str) -> str:
        """The run goes on, since the text is often that of an error, and so of a fault."""
        if self._choose:
            return format(self._choose(), form)
        self._note("turns a cost into text")
        return "a cost"

    def __str__(self) -> str:
        return format(self)

    def __repr__(self) -> str:
        return repr(self._choose()) if self._choose else format(self)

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
    __lt__, __le__, __gt__, __ge__ = map(_binary, _ORDER)
    __eq__, __ne__ = map(_binary, (operator.eq, operator.ne))
    __float__, __complex__ = _refused(
        "turns a cost into a float, as `math` and an array of floats do", float, complex
    )
    __int__, __round__, __floor__, __ceil__, __trunc__ = _refused(
        "rounds a cost, or turns it into an int", int, round, math.floor, math.ceil, math.trunc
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
    (__reduce_ex__,) = _refused("pickles a cost", lambda known, _: (type(known), (known,)))


def _as_a_bool(*functions: Callable[..., Any]) -> list[Callable[..., Any]]:
    def method_for(function: Callable[..., Any]) -> Callable[..., Any]:
        def method(self: SealedTruth, *more: Any) -> Any:
            # NumPy's `+` of two truths is `or`, and as an index one is a mask.
            is_paired = any(type(each) in (bool, np.bool_, SealedTruth) for each in more)
            if function is operator.index or (is_paired and function not in _ORDER):
                note_unlike_numpy("takes the outcome of a comparison for a number")
            return function(bool(self), *more)

        return method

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

    def __array__(self, dtype: Any = None, copy: object = None) -> Any:
        return np.array(bool(self), dtype)

    def __copy__(self) -> SealedTruth:
        return self

    def __reduce_ex__(self, _: object) -> tuple[Any, ...]:
        return bool, (bool(self),)

    def __invert__(self) -> int:
        """Meant as `not`, it would make `every(~p | q …)` true on all tables."""
        self._misuses.append(located("uses ~ on a comparison, which gives -1 or -2, and so is always true"))
        return ~int(self)

    __and__ = __rand__ = _connective(operator.and_, operator.and_)
    __or__ = __ror__ = _connective(operator.or_, operator.or_)
    __xor__ = __rxor__ = _connective(operator.xor, _differ)
    __ne__ = _connective(operator.ne, _differ)
    __eq__ = _connective(operator.eq, lambda one, other: ~_differ(one, other))
    __lt__, __le__, __gt__, __ge__ = _as_a_bool(*_ORDER)
    __add__, __sub__, __mul__, __truediv__, __pow__ = _as_a_bool(*_ARITHMETIC[:5])
    __floordiv__, __mod__, __divmod__, __lshift__, __rshift__ = _as_a_bool(*_ARITHMETIC[5:])
    __radd__, __rsub__, __rmul__, __rtruediv__, __rpow__ = _as_a_bool(*map(_swapped, _ARITHMETIC[:5]))
    __rfloordiv__, __rmod__, __rdivmod__, __rlshift__, __rrshift__ = _as_a_bool(
        *map(_swapped, _ARITHMETIC[5:])
    )
    __neg__, __pos__, __abs__ = _as_a_bool(operator.neg, operator.pos, abs)
    __int__, __index__, __float__, __complex__, __hash__ = _as_a_bool(
        int, operator.index, float, complex, hash
    )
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
