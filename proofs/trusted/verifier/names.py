"""What the text shows about a function's names: which lists change in place, and which types are certain.

Values are terms, which do not tell a list from its copy or from a tuple, nor a `Fraction` from an `int`.
Wherever Python would, the text must rule the difference out.
"""

from __future__ import annotations

import ast
import inspect
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, get_origin

from proofs.trusted.verifier.reading import Source

_RESIZING = ("append", "extend", "pop", "remove")
CHANGING = (*_RESIZING, "sort")
_MAKERS: dict[type, tuple[Any, ...]] = {list: (list, sorted), tuple: (tuple,), Fraction: (Fraction,)}


def written(target: ast.AST) -> tuple[ast.AST, int]:
    """`table[i][j]` as `table` and its number of indices."""
    depth = 0
    while isinstance(target, ast.Subscript):
        depth, target = depth + 1, target.value
    return target, depth


def writes(tree: ast.AST) -> Iterator[tuple[ast.Name, int, bool]]:
    """Each name written to, how deep in its lists (0 to bind it), and whether that list's length changes."""
    match tree:
        case ast.Name(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
            (root, depth), resizes = written(tree), False
        case ast.Call(ast.Attribute(target, method)) if method in CHANGING:
            (root, depth), resizes = written(ast.Subscript(target, tree)), method in _RESIZING
        case ast.comprehension() | ast.AnnAssign(value=None):
            return
        case _:
            root, depth, resizes = ast.Pass(), 0, False
    if isinstance(root, ast.Name):
        yield root, depth, resizes
    for child in ast.iter_child_nodes(tree):
        yield from writes(child)


def mentions(node: ast.AST, changed: ast.expr) -> bool:
    """Whether the node names the list at the root of `changed`."""
    return any(
        isinstance(each, ast.Name) and each.id == ast.unparse(written(changed)[0]) for each in ast.walk(node)
    )


def _stored(node: ast.AST) -> Iterator[tuple[ast.AST, ast.expr]]:
    """The name at the root of each target of a statement, with the expression whose value it receives."""
    match node:
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)) if len(targets) == len(values):
            if not any(isinstance(each, ast.Starred) for each in (*targets, *values)):
                yield from zip((written(each)[0] for each in targets), values, strict=True)
        case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
            yield written(target)[0], value
        case ast.AugAssign(ast.Name() as target, op, value):
            yield target, ast.BinOp(target, op, value)
        case ast.Call(ast.Attribute(target, "append"), [value]):
            yield written(target)[0], value


def _operands(node: ast.AST) -> Iterator[str]:
    """The names whose type may decide that of the expression."""
    match node:
        case ast.Name(name):
            yield name
        case ast.Subscript(whole, ast.Slice()):
            yield from _operands(whole)
        case ast.BinOp() | ast.UnaryOp() | ast.Compare():
            yield from (name for child in ast.iter_child_nodes(node) for name in _operands(child))


class Names:
    """`depths` says how deep each changing list is changed. Callers must pass just the types in `trusted`."""

    def __init__(self, source: Source) -> None:
        self.source, nodes = source, list(ast.walk(source.tree))
        self._writes = [] if source.is_certified else list(writes(source.tree))
        self._stored = dict(pair for node in nodes for pair in _stored(node))
        self.depths = self.changing(self._writes)
        self.trusted: dict[str, type] = {}
        for node in nodes:
            match node:
                case ast.BinOp(op=ast.Div()):
                    self._trust(node, Fraction)
                case ast.AugAssign(target, ast.Div(), value):
                    self._trust(ast.BinOp(target, ast.Div(), value), Fraction)
                case ast.BinOp(op=ast.Add()) | ast.Compare(ops=[ast.Eq() | ast.NotEq()]):
                    self._trust(node, list)
        # Every value that a name may receive, with None for one that is no expression of the text.
        self._values: dict[str, list[ast.expr | None]] = {
            name: [] if name in self.trusted else [None] for name in source.signature.parameters
        }
        self._values["result"] = [None] * source.is_certified
        signatures = [source.tree.args, *(clause.condition.args for clause in source.clauses)]
        passed = {arg for each in signatures for arg in ast.walk(each)}
        declared = {node.target for node in nodes if isinstance(node, ast.AnnAssign) and not node.value}
        for node in nodes:
            match node:
                case ast.Name(name, ast.Store()) if node not in declared:
                    self._values.setdefault(name, []).append(self._stored.get(node))
                case ast.arg(name) if node not in passed:
                    self._values.setdefault(name, []).append(None)
                case ast.Return(returned):
                    self._values["result"].append(returned)
        self._require_own_lists()

    def _trust(self, node: ast.AST, kind: type) -> None:
        for name in self.source.signature.parameters.keys() & {*_operands(node)}:
            if kind in (self.source.types[name], get_origin(self.source.types[name])):
                self.trusted[name] = kind

    def is_surely(self, node: ast.AST | None, kind: type, assumed: frozenset[Any] = frozenset()) -> bool:
        """Whether the value is always a `list`, a `tuple` or a `Fraction`, if it has a meaning at all."""

        def sure(*parts: ast.expr | None) -> list[bool]:
            return [self.is_surely(part, kind, assumed) for part in parts]

        match node:
            case ast.Name(name) if self.source.is_local(node):
                return self._always(name, kind, assumed)
            case ast.Name() | ast.Attribute():
                return type(self.source.lookup(node)) is kind
            case ast.IfExp(_, one, other):
                return all(sure(one, other))
            case ast.BinOp(left, _, right):
                return any(sure(left, right))
            case ast.UnaryOp(ast.USub(), part) | ast.Subscript(part, ast.Slice()):
                return all(sure(part))
            case ast.Call(name) if inspect.isfunction(function := self.source.resolve(name)):
                annotation = function.__annotations__.get("return")
                promising = kind.__name__ in str(annotation) and self.source.is_readable(function)
                return promising and Names(Source(function))._always("result", kind, assumed)
            case ast.Call(ast.Attribute(part, "copy")) if self.source.lookup(part) is None:
                return all(sure(part))
            case ast.Call(name):
                return self.source.resolve(name) in _MAKERS[kind]
            case ast.List() | ast.ListComp():
                return kind is list
        return kind is tuple and isinstance(node, ast.Tuple)

    def _always(self, name: str, kind: type, assumed: frozenset[Any]) -> bool:
        # By induction on the run, a value may rest on the name's earlier values.
        key = self.source.function, name
        if key in assumed:
            return True
        values = self._values.get(name, [None])
        return self.trusted.get(name, kind) is kind and all(
            self.is_surely(value, kind, assumed | {key}) for value in values
        )

    @staticmethod
    def changing(found: list[tuple[ast.Name, int, bool]]) -> dict[str, int]:
        return {name.id: depth for name, depth, _ in sorted(found, key=lambda each: each[1]) if depth}

    def still_changing(self, node: ast.expr) -> dict[str, int]:
        """The `depths` of the lists that may change once this expression has been reached."""
        start = max(each.lineno for each in self.source.tree.body if each.lineno <= node.lineno)
        if any(each.lineno < start <= (each.end_lineno or start) for each in self.source.tree.body):
            return self.depths
        later = self.changing([each for each in self._writes if each[0].lineno >= start])
        return {name: self.depths[name] for name in later}

    def _require_own_lists(self) -> None:
        """A list that is changed in place was made by this function, down to the depth of the change."""
        calls = [node.func for node in ast.walk(self.source.tree) if isinstance(node, ast.Call)]
        adds_none = {
            written(each.value)[0]
            for each in calls
            if isinstance(each, ast.Attribute) and each.attr in ("pop", "remove", "sort")
        }
        for name, depth, _ in self._writes:
            if name.id not in self.depths:
                continue
            if name.id in self.source.signature.parameters or not self.source.is_local(name):
                self.source.refuse(
                    name, f"a change to {name.id}, which it does not own; change `own = list({name.id})`"
                )
            if name not in adds_none and not self._is_new(
                self._stored.get(name), self.depths[name.id] - depth
            ):
                self.source.refuse(
                    name,
                    f"{name.id} is changed in place, so it must always be a new list; "
                    "make it, and each row that changes, with list(...) or a comprehension",
                )

    def _is_new(self, node: ast.expr | None, depth: int) -> bool:
        match node:
            case _ if depth == 0:
                return True
            case ast.ListComp(item):
                return self._is_new(item, depth - 1)
            case ast.List(items):
                return all(self._is_new(item, depth - 1) for item in items)
            case ast.Call(name) if inspect.isfunction(self.source.resolve(name)):
                return False
        return (
            isinstance(node, ast.BinOp | ast.Subscript | ast.Call)
            and depth == 1
            and self.is_surely(node, list)
        )

    def exposure(self, node: ast.AST, depths: Mapping[str, int], is_scalar: Mapping[ast.AST, bool]) -> float:
        """How many outer levels of the value may be among the lists that change, to these `depths`."""

        def of(*parts: ast.AST) -> float:
            return max((self.exposure(part, depths, is_scalar) for part in parts), default=0)

        match node:
            case _ if is_scalar.get(node.elt if isinstance(node, ast.ListComp | ast.GeneratorExp) else node):
                return 0
            case ast.Name(name):
                return depths.get(name, 0)
            case ast.Call(name, parts) if self.source.resolve(name) in (zip, enumerate, reversed):
                return of(*parts)
            case ast.Subscript(whole, index) if not isinstance(index, ast.Slice):
                return max(of(whole) - 1, 0)
            case ast.Call(name, [whole]) if self.source.resolve(name) in (list, tuple, sorted):
                shared = of(whole) > 1
            case ast.Call(ast.Attribute(whole, "copy"), []) if self.source.lookup(whole) is None:
                shared = of(whole) > 1
            case ast.Starred(whole) | ast.Subscript(whole) | ast.comprehension(_, whole):
                shared = of(whole) > 1
            case ast.BinOp(left, ast.Add(), right):
                shared = of(left, right) > 1
            case _:
                shared = of(*ast.iter_child_nodes(node)) > 0
        return float("inf") if shared else 0


# A source is read anew whenever a name that it uses may have been rebound.
names_of = lru_cache(maxsize=1024)(Names)
