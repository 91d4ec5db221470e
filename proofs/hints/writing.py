"""How to write a hint, which helps to prove a condition, and a pin, which adds one.

Each gets `s`, which has the function's variables on that path. A sequence is called for an entry and has a
`length`: `s.table(i, j)`, `s.table.length`. A loop is known by its variable, or as "while". `s.loops["job"]`
has `turns` (how many were complete when this one began, or when the loop ended), `head` (the variables at
that moment) and `entry` (those before the loop).

`where="x"` keeps a hint or a pin to the paths on which the variable x has a value, and `unless="x"` to
the rest.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, Generic, TypeAlias, TypeVar

from proofs.tactics.proof import Proof
from proofs.trusted.logic.notation import symbol_of
from proofs.trusted.logic.terms import Symbol, Term
from proofs.trusted.verifier.contracts import Code
from proofs.trusted.verifier.values import changed, constant, same
from proofs.trusted.words.variables import A, T, alpha, c, m, n, p

State: TypeAlias = SimpleNamespace
Formulas: TypeAlias = Mapping[str, Term]
Hint: TypeAlias = Callable[[Proof, State], Any]
Pin: TypeAlias = Callable[[State], Formulas]
F = TypeVar("F", Hint, Pin)

# While a function is verified, these stand for its parameters, so that the lemmas apply as they are.
PARAMETERS = {
    **{f"len({name})": symbol_of(m) for name in ("costs", "table", "values")},
    **{f"len({name}[])": symbol_of(n) for name in ("costs", "table", "values")},
    "costs[][]": c,
    "values[][]": c,
    "table[][]": T,
    "assignment[]": A,
    "payments[]": p,
    "alpha": symbol_of(alpha),
    "machines": symbol_of(m),
}


@dataclass(frozen=True)
class Placed(Generic[F]):
    """A hint for the conditions of one label, or a pin for one loop or (with None) for each `return`."""

    place: str | None
    where: str | None
    unless: str | None
    written: F

    def applies(self, place: str | None, state: State) -> bool:
        return place == self.place and self.where in (None, *vars(state)) and self.unless not in vars(state)


@dataclass
class Help:
    """All that is written for one function."""

    hints: list[Placed[Hint]] = field(default_factory=list)
    pins: list[Placed[Pin]] = field(default_factory=list)
    symbols: dict[str, Symbol] = field(default_factory=PARAMETERS.copy)


HELP: defaultdict[Code, Help] = defaultdict(Help)


def hint(
    function: Code, *labels: str, where: str | None = None, unless: str | None = None
) -> Callable[[Hint], Hint]:
    """Return facts, from which and the path's own the conditions of these labels follow in one query.

    `s.goal` is the condition, and `proof[label]` a fact that is known on the path.
    """

    def keep(written: Hint) -> Hint:
        HELP[function].hints += [Placed(label, where, unless, written) for label in labels]
        return written

    return keep


def pin(
    function: Code, loop: str | None = None, where: str | None = None, unless: str | None = None
) -> Callable[[Pin], Pin]:
    """Return what holds at each `return`, or after each turn of a loop: which good result the code picks.

    No theorem rests on a pin. But with it, no edit that changes a result stays proved.
    """

    def keep(written: Pin) -> Pin:
        HELP[function].pins.append(Placed(loop, where, unless, written))
        return written

    return keep


def returns(function: Code, expected: Callable[[State], Any]) -> None:
    """A pin for a helper whose callers' proofs would allow another result too, such as a stricter one."""
    pin(function)(lambda s: {"it returns just what is meant": same(s.result, changed(expected(s), constant))})


def with_symbols(symbols: Mapping[str, Symbol], *functions: Code) -> None:
    """Where `PARAMETERS` does not suit. A key is such as "grid", "duals.machines[]" or "len(costs[])"."""
    for function in functions:
        HELP[function].symbols |= symbols
