"""Every path through a function's body. A loop is cut at its invariant, and a call at its contract."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator, Mapping, Sequence
from types import SimpleNamespace
from typing import Any, Self

from impl import contracts
from impl.contracts import unparsed
from proofs.trusted.logic.terms import INT, Term, as_term, substitution
from proofs.trusted.verifier.advice import advised
from proofs.trusted.verifier.contracts import TURNS, Calls
from proofs.trusted.verifier.iteration import Span
from proofs.trusted.verifier.names import CHANGING, mentions, writes
from proofs.trusted.verifier.reading import Clause, Source, headline
from proofs.trusted.verifier.state import TRUE, Kind
from proofs.trusted.verifier.values import (
    Listed,
    Nothing,
    Value,
    as_listed,
    blank,
    changed,
    either,
    joined,
    layout,
    listed,
    matching,
    widened,
)

_NO_ITEM = "has no value in an invariant; loop with `for k, x in enumerate(xs)`, and speak of xs[:k]"


def _is_flat(item: Value, is_paired: bool) -> bool:
    """The item holds no list: it is a number, or a tuple of them that `zip` or `enumerate` made."""
    return all(isinstance(each, Term) for each in (item if is_paired and type(item) is tuple else [item]))


def _only_tells(node: ast.stmt) -> bool:
    return isinstance(node, ast.Assert | ast.Expr)


def falls(before: Any, after: Any) -> Term:
    """The variant has fallen, which it cannot do for ever."""
    (old, *older), (new, *newer) = (each if type(each) is tuple else (each,) for each in (before, after))
    lower: Term = (as_term(old) >= 0) & (as_term(new) <= old - 1)
    return lower | ((as_term(new) == old) & falls(tuple(older), tuple(newer))) if older else lower


class _TooNarrowError(Exception):
    """A turn gave a variable a value of a wider `layout`. The arguments are its name and that value."""


def _filled(value: Value) -> Value:
    """An empty list is taken for one of integers."""
    if isinstance(value, Listed) or (type(value) is tuple and not value):
        items = as_listed(value)
        return Listed(items.length, items.index, Term(0) if items.item is None else _filled(items.item))
    return value


class ControlFlow(Calls):
    """`leaving` is the `break`, `continue` or `return` that this path is carrying out."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.leaving: ast.stmt | None = None

    def pin(self, loop: str | None) -> None:
        """Owe more at the end of a turn of this loop, or with no loop, at a `return`."""

    def block(self, statements: Sequence[ast.stmt]) -> list[Self]:
        paths = [self]
        for statement in statements:
            paths = [after for path in paths for after in ([path] if path.leaving else path.run(statement))]
        return paths

    def run(self, node: ast.stmt) -> list[Self]:
        self.line = node.lineno
        with self.explaining(node):
            match node:
                case ast.If(test, body, otherwise):
                    condition, label = self.truth(test), unparsed(test)
                    yes, no = self.branch((label, condition)), self.branch((f"not {label}", ~condition))
                    return yes.block(body) + no.block(otherwise)
                case ast.For(orelse=[]) | ast.While(orelse=[]):
                    return self.loop(node)
                case ast.Raise():
                    self.check(f"{headline(node)} is never reached", ~TRUE)
                    return []
                case ast.Return(None | ast.Constant(None)):
                    self.leave(node, Nothing())
                case ast.Return(ast.expr() as value):
                    self.leave(node, self.value(value))
                case ast.Break() | ast.Continue():
                    self.leaving = node
                case ast.Pass() | ast.AnnAssign(ast.Name(), _, None) | ast.Expr(ast.Constant()):
                    pass
                case ast.Assert(test, None | ast.Constant() as message):
                    self.optional += 1
                    fact, label = self.truth(test), str(message.value) if message else unparsed(test)
                    self.optional, self.line = self.optional - 1, node.lineno
                    self.check(label, fact, Kind.ASSERT)
                    self.assume(label, fact)
                case ast.Assign(targets, value):
                    assigned = self.kept(value)
                    for target in targets:
                        self.assign(target, assigned)
                case ast.AnnAssign(ast.Name() as target, _, ast.expr() as value):
                    self.assign(target, self.annotated(node, self.kept(value)))
                case ast.AugAssign(target, op, value):
                    operands = self.value(target), self.kept(value, after=target)
                    self.assign(target, self.operation(op, (target, value), *operands, node))
                case ast.Expr(ast.Call(ast.Attribute(target, method)) as call) if method in CHANGING:
                    self.change(target, method, call)
                case ast.Expr(ast.ListComp() as value):
                    self.each(value)
                case ast.Expr(ast.Call() as value):
                    self.value(value)
                case _:
                    self.source.refuse(node, advised(node))
        return [self]

    def leave(self, node: ast.Return, result: Value) -> None:
        self.variables["result"], self.leaving = self.typed(result, blank(self.source.types["return"])), node

    def kept(self, node: ast.expr, after: ast.expr | None = None) -> Value:
        """The value, which is about to get a name. It comes `after` a target, which no `pop` may change."""
        match node:
            case ast.Call(ast.Attribute(target, "pop")) if not (after and mentions(after, target)):
                return self.change(target, "pop", node)
        value = self.value(node)
        self.require_unshared(node, self.names.still_changing(node))
        return value

    def require_unshared(self, node: ast.expr, depths: Mapping[str, int], levels: int = 0) -> None:
        if self.names.exposure(node, depths, self.is_scalar) > levels:
            self.source.refuse(
                node, f"{headline(node)} may share a list that changes later; copy each such list with list()"
            )

    def change(self, target: ast.expr, method: str, call: ast.Call) -> Value:
        """A list's method that changes it. The result is what `pop` returns."""
        old = self.value(target)
        # A generator or a key that reads the list would see it change.
        looks = any(mentions(part, target) for part in (*call.args, *call.keywords))
        match method, call.args, call.keywords:
            case "append", [value], []:
                with self.explaining(call, "annotate an empty list, as in `flags: list[bool] = []`"):
                    self.store(target, joined(old, (self.kept(value, after=target),)))
            case "extend", [value], []:
                more = self.sequence(value, lazy=not looks)
                self.require_unshared(value, self.names.depths, levels=int(not looks))
                self.store(target, joined(old, more))
            case "sort", [], _ if not looks:
                self.store(target, self.in_order(target, call))
            case "remove", [value], []:
                self.take(target, self.index(target, value))
            case "pop", [] | [_] as given, []:
                items = as_listed(old)
                at = self.position(given[0], items) if given else items.length - 1
                item = self.entry(items, at, call)
                if given:
                    self.take(target, at)
                else:
                    self.store(target, listed(at, items))
                return item
            case _:
                self.source.refuse(call, advised(call))
        return None

    def take(self, target: ast.expr, at: Term) -> None:
        items = self.items(target)
        self.store(target, listed(items.length - 1, lambda i: either(i < at, items(i), items(i + 1))))

    def assign(self, target: ast.expr, value: Value) -> None:
        if isinstance(target, ast.Tuple) and type(value) is tuple:
            for pair in zip(target.elts, value, strict=True):
                self.assign(*pair)
        else:
            self.store(target, value)

    def store(self, target: ast.expr, value: Value) -> None:
        if not isinstance(target, ast.Subscript):
            return self.bind(target, value)
        whole = self.items(target.value)
        self.entry(whole, index := self.position(target.slice, whole), target)
        return self.store(target.value, listed(whole.length, lambda i: either(i == index, value, whole(i))))

    def loop(self, node: ast.For | ast.While) -> list[Self]:
        clauses, body = self.source.opening(node.body)
        items = None
        if isinstance(node, ast.For):
            if not clauses and not any(writes(ast.Module(body, []))) and all(map(_only_tells, body)):
                return self.for_all(node)
            items = self.span(node.iter) or self.sequence(node.iter, lazy=False)
            # The loop sees what changes while it runs, and an item that is a list may outlive it.
            depths, is_unrolled = self.names.still_changing(node.iter), isinstance(node.iter, ast.Tuple)
            if not is_unrolled and _is_flat(as_listed(items).item, self.is_paired(node.iter)):
                depths = {name.id: depths[name.id] for name, depth, _ in writes(node) if depth}
            self.require_unshared(node.iter, depths)
            if type(items) is tuple and is_unrolled and not clauses:
                return list(self.unrolled(node, items))
            items = as_listed(items)
        known = len(self.conditions)
        while True:
            try:
                return list(self.branch().cut(node, items, clauses, body))
            except _TooNarrowError as error:
                del self.conditions[known:]
                name, value = error.args
                self.variables[name] = widened(self.shaped(name), value)

    def for_all(self, node: ast.For) -> list[Self]:
        """A loop of only asserts and calls changes nothing, so what each turn shows stays known."""

        def turn(item: Value) -> tuple[Term, Value]:
            self.bind(node.target, item)
            self.block(node.body)
            return TRUE, None

        self.over(self.domain(node.iter, lazy=False), turn)
        for name, _, _ in writes(node.target):
            self.variables.pop(name.id, None)
        return [self]

    def shaped(self, name: str) -> Value:
        value = self.variables[name]
        return _filled(as_listed(value) if name in self.names.depths else value)

    def counter(self, node: ast.For, items: Listed, turns: Term) -> dict[str, Value]:
        """The loop's variable between two turns, if it counts. An item has no value after the last."""
        counted = node.iter
        if isinstance(counted, ast.Call) and self.source.resolve(counted.func) is reversed:
            counted = counted.args[0]
        match node.target, isinstance(counted, ast.Call) and self.source.resolve(counted.func):
            case ast.Name(name), function if function is range:
                return {name: items(turns)}
            case ast.Tuple([ast.Name(name), _]), function if function is enumerate:
                return {name: items(turns)[0]}
        return {}

    def cut(
        self, node: ast.For | ast.While, items: Listed | None, clauses: list[Clause], body: list[ast.stmt]
    ) -> Iterator[Self]:
        """The paths that leave the loop, from one turn on any values that meet the invariant."""
        entry = self.view()
        own = {name.id for name, _, _ in writes(node.target)} if isinstance(node, ast.For) else set()
        for inner in ast.walk(node):
            for name, _, _ in writes(inner.target) if isinstance(inner, ast.For) else ():
                self.variables.pop(name.id, None)
        head, first_new = self.branch(), len(self.chosen)
        levels: dict[str, int] = {}
        for name, depth, resizes in writes(node):
            if name.id in self.variables:
                levels[name.id] = min(depth - resizes, levels.get(name.id, depth))
        for changing, kept in levels.items():
            head.variables[changing] = head.arbitrary(changing, self.shaped(changing), kept)
        turns = head.choose("turns", INT)
        symbols, arbitrary = self.chosen[first_new:], (turns, *(head.variables[name] for name in levels))
        label = unparsed(node.target).strip("()") if isinstance(node, ast.For) else "while"
        head.loops[label] = SimpleNamespace(turns=turns, entry=entry, head=head.view())
        invariant: list[tuple[int, str, Term]] = []
        variant = None
        between, ending = head.branch(), node.lineno
        if isinstance(node, ast.For) and items:
            between.variables |= self.counter(node, items, turns)
        between.variables[TURNS] = turns
        between.unset = dict.fromkeys(own, _NO_ITEM)
        for clause in clauses:
            if clause.kind is contracts.invariant:
                invariant.append((clause.condition.lineno, clause.label, between.term(clause)))
            else:
                variant, ending = between.term(clause), clause.condition.lineno

        def reach(path: Self, count: Term, kind: Kind, before: Mapping[str, Value]) -> Callable[[Term], Term]:
            path.line, suffix = node.lineno, ", at first" if kind is Kind.INVARIANT_AT_FIRST else ""
            for name in levels:
                old, new = head.variables[name], path.variables[name]
                if layout(widened(old, new)) != layout(old):
                    raise _TooNarrowError(name, new)
            now = path.typed((count, *(path.variables[name] for name in levels)), arbitrary)
            change = substitution(matching(symbols, arbitrary, now))
            for line, label, formula in invariant:
                path.line = line
                path.check(label + suffix, change(formula), kind, count, before)
                path.assume(label + (suffix or ", again"), path.conditions[-1].goal)
            path.line = node.lineno
            return change

        reach(self.branch(), Term(0), Kind.INVARIANT_AT_FIRST, self.variables)
        head.facts += [("the turns so far", turns >= 0), *(each[1:] for each in invariant)]
        if isinstance(node, ast.While):
            test = head.truth(node.test)
        else:
            reached = turns <= as_listed(items).length
            head.assume("the turns so far", reached | (turns == 0) if isinstance(items, Span) else reached)
            test = turns < as_listed(items).length
        inside = head.branch(("the loop goes on", test))
        if isinstance(node, ast.For):
            inside.bind(node.target, as_listed(items)(turns))
        before = dict(inside.variables)
        for path in inside.block(body):
            if isinstance(path.leaving, ast.Break | ast.Return):
                path.leaving = path.leaving if isinstance(path.leaving, ast.Return) else None
                yield path
                continue
            change = reach(path, turns + 1, Kind.INVARIANT_KEPT, before)
            path.loops[label] = head.loops[label]
            path.pin(label)
            if isinstance(node, ast.While):
                path.line = ending
                fallen = ~TRUE if variant is None else falls(variant, changed(variant, change))
                path.check("the loop ends", fallen, Kind.VARIANT, head=before)
        if test.head is not True:
            yield head.branch(("the loop has ended", ~test))

    def unrolled(self, node: ast.For, items: tuple[Value, ...]) -> Iterator[Self]:
        if not items:
            yield self
            return
        self.bind(node.target, items[0])
        for path in self.block(node.body):
            leaving = path.leaving
            path.leaving = leaving if isinstance(leaving, ast.Return) else None
            yield from (
                [path] if isinstance(leaving, ast.Break | ast.Return) else path.unrolled(node, items[1:])
            )
