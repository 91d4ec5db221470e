"""Rewrite a function, so that it can be run with its invariants checked, and from values of our choice.

A proof knows only the invariants at the start of a turn, and only the contract after a helper's call. Those
moments are the *pauses* of a rehearsal. At one of them it may go on from any values that meet what is known.
"""

import ast
import copy
from functools import partial
from typing import Any, NamedTuple

from impl import contracts
from proofs.diagnosis.quoting import Page
from proofs.symbolic.subjects import Subject
from proofs.trusted.verifier.contracts import Code, contract
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.names import writes
from proofs.trusted.verifier.reading import Clause, Source, is_ours

Values = dict[str, Any]

_LOOP = """
_run{0} = _take.enter({0}, ITEMS, COUNTER)
while True:
    _new = _run{0}.pause(locals())
    {1}
    if not TEST:
        break
    TARGET = _run{0}.item()
"""


class Loop(NamedTuple):
    """`changed` has, for each variable that the loop writes, how many outer levels keep their lengths."""

    node: ast.For | ast.While
    invariants: list[Clause]
    variant: Clause | None
    counter: str | None
    changed: dict[str, int]


def _counting(source: Source, node: ast.For | ast.While) -> tuple[str | None, ast.expr]:
    """The variable that invariants may use to count the turns, and a range with its start and its step."""
    if isinstance(node, ast.For):
        counted, step = node.iter, 1
        while isinstance(counted, ast.Call) and source.resolve(counted.func) is reversed:
            counted, step = counted.args[0], -step
        match node.target, counted:
            case ast.Name(name), ast.Call(function) if source.resolve(function) is range:
                return name, ast.Subscript(counted, ast.Slice(step=ast.Constant(step)), ast.Load())
            case ast.Tuple([ast.Name(name), _]), ast.Call(function, [_, *start], named) if (
                source.resolve(function) is enumerate
            ):
                first = [*start, *(each.value for each in named), ast.Constant(0)][0]
                return name, _template("_range(FIRST, FIRST)", node.lineno, FIRST=first)[0].value
    return None, ast.Constant(None)


def _is_opaque(function: Code) -> bool:
    """Whether a proof knows its result only by its contract."""
    read = contract(function)
    return not read.is_definition and read.source.types["return"] is not type(None)


class _Filling(ast.NodeTransformer):
    def __init__(self, **parts: ast.expr) -> None:
        self.parts = parts

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self.parts.get(node.id, node)


def _template(text: str, line: int, **parts: ast.expr) -> list[Any]:
    tree = ast.parse(text)
    for node in ast.walk(tree):
        vars(node).update(lineno=line, end_lineno=line, col_offset=0, end_col_offset=0)
    statements: list[Any] = _Filling(**parts).visit(tree).body
    return statements


class Rehearsal(ast.NodeTransformer):
    """The function, rewritten so that it reports each pause to a `Take`."""

    def __init__(self, subject: Subject, verifier: Verifier) -> None:
        self.source = source = Source(subject.function)
        self.page, self.loops = Page(subject.plain.__code__), list[Loop]()
        *callees, _ = verifier.needed(subject.function)
        self.opaque = [each for each in dict.fromkeys(callees) if _is_opaque(each)]
        self.helpers, self.opaque_calls = list[Subject](), dict[str, None]()
        tree = copy.deepcopy(source.tree)
        tree.decorator_list, tree.returns = [], None
        for argument in ast.walk(tree.args):
            if isinstance(argument, ast.arg):
                argument.annotation = None
        (outer,) = _template(f"def _make(_take, _range): return {tree.name}", tree.lineno)
        _, guarded = body = _template("_take.begin(locals())\ntry: pass\nfinally: _take.end()", tree.lineno)
        guarded.body = self.generic_visit(ast.Module(tree.body, [])).body  # type: ignore[attr-defined]
        tree.body = body
        outer.body.insert(0, tree)
        made: Values = {}
        file = subject.plain.__code__.co_filename
        exec(compile(ast.fix_missing_locations(ast.Module([outer], [])), file, "exec"), source.globals, made)
        self.make = partial(made["_make"], _range=range)
        self.has_checks = bool(source.variants or any(each.invariants or each.variant for each in self.loops))

    def visit_Call(self, node: ast.Call) -> ast.AST:
        function = self.source.resolve(node.func)
        self.generic_visit(node)
        if function in self.opaque:
            self.opaque_calls[ast.unparse(node.func)] = None
            if not is_ours(function):
                node.func = _template(f"_take.helper({len(self.helpers)})", node.lineno)[0].value
                self.helpers.append(Subject(function))
        return node

    def visit_For(self, node: ast.For | ast.While) -> list[ast.stmt]:
        clauses, _ = self.source.opening(node.body)
        (counter, counted), changed, number = _counting(self.source, node), dict[str, int](), len(self.loops)
        targets = {
            n.id for each in ast.walk(node) if isinstance(each, ast.For) for n, _, _ in writes(each.target)
        }
        for name, depth, resizes in writes(node):
            if name.id not in targets:
                changed[name.id] = min(depth - resizes, changed.get(name.id, depth))
        invariants = [each for each in clauses if each.kind is contracts.invariant]
        variant = next((each for each in clauses if each.kind is contracts.variant), None)
        self.loops.append(Loop(node, invariants, variant, counter, changed))
        setting = "\n    ".join(f"if {name!r} in _new: {name} = _new[{name!r}]" for name in changed)
        if isinstance(node, ast.For):
            test = _template(f"_run{number}.has_more()", node.lineno)[0].value
            parts = {"ITEMS": self.visit(node.iter), "TEST": test, "TARGET": node.target}
        else:
            target = ast.Name("_new", ast.Store())
            parts = {"ITEMS": ast.Constant(None), "TEST": self.visit(node.test), "TARGET": target}
        _, loop = statements = _template(_LOOP.format(number, setting), node.lineno, COUNTER=counted, **parts)
        loop.body += self.generic_visit(ast.Module(node.body[len(clauses) :], [])).body  # type: ignore[attr-defined]
        return statements

    visit_While = visit_For

    def quote(self, clause: Clause) -> str:
        return f"{self.page.at(clause.condition.lineno)}: {self.page.words(clause.condition.body)}"
