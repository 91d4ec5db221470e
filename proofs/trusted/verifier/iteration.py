"""What can be looped over, and comprehensions."""

import ast
import operator
from collections.abc import Callable
from functools import reduce
from itertools import permutations
from typing import Any, NamedTuple

from impl.contracts import unparsed
from impl.spec import numbers
from proofs.trusted.logic.notation import both, every, implies, quotient, when, within
from proofs.trusted.logic.terms import BOOL, INT, REAL, Symbol, Term, as_term, substitution
from proofs.trusted.verifier.expressions import Expressions, backwards, from_the_end
from proofs.trusted.verifier.names import writes
from proofs.trusted.verifier.reading import headline
from proofs.trusted.verifier.state import TRUE, universal
from proofs.trusted.verifier.values import Listed, Value, as_listed, blank, changed, listed


class Span(Listed):
    """A `range` that is only looped over, so that a negative length does no harm: it means 0."""


class Maps(NamedTuple):
    """Every sequence of `length` integers below `bound`, or only those without a repeat."""

    length: Term
    bound: Term
    distinct: bool

    def has(self, f: Any) -> Term:
        inside = every(self.length, lambda a: within(f(a), self.bound))
        if not self.distinct:
            return inside
        return inside & every(self.length, self.length, lambda a, b: implies(f(a) == f(b), a == b))


class Amounts(NamedTuple):
    """Every sequence of `length` numbers."""

    length: Term


class Each(NamedTuple):
    """A value for each `symbol` that meets `guard`. It counts only where it passes the filter `kept`."""

    symbol: Symbol
    guard: Term
    kept: Term
    value: Value
    over: Any

    def at(self, place: Any) -> tuple[Term, Value]:
        pair: tuple[Term, Value] = changed((self.kept, self.value), substitution({self.symbol: place}))
        return pair

    def always(self, claim: Callable[[Value], Term]) -> Term:
        body = claim(self.value)
        return universal(self.symbol, self.guard, body if self.kept is TRUE else implies(self.kept, body))


def all_of(items: Any) -> Term:
    return as_term(both(*items) if type(items) is tuple else items.always(as_term), BOOL)


def any_of(items: Any) -> Term:
    return ~(both(*map(operator.invert, items)) if type(items) is tuple else items.always(operator.invert))


class Iteration(Expressions):
    def span(self, node: ast.expr) -> Listed | None:
        match node:
            case ast.Call(name, [ast.Call(inner) as whole], []) if (
                self.source.resolve(name) is reversed and self.source.resolve(inner) is range
            ):
                return (forwards := self.span(whole)) and backwards(forwards)
            case ast.Call(name, bounds, []) if self.source.resolve(name) is range and 1 <= len(bounds) <= 3:
                index, (start, *rest) = Symbol("i", INT), map(self.integer, bounds)
                if not rest:
                    return Span(start, index, index())
                if not rest[1:]:
                    return Span(rest[0] - start, index, start + index())
                stop, step = rest
                if (back := from_the_end(bounds[2])) == 1:
                    return Span(start - stop, index, start - index())
                gap, stride = (start - stop, Term(back)) if back else (stop - start, step)
                self.check(f"the step in {unparsed(node)} is positive, or a negative literal", stride > 0)
                return Span(quotient(gap + stride - 1, stride), index, start + index() * step)
        return None

    def sequence(self, node: ast.expr, lazy: bool = True) -> Value:
        if span := self.span(node):
            return Listed(self.count(span.length, node), span.index, span.item)
        if isinstance(node, ast.ListComp) or (lazy and isinstance(node, ast.GeneratorExp)):
            return self.collected(self.each(node), node.generators[0].iter)
        match isinstance(node, ast.Call) and (self.source.resolve(node.func), *node.args, *node.keywords):
            case (function, ast.expr() as whole) if function is reversed:
                return backwards(self.items(whole))
            case (function, ast.expr() as whole) if function is enumerate:
                items = as_listed(self.sequence(whole, lazy))
                return listed(items.length, lambda i: (i, items(i)))
            case (function, ast.expr() as whole, ast.keyword("start", first) | (ast.expr() as first)) if (
                function is enumerate
            ):
                items, start = as_listed(self.sequence(whole, lazy)), self.integer(first)
                return listed(items.length, lambda i: (start + i, items(i)))
            case (function, *parts, ast.keyword("strict", ast.Constant(bool(strict)))) if function is zip:
                return self.zipped(parts, strict, lazy, node)
            case (function, *parts) if function is zip:
                return self.zipped(parts, False, lazy, node)
        value = self.value(node)
        return value if type(value) is tuple else as_listed(value)

    def zipped(self, parts: list[Any], strict: bool, lazy: bool, node: ast.expr) -> Listed:
        match parts:
            case [ast.Starred(whole)]:
                rows = listed((table := self.items(whole)).length, lambda i: as_listed(table(i)))
                is_even = every(rows.length, lambda i: rows(i).length == rows(0).length)
                self.check(
                    f"{unparsed(whole)} has a row, and no two differ in length",
                    (rows.length >= 1) & is_even,
                )
                return listed(rows(0).length, lambda j: listed(rows.length, lambda i: rows(i, j)))
            case _ if not parts or any(isinstance(part, ast.keyword) for part in parts):
                self.source.refuse(
                    node, f"{headline(node)}; write zip(a, b), zip(a, b, strict=True) or zip(*rows)"
                )
        columns = [as_listed(self.sequence(part, lazy)) for part in parts]
        length, *others = (column.length for column in columns)
        if strict:
            self.check(f"the lengths in {unparsed(node)} are equal", both(*(n == length for n in others)))
        else:
            length = reduce(lambda a, b: a if a is b else when(a <= b, a, b), others, length)
        return listed(length, lambda i: tuple(column(i) for column in columns))

    def is_paired(self, node: ast.expr) -> bool:
        """Whether its items are tuples that it makes itself."""
        return isinstance(node, ast.Call) and self.source.resolve(node.func) in (zip, enumerate)

    def domain(self, node: ast.expr, lazy: bool = True) -> Value:
        """A sequence, a `Span`, or all the schedules or permutations of a size."""
        match node:
            case ast.Call(name, [bound, length], []) if self.source.resolve(name) is numbers.all_schedules:
                machines = self.integer(bound)
                self.check(f"{unparsed(node)} has a machine", machines >= 1)
                return Maps(self.count(self.integer(length), node), machines, False)
            case ast.Call(name, [ast.Call(inner, [size], [])], []) if (
                self.source.resolve(name) is permutations
            ):
                if self.source.resolve(inner) is range:
                    return Maps(count := self.count(self.integer(size), node), count, True)
        return self.span(node) or self.sequence(node, lazy)

    def amounts(self, node: ast.expr, fold: Callable[[Any], Value] | None) -> Amounts | None:
        match node:
            case ast.Call(name, [size], []) if self.source.resolve(name) is numbers.all_payments:
                if self.is_run or fold not in (all_of, any_of):
                    self.source.refuse(node, "all_payments, outside `all` or `any`, or in code that is run")
                return Amounts(self.integer(size))
        return None

    def over(self, domain: Value, body: Callable[[Value], tuple[Term, Value]] = lambda x: (TRUE, x)) -> Each:
        if isinstance(domain, Amounts):
            symbol = Symbol("p", REAL, (INT,))
            guard, item = TRUE, listed(domain.length, symbol)
        elif isinstance(domain, Maps):
            symbol = Symbol("X", INT, (INT,))
            guard, item = domain.has(symbol), listed(domain.length, symbol)
        else:
            symbol, domain = Symbol("i", INT), as_listed(domain)
            guard, item = within(symbol(), domain.length), domain(symbol())
        with self.under(guard, symbol):
            kept, value = body(item)
        return Each(symbol, guard, kept, value, domain)

    def each(self, node: ast.expr, fold: Callable[[Any], Value] | None = None, skip: int = 0) -> Any:
        """The items of an iterable, as a tuple or an `Each`. Each further `for` is reduced by `fold`."""
        if not isinstance(node, ast.GeneratorExp | ast.ListComp):
            domain = self.domain(node)
            return domain if type(domain) is tuple else self.over(domain)
        clause, is_last = node.generators[skip], skip + 1 == len(node.generators)
        if not (is_last or fold):
            self.source.refuse(node, "a second `for` outside sum, all and any; nest two comprehensions")

        def body(item: Value) -> tuple[Term, Value]:
            for later in node.generators[skip + 1 :]:
                for name, _, _ in writes(later.target):
                    self.variables.pop(name.id, None)
            self.bind(clause.target, item)
            kept = self.connected(ast.And(), clause.ifs, self.truth) if clause.ifs else TRUE
            with self.under(kept):
                value = (
                    fold(self.each(node, fold, skip + 1)) if fold and not is_last else self.value(node.elt)
                )
            return kept, value

        # In a later `for`, a generator would see the comprehension's variables change.
        domain = self.amounts(clause.iter, fold) or self.domain(clause.iter, lazy=not skip)
        variables = dict(self.variables)
        if type(domain) is not tuple or clause.ifs:
            return self.over(domain, body)
        self.optional += 1
        values = tuple(body(item)[1] for item in domain)
        self.variables, self.optional = variables, self.optional - 1
        return values

    def collected(self, items: Any, origin: ast.expr) -> Value:
        """The list of the items that pass the filter: the k-th of them stands at `place`(k)."""
        if type(items) is tuple:
            return items
        if isinstance(items.over, Maps):
            self.source.refuse(origin, f"a list made from {headline(origin)}; use all, any, min or max on it")
        size = items.over.length
        if items.kept is TRUE:
            length = self.count(size, origin) if isinstance(items.over, Span) else size
            return Listed(length, items.symbol, items.value)
        place = self.arbitrary("place", blank(list[int]))
        rank = self.arbitrary("rank", listed(size, lambda _: Term(0)), kept=1)
        self.assume(
            "only those pass", every(place.length, lambda k: within(place(k), size) & items.at(place(k))[0])
        )
        self.assume(
            "in order", every(place.length, place.length, lambda k, r: implies(k < r, place(k) < place(r)))
        )
        self.assume(
            "all those pass",
            every(
                size, lambda i: implies(items.at(i)[0], within(rank(i), place.length) & (place(rank(i)) == i))
            ),
        )
        return listed(place.length, lambda k: items.at(place(k))[1])
