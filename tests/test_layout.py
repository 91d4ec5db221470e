"""Imports run one way, and `impl` neither proves, reads nor prints."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def nodes_of(package):
    for path in sorted((ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            yield path.relative_to(ROOT), node


def imported_by(node):
    if isinstance(node, ast.Import):
        return {alias.name.partition(".")[0] for alias in node.names}
    return {node.module.partition(".")[0]} if isinstance(node, ast.ImportFrom) and node.module else set()


@pytest.mark.parametrize(
    ("package", "barred"),
    [
        ("impl", {"fairspec", "proofs", "z3", "cvc5", "click", "rich"}),
        ("proofs", {"fairspec", "click", "rich"}),
        ("impl/spec", {"numpy", "scipy"}),
    ],
)
def test_imports_run_one_way(package, barred):
    imports = [(str(path), name) for path, node in nodes_of(package) for name in imported_by(node)]
    assert imports
    assert [(path, name) for path, name in imports if name in barred] == []


def test_impl_neither_opens_files_nor_prints():
    calls = [(path, node.func) for path, node in nodes_of("impl") if isinstance(node, ast.Call)]
    assert [str(path) for path, called in calls if getattr(called, "id", None) in ("open", "print")] == []
