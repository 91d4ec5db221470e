"""The contracts that `fairspec prove` verifies against a function's source.

`require` and `ensure` are also checked on each call, even under `python -O`. The others cost nothing at run
time, so they suit inner functions, and conditions that are too slow to evaluate.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import icontract

F = TypeVar("F", bound=Callable[..., Any])


def require(condition: Callable[..., Any], description: str | None = None) -> icontract.require:
    """What must hold of the arguments."""
    return icontract.require(condition, description, enabled=True)


def ensure(condition: Callable[..., Any], description: str | None = None) -> icontract.ensure:
    """What then holds of `result`."""
    return icontract.ensure(condition, description, enabled=True)


def assumes(condition: Callable[..., Any], description: str | None = None) -> Callable[[F], F]:
    """A `require` that is proved of each verified caller, and not checked at run time."""
    return lambda function: function


def promises(condition: Callable[..., Any], description: str | None = None) -> Callable[[F], F]:
    """An `ensure` that is proved, and not checked at run time."""
    return lambda function: function


def equals(definition: Callable[..., Any]) -> Callable[[F], F]:
    """The function is proved to return what this plainer expression does. Theorems then speak of that."""
    return lambda function: function


def certified(function: F) -> F:
    """The body is not verified. Callers rely only on its `ensure` conditions, which each call checks."""
    return function
