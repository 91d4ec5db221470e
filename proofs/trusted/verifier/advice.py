"""What to write in place of Python that has no meaning here."""

import ast

from proofs.trusted.verifier.reading import headline

_LISTS = "use a list, indexed by machine or job"
_EXACT = "use an int or a Fraction, such as Fraction(1, 2); for infinity, start from the first item"
_BY_NODE: dict[type, str] = {
    **dict.fromkeys((ast.Dict, ast.DictComp, ast.Set, ast.SetComp), _LISTS),
    **dict.fromkeys((ast.FunctionDef, ast.Lambda, ast.ClassDef), "define it at the top level"),
    **dict.fromkeys((ast.Import, ast.ImportFrom), "import at the top level"),
    **dict.fromkeys((ast.For, ast.While), "replace its `else` with a flag"),
    ast.Try: "test for the case with `if`",
    ast.Match: "use `if` and `elif`",
    ast.Assert: "let its message be a plain string",
    ast.Delete: "use pop",
    ast.GeneratorExp: "make it a list, with [...]",
    ast.Subscript: "use a comprehension over a range",
}
_BY_NAME = {
    **dict.fromkeys(("dict", "set", "frozenset", "defaultdict", "Counter"), _LISTS),
    **dict.fromkeys(("float", "inf", "round"), _EXACT),
    **dict.fromkeys(("heappush", "heappop", "heapify"), "use min with a key"),
    **dict.fromkeys(("map", "filter", "next", "iter"), "use a comprehension, or min"),
    **dict.fromkeys(("zip", "enumerate", "reversed"), "loop over it at once, or put list(...) around it"),
    **dict.fromkeys(("pop", "popleft"), "write `x = xs.pop(i)` on a line of its own"),
    **dict.fromkeys(("invariant", "variant"), "put it first in its loop's body"),
    **dict.fromkeys(("divmod", "ceil", "floor", "int"), "use // and %"),
    "insert": "write [*xs[:i], x, *xs[i:]]",
    "reverse": "write list(reversed(xs))",
    "print": "remove it",
}


def advised(node: ast.AST) -> str:
    """The text, and the advice."""
    match node.func if isinstance(node, ast.Call) else node:
        case ast.Name(name) | ast.Attribute(_, name):
            advice = _BY_NAME.get(name)
        case ast.Constant(literal):
            advice = "use a number, such as -1, for a missing value" if literal is None else _EXACT
        case _:
            advice = _BY_NODE.get(type(node))
    return f"{headline(node)}; {advice or 'docs/proofs.md lists what you can use'}"
