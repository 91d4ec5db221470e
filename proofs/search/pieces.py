"""The highest that a quotient gets on the linear piece of a formula that holds one of its solutions."""

import math
import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import z3

from impl.spec.numbers import Number
from proofs.search.deadline import Z3Deadline
from proofs.search.region import NotLinearError
from proofs.search.setting import Ratio
from proofs.symbolic.numbers import term, value_in

# A linear form, or a point, by the unknowns' names. `_ONE` is the unknown that constants multiply.
Vector = dict[str, Fraction]
_ONE = "one"

_COMPARISONS = {
    z3.Z3_OP_LE: operator.le,
    z3.Z3_OP_LT: operator.lt,
    z3.Z3_OP_GE: operator.ge,
    z3.Z3_OP_GT: operator.gt,
    z3.Z3_OP_EQ: operator.eq,
    z3.Z3_OP_DISTINCT: operator.ne,
}


class Quotient(NamedTuple):
    above: z3.ArithRef
    below: z3.ArithRef

    def beats(self, bound: Fraction | None, *, or_equals: bool = False) -> z3.BoolRef:
        """It has a value, which is above any bound."""
        if bound is None:
            return self.below != 0
        more = operator.ge if or_equals else operator.gt
        scaled = term(bound) * self.below
        return z3.Or((self.below > 0) & more(self.above, scaled), (self.below < 0) & more(scaled, self.above))


def _final_division(node: Any) -> Quotient | None:
    """Constants may still be added to it, or multiply it."""
    if z3.is_div(node) and not z3.is_rational_value(node.arg(1)):
        return Quotient(*node.children())
    if z3.is_app_of(node, z3.Z3_OP_UMINUS) and (inner := _final_division(node.arg(0))):
        return Quotient(-inner.above, inner.below)
    is_sum, parts = z3.is_add(node) or z3.is_sub(node), node.children()
    unknown = [part for part in parts if not z3.is_rational_value(part)]
    if (is_sum or z3.is_mul(node) or z3.is_div(node)) and len(unknown) == 1:  # noqa: SIM102
        if inner := _final_division(unknown[0]):
            known = inner.below if is_sum else term(1)
            above = (part * known if z3.is_rational_value(part) else inner.above for part in parts)
            return Quotient(z3.simplify(node.decl()(*above)), inner.below)
    return None


def quotients(node: Any) -> list[Quotient]:
    """Quotients of which the term is the largest, wherever none of its divisors is 0.

    >>> a, b = z3.Reals("a b")
    >>> quotients(a / b), quotients(a)
    ([Quotient(above=a, below=b)], [Quotient(above=a, below=1)])
    """
    waiting, items = [node], []
    while waiting:
        if _is_a_maximum(item := waiting.pop()):
            waiting += item.children()[1:]
        else:
            items.append((item, _final_division(item)))
    if not any(division for _, division in items):
        return [Quotient(node, term(1))]
    return [division or Quotient(item, term(1)) for item, division in items]


def _is_a_maximum(node: Any) -> bool:
    if not z3.is_app_of(node, z3.Z3_OP_ITE):
        return False
    test, taken, other = node.children()
    return bool((z3.is_le(test) or z3.is_lt(test)) and test.arg(0).eq(other) and test.arg(1).eq(taken))


def _scaled(factor: Number, form: Vector) -> Vector:
    return {name: factor * each for name, each in form.items()}


def _sum(forms: Iterable[Vector]) -> Vector:
    total: Vector = {}
    for form in forms:
        for name, each in form.items():
            total[name] = total[name] + each if name in total else each
    return total


def _is_constant(form: Vector) -> bool:
    return not any(each for name, each in form.items() if name != _ONE)


def _at(form: Vector, point: Vector) -> Fraction:
    return sum((each * point.get(name, 0) for name, each in form.items()), Fraction(0))


class _Node(NamedTuple):
    """A truth or a linear form, which stays while the `deciding` parts do and no row is positive."""

    source: Any
    value: Any
    deciding: Sequence[Any] = ()
    rows: Sequence[Vector] = ()


class Piece:
    """The points at which each comparison that matters comes out as it does in the model.

    Its `rows` describe the closure, so all of the way from the model to a solution of them is in the piece.
    """

    def __init__(self, model: z3.ModelRef) -> None:
        self.model, self.point = model, {_ONE: Fraction(1)}
        self.rows: list[Vector] = []
        self._nodes: dict[int, _Node] = {}
        self._kept: set[int] = set()

    def keep(self, root: Any) -> Any:
        """The truth of a formula or the linear form of a term, which is from now on the same throughout."""
        # Neither walk recurses, as OPT nests a choice for each schedule.
        waiting = [(root, None)]
        while waiting:
            node, parts = waiting.pop()
            if node.get_id() in self._nodes:
                continue
            if parts is None:
                parts = node.children()
                waiting += [(node, parts), *((part, None) for part in parts)]
            else:
                self._nodes[node.get_id()] = self._evaluated(node, parts)
        deciding = [root]
        while deciding:
            if (key := deciding.pop().get_id()) not in self._kept:
                self._kept.add(key)
                self.rows += self._nodes[key].rows
                deciding += self._nodes[key].deciding
        return self._nodes[root.get_id()].value

    def _evaluated(self, node: Any, parts: Any) -> _Node:
        kind, values = node.decl().kind(), [self._nodes[part.get_id()].value for part in parts]
        if kind == z3.Z3_OP_ITE:
            taken = 1 if values[0] else 2
            return _Node(node, values[taken], [parts[0], parts[taken]])
        if kind in (z3.Z3_OP_AND, z3.Z3_OP_OR):
            if (enough := kind == z3.Z3_OP_OR) in values:
                return _Node(node, enough, [parts[values.index(enough)]])
            return _Node(node, not enough, parts)
        if not z3.is_bool(node):
            return _Node(node, self._form(node, kind, values), parts)
        if not parts:
            return _Node(node, bool(z3.is_true(self.model.eval(node, model_completion=True))))
        if z3.is_bool(parts[0]):
            known = z3.simplify(node.decl()(*map(z3.BoolVal, values)))
            return _Node(node, bool(z3.is_true(known)), parts)
        first, second = values
        excess = _sum([first, _scaled(-1, second)])
        truth = _COMPARISONS[kind](_at(excess, self.point), 0)
        # The sides of 0 on which it would come out otherwise, or past which it could.
        if kind in (z3.Z3_OP_EQ, z3.Z3_OP_DISTINCT):
            sides = [side for side in (1, -1) if side * _at(excess, self.point) <= 0]
        else:
            sides = [side for side in (1, -1) if _COMPARISONS[kind](side, 0) != truth]
        return _Node(node, truth, parts, [_scaled(side, excess) for side in sides])

    def _form(self, node: Any, kind: int, values: list[Vector]) -> Vector:
        if z3.is_rational_value(node):
            return {_ONE: Fraction(node.as_string())}
        if kind == z3.Z3_OP_UNINTERPRETED:
            self.point[name := node.decl().name()] = value_in(self.model, node)
            return {name: Fraction(1)}
        if kind in (z3.Z3_OP_ADD, z3.Z3_OP_TO_REAL):
            return _sum(values)
        if kind == z3.Z3_OP_UMINUS:
            return _scaled(-1, values[0])
        if kind == z3.Z3_OP_SUB:
            return _sum([values[0], _scaled(-1, _sum(values[1:]))])
        first, *others = sorted(values, key=_is_constant) if kind == z3.Z3_OP_MUL else values
        factor = math.prod(each.get(_ONE, Fraction(0)) for each in others)
        if all(map(_is_constant, others)) and (kind == z3.Z3_OP_MUL or (kind == z3.Z3_OP_DIV and factor)):
            return _scaled(factor if kind == z3.Z3_OP_MUL else Fraction(1, factor), first)
        raise NotLinearError


@dataclass(frozen=True)
class Climb:
    """The points k·`top` + `start`, scaled so that `_ONE` is 1, at which `above`/`below` tends to `limit`."""

    start: Vector
    top: Vector
    above: Vector
    below: Vector

    @property
    def limit(self) -> Ratio:
        divisor = _at(self.below, self.top)
        return _at(self.above, self.top) / divisor if divisor else math.inf

    def point(self, k: int | None) -> Vector:
        """For None it is the top itself, which need not be in the piece."""
        point = self.top if k is None else _sum([_scaled(k, self.top), self.start])
        return _scaled(1 / (point.get(_ONE) or Fraction(1)), point)

    def value(self, k: int) -> Fraction:
        point = self.point(k)
        return _at(self.above, point) / _at(self.below, point)


def _as_term(form: Vector) -> z3.ArithRef:
    return z3.Sum([term(0), *(term(each) * z3.Real(name) for name, each in form.items() if each)])


def climb(
    model: z3.ModelRef, formulas: Iterable[z3.BoolRef], amount: Quotient, deadline: Z3Deadline
) -> Climb:
    """From a model of the formulas to the supremum on its piece, by the linear program of Charnes and Cooper.

    Z3 only proposes the top. That it lies in the closure is checked here.
    """
    piece = Piece(model)
    if not all([piece.keep(each) for each in formulas]):  # noqa: C419
        raise AssertionError("Z3's model does not meet its formulas")
    above, below = piece.keep(amount.above), piece.keep(amount.below)
    if _at(below, piece.point) < 0:
        above, below = _scaled(-1, above), _scaled(-1, below)
    rows = [*{frozenset(row.items()): row for row in piece.rows}.values(), {_ONE: Fraction(-1)}]
    closure = [_as_term(row) <= 0 for row in rows]
    program: Any = z3.SimpleSolver()
    program.add(*closure, _as_term(below) == 0, _as_term(above) == 1)
    if not deadline.satisfiable(program):
        program = z3.Optimize()
        program.add(*closure, _as_term(below) == 1)
        program.maximize(_as_term(above))
        deadline.satisfiable(program)
    best = program.model()
    top = {name: value_in(best, z3.Real(name)) for name in piece.point}
    is_a_direction = _at(below, top) > 0 or (_at(below, top) == 0 and _at(above, top) > 0)
    if not is_a_direction or any(_at(row, top) > 0 for row in rows):
        raise AssertionError("Z3's optimum is not in the piece")
    return Climb(piece.point, top, above, below)
