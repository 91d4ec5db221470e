"""What a term for all sizes says at one size: sums written out, and no induction.

>>> from proofs.trusted.words.definitions import jobs
>>> from proofs.trusted.words.variables import A
>>> unroll(jobs.objective(A), m=2, n=3, c=[[1, 2, 3], [4, 5, 6]], A=[0, 1, 0])
Fraction(5, 1)
"""

import operator
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import groupby, product
from typing import Any

import z3
from z3.z3util import get_vars

from proofs.symbolic.numbers import NotSymbolicError, Symbolic, SymbolicTruth, formula, select_symbolic, term
from proofs.trusted.logic.terms import BOOL, INT, REAL, Function, Symbol, Term

_MAX_FUNCTIONS = 50_000
_SORTS = {BOOL: z3.BoolSort, INT: z3.IntSort, REAL: z3.RealSort}
_ARITHMETIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "div": operator.floordiv,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
}

_name = operator.attrgetter("name")

Bindings = Mapping[Symbol, Any]


def unroll(whole: Term, /, **values: Any) -> Any:
    """The term's value, given values for its symbols by name: numbers, or nested lists for functions.

    Sizes, `m` among them, must be known integers. Other values may be `Symbolic`, and a symbol without
    one is unknown. The result is a Python value if it depends on nothing unknown.
    """
    return _unroll(_Question(whole, values))


class _Question:
    """A term with values, as a key. Many paths end in the same result, and so ask the same question."""

    def __init__(self, whole: Term, values: Mapping[str, Any]) -> None:
        self.whole, self.values = whole, {name: _frozen(value) for name, value in values.items()}
        self.key = id(whole), *((name, _key(value)) for name, value in self.values.items())

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Question) and self.key == other.key


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple | range) else value


def _key(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_key, value))
    return (None, id(value)) if isinstance(value, Symbolic | SymbolicTruth) else value


@lru_cache(maxsize=4096)
def _unroll(question: _Question) -> Any:
    whole, values = question.whole, question.values
    values = {**{s.name: values["m"] for s in whole.free if re.fullmatch(r"len\([^][]*\)", s.name)}, **values}
    scope = {s: _meaning(s, values[s.name]) for s in whole.free if s.name in values}
    # Two symbols of one name are still two unknowns. Their order must be the same on every run.
    unknowns = sorted(whole.free - {*scope}, key=lambda each: (each.name, _first_place(each, whole)))
    for name, namesakes in groupby(unknowns, _name):
        scope |= {symbol: _unknown(symbol, name + "'" * at) for at, symbol in enumerate(namesakes)}
    return _Unroller(values["m"]).value(whole, scope)


def _first_place(symbol: Symbol, node: Term | Function) -> tuple[int, ...]:
    if isinstance(node, Function):
        return _first_place(symbol, node.body)
    if node.head is symbol:
        return ()
    at = next(at for at, part in enumerate(node.arguments) if symbol in part.free)
    return at, *_first_place(symbol, node.arguments[at])


def _wrapped(value: z3.ExprRef) -> Any:
    return SymbolicTruth(value) if z3.is_bool(value) else Symbolic(value)


def _unknown(symbol: Symbol, name: str) -> Any:
    if not symbol.domain:
        return _wrapped(z3.Const(name, _SORTS[symbol.sort]()))
    function = z3.Function(name, *[z3.RealSort()] * len(symbol.domain), _SORTS[symbol.sort]())
    return lambda *indices: _wrapped(function(*map(term, indices)))


def _entry(table: Any, sort: str, *indices: Any) -> Any:
    if not indices:
        return table
    index, *rest = indices
    if isinstance(index, Symbolic):
        found = _entry(table[-1], sort, *rest)
        for at, row in enumerate(table[:-1]):
            found = _either(index == at, _entry(row, sort, *rest), found, sort)
        return found
    if not 0 <= index < len(table):
        raise IndexError(f"there is no entry {index}")
    return _entry(table[index], sort, *rest)


def _either(condition: SymbolicTruth, if_true: Any, if_false: Any, sort: str) -> Any:
    if sort == BOOL:
        return (condition & if_true) | (~condition & if_false)
    return select_symbolic(condition, if_true, if_false)


def _negation(truth: Any) -> Any:
    return ~truth if isinstance(truth, SymbolicTruth) else not truth


def _all(truths: Iterable[Any]) -> Any:
    """The conjunction, which stops at a known falsehood so that a guard protects what follows it."""
    result: Any = True
    for truth in truths:
        if truth is False:
            return False
        if truth is not True:
            result = truth if result is True else result & truth
    return result


def _conjuncts(whole: Term) -> list[Term]:
    return [each for part in whole.arguments for each in _conjuncts(part)] if whole.head == "and" else [whole]


def _guards(body: Term) -> list[Term]:
    """Formulas of which any one, by being false, makes the body true."""
    if body.head == "=>":
        return [*_conjuncts(body.arguments[0]), *_guards(body.arguments[1])]
    return _conjuncts(body.arguments[0]) if body.head == "not" else []


def _limit(facts: list[Term], heads: list[Symbol], open_: Iterable[Symbol]) -> Term | None:
    """The size, if the facts include 0 ≤ it < size, and that is known before the open symbols are.

    It is x if `heads` is [x], and f(x) if that is [f, x].
    """

    def is_it(term: Term) -> bool:
        return [term.head, *(each.head for each in term.arguments if isinstance(each, Term))] == heads

    pairs: list[Any] = [(fact.head, *fact.arguments) for fact in facts if fact.head in ("<", "<=")]
    if not any(head == "<=" and low.head == 0 and is_it(high) for head, low, high in pairs):
        return None
    sizes = (high for head, low, high in pairs if head == "<" and is_it(low) and high.free.isdisjoint(open_))
    return next(sizes, None)


@lru_cache(maxsize=4096)
def _bounds(function: Function, at: int) -> tuple[Term, ...]:
    """Outside which sizes a parameter makes the body true: one for a number, two for a map, or none."""
    symbol, open_, guards = function.parameters[at], function.parameters[at:], _guards(function.body)
    if not symbol.domain:
        size = _limit(guards, [symbol], open_) if symbol.sort == INT else None
        return () if size is None else (size,)
    for inner in (guard.arguments[0] for guard in guards if guard.head == "forall"):
        if (symbol.sort, symbol.domain, inner.body.head, len(inner.parameters)) != (INT, (INT,), "=>", 1):
            continue
        (index,), (given, then) = inner.parameters, map(_conjuncts, inner.body.arguments)
        size, target = _limit(given, [index], [index, *open_]), _limit(then, [symbol, index], [index, *open_])
        if len(given) == 2 and size is not None and target is not None:
            return size, target
    return ()


def _meaning(symbol: Symbol, value: Any) -> Any:
    return partial(_entry, value, symbol.sort) if symbol.domain else value


def _constants(symbols: Sequence[Symbol], values: Sequence[Any]) -> Bindings:
    return {symbol: _meaning(symbol, value) for symbol, value in zip(symbols, values, strict=True)}


def _place(indices: Sequence[Any]) -> tuple[Any, ...]:
    return tuple(x.term.sexpr() if isinstance(x, Symbolic) else x for x in indices)


class _Unroller:
    def __init__(self, machines: int) -> None:
        self.machines = machines
        # What each open quantifier leaves to Z3.
        self.unknowns: list[list[z3.ExprRef]] = []

    def value(self, node: Term, scope: Bindings) -> Any:
        head, parts = node.head, node.arguments
        if isinstance(head, Symbol):
            return scope[head](*[self.value(part, scope) for part in parts]) if parts else scope[head]
        if not isinstance(head, str):
            return head
        if head == "forall":
            return self.universal(parts[0], scope)
        if head == "recursion":
            return self.recursion(parts[0], parts[1], [self.value(part, scope) for part in parts[2:]], scope)
        a = self.value(parts[0], scope)
        if head == "ite":
            if isinstance(a, bool):
                return self.value(parts[1 if a else 2], scope)
            return _either(a, self.value(parts[1], scope), self.value(parts[2], scope), node.sort)
        if head == "not":
            return _negation(a)
        if head == "to_real":
            return a if isinstance(a, Symbolic) else Fraction(a)
        if head == "and":
            return a is not False and _all([a, self.value(parts[1], scope)])
        if head in ("or", "=>"):
            needed = _negation(a) if head == "or" else a
            return needed is False or _negation(_all([needed, _negation(self.value(parts[1], scope))]))
        b = self.value(parts[1], scope)
        if isinstance(a, SymbolicTruth) or isinstance(b, SymbolicTruth):
            return SymbolicTruth(formula(a) == formula(b))
        if head == "/" and not isinstance(b, Symbolic):
            return a * (1 / Fraction(b))
        if head == "div" and (isinstance(a, Symbolic) or isinstance(b, Symbolic)):
            return Symbolic(z3.ToReal(z3.ToInt(term(a) / term(b))))
        if head == "+" and not isinstance(b, Symbolic) and b == 0:
            return a
        return _ARITHMETIC[head](a, b)

    def recursion(self, base: Function, step: Function, arguments: list[Any], scope: Bindings) -> Any:
        count, *indices = arguments
        turn, previous, *parameters = step.parameters
        if isinstance(count, Symbolic):
            raise NotSymbolicError("a recursion can be unrolled only to a known length")
        if not indices:
            inner = {**scope, previous: self.value(base.body, scope)}
            for height in range(count):
                inner[turn] = height
                inner[previous] = self.value(step.body, inner)
            return inner[previous]
        known: dict[tuple[Any, ...], Any] = {}

        def level(height: int, *at: Any) -> Any:
            key = (height, *_place(at))
            if key not in known and height <= 0:
                known[key] = self.value(base.body, {**scope, **_constants(base.parameters, at)})
            elif key not in known:
                bound = _constants([turn, *parameters], [height - 1, *at])
                known[key] = self.value(step.body, {**scope, **bound, previous: partial(level, height - 1)})
            return known[key]

        # From the bottom up, so that a long loop needs no deep stack.
        return [level(height, *indices) for height in range(max(count, 0) + 1)][-1]

    def universal(self, function: Function, scope: Bindings, at: int = 0) -> Any:
        """Cases are written out only where the body itself bounds a parameter. The rest is left to Z3."""
        if at == len(function.parameters):
            return self.value(function.body, scope)
        symbol, bounds = function.parameters[at], [self.value(each, scope) for each in _bounds(function, at)]
        if any(isinstance(size, Symbolic) for size in bounds):
            raise NotSymbolicError("a range can be unrolled only to a known length")
        if bounds and not symbol.domain:
            return _all(self.universal(function, {**scope, symbol: x}, at + 1) for x in range(*bounds))
        is_set = (symbol.sort, symbol.domain) == (BOOL, (INT,))
        length, values = (bounds[0], range(bounds[1])) if bounds else (self.machines * is_set, (False, True))
        if len(values) ** length > _MAX_FUNCTIONS:
            raise NotSymbolicError(f"there are more than {_MAX_FUNCTIONS:,} cases to write out")
        return _all(
            self.case(function, scope, at, listed) for listed in product(values, repeat=max(length, 0))
        )

    def case(self, function: Function, scope: Bindings, at: int, listed: Sequence[Any]) -> Any:
        """For every function that begins with these values. Each other value that is read is an unknown."""
        symbol, level = function.parameters[at], len(self.unknowns)
        read: dict[tuple[Any, ...], tuple[Sequence[Any], Any]] = {}

        def value_at(*indices: Any) -> Any:
            if listed and not isinstance(indices[0], Symbolic) and 0 <= indices[0] < len(listed):
                return listed[indices[0]]
            unknown = [index.term for index in indices if isinstance(index, Symbolic)]
            inner = [each for later in self.unknowns[level + 1 :] for each in later]
            if any(each.eq(other) for index in unknown for each in get_vars(index) for other in inner):
                raise NotSymbolicError("a function is read at a place that an inner quantifier chooses")
            if (key := _place(indices)) not in read:
                self.unknowns[level].append(z3.FreshConst(_SORTS[symbol.sort](), "any"))
                found = _wrapped(self.unknowns[level][-1])
                for place, earlier in [*(((x,), each) for x, each in enumerate(listed)), *read.values()]:
                    same = _all(a == b for a, b in zip(indices, place, strict=True))
                    found = found if same is False else _either(same, earlier, found, symbol.sort)
                read[key] = indices, found
            return read[key][1]

        self.unknowns.append([])
        result = self.universal(
            function, {**scope, symbol: value_at if symbol.domain else value_at()}, at + 1
        )
        unknowns = self.unknowns.pop()
        return (
            SymbolicTruth(z3.ForAll(unknowns, formula(result)))
            if unknowns and not isinstance(result, bool)
            else result
        )
