"""What an expression means, and the conditions under which it raises no exception."""

import ast
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce

from impl.contracts import unparsed
from proofs.trusted.logic import notation
from proofs.trusted.logic.notation import both, some, within
from proofs.trusted.logic.terms import BOOL, INT, REAL, Symbol, Term, as_term
from proofs.trusted.verifier.advice import advised
from proofs.trusted.verifier.reading import headline
from proofs.trusted.verifier.state import TRUE, State
from proofs.trusted.verifier.values import (
    Listed,
    Text,
    Value,
    as_listed,
    as_number,
    constant,
    either,
    is_constant,
    joined,
    listed,
    same,
)

_ARITHMETIC: dict[type, Callable[[Term, Term], Term]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_LOGIC: dict[type, Callable[[Term, Term], Term]] = {
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}


def before(a: Value, b: Value) -> Term:
    """a < b, for numbers or for tuples of them."""
    if type(a) is not tuple:
        return as_number(a) < as_number(b)
    pairs = [(as_number(x), as_number(y)) for x, y in zip(a, b, strict=True)]
    return reduce(lambda rest, x: (x[0] < x[1]) | ((x[0] == x[1]) & rest), pairs[::-1], ~TRUE)


def from_the_end(node: ast.expr | None) -> int:
    """k for the literal -k, and otherwise 0."""
    match node:
        case ast.UnaryOp(ast.USub(), ast.Constant(literal)) if type(literal) is int:
            return literal
    return 0


def backwards(items: Listed) -> Listed:
    last, index = items.length - 1, Symbol("i", INT)
    return type(items)(items.length, index, items(last - index()))


class Expressions(State):
    def sequence(self, node: ast.expr, lazy: bool = True) -> Value:
        """What iterating yields. Iterators have a meaning only here, so none can be kept and used twice."""
        raise NotImplementedError

    def called(self, node: ast.Call) -> Value:
        raise NotImplementedError

    def value(self, node: ast.expr) -> Value:
        self.line = node.lineno
        with self.explaining(node):
            value = self._value(node)
        self.is_scalar[node] = isinstance(value, Term) and self.is_scalar.get(node, True)
        return value

    def _value(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(literal) if is_constant(literal):
                return constant(literal)
            case ast.Name(name) if name in self.variables:
                return self.variables[name]
            case ast.Name(name) if name in self.unset:
                self.source.refuse(node, f"{name} {self.unset[name]}")
            case ast.Name() | ast.Attribute() if (found := self.source.lookup(node)) is not None:
                if is_constant(found):
                    return constant(found)
                self.source.refuse(node, f"{headline(node)}; a global must be an int, a Fraction or a tuple")
            case ast.Name(name):
                why = "may have no value here; give it one before the loop or the `if`"
                self.source.refuse(node, f"{name} {why if self.source.is_local(node) else 'is not defined'}")
            case ast.Tuple(shown) | ast.List(shown):
                parts = [
                    self.sequence(item.value) if isinstance(item, ast.Starred) else (self.value(item),)
                    for item in shown
                ]
                return reduce(joined, parts, ())
            case ast.ListComp():
                return self.sequence(node)
            case ast.Attribute(whole, field) if type(record := self.value(whole)) is not Text:
                if field in getattr(record, "_fields", ()):
                    return getattr(record, field)
            case ast.Subscript(whole, ast.Slice(None, None, step)) if from_the_end(step) == 1:
                return backwards(self.items(whole))
            case ast.Subscript(whole, ast.Slice(lower, upper, None)):
                items = self.items(whole)
                start = self.position(lower, items) if lower else Term(0)
                stop = self.position(upper, items) if upper else items.length
                inside = both(start >= 0, start <= stop, stop <= items.length)
                self.check(f"{unparsed(node)} is in range", inside)
                return listed(stop - start if lower else stop, lambda i: items(start + i if lower else i))
            case ast.Subscript(whole, index) if not isinstance(index, ast.Slice):
                return self.entry(entries := self.value(whole), self.position(index, entries), node)
            case ast.UnaryOp(ast.Not(), operand):
                return ~self.truth(operand)
            case ast.UnaryOp(ast.USub(), operand):
                return -as_number(self.scalar(operand))
            case ast.BinOp(ast.List([item]), ast.Mult(), times) | ast.BinOp(
                times, ast.Mult(), ast.List([item])
            ):
                filler = self.value(item)
                return listed(self.count(self.integer(times), node), lambda _: filler)
            case ast.BinOp(left, op, right):
                return self.operation(op, (left, right), self.value(left), self.value(right), node)
            case ast.BoolOp(op, parts):
                return self.connected(op, parts, lambda part: self.scalar(part, BOOL))
            case ast.Compare(left, [ast.In() | ast.NotIn() as op], [whole]):
                wanted, among = self.scalar(left), self.sequence(whole)
                if type(among) is tuple:
                    occurs = ~both(*(wanted != item for item in among))
                else:
                    occurs = some(among.length, lambda i: wanted == among(i))
                return occurs if isinstance(op, ast.In) else ~occurs
            case ast.Compare(left, ops, others):
                return self.comparison(self.value(left), ops, [left, *others], node)
            case ast.IfExp(test, if_true, if_false):
                condition = self.truth(test)
                with self.under(condition):
                    one = self.value(if_true)
                with self.under(~condition):
                    other = self.value(if_false)
                return either(condition, one, other)
            case ast.Call():
                return self.called(node)
        return self.source.refuse(node, advised(node))

    def scalar(self, node: ast.expr, sort: str | None = None) -> Term:
        if not isinstance(value := self.value(node), Term) or sort not in (None, value.sort):
            needed = {None: "a number", INT: "an int", BOOL: "True or False"}[sort]
            self.source.refuse(node, f"{headline(node)}, where {needed} is needed")
        return value

    def integer(self, node: ast.expr) -> Term:
        return self.scalar(node, INT)

    def items(self, node: ast.expr) -> Listed:
        if not isinstance(value := self.value(node), Listed) and type(value) is not tuple:
            self.source.refuse(node, f"{headline(node)}, where a list is needed")
        return as_listed(value)

    def truth(self, node: ast.expr) -> Term:
        if isinstance(node, ast.GeneratorExp | ast.ListComp):
            self.source.refuse(node, f"{headline(node)} as a condition; wrap it in all(...) or any(...)")
        if isinstance(node, ast.BoolOp):
            return self.connected(node.op, node.values, self.truth)
        if isinstance(value := self.value(node), Term):
            return value if value.sort == BOOL else value != 0
        return as_listed(value).length > 0

    def connected(self, op: ast.boolop, parts: Sequence[ast.expr], read: Callable[[ast.expr], Term]) -> Term:
        one = read(parts[0])
        if not parts[1:]:
            return one
        with self.under(one if isinstance(op, ast.And) else ~one):
            other = self.connected(op, parts[1:], read)
        return one & other if isinstance(op, ast.And) else one | other

    def count(self, number: Term, node: ast.expr) -> Term:
        self.check(f"{unparsed(node)} has no negative length", number >= 0)
        return number

    def position(self, index: ast.expr, whole: Value) -> Term:
        """Only a literal counts from the end. Any other negative index is taken for a fault."""
        if not (back := from_the_end(index)):
            return self.integer(index)
        return Term(len(whole) - back) if isinstance(whole, tuple) else as_listed(whole).length - back

    def entry(self, whole: Value, index: Term, node: ast.expr) -> Value:
        is_fixed = isinstance(whole, tuple) and type(whole) is not Text
        if is_fixed and type(index.head) is int and 0 <= index.head < len(whole):
            return whole[index.head]
        self.check(f"{unparsed(node)} is in range", within(index, as_listed(whole).length))
        return as_listed(whole)(index)

    def comparison(
        self, left: Value, ops: Sequence[ast.cmpop], sides: list[ast.expr], node: ast.expr
    ) -> Term:
        right = self.value(sides[1])
        holds: Term = self.operation(ops[0], sides[:2], left, right, node)
        if not ops[1:]:
            return holds
        with self.under(holds):
            rest = self.comparison(right, ops[1:], sides[1:], node)
        return holds & rest

    def operation(self, op: ast.AST, sides: Sequence[ast.expr], a: Value, b: Value, node: ast.AST) -> Value:
        if not (isinstance(a, Term) and isinstance(b, Term)):
            return self.on_sequences(op, sides, a, b, node)
        match op:
            case ast.Mod() | ast.FloorDiv():
                if (a.sort, b.sort) != (INT, INT):
                    self.source.refuse(node, f"{headline(node)}; // and % need an int on each side")
                self.check(f"the divisor in {unparsed(node)} is positive", b > 0)
                return notation.remainder(a, b) if isinstance(op, ast.Mod) else notation.quotient(a, b)
            case ast.Div():
                if not any(self.names.is_surely(side, Fraction) for side in sides):
                    exact = f"Fraction({', '.join(map(unparsed, sides))})"
                    self.source.refuse(node, f"{headline(node)}, which may be a float; write {exact}")
                return self.divided(a, b, node)
            case ast.Pow():
                self.check(f"the exponent in {unparsed(node)} is not negative", b >= 0)
                return notation.power(as_term(a, REAL), b)
            case _ if type(op) in _ARITHMETIC:
                return _ARITHMETIC[type(op)](as_number(a), as_number(b))
            case _ if type(op) in _LOGIC:
                return _LOGIC[type(op)](a, b)
        return self.source.refuse(node, f"the operator in {advised(node)}")

    def divided(self, dividend: Term, divisor: Term, node: ast.AST) -> Term:
        self.check(f"the divisor in {unparsed(node)} is not zero", divisor != 0)
        return dividend / divisor

    def on_sequences(
        self, op: ast.AST, sides: Sequence[ast.expr], a: Value, b: Value, node: ast.AST
    ) -> Value:
        """Python cannot add or order a list and a tuple, and never finds them equal."""
        if any(all(self.names.is_surely(side, kind) for side in sides) for kind in (list, tuple)):
            is_flat = all(isinstance(as_listed(each).item, Term | None) for each in (a, b))
            match op:
                case ast.Add() if isinstance(node, ast.BinOp):
                    return joined(a, b)
                case ast.Eq() | ast.NotEq() if is_flat:
                    return same(a, b) if isinstance(op, ast.Eq) else ~same(a, b)
                case ast.Lt() | ast.Gt() | ast.LtE() | ast.GtE() if type(a) is type(b) is tuple:
                    less = before(a, b) if isinstance(op, ast.Lt | ast.GtE) else before(b, a)
                    return less if isinstance(op, ast.Lt | ast.Gt) else ~less
        advice = (
            "write [*a, *b], or use extend"
            if isinstance(op, ast.Add)
            else "compare list(a) == list(b), row by row"
        )
        return self.source.refuse(
            node, f"{headline(node)}, on what may not be two numbers or two lists; {advice}"
        )

    def bind(self, target: ast.expr, value: Value) -> None:
        match target:
            case ast.Name(name):
                self.variables[name] = value
            case ast.Tuple(parts) if type(value) is not Text:
                if isinstance(value, Listed):
                    self.check(f"{unparsed(target)} names all the items", value.length == len(parts))
                    value = tuple(map(value, range(len(parts))))
                for pair in zip(parts, value, strict=True):
                    self.bind(*pair)
            case _:
                self.source.refuse(target, f"a change to {headline(target)}; assign to a name of your own")
