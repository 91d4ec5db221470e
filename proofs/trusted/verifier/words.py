"""The functions that have a meaning of their own: Python's, and those of `impl.spec.numbers`."""

import ast
import math
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

from impl.contracts import unparsed
from impl.spec import numbers
from proofs.trusted.logic import notation
from proofs.trusted.logic.notation import every, implies, when, within
from proofs.trusted.logic.terms import INT, REAL, Term, as_term
from proofs.trusted.verifier.advice import advised
from proofs.trusted.verifier.expressions import before
from proofs.trusted.verifier.iteration import Each, Iteration, Maps, all_of, any_of
from proofs.trusted.verifier.reading import headline
from proofs.trusted.verifier.state import TRUE
from proofs.trusted.verifier.values import Value, as_listed, as_number, either, listed

Beats = Callable[[Value, Value], Term]
# The argument of a key that is no lambda. No variable can have this name.
_ITEM = "..."


def _after(a: Value, b: Value) -> Term:
    return before(b, a)


class Words(Iteration):
    def call(self, node: ast.Call) -> Value:
        """The result of any other function."""
        raise NotImplementedError

    @property
    def needs_term(self) -> bool:
        """An unknown cannot depend on a whole schedule."""
        return self.as_terms or any(each.domain for each in self.bound)

    def called(self, node: ast.Call) -> Value:
        function, named = (
            self.source.resolve(node.func),
            {str(each.arg): each.value for each in node.keywords},
        )
        match node.args:
            case [whole] if function in (min, max) and {*named} <= {"key", "default"}:
                return self.extreme(function is min, whole, named.get("key"), named.get("default"))
            case [_, _, *_] if function in (min, max) and {*named} == {"key"}:
                if any(isinstance(each, ast.Starred) for each in node.args):
                    self.source.refuse(node, f"{headline(node)}; put the items in a list")
                whole = ast.copy_location(ast.Tuple(node.args, ast.Load()), node)
                return self.extreme(function is min, whole, named["key"], None)
            case [whole] if function is sorted:
                return self.in_order(whole, node)
            case _ if named:
                pass
            case _ if function is range:
                return self.sequence(node) if 1 <= len(node.args) <= 3 else self.call(node)
            case [whole] if function in _FOLDS:
                return _FOLDS[function](self.each(whole, _FOLDS[function]))
            case [whole] if function in (list, tuple):
                return self.sequence(whole)
            case [ast.ListComp(_, [ast.comprehension(ifs=[_, *_])]) as whole] if function is len:
                return _sum(self.each(whole)._replace(value=Term(1)))
            case [whole] if function is len:
                return self.items(whole).length
            case [whole] if function is abs:
                return notation.larger(number := as_number(self.scalar(whole)), -number)
            case [whole] if function is bool:
                return self.truth(whole)
            case [whole] if function is int and (number := as_number(self.scalar(whole))).sort == INT:
                return number
            case [whole] if function in (numbers.largest, numbers.smallest):
                return self.bounding(function is numbers.largest, self.each(whole), node)
            case [_, _, *_] if function in (min, max):
                return self.bounding(function is max, tuple(map(self.scalar, node.args)), node)
            case [top] if function is Fraction:
                return as_term(self.scalar(top), REAL)
            case [ast.Constant(int(top)), ast.Constant(int(bottom))] if function is Fraction and bottom:
                return Term(Fraction(top, bottom))
            case [top, bottom] if function is Fraction:
                return self.divided(self.scalar(top), self.scalar(bottom), node)
            case [test, if_true, if_false] if function is numbers.select:
                return when(self.scalar(test), self.scalar(if_true), self.scalar(if_false))
            case _ if function is None:
                return self.method(node)
        return self.call(node)

    def method(self, node: ast.Call) -> Value:
        match node:
            case ast.Call(ast.Attribute(whole, "index"), [wanted]):
                return self.index(whole, wanted)
            case ast.Call(ast.Attribute(whole, "count"), [wanted]):
                items, counted = self.over(self.items(whole)), self.scalar(wanted)
                return _sum(items._replace(value=items.value == counted))
            case ast.Call(ast.Attribute(whole, "copy"), []) if self.names.is_surely(whole, list):
                return self.value(whole)
            case ast.Call(ast.Name() as name) if name.id not in self.variables:
                self.value(name)
        return self.source.refuse(node, advised(node))

    def index(self, whole: ast.expr, wanted: ast.expr) -> Term:
        items, sought = self.over(self.items(whole)), self.scalar(wanted)
        items = items._replace(kept=as_term(items.value) == sought)
        self.check(f"{unparsed(wanted)} is in {unparsed(whole)}", _has_any(items))
        place: Term = self.best("index", items, lambda a, b: ~TRUE, TRUE)
        return place

    def keys(self, items: Each, node: ast.expr, key: ast.expr | None) -> Each:
        """What the items are compared by: numbers, or tuples of them."""
        match key:
            case None:
                name, compared = _ITEM, getattr(node, "elt", None)
            case ast.Lambda(takes, compared) if unparsed(takes).isidentifier():
                name = unparsed(takes)
            case ast.Attribute(whole, "__getitem__"):
                self.items(whole)
                name, compared = _ITEM, ast.Subscript(whole, ast.Name(_ITEM, ast.Load()), ast.Load())
            case _ if callable(self.source.lookup(key)):
                name, compared = _ITEM, ast.Call(key, [ast.Name(_ITEM, ast.Load())], [])
            case _:
                self.source.refuse(key, f"the key {headline(key)}; write key=lambda item: ...")
        if key and compared:
            if name == _ITEM:
                ast.fix_missing_locations(ast.copy_location(compared, key))
            with self.under(items.guard, items.symbol), self.under(items.kept):
                self.variables[name] = items.value
                items = items._replace(value=self.value(compared))
        is_paired = not key and self.is_paired(node)
        if not (isinstance(items.value, Term) or is_paired or self.names.is_surely(compared, tuple)):
            # A list has the same value here as a tuple, but Python cannot order one against the other.
            self.source.refuse(node, "ordering what is neither a number nor written as a tuple; give a key")
        return items

    def extreme(self, is_min: bool, node: ast.expr, key: ast.expr | None, default: ast.expr | None) -> Value:
        """`min` and `max`: an item that no other beats, and in a sequence the first such."""
        name, items = "min" if is_min else "max", self.each(node)
        items = self.over(items) if type(items) is tuple else items
        keys = self.keys(items, node, key)
        if isinstance(items.over, Maps) and (default or items.kept is not TRUE):
            self.source.refuse(node, "a default or a filter for the best schedule; put the test in the key")
        exists, fallback = _has_any(items), default and self.value(default)
        if default is None:
            self.check(f"{name} has something to choose from", exists)
        is_plain = not key and isinstance(items.value, Term) and items.kept is TRUE
        if self.needs_term and is_plain and not getattr(items.over, "distinct", False):
            return either(exists, _bound(not is_min, items), fallback)
        at = self.best(name, keys, before if is_min else _after, exists if default else TRUE)
        return either(exists, items.at(at)[1], fallback)

    def best(self, name: str, keys: Each, beats: Beats, exists: Term) -> Any:
        """Where the best of the keys stands, if there is any."""
        if isinstance(keys.over, Maps):
            at = self.arbitrary("best", listed(keys.over.length, lambda _: Term(0)), kept=1)
            inside = keys.over.has(at)
        elif self.needs_term:
            return notation.best_of(
                keys.over.length, lambda t: keys.at(t)[0], lambda a, b: beats(keys.at(a)[1], keys.at(b)[1])
            )
        else:
            at = self.choose("best", INT)
            inside = within(at, keys.over.length)
        kept, best = keys.at(at)
        with self.under(exists):
            self.assume(f"{name} is an item", inside & kept)
            self.assume(f"no item beats {name}", keys.always(lambda other: ~beats(other, best)))
            if not isinstance(keys.over, Maps):
                earlier = keys._replace(guard=within(keys.symbol(), at))
                self.assume(f"{name} is the first such", earlier.always(lambda other: beats(best, other)))
        return at

    def in_order(self, whole: ast.expr, node: ast.Call) -> Value:
        """`sorted`: the k-th item came from `order`(k), and the j-th went to `rank`(j)."""
        named = {each.arg: each.value for each in node.keywords}
        reverse = getattr(named.get("reverse", ast.Constant(False)), "value", None)
        if type(reverse) is not bool or not {*named} <= {"key", "reverse"}:
            self.source.refuse(node, f"{headline(node)}; give only a key, and reverse=True")
        items = self.over(self.sequence(whole))
        keys, size, beats = (
            self.keys(items, whole, named.get("key")),
            items.over.length,
            _after if reverse else before,
        )
        order, rank = (self.choose_function(name, INT, 1) for name in ("order", "rank"))

        def pairs(claim: Callable[[Term, Term], Term]) -> Term:
            return every(size, size, lambda a, b: implies(a < b, claim(order(a), order(b))))

        def is_ahead(i: Term, j: Term) -> Term:
            return beats(keys.at(i)[1], keys.at(j)[1])

        self.assume(
            "sorted has only items", every(size, lambda k: within(order(k), size) & (rank(order(k)) == k))
        )
        self.assume(
            "sorted has all items", every(size, lambda j: within(rank(j), size) & (order(rank(j)) == j))
        )
        self.assume("sorted is in order", pairs(lambda i, j: ~is_ahead(j, i)))
        self.assume("sorted is stable", pairs(lambda i, j: is_ahead(i, j) | (i < j)))
        return listed(size, lambda k: items.at(order(k))[1])

    def bounding(self, is_largest: bool, items: Any, node: ast.expr) -> Term:
        if type(items) is tuple and items:
            return as_term(
                reduce(lambda a, b: when(a >= b if is_largest else a <= b, a, b), map(as_term, items))
            )
        if type(items) is tuple or items.kept is not TRUE:
            items = self.over(self.collected(items, node))
        self.check(f"{unparsed(node)} has something to choose from", _has_any(items))
        return _bound(is_largest, items)


def _has_any(items: Each) -> Term:
    if isinstance(items.over, Maps):
        return TRUE if items.over.distinct else items.over.bound >= 1
    return as_term(items.over.length >= 1 if items.kept is TRUE else ~items.always(lambda _: ~TRUE))


def _bound(is_largest: bool, items: Each) -> Term:
    """The largest or least number. It does not matter that Python takes the schedules in another order."""
    over, sort = items.over, as_term(items.value).sort
    extreme = notation.max_of if is_largest else notation.min_of
    if not isinstance(over, Maps):
        return extreme(over.length, lambda i: items.at(i)[1], sort)
    if over.distinct:
        raise TypeError("permutations have no least or largest term")
    count = notation.schedule_count(over.bound, over.length)
    return extreme(count, lambda s: items.at(lambda j: notation.digit(over.bound, j, s))[1], sort)


def _terms(items: Each, neutral: int) -> tuple[Term, notation.Family, str]:
    """The size, items and sort of a sum or a product. An item that fails the filter changes nothing."""
    items = items._replace(value=as_number(items.value))

    def term(i: Term) -> Any:
        return items.at(i)[1] if items.kept is TRUE else when(*items.at(i), neutral)

    return as_listed(items.over).length, term, items.value.sort


def _sum(items: Any) -> Term:
    return sum(map(as_number, items), Term(0)) if type(items) is tuple else notation.sum_of(*_terms(items, 0))


def _product(items: Any) -> Term:
    if type(items) is tuple:
        return math.prod(map(as_number, items), start=Term(1))
    return notation.product_of(*_terms(items, 1))


_FOLDS: dict[Any, Callable[[Any], Term]] = {
    all: all_of,
    numbers.every: all_of,
    any: any_of,
    numbers.some: any_of,
    sum: _sum,
    math.prod: _product,
}
