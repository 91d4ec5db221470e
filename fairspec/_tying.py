"""What lets a proof read a call of `fairspec.spec` or `fairspec.mechanisms` as a call of verified code.

This file is trusted. The code that converts other arguments is not, as no proved call reaches it.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import wraps
from typing import Any, TypeVar, cast, get_type_hints

from impl.contracts import Stated, assumes, known_as, require, stated
from impl.model.floats import UnroundedFraction
from impl.model.unknown import Unknown
from impl.spec.numbers import Assignment, Costs, Number, Payments

F = TypeVar("F", bound=Callable[..., Any])


def _is_number(kind: type) -> bool:
    return kind in (int, Fraction, UnroundedFraction) or issubclass(kind, Unknown)


def _is_sequence(given: Any, fits: Callable[[type], bool]) -> bool:
    return type(given) in (list, tuple, range) and all(map(fits, set(map(type, given))))


def _is_table(given: Any) -> bool:
    return (
        type(given) in (list, tuple)
        and len(given) > 0
        and all(_is_sequence(row, _is_number) and len(row) == len(given[0]) for row in given)
    )


_HAS_TYPE: dict[Any, Callable[[Any], bool]] = {
    Costs: _is_table,
    Assignment: lambda given: _is_sequence(given, lambda kind: kind is int),
    Payments: lambda given: _is_sequence(given, _is_number),
    Number: lambda given: _is_number(type(given)),
    int: lambda given: type(given) is int,
    bool: lambda given: type(given) is bool,
}


class PublicTwin:
    """A verified function, and a public one that has its parameters and perhaps more."""

    def __init__(self, verified: Callable[..., Any], public: Callable[..., Any]) -> None:
        self.signature, types = inspect.signature(public), get_type_hints(verified, include_extras=True)
        self.tests = {name: _HAS_TYPE[types[name]] for name in inspect.signature(verified).parameters}
        self.preconditions: list[Stated] = [
            each for each in stated(verified) if each.kind in (require, assumes)
        ]

    def are_plain(self, given: Mapping[str, Any]) -> bool:
        """Each argument has the type that a proof gives it, and any further one is left at its default."""
        return all(
            self.tests[name](given[name]) if name in self.tests else given[name] is parameter.default
            for name, parameter in self.signature.parameters.items()
        )

    def by_name(self, arguments: Sequence[Any], named: Mapping[str, Any]) -> Mapping[str, Any]:
        """The arguments of a call of the public function, with its defaults."""
        bound = self.signature.bind(*arguments, **named)
        bound.apply_defaults()
        return bound.arguments

    def for_verified(self, given: Mapping[str, Any]) -> dict[str, Any] | None:
        """The verified function's arguments, if these are plain and meet its preconditions."""
        is_allowed = self.are_plain(given) and all(each.value(given) for each in self.preconditions)
        return {name: given[name] for name in self.tests} if is_allowed else None


def tied(verified: Callable[..., Any], shortcut: Callable[..., Any] | None = None) -> Callable[[F], F]:
    """On plain arguments that meet its preconditions, call `verified` in place of the decorated function.

    A `shortcut` is called instead. It must return the same value.
    """

    def decorate(converting: F) -> F:
        tie = PublicTwin(verified, converting)

        @known_as(verified)
        @wraps(converting)
        def public(*arguments: Any, **named: Any) -> Any:
            if (own := tie.for_verified(tie.by_name(arguments, named))) is not None:
                return (shortcut or verified)(**own)
            return converting(*arguments, **named)

        return cast(F, public)

    return decorate
