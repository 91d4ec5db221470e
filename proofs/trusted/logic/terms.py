"""Sorted terms over the integers and the reals, with two binders: `forall` and `recursion`.

A symbol is a variable, for a number or for a total function. Two symbols are the same only if they are
one object, so names cannot clash. Every term is checked for its sort when it is made.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NoReturn

BOOL, INT, REAL = "Bool", "Int", "Real"

_LITERALS = {bool: BOOL, int: INT, Fraction: REAL}
_OPERATORS: dict[str, dict[tuple[str, ...], str]] = {
    "not": {(BOOL,): BOOL},
    "to_real": {(INT,): REAL},
    "to_int": {(REAL,): INT},
    "/": {(REAL, REAL): REAL},
    "div": {(INT, INT): INT},
    "=": {(sort, sort): BOOL for sort in (BOOL, INT, REAL)},
    "ite": {(BOOL, sort, sort): sort for sort in (BOOL, INT, REAL)},
    **{name: {(BOOL, BOOL): BOOL} for name in ("and", "or", "=>")},
    **{name: {(INT, INT): INT, (REAL, REAL): REAL} for name in ("+", "-", "*")},
    **{name: {(INT, INT): BOOL, (REAL, REAL): BOOL} for name in ("<", "<=")},
}


@dataclass(frozen=True, eq=False)
class Symbol:
    """A variable of this sort, or with a `domain`, a variable for a function."""

    name: str
    sort: str
    domain: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        known = (type(sort) is str and sort in (BOOL, INT, REAL) for sort in (self.sort, *self.domain))
        if type(self.domain) is not tuple or not all(known):
            raise TypeError(f"{self.name} has an unknown sort")

    def __call__(self, *arguments: Any) -> Term:
        return Term(self, tuple(as_term(*pair) for pair in zip(arguments, self.domain, strict=True)))


@dataclass(frozen=True, eq=False)
class Function:
    """λ parameters. body: what a binder binds, and what replaces a symbol."""

    parameters: tuple[Symbol, ...]
    body: Term
    free: frozenset[Symbol] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        symbols = {each for each in self.parameters if type(each) is Symbol}
        if type(self.parameters) is not tuple or len(symbols) < len(self.parameters):
            raise TypeError("the parameters of a function must be distinct symbols")
        if type(self.body) is not Term:
            raise TypeError("the body of a function must be a term")
        object.__setattr__(self, "free", self.body.free - symbols)

    @property
    def signature(self) -> list[tuple[str, tuple[str, ...]]]:
        return [(parameter.sort, parameter.domain) for parameter in self.parameters]

    def __call__(self, *values: Any) -> Term:
        return substitution(dict(zip(self.parameters, values, strict=True)))(self.body)


def _operator(name: str, swapped: bool = False) -> Callable[[Term, Any], Term]:
    def method(left: Term, right: Any) -> Term:
        return Term(name, same_sort(*((right, left) if swapped else (left, right)), real=name == "/"))

    return method


@dataclass(frozen=True, eq=False)
class Term:
    """A literal, or a symbol, operator or binder with its arguments. Python's operators build terms.

    `forall(body)` says that the function `body` is true of all values, be they numbers or functions.
    `recursion(base, step, n, *x)` is R(n, x), where R(n, x) = base(x) if n ≤ 0, and otherwise
    step(n − 1, R(n − 1, ·), x). The step sees only the level below, so R is always well defined.
    """

    head: Symbol | str | bool | int | Fraction
    arguments: tuple[Any, ...] = ()
    sort: str = field(init=False, repr=False)
    free: frozenset[Symbol] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        sort = _sort_of(self.head, self.arguments) if type(self.arguments) is tuple else None
        if sort is None:
            raise TypeError(f"{self.head!r} cannot take these arguments")
        own = frozenset([self.head] if isinstance(self.head, Symbol) else [])
        object.__setattr__(self, "sort", sort)
        object.__setattr__(self, "free", own.union(*[argument.free for argument in self.arguments]))

    def __bool__(self) -> NoReturn:
        raise TypeError("a term has no truth value: use &, | and ~")

    def __eq__(self, other: Any) -> Term:  # type: ignore[override]
        return Term("=", same_sort(self, other))

    def __ne__(self, other: Any) -> Term:  # type: ignore[override]
        return ~Term("=", same_sort(self, other))

    def __invert__(self) -> Term:
        return Term("not", (self,))

    def __neg__(self) -> Term:
        return Term("-", same_sort(0, self))

    __hash__ = object.__hash__
    __and__, __or__ = _operator("and"), _operator("or")
    __add__, __radd__ = _operator("+"), _operator("+", swapped=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", swapped=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", swapped=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", swapped=True)
    __lt__, __gt__ = _operator("<"), _operator("<", swapped=True)
    __le__, __ge__ = _operator("<="), _operator("<=", swapped=True)


def _sort_of(head: Any, arguments: tuple[Any, ...]) -> str | None:
    binds = {"forall": 1, "recursion": 2}.get(head, 0) if type(head) is str else 0
    if [type(each) for each in arguments] != [Function] * binds + [Term] * (len(arguments) - binds):
        return None
    sorts = tuple(argument.sort for argument in arguments[binds:])
    if binds == 1:
        return BOOL if arguments[0].parameters and arguments[0].body.sort == BOOL and not sorts else None
    if binds == 2:
        base, step = arguments[:2]
        sort, indices = base.body.sort, [(each, ()) for each in sorts[1:]]
        fits = base.signature == indices and step.signature == [(INT, ()), (sort, sorts[1:]), *indices]
        return sort if fits and sorts[:1] == (INT,) and step.body.sort == sort else None
    if type(head) is Symbol:
        return head.sort if sorts == head.domain else None
    if type(head) is str:
        return _OPERATORS.get(head, {}).get(sorts)
    return None if arguments else _LITERALS.get(type(head))


def parts_of(term: Term, stop: tuple[str, ...] = ()) -> list[Term]:
    """The term and all within it, each once, but nothing within a term whose head is in `stop`."""
    found, waiting = {}, [term]
    while waiting:
        if id(part := waiting.pop()) not in found:
            found[id(part)] = part
            if part.head not in stop:
                waiting += [each.body if type(each) is Function else each for each in part.arguments]
    return list(found.values())


def as_term(value: Any, sort: str | None = None) -> Term:
    """A term or a Python number as a term, with an integer made real where `sort` asks for that."""
    term = value if type(value) is Term else Term(value)
    if (term.sort, sort) == (INT, REAL):
        return Term(Fraction(term.head)) if isinstance(term.head, int) else Term("to_real", (term,))
    if sort not in (None, term.sort):
        raise TypeError(f"expected {sort}, not {term.sort}")
    return term


def same_sort(*values: Any, real: bool = False) -> tuple[Term, ...]:
    terms = [as_term(value) for value in values]
    sort = REAL if real or any(term.sort == REAL for term in terms) else None
    return tuple(as_term(term, sort) for term in terms)


def substitution(values: Mapping[Symbol, Any]) -> Callable[[Term], Term]:
    """What puts these values, all at once, in place of their symbols."""
    fixed = {symbol: _like(symbol, value) for symbol, value in values.items()}
    return lambda term: _substitute(term, fixed, {})


def _like(symbol: Symbol, value: Any) -> Callable[..., Term]:
    """The value, as a function of the symbol's sorts. A Python function is called once, and so is fixed."""
    if not symbol.domain:
        term = as_term(value, symbol.sort)
        return lambda: term
    parameters = tuple(Symbol("x", sort) for sort in symbol.domain)
    return Function(parameters, as_term(value(*[each() for each in parameters]), symbol.sort))


def _substitute(node: Any, values: Mapping[Symbol, Callable[..., Term]], done: dict[int, Any]) -> Any:
    """`done` keeps a shared part shared. Without it a term could grow exponentially."""
    if node.free.isdisjoint(values):
        return node
    if type(node) is Function:
        # Bound symbols are always renamed, so none can capture a symbol of the values.
        fresh = {parameter: replace(parameter) for parameter in node.parameters}
        return Function(tuple(fresh.values()), _substitute(node.body, {**values, **fresh}, {}))
    if id(node) not in done:
        arguments = tuple([_substitute(argument, values, done) for argument in node.arguments])
        if node.head == "ite" and type(arguments[0].head) is bool:
            # A definition with a flag then becomes the very term that one would write without it.
            done[id(node)] = arguments[1 if arguments[0].head else 2]
        elif node.head in values:
            done[id(node)] = values[node.head](*arguments)
        else:
            done[id(node)] = Term(node.head, arguments)
    return done[id(node)]
