"""The contracts that `fairspec prove` verifies against a function's source.

`require` and `ensure` are also checked on each call, from the top down, even under `python -O`. The others
cost nothing at run time, so they suit inner functions, and conditions that are too slow to evaluate.
"""

import ast
import inspect
import linecache
import reprlib
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast, get_args, get_origin, get_type_hints

F = TypeVar("F", bound=Callable[..., Any])


class ViolationError(AssertionError):
    """A condition was false on a call. The text is its description, or else the condition as written."""


class Stated(NamedTuple):
    """One decorator of a contract: which it is, its arguments, and the names that its condition takes."""

    kind: Callable[..., Any]
    condition: Callable[..., Any]
    description: str | None
    names: tuple[str, ...]

    @property
    def label(self) -> str:
        return self.description or _text(self.condition)

    def value(self, values: Mapping[str, Any]) -> Any:
        return self.condition(**self._seen(values))

    def check(self, function: str, values: Mapping[str, Any]) -> None:
        if not self.value(values):
            error = ViolationError(self.label)
            error.add_note(f"in {function}, with {reprlib.repr(self._seen(values))}")
            raise error

    def _seen(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {name: values[name] for name in self.names if name in values}


def stated(function: object) -> tuple[Stated, ...]:
    """The function's contract, from the top down. It is empty if there is none."""
    return getattr(function, "_stated", ()) if inspect.isfunction(function) else ()


def unparsed(node: ast.AST) -> str:
    """Its text, without the second pair of brackets that `ast.unparse` puts in `sum(x for x in xs)`."""
    text = ast.unparse(node)
    for part in ast.walk(node):
        if isinstance(part, ast.GeneratorExp):
            text = text.replace(f"({ast.unparse(part)})", ast.unparse(part))
    return text


def _text(condition: Callable[..., Any]) -> str:
    file, line = condition.__code__.co_filename, condition.__code__.co_firstlineno
    nodes = ast.walk(ast.parse("".join(linecache.getlines(file))))
    texts = (unparsed(each.body) for each in nodes if isinstance(each, ast.Lambda) and each.lineno == line)
    return next(texts, f"the condition in {file}, line {line}")


def _checked(function: F, contract: tuple[Stated, ...]) -> F:
    """One wrapper for all of a function's checks. It keeps no state, so no call can make another skip one."""
    if getattr(function, "checker", None) is function:
        function = vars(function)["__wrapped__"]
    signature = inspect.signature(function)
    is_certified = any(each.kind is certified for each in contract)
    returns = is_certified and get_type_hints(function, include_extras=True)["return"]
    before, after = ([each for each in contract if each.kind is kind] for kind in (require, ensure))

    @wraps(function)
    def checker(*arguments: Any, **named: Any) -> Any:
        bound = signature.bind(*arguments, **named)
        bound.apply_defaults()
        for each in before:
            each.check(function.__name__, bound.arguments)
        result = function(*arguments, **named)
        result = _copied(result, returns) if returns else result
        for each in after:
            each.check(function.__name__, dict(**bound.arguments, result=result))
        return result

    vars(checker).update(checker=checker)
    return cast(F, checker)


def _stating(
    kind: Callable[..., Any], condition: Callable[..., Any], description: str | None
) -> Callable[[F], F]:
    new = Stated(kind, condition, description, tuple(inspect.signature(condition).parameters))

    def decorate(function: F) -> F:
        contract = (new, *stated(function))
        function = _checked(function, contract) if kind in (require, ensure, certified) else function
        vars(function)["_stated"] = contract
        return function

    return decorate


def require(condition: Callable[..., Any], description: str | None = None) -> Callable[[F], F]:
    """What must hold of the arguments."""
    return _stating(require, condition, description)


def ensure(condition: Callable[..., Any], description: str | None = None) -> Callable[[F], F]:
    """What then holds of `result`."""
    return _stating(ensure, condition, description)


def assumes(condition: Callable[..., Any], description: str | None = None) -> Callable[[F], F]:
    """A `require` that is proved of each verified caller, and not checked at run time."""
    return _stating(assumes, condition, description)


def promises(condition: Callable[..., Any], description: str | None = None) -> Callable[[F], F]:
    """An `ensure` that is proved, and not checked at run time."""
    return _stating(promises, condition, description)


def equals(definition: Callable[..., Any]) -> Callable[[F], F]:
    """The function is proved to return what this plainer expression does. Theorems then speak of that."""
    return _stating(equals, definition, None)


def certified(function: F) -> F:
    """The body is not verified. Callers rely only on the result's type and its `ensure` conditions.

    Each call checks both, on a copy of the result that the body cannot change later.
    """
    return _stating(certified, lambda: True, None)(function)


def ghost(function: F) -> F:
    """It names a formula for `promises`, `assumes`, `equals` or an invariant. Code that runs may not call it.

    So it may speak of all payments, and nobody has to prove that its indices are in range.
    """
    return _stating(ghost, lambda: True, None)(function)


def is_ghost(function: object) -> bool:
    return any(each.kind is ghost for each in stated(function))


# These say what a function is, and have no condition.
MARKS = (certified, ghost)


def _copied(value: Any, kind: Any) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if hasattr(kind, "_fields") and type(value) is kind:
        return kind(*map(_copied, value, get_type_hints(kind, include_extras=True).values()))
    if type(value) is origin and (origin is list or parts[1:] == (...,)):
        return origin(_copied(item, parts[0]) for item in value)
    # Proofs at one size pass unknown numbers, which are made of a solver's `term`.
    if type(value) is kind in (int, bool) or (
        parts[1:] == ("number",) and (type(value) in (int, Fraction) or hasattr(value, "term"))
    ):
        return value
    if parts[1:] == ("number",) and isinstance(value, Fraction):
        return Fraction(value)
    raise ViolationError(f"the result holds {reprlib.repr(value)}, which is no {kind}")


def invariant(condition: Callable[[], Any], description: str | None = None) -> None:
    """First in a loop's body: what holds before each turn, and after the last. It is never run."""


def variant(quantity: Callable[[], Any], description: str | None = None) -> None:
    """First in a `while` loop or a recursive function: what falls by 1 or more each time, from 0 or more."""


def turns() -> int:
    """In an invariant: how many turns of its loop are complete. It spares a hot loop an `enumerate`."""
    raise RuntimeError("turns() has a value only in an invariant")


VERIFIED_AS: dict[Callable[..., Any], Callable[..., Any]] = {}


def known_as(verified: Callable[..., Any]) -> Callable[[F], F]:
    """A call of this wrapper is read as a call of `verified`, with the arguments of the same names.

    This is trusted: on all arguments that `verified` allows, the wrapper must return what that does.
    """

    def tie(wrapper: F) -> F:
        VERIFIED_AS[wrapper] = verified
        return wrapper

    return tie
