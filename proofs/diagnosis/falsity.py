"""Which part of a user's condition is false."""

import ast
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache, partial
from types import CodeType
from typing import Any

from proofs.diagnosis.quoting import Page, value_text
from proofs.symbolic.bounding import OutOfLinesError, within_lines

FILE = "<condition>"


@lru_cache(maxsize=256)
def _compiled(node: ast.expr) -> CodeType:
    return compile(ast.fix_missing_locations(ast.Expression(node)), FILE, "eval")


def evaluate(node: ast.expr, scope: Mapping[str, Any]) -> Any:
    return eval(_compiled(node), dict(scope))


@lru_cache(maxsize=256)
def _failing(items: ast.GeneratorExp | ast.ListComp) -> ast.expr:
    """The comprehension's variables, wherever its item is false."""
    names = [
        each.id for loop in items.generators for each in ast.walk(loop.target) if isinstance(each, ast.Name)
    ]
    bound = ast.Dict([*map(ast.Constant, names)], [ast.Name(name, ast.Load()) for name in names])
    *outer, last = items.generators
    tests = [*last.ifs, ast.UnaryOp(ast.Not(), items.elt)]
    return ast.GeneratorExp(bound, [*outer, ast.comprehension(last.target, last.iter, tests, 0)])


def false_part(node: ast.expr, scope: Mapping[str, Any]) -> tuple[ast.expr, dict[str, Any]]:
    """Within `and` and `all`, the first part that is false, and the variables that `all` has bound there."""
    match node:
        case ast.BoolOp(ast.And(), parts):
            return false_part(next(part for part in parts if not evaluate(part, scope)), scope)
        case ast.Call(ast.Name("all"), [ast.GeneratorExp() | ast.ListComp() as items]):
            bound = next(evaluate(_failing(items), scope))
            part, inner = false_part(items.elt, {**scope, **bound})
            return part, bound | inner
    return node, {}


def _culprits(page: Page, whole: ast.expr, scope: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    node, bound = false_part(whole, scope)
    scope = {**scope, **bound}
    yield from bound.items()
    match node:
        case ast.BoolOp(ast.Or(), parts):
            for part in parts:
                yield from _culprits(page, part, scope)
        case ast.Compare(left, _, others):
            for side in (left, *others):
                names = [each.id for each in ast.walk(side) if isinstance(each, ast.Name)]
                if any(name in scope and not callable(scope[name]) for name in names):
                    yield page.words(side), evaluate(side, scope)


def why_false(
    page: Page, node: ast.expr | None, scope: dict[str, Any], known: Mapping[str, Any]
) -> list[str]:
    """The item that fails an `all`, and the sides of a false comparison, unless they are `known`."""
    found: dict[str, Any] = {}
    with suppress(Exception, OutOfLinesError):
        found = within_lines(partial(dict, _culprits(page, node, scope))) if node else {}
    news = {name: value for name, value in found.items() if name not in known or known[name] != value}
    parts = [f"{text} {'=' if text.isidentifier() else 'is'} {value_text(x)}" for text, x in news.items()]
    return [f"there {'; '.join(parts)}"] if parts else []
