"""`impl` neither reads nor prints. Its imports are checked by `make lint`."""

import ast
from pathlib import Path

IMPL = Path(__file__).parents[1] / "impl"


def test_impl_neither_opens_files_nor_prints():
    calls = [
        (path.name, getattr(node.func, "id", None))
        for path in sorted(IMPL.rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
    ]
    assert calls
    assert [(file, name) for file, name in calls if name in ("open", "print")] == []
