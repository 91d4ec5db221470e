"""One path through a function: its variables, what is known on it, and what must be shown."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from enum import StrEnum
from types import SimpleNamespace
from typing import Any, NamedTuple, NoReturn, Self

from proofs.trusted.logic.notation import every, implies, within
from proofs.trusted.logic.terms import BOOL, INT, Function, Symbol, Term, as_term
from proofs.trusted.verifier.names import names_of
from proofs.trusted.verifier.reading import Source, headline, is_ours
from proofs.trusted.verifier.values import Listed, Value, as_listed, listed, rebuilt

Labelled = tuple[str, Term]
TRUE = Term(True)


class Kind(StrEnum):
    """Why a condition must hold."""

    NO_EXCEPTION = "no exception"
    PRECONDITION = "callee's precondition"
    POSTCONDITION = "postcondition"
    ASSERT = "assert"
    INVARIANT_AT_FIRST = "invariant at first"
    INVARIANT_KEPT = "invariant kept"
    VARIANT = "variant"
    PIN = "pin"


class Condition(NamedTuple):
    """What must follow from the facts at one line. The other fields serve to find a proof, or explain none.

    For a loop's invariant or variant, `head` has the variables before the turn, or else before the loop.
    """

    line: int
    label: str
    facts: tuple[Labelled, ...]
    goal: Term
    state: SimpleNamespace
    kind: Kind
    turns: Term | None
    head: Mapping[str, Value] | None


def universal(symbol: Symbol, guard: Term, body: Term) -> Term:
    """The body, for each value of the symbol that meets the guard. Nested ranges become one quantifier."""
    symbols: tuple[Symbol, ...] = (symbol,)
    if guard is TRUE:
        return Term("forall", (Function(symbols, body),))
    inner = body.arguments[0] if body.head == "forall" else None
    if inner and inner.body.head == "=>" and not any(each.domain for each in (symbol, *inner.parameters)):
        symbols, guard = (symbol, *inner.parameters), guard & inner.body.arguments[0]
        body = inner.body.arguments[1]
    return Term("forall", (Function(symbols, implies(guard, body)),))


class State:
    """Copies share `conditions` and `chosen`, the list of every symbol made for an arbitrary value."""

    def __init__(self, source: Source) -> None:
        self.source, self.line = source, source.tree.lineno
        self.names = names_of(source)
        # Whether an expression's value has always been a number or a truth value, which no list can share.
        self.is_scalar: dict[ast.AST, bool] = {}
        self.variables: dict[str, Value] = {}
        # Why some variables have no value.
        self.unset: Mapping[str, str] = {}
        self.facts: list[Labelled] = []
        self.bound: tuple[Symbol, ...] = ()
        # Positive in code that Python may skip, though no guard says so.
        self.optional = 0
        # Whether `min` and `max` are terms, or unknowns with facts about them.
        self.as_terms = False
        # False within a condition that Python never evaluates.
        self.is_run = True
        self.loops: dict[str, SimpleNamespace] = {}
        self.conditions: list[Condition] = []
        self.chosen: list[Symbol] = []

    def branch(self, *facts: Labelled) -> Self:
        other = copy(self)
        other.variables, other.loops = dict(self.variables), dict(self.loops)
        other.facts = [*self.facts, *facts]
        return other

    def refuse(self, what: str) -> NoReturn:
        self.source.refuse(ast.Pass(lineno=self.line), what)

    @contextmanager
    def explaining(self, node: ast.AST, advice: str = "") -> Iterator[None]:
        """A value of the wrong type shows up as a fault in building its term. So does a misfit pin."""
        try:
            yield
        except (TypeError, ValueError, AttributeError, KeyError) as error:
            more = f" ({error})" if is_ours(self.source.function) else advice and f"; {advice}"
            self.source.refuse(node, f"{headline(node)}, where a value has the wrong type or length{more}")
        except RecursionError:
            self.source.refuse(node, "an expression that is nested too deeply, or that rests on itself")

    def view(self) -> SimpleNamespace:
        """The variables, as hints and pins see them."""
        return SimpleNamespace(**{**self.variables, "loops": dict(self.loops)})

    def assume(self, label: str, fact: Term) -> None:
        self.facts.append((label, as_term(fact, BOOL)))

    def check(
        self,
        label: str,
        goal: Term,
        kind: Kind = Kind.NO_EXCEPTION,
        turns: Term | None = None,
        head: Mapping[str, Value] | None = None,
    ) -> None:
        facts, goal = tuple(self.facts), as_term(goal, BOOL)
        self.conditions.append(Condition(self.line, label, facts, goal, self.view(), kind, turns, head))

    @contextmanager
    def under(self, guard: Term, symbol: Symbol | None = None) -> Iterator[None]:
        """For code that runs only if the guard holds, or for each value of the symbol that meets it."""
        known, bound, variables = len(self.facts), self.bound, dict(self.variables)
        self.assume("the guard", guard)
        self.bound += (symbol,) if symbol else ()
        yield
        self.facts[known:] = [
            (
                label,
                universal(symbol, guard, fact) if symbol else fact if guard is TRUE else implies(guard, fact),
            )
            for label, fact in self.facts[known + 1 :]
        ]
        self.bound, self.variables = bound, variables

    def choose(self, name: str, sort: str, names: Mapping[str, Symbol] = {}) -> Term:
        """A new unknown, which may depend on the enclosing indices. `names` may offer a symbol for it."""
        if any(each.domain for each in self.bound):
            self.refuse(
                "for each schedule or permutation, a value that is no plain term; "
                "move it into a helper that has one `return` and no postcondition"
            )
        symbol, offered = Symbol(name, sort, (INT,) * len(self.bound)), names.get(name)
        is_like = type(offered) is Symbol and (offered.sort, offered.domain) == (sort, symbol.domain)
        if offered and is_like and offered not in self.chosen:
            symbol = offered
        self.chosen.append(symbol)
        return symbol(*(each() for each in self.bound))

    def choose_function(
        self, name: str, sort: str, arity: int, names: Mapping[str, Symbol] = {}
    ) -> Callable[..., Term]:
        outer, indices = self.bound, tuple(Symbol("i", INT) for _ in range(arity))
        self.bound += indices
        unknown, self.bound = self.choose(name, sort, names), outer
        return Function(indices, unknown)

    def arbitrary(self, name: str, like: Value, kept: int = 0, names: Mapping[str, Symbol] = {}) -> Value:
        """Any value of the same shape, in which the `kept` outer levels of lists keep their lengths."""
        if isinstance(like, Term):
            return self.choose(name, like.sort, names)
        if isinstance(like, tuple) and not kept:
            fields = zip(getattr(like, "_fields", range(len(like))), like, strict=True)
            return rebuilt(
                like, [self.arbitrary(f"{name}.{field}", part, 0, names) for field, part in fields]
            )
        like = as_listed(like)
        length = like.length if kept else self._length(f"len({name})", int(like.is_table), names)
        width = self._length(f"len({name}[])", 0, names) if like.is_table else None
        index = Symbol("i", INT)
        with self.under(within(index(), length), index):
            row = like(index())
            if width is not None:
                item = self.arbitrary(name + "[]", Listed(width, row.index, row.item), 1, names)
            else:
                item = self.arbitrary(name + "[]", row, max(kept - 1, 0), names)
        return Listed(length, index, item)

    def _length(self, name: str, least: int, names: Mapping[str, Symbol]) -> Term:
        length = self.choose(name, INT, names)
        self.assume(name, length >= least)
        return length

    def typed(self, value: Value, like: Value) -> Value:
        """The value in the shape of another: integers as numbers, and tuples as sequences."""
        value = like if value is None else value
        if isinstance(like, Term):
            return as_term(value, like.sort)
        if isinstance(like, tuple):
            if type(value) is not type(like) or len(value) != len(like):
                raise TypeError("the value does not have the expected type")
            return rebuilt(like, list(map(self.typed, value, like)))
        rows: Any = as_listed(value)
        item = like(0)
        if isinstance(item, Listed) and item.is_table:
            self.refuse("a sequence of tables; annotate them as list[list[Number]]")
        index = Symbol("i", INT)
        with self.under(within(index(), rows.length), index):
            rows = Listed(rows.length, index, self.typed(rows(index()), item))
        if not like.is_table:
            return rows
        width = rows(0).length
        self.check("the table has a row", rows.length >= 1)
        if index in rows.item.length.free:
            self.check(
                "the table's rows are equally long", every(rows.length, lambda i: rows(i).length == width)
            )
        return listed(rows.length, lambda i: listed(width, rows(i)))
