"""Python values as terms: a number or a truth value is a `Term`, and a sequence is a `Listed`.

A sequence of known length is a plain tuple of values, and a record is its own named tuple.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from types import UnionType
from typing import Any, NamedTuple, TypeAlias, Union, get_args, get_origin, get_type_hints

from impl.spec.numbers import Number, Truth
from proofs.trusted.logic.notation import both, every, when
from proofs.trusted.logic.terms import BOOL, INT, REAL, Function, Symbol, Term, as_term, substitution

Value: TypeAlias = Any


class Text(NamedTuple):
    """A string, which code can only pass on."""

    code: Term


class Nothing(NamedTuple):
    """`None`, which a lemma returns."""


@dataclass(frozen=True, eq=False)
class Listed:
    """A sequence whose entry at `index` is `item`. Call it for an entry: `table(i, j)`."""

    length: Term
    index: Symbol
    item: Value
    # In a type: there is at least one row, and all rows are equally long.
    is_table: bool = False

    def __call__(self, at: Any, *more: Any) -> Value:
        item = changed(self.item, substitution({self.index: at}))
        return item(*more) if more else item


def listed(length: Any, item: Callable[[Term], Value]) -> Listed:
    index = Symbol("i", INT)
    return Listed(as_term(length, INT), index, item(index()))


def text(string: str) -> Value:
    return Text(Term(int.from_bytes(b"." + string.encode())))


def is_constant(value: object) -> bool:
    """Whether it has a meaning here, and can never change."""
    return all(map(is_constant, value)) if type(value) is tuple else type(value) in (bool, int, Fraction, str)


def constant(value: object) -> Value:
    if type(value) is tuple:
        return tuple(map(constant, value))
    return text(value) if type(value) is str else as_term(value)


def as_number(value: Value) -> Term:
    return when(value, 1, 0) if as_term(value).sort == BOOL else as_term(value)


def rebuilt(like: tuple[Value, ...], parts: Sequence[Value]) -> Value:
    return tuple(parts) if type(like) is tuple else type(like)(*parts)


def changed(value: Value, change: Callable[[Term], Term]) -> Value:
    """The value with each of its terms changed."""
    if isinstance(value, Listed):
        return replace(value, length=change(value.length), item=changed(value.item, change))
    if isinstance(value, tuple):
        return rebuilt(value, [changed(part, change) for part in value])
    return None if value is None else change(value)


def as_listed(sequence: Value) -> Listed:
    """An empty tuple says nothing of its items, so their value is None."""
    if isinstance(sequence, Listed):
        return sequence
    if type(sequence) is not tuple:
        raise TypeError("expected a sequence")

    def item(index: Term) -> Value:
        found = None
        for at, each in enumerate(sequence):
            found = either(index == at, each, found)
        return found

    return listed(len(sequence), item)


def _alike(a: Value, b: Value) -> bool:
    return isinstance(a, tuple) and type(a) is type(b) and len(a) == len(b)


def either(condition: Term, a: Value, b: Value) -> Value:
    """`a if condition else b`."""
    if a is b or a is None or b is None:
        return b if a is None else a
    if isinstance(a, Term):
        return when(condition, a, b)
    if _alike(a, b):
        return rebuilt(a, [either(condition, *pair) for pair in zip(a, b, strict=True)])
    a, b = as_listed(a), as_listed(b)
    return listed(either(condition, a.length, b.length), lambda i: either(condition, a(i), b(i)))


def joined(a: Value, b: Value) -> Value:
    """`[*a, *b]`."""
    if type(a) is tuple and (type(b) is tuple or not a):
        return a + b if a else b
    a, b = as_listed(a), as_listed(b)
    return listed(a.length + b.length, lambda i: either(i < a.length, a(i), b(i - a.length)))


def same(a: Value, b: Value) -> Term:
    """The values are equal, entry by entry."""
    if a is None or b is None:
        return Term(False)
    if isinstance(a, Term):
        return as_term(a == b)
    if _alike(a, b):
        return both(*map(same, a, b))
    a, b = as_listed(a), as_listed(b)
    return both(a.length == b.length, every(a.length, lambda i: same(a(i), b(i))))


def terms_in(value: Value) -> list[Term]:
    if isinstance(value, Listed):
        return [value.length, *terms_in(value.item)]
    if isinstance(value, tuple):
        return [term for part in value for term in terms_in(part)]
    return [] if value is None else [value]


def layout(value: Value) -> Any:
    """Its sorts, and how they are nested."""
    if isinstance(value, Listed):
        return [layout(value.item)]
    return tuple(map(layout, value)) if isinstance(value, tuple) else getattr(value, "sort", None)


def widened(value: Value, other: Value) -> Value:
    """The same value in a `layout` that suits the other too: integers as numbers, tuples as sequences."""
    if value is None or other is None:
        return value
    if isinstance(value, Term):
        return as_term(value, REAL) if (value.sort, as_term(other).sort) == (INT, REAL) else value
    if _alike(value, other):
        return rebuilt(value, list(map(widened, value, other)))
    items = as_listed(value)
    return replace(items, item=widened(items.item, as_listed(other).item))


def blank(annotation: Any) -> Value:
    """Some value of this type. Other code copies its shape."""
    scalars = {int: 0, bool: False, Truth: False, Fraction: Fraction(0), Number: Fraction(0), str: ""}
    if annotation in scalars:
        return constant(scalars[annotation])
    if annotation is type(None):
        return Nothing()
    origin, parts = get_origin(annotation), get_args(annotation)
    if getattr(annotation, "__metadata__", None) == ("table",) and isinstance(blank(parts[0]).item, Listed):
        return replace(blank(parts[0]), is_table=True)
    if origin in (Union, UnionType) and {*parts} <= {int, Fraction, Number}:
        return blank(Number)
    if (origin in (list, Sequence) and parts) or (origin is tuple and parts[1:] == (...,)):
        return listed(0, lambda _: blank(parts[0]))
    if origin is tuple and parts:
        return tuple(map(blank, parts))
    if is_record(annotation):
        return annotation(*map(blank, get_type_hints(annotation, include_extras=True).values()))
    name = annotation.__name__ if type(annotation) is type else annotation
    raise TypeError(
        f"the type {name}; use int, bool, Number, Costs, a list[...] or tuple[...] of these, "
        "or a NamedTuple with no subclass and no special method"
    )


def is_record(kind: Any) -> bool:
    """A named tuple that is made, unpacked and read like any other."""
    if type(kind) is not type or kind.__bases__ != (tuple,) or not hasattr(kind, "_fields"):
        return False
    special = {name for name, each in vars(kind).items() if name.startswith("__") and callable(each)}
    return special <= vars(Text).keys() and "_field_defaults" in vars(kind)


def matching(symbols: Sequence[Symbol], arbitrary: Value, actual: Value) -> dict[Symbol, Any]:
    """What these symbols of an arbitrary value must be for it to equal another of the same shape."""
    if isinstance(arbitrary, Listed):
        at = Symbol("i", INT)()
        return matching(symbols, (arbitrary.length, arbitrary(at)), (actual.length, actual(at)))
    if isinstance(arbitrary, tuple):
        parts = [matching(symbols, *pair) for pair in zip(arbitrary, actual, strict=True)]
        return {symbol: value for part in parts for symbol, value in part.items()}
    if arbitrary.head not in symbols:
        return {}
    indices = tuple(index.head for index in arbitrary.arguments)
    return {arbitrary.head: Function(indices, actual) if indices else actual}
