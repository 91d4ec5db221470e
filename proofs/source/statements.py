"""Every path through a function's body. A loop is cut at its invariant, and a call at its contract."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator, Sequence
from types import SimpleNamespace
from typing import Any, Self

from proofs.logic.terms import BOOL, INT, Term, as_term, substitution
from proofs.source.contracts import Calls
from proofs.source.notes import Loop
from proofs.source.reading import Source, writes, written
from proofs.source.state import TRUE
from proofs.source.values import Value, as_listed, blank, changed, either, joined, listed, matching


def falls(before: Any, after: Any) -> Term:
    """The variant has fallen, which it cannot do for ever."""
    (old, *older), (new, *newer) = (each if type(each) is tuple else (each,) for each in (before, after))
    lower: Term = (as_term(old) >= 0) & (as_term(new) <= old - 1)
    return lower | ((as_term(new) == old) & falls(tuple(older), tuple(newer))) if older else lower


class Statements(Calls):
    """`leaving` is the `break`, `continue` or `return` that this path is carrying out."""

    def __init__(self, source: Source, loops: Sequence[Loop]) -> None:
        super().__init__(source)
        found = [node for node in ast.walk(source.tree) if isinstance(node, ast.For | ast.While)]
        self.loop_nodes, self.loop_notes = sorted(found, key=lambda node: node.lineno), loops
        self.leaving: ast.stmt | None = None

    def block(self, statements: Sequence[ast.stmt]) -> list[Self]:
        paths = [self]
        for statement in statements:
            paths = [after for path in paths for after in ([path] if path.leaving else path.run(statement))]
        return paths

    def run(self, node: ast.stmt) -> list[Self]:
        self.line = node.lineno
        with self.explaining():
            match node:
                case ast.If(test, body, otherwise):
                    condition, label = self.truth(test), ast.unparse(test)
                    yes, no = self.branch((label, condition)), self.branch((f"not {label}", ~condition))
                    return yes.block(body) + no.block(otherwise)
                case ast.For(orelse=[]) | ast.While(orelse=[]):
                    return list(self.loop(node))
                case ast.Return(ast.expr() as value):
                    result = self.typed(self.value(value), blank(self.source.types["return"]))
                    self.variables["result"], self.leaving = result, node
                case ast.Break() | ast.Continue():
                    self.leaving = node
                case ast.AnnAssign(ast.Name(), _, None):
                    pass
                case ast.Assign([target], value):
                    self.assign(target, self.kept(value, self.value(value)))
                case ast.AnnAssign(ast.Name() as target, annotation, ast.expr() as value):
                    shape = blank(eval(ast.unparse(annotation), self.source.globals))
                    self.assign(target, self.typed(self.kept(value, self.value(value)), shape))
                case ast.AugAssign(target, op, value):
                    self.assign(target, self.operation(op, self.scalar(target), self.scalar(value), node))
                case ast.Expr(ast.Call(ast.Attribute(target, "append"), [value], [])):
                    self.store(target, joined(self.value(target), (self.kept(value, self.value(value)),)))
                case ast.Expr(ast.Call(ast.Attribute(target, "extend"), [value], [])) if (
                    not self.source.exposure(value)
                ):
                    if len(written(target)[1]):
                        raise TypeError("extending an inner list")
                    # A generator that reads the list would see it grow.
                    lazy = all(ast.unparse(each) != ast.unparse(target) for each in ast.walk(value))
                    self.store(target, joined(self.value(target), self.sequence(value, lazy)))
                case _:
                    raise TypeError(f"`{ast.unparse(node).splitlines()[0]}`")
        return [self]

    def kept(self, node: ast.expr, value: Value) -> Value:
        """The value, which is about to get a name."""
        if not isinstance(value, Term) and self.source.exposure(node):
            raise TypeError("a list that is changed in place gets a second name; copy it with tuple()")
        return value

    def assign(self, target: ast.expr, value: Value) -> None:
        if isinstance(target, ast.Tuple) and type(value) is tuple:
            for pair in zip(target.elts, value, strict=True):
                self.assign(*pair)
        elif isinstance(target, ast.Subscript):
            self.store(target, value)
        else:
            self.bind(target, value)

    def store(self, target: ast.expr, value: Value) -> None:
        if not isinstance(target, ast.Subscript):
            return self.bind(target, value)
        whole, index = as_listed(self.value(target.value)), self.integer(target.slice)
        self.entry(whole, index, target)
        return self.store(target.value, listed(whole.length, lambda i: either(i == index, value, whole(i))))

    def loop(self, node: ast.For | ast.While) -> Iterator[Self]:
        items = (
            self.kept(node.iter, self.sequence(node.iter, lazy=False)) if isinstance(node, ast.For) else None
        )
        if isinstance(node, ast.For) and type(items) is tuple and isinstance(node.iter, ast.Tuple):
            yield from self.unrolled(node, items)
            return
        number, entry = self.loop_nodes.index(node), self.view()
        notes = self.loop_notes[number] if number < len(self.loop_notes) else Loop()
        for name, _, _ in writes(node.target) if isinstance(node, ast.For) else ():
            self.variables.pop(name.id, None)
        head, first_new = self.branch(), len(self.chosen)
        levels: dict[str, int] = {}
        for name, depth, grows in writes(node):
            if name.id in self.variables:
                levels[name.id] = min(depth - grows, levels.get(name.id, depth))
        for changing, kept in levels.items():
            value = self.variables[changing]
            shape = as_listed(value) if changing in self.source.depths else value
            head.variables[changing] = head.arbitrary(changing, shape, kept)
        turns = head.choose("turns", INT)
        symbols, arbitrary = self.chosen[first_new:], (turns, *(head.variables[name] for name in levels))
        head.loops[number] = SimpleNamespace(turns=turns, entry=entry, head=head.view())
        # Each callback is asked once, so that what is assumed is what is shown.
        invariant = [
            (label, as_term(each, BOOL)) for label, each in notes.invariant(head.view(), turns).items()
        ]
        variant = changed(notes.variant(head.view()), as_term) if notes.variant else None

        def reach(path: Self, count: Term, suffix: str) -> Callable[[Term], Term]:
            path.line = node.lineno
            now = path.typed((count, *(path.variables[name] for name in levels)), arbitrary)
            change = substitution(matching(symbols, arbitrary, now))
            for label, formula in invariant:
                path.check(label + suffix, change(formula), count)
                path.assume(label + (suffix or ", again"), path.conditions[-1].goal)
            return change

        reach(self.branch(), Term(0), ", at first")
        head.facts += [("the turns so far", turns >= 0), *invariant]
        if isinstance(node, ast.For):
            head.assume("the turns so far", turns <= as_listed(items).length)
            test = turns < as_listed(items).length
        else:
            test = head.truth(node.test)
        inside = head.branch(("the loop goes on", test))
        if isinstance(node, ast.For):
            inside.bind(node.target, as_listed(items)(turns))
        for path in inside.block(node.body):
            if isinstance(path.leaving, ast.Break | ast.Return):
                path.leaving = path.leaving if isinstance(path.leaving, ast.Return) else None
                yield path
                continue
            change = reach(path, turns + 1, "")
            for label, formula in notes.turn(head.view(), path.view()).items():
                path.check(label, formula)
            if isinstance(node, ast.While):
                path.check(
                    "the loop ends", ~TRUE if variant is None else falls(variant, changed(variant, change))
                )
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
