"""A function as something to run against its contract, whether or not the verifier can read it."""

import inspect
import traceback
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import repeat
from typing import Annotated, Any, get_args, get_origin, get_type_hints

from impl import contracts
from impl.contracts import Stated
from impl.spec.numbers import EndlessError
from proofs.symbolic.running import FalseClaimError, mapped
from proofs.trusted.verifier.values import Value, blank

Arguments = dict[str, Any]

_NO_FLOAT = "; a Number stands for any rational, and floats are not covered"


class BrokenError(FalseClaimError):
    """A clause of the contract is false of these values, which include the result."""

    def __init__(self, clause: Stated, values: Arguments) -> None:
        super().__init__("its contract is false")
        self.clause, self.values = clause, values


class MisstatedError(FalseClaimError):
    """A clause of the contract cannot be false."""


def copied(value: Any) -> Any:
    return mapped(lambda each: each, value)


def _plain(value: Any) -> Any:
    return [*map(_plain, value)] if isinstance(value, list | tuple | range) else value


def clauses_of(function: Callable[..., Any]) -> list[Stated]:
    """Its contract, even from behind another decorator."""
    outermost = inspect.unwrap(function, stop=lambda each: bool(contracts.stated(each)))
    return [each for each in contracts.stated(outermost) if each.kind not in contracts.MARKS]


def _typed(annotation: Any, value: Any) -> Any:
    """A copy with a `Fraction` or a tuple wherever the annotation asks for one. Code may rely on that."""
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _typed(parts[0], value)
    if annotation is Fraction:
        return Fraction(value) if type(value) is int else value
    if hasattr(annotation, "_fields"):
        return annotation(*map(_typed, get_type_hints(annotation).values(), value))
    if origin is tuple:
        return tuple(map(_typed, repeat(parts[0]) if parts[1:] == (...,) else parts, value))
    return [_typed(parts[0], each) for each in value] if origin in (list, Sequence) else value


def _can_only_be_proved(error: Exception) -> bool:
    """A ghost function has a meaning even where an index is out of range, so its errors show no fault."""
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    functions = (frame.f_globals.get(frame.f_code.co_name) for frame in frames)
    return isinstance(error, EndlessError) or any(map(contracts.is_ghost, functions))


class Subject:
    """`body` is the function without the checks of its own contract, which `run` makes."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function, self.plain = function, inspect.unwrap(function)
        self.name, self.signature = function.__name__, inspect.signature(function)
        self.body = vars(function)["__wrapped__"] if vars(function).get("checker") is function else function
        self.clauses = clauses_of(function)
        self.before = [each for each in self.clauses if each.kind in (contracts.require, contracts.assumes)]
        self.after = [each for each in self.clauses if each not in self.before]

    @cached_property
    def types(self) -> dict[str, Any]:
        return get_type_hints(self.plain, include_extras=True)

    @cached_property
    def shapes(self) -> dict[str, Value]:
        """A value of each parameter's type. It needs that there is no `obstacle`."""
        return {name: blank(self.types[name]) for name in self.signature.parameters}

    @cached_property
    def obstacle(self) -> str | None:
        """Why no call of the function can be made up, and checked against its contract."""
        for clause in self.clauses:
            known = [*self.signature.parameters, *["result"] * (clause in self.after)]
            for name, each in inspect.signature(clause.condition).parameters.items():
                if name not in known and each.default is each.empty:
                    return f"its `{clause.kind.__name__}` takes {name}, but may take only {', '.join(known)}"
        try:
            types = self.types
        except Exception as error:
            return f"its types cannot be read: {error}"
        for name, each in self.signature.parameters.items():
            if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
                return "it takes a variable number of arguments"
            try:
                blank(types[name])
            except (KeyError, TypeError, IndexError):
                return (
                    f"its parameter {name} needs a type such as Costs, Number, int, bool or list[int]"
                    + _NO_FLOAT * ("float" in str(types.get(name)))
                )
        return None

    def call_text(self, /, **arguments: Any) -> str:
        """The call, as Python source."""
        call = inspect.BoundArguments(self.signature, arguments)
        parts = [*map(repr, call.args), *(f"{name}={value!r}" for name, value in call.kwargs.items())]
        return f"{self.plain.__qualname__.rpartition('<locals>.')[2]}({', '.join(parts)})"

    def typed(self, arguments: Mapping[str, Any]) -> Arguments:
        return {name: _typed(self.types[name], value) for name, value in arguments.items()}

    def allows(self, arguments: Mapping[str, Any]) -> bool:
        given = self.typed(arguments)
        return all(clause.value(given) for clause in self.before)

    def run(self, arguments: Mapping[str, Any], body: Callable[..., Any] | None = None) -> None:
        """Call it, or `body` in its place, on a copy of the arguments, and check all that it says of that."""
        call = inspect.BoundArguments(self.signature, self.typed(arguments))
        values = {**call.arguments, "result": (body or self.body)(*call.args, **call.kwargs)}
        for clause in self.after:
            try:
                value = clause.value(values)
            except Exception as error:
                if _can_only_be_proved(error):
                    continue
                raise
            if inspect.isgenerator(value):
                raise MisstatedError(f"its `{clause.kind.__name__}` is a generator; wrap it in all(...)")
            if not (_plain(value) == _plain(values["result"]) if clause.kind is contracts.equals else value):
                raise BrokenError(clause, values)
