"""What a proof adds to a function's source. Wrong notes can make a proof fail, but never succeed.

Each callback gets `s`, which has the function's variables as attributes. A sequence is called for an entry
and has a `length`: `s.table(i, j)`, `s.table.length`. For the k-th loop of the source, `s.loops[k]` has
`turns` (how many were complete when this one began, or when the loop ended), `entry` (the variables before
the loop) and `head` (the variables at that same moment as `turns`).
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from proofs.trusted.logic.terms import Symbol, Term

Formulas = Mapping[str, Term]


@dataclass(frozen=True)
class Loop:
    """`invariant(s, t)` holds after t turns, and `turn(before, after)` says what each complete turn does.

    A `while` loop needs `variant(s)`: a number, or a tuple of them in dictionary order, that each turn
    lowers by at least 1 from a value of at least 0.
    """

    invariant: Callable[[Any, Term], Formulas] = lambda s, t: {}
    variant: Callable[[Any], Any] | None = None
    turn: Callable[[Any, Any], Formulas] = lambda before, after: {}


@dataclass(frozen=True)
class Notes:
    """`promises(s)` is more that holds of the parameters and `s.result`, which callers may use too.

    Any other symbol in a promise or an invariant stands for an arbitrary value, fixed throughout the call.
    A function that calls itself needs a `variant` of its parameters. `at_end(s)` holds at each `return`, and
    may speak of local variables: with `Loop.turn`, it says which of several good results the code picks.

    `hints[label](proof, s)` returns facts for the conditions of that label, and `hints["*"]` for all. There
    `s.goal` is the condition, and `proof[label]` one of the facts known on the path. `symbols` says which
    symbols stand for the parameters, where the usual ones in `proofs.trusted.words.variables` do not suit.
    """

    loops: Sequence[Loop] = ()
    promises: Callable[[Any], Formulas] | None = None
    variant: Callable[[Any], Any] | None = None
    at_end: Callable[[Any], Formulas] = lambda s: {}
    hints: Mapping[str, Callable[[Any, Any], Any]] = field(default_factory=dict)
    symbols: Mapping[str, Symbol] = field(default_factory=dict)
