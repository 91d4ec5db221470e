"""A user's code and values, as the user wrote them."""

import ast
import linecache
import re
from collections.abc import Mapping
from functools import lru_cache
from types import CodeType
from typing import Any

from impl.contracts import Stated, unparsed
from proofs.trusted.verifier.reading import place_of

_LONGEST_VALUE = 300


@lru_cache(maxsize=16)
def _nodes(text: str) -> list[ast.AST]:
    return list(ast.walk(ast.parse(text)))


class Page:
    """The file or the cell in which a function was written."""

    def __init__(self, code: CodeType) -> None:
        self.name, self.text = place_of(code), "".join(linecache.getlines(code.co_filename))
        try:
            self.nodes = _nodes(self.text)
        except SyntaxError:
            self.nodes = []

    def at(self, line: int) -> str:
        return f"{self.name}, line {line}"

    def find(self, kind: Any, line: int) -> Any:
        """The outermost node of this kind that begins on the line, or None."""
        return next((node for node in self.nodes if isinstance(node, kind) and node.lineno == line), None)

    def words(self, node: ast.AST) -> str:
        """The node's text, on one line."""
        text = ast.get_source_segment(self.text, node) or ""
        if "#" in text or "\\" in text:
            return unparsed(node)
        return re.sub(r"\s*\n\s*", " ", re.sub(r"(?<=[(\[])\s*\n\s*|\s*\n\s*(?=[)\]])", "", text))

    def quote(self, line: int) -> str:
        """The place, and the statement that begins there, or else the line."""
        node = self.find(ast.stmt, line)
        is_simple = node is not None and not hasattr(node, "body")
        text = self.words(node) if is_simple else "".join(self.text.split("\n")[line - 1 : line]).strip()
        return f"{self.at(line)}: {text}" if text else self.at(line)


def condition_of(clause: Stated) -> tuple[str, ast.expr | None, str]:
    """Where a clause stands, its expression if it is a lambda, and its text."""
    if not hasattr(clause.condition, "__code__"):
        return "", None, repr(clause.condition)
    page, line = Page(clause.condition.__code__), clause.condition.__code__.co_firstlineno
    if clause.condition.__name__ == "<lambda>" and (node := page.find(ast.Lambda, line)):
        return page.at(line), node.body, page.words(node.body)
    return page.at(line), None, f"{clause.condition.__name__}({', '.join(clause.names)})"


def value_text(value: Any) -> str:
    """A value as a reader wants it.

    >>> from fractions import Fraction
    >>> value_text([(Fraction(1, 2), Fraction(3)), (True,)])
    '[(1/2, 3), (True,)]'
    """
    try:
        text = re.sub(
            r"Fraction\((-?\d+), (\d+)\)", lambda x: f"{x[1]}/{x[2]}".removesuffix("/1"), repr(value)
        )
    except ValueError:
        return "a huge number"
    return text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…"


def values_text(values: Mapping[str, Any]) -> str:
    return "; ".join(f"{name} = {value_text(value)}" for name, value in values.items()) or "no variables"
