"""A function's syntax tree and contract, once its text is seen to compile to the very code that runs."""

import __future__

import ast
import builtins
import inspect
import linecache
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, NamedTuple, NoReturn, get_type_hints

from impl import contracts
from impl.contracts import unparsed
from proofs.trusted.verifier.values import blank

_CHECKER = contracts.require(lambda: True)(lambda: None).__code__
_OPENERS = (contracts.invariant, contracts.variant)
# These change what the rest of the function means, even where no path reaches them.
_FAR_REACHING = ast.Yield | ast.YieldFrom | ast.Await | ast.Global | ast.Nonlocal | ast.NamedExpr


class UnsupportedError(Exception):
    """The source leaves the subset of Python that has a meaning here. The message names the line."""


class Clause(NamedTuple):
    """One decorator, invariant or variant: which it is, its description, and its condition."""

    kind: Callable[..., Any]
    label: str
    condition: ast.Lambda


def is_ours(function: Callable[..., Any]) -> bool:
    """Whether it belongs to the project, and not to a user."""
    return str(function.__module__).startswith("impl.")


def place_of(code: CodeType) -> str:
    """A user's file, from the working folder if it lies there."""
    file = Path(code.co_filename)
    return str(file.relative_to(Path.cwd())) if file.is_relative_to(Path.cwd()) else code.co_filename


def headline(node: ast.AST) -> str:
    return f"`{unparsed(node).strip().splitlines()[0]}`"


def _definitions(node: ast.AST) -> Iterator[ast.FunctionDef]:
    """Not those in a class, where Python renames some variables."""
    if isinstance(node, ast.FunctionDef):
        yield node
    for child in () if isinstance(node, ast.ClassDef | ast.expr) else ast.iter_child_nodes(node):
        yield from _definitions(child)


def _codes(code: CodeType) -> set[CodeType]:
    return {code}.union(*(_codes(each) for each in code.co_consts if isinstance(each, CodeType)))


@lru_cache(maxsize=64)
def _compiled(text: str, flags: int, by_statement: bool) -> tuple[dict[int, ast.FunctionDef], set[CodeType]]:
    """The definitions by their first lines, and all their code. A notebook compiles each statement alone."""
    flags |= ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    try:
        tree = ast.parse(text)
        parts = [ast.Module([each], []) for each in tree.body] if by_statement else [tree]
        codes = [_codes(compile(part, "", "exec", flags, dont_inherit=True)) for part in parts]
    except (SyntaxError, ValueError):
        return {}, set()
    found = {min([f.lineno, *(each.lineno for each in f.decorator_list)]): f for f in _definitions(tree)}
    return found, set().union(*codes)


def _bound_in(*trees: ast.AST) -> set[str]:
    """Those of comprehensions and lambdas too, so that none is taken for the global that it hides."""
    nodes = [node for tree in trees for node in ast.walk(tree)]
    stored = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    return stored | {node.arg for node in nodes if isinstance(node, ast.arg)}


class Source:
    """`body` is what follows the docstring and the `variants`, of which there is at most one."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function, is_checked = function, function.__code__ is _CHECKER
        plain = inspect.getclosurevars(function).nonlocals["function"] if is_checked else function
        if not inspect.isfunction(plain):
            raise UnsupportedError(f"{function.__name__} has a decorator that is no contract; remove it")
        code, self.globals, self.name = plain.__code__, plain.__globals__, plain.__name__
        self.place = f"{plain.__module__.replace('.', '/')}.py" if is_ours(plain) else place_of(code)
        stated = contracts.stated(function)
        conditions = [each.condition for each in stated if each.kind not in contracts.MARKS]
        self.tree = self._tree(code, {getattr(each, "__code__", code) for each in conditions})
        decorators = self.tree.decorator_list
        self._in_contract = _bound_in(*decorators)
        self._in_body = _bound_in(*self.tree.body) | {*code.co_varnames, *code.co_cellvars}
        self.signature = inspect.signature(plain, follow_wrapped=False)
        self.is_certified = any(each.kind is contracts.certified for each in stated)
        self.is_ghost = contracts.is_ghost(function)
        if len(stated) != len(decorators):
            self.refuse(self.tree, "a decorator that is no contract, or a contract added by a call")
        if self.is_certified and not is_ours(plain):
            self.refuse(self.tree, "`certified`, which would leave the body unproved; remove it")
        if self.is_ghost and not (is_ours(plain) and len(stated) == 1):
            self.refuse(self.tree, "`ghost` outside the project's own code, or beside a contract; remove it")
        pairs = zip(decorators, stated, strict=True)
        self.clauses = [self._clause(*pair) for pair in pairs if pair[1].kind not in contracts.MARKS]
        self.has_equals = any(clause.kind is contracts.equals for clause in self.clauses)
        for each in (code, *(each.__code__ for each in conditions)):
            for name in each.co_freevars:
                self.refuse(self.tree, f"{name}, of an enclosing function; define both at the top level")
        if self.tree.args.vararg or self.tree.args.kwarg:
            self.refuse(self.tree, "a variable number of arguments; take a list")
        if "result" in self.signature.parameters:
            self.refuse(self.tree, "a parameter named result, which contracts reserve; rename it")
        self.types = self._types(plain)
        for node in () if self.is_certified else ast.walk(self.tree):
            if isinstance(node, _FAR_REACHING) or getattr(node, "is_async", False):
                self.refuse(getattr(node, "target", node), f"{headline(node)}; use plain local variables")
        self.variants, self.body = self.opening(self.tree.body[ast.get_docstring(self.tree) is not None :])
        for clause in self.variants:
            if clause.kind is contracts.invariant:
                self.refuse(clause.condition, "an invariant outside a loop; write `assert` for one place")

    @staticmethod
    def is_readable(function: Callable[..., Any]) -> bool:
        try:
            return bool(Source(function))
        except UnsupportedError:
            return False

    def _tree(self, code: CodeType, conditions: set[CodeType]) -> ast.FunctionDef:
        linecache.checkcache(code.co_filename)
        text = "".join(linecache.getlines(code.co_filename))
        if not text:
            raise UnsupportedError(f"{self.name} has no text to read; define it in a file or a notebook")
        for by_statement in (False, True):
            found, codes = _compiled(text, code.co_flags & __future__.annotations.compiler_flag, by_statement)
            tree = found.get(code.co_firstlineno)
            lambdas = {each for each in conditions if each.co_name == "<lambda>"}
            if tree and tree.name == code.co_name == self.name and {code, *lambdas} <= codes:
                return tree
        raise UnsupportedError(
            f"the text of {self.name} in {self.place} is not the code that runs; if the file has changed, "
            "load it again, and use a plain `def` with no decorator but its contract"
        )

    def _clause(self, decorator: ast.expr, stated: contracts.Stated) -> Clause:
        code = getattr(stated.condition, "__code__", None)
        match decorator:
            case ast.Call(_, [ast.Lambda(takes, body, lineno=line) as condition, *_]) if code and (
                code.co_name,
                code.co_firstlineno,
            ) == ("<lambda>", line):
                names = [*self.signature.parameters]
                names += ["result"] * (stated.kind in (contracts.ensure, contracts.promises))
                if unparsed(takes) != ", ".join(stated.names) or not {*stated.names} <= {*names}:
                    self.refuse(condition, f"`lambda {unparsed(takes)}`; take some of {', '.join(names)}")
                if not (self.is_certified and stated.kind in (contracts.promises, contracts.equals)):
                    return Clause(stated.kind, stated.description or unparsed(body), condition)
        return self.refuse(decorator, "this decorator; write its condition in place, as a lambda")

    def _types(self, plain: Callable[..., Any]) -> dict[str, Any]:
        try:
            types = get_type_hints(plain, include_extras=True)
            for name in (*self.signature.parameters, "return"):
                if name not in types:
                    what = "its result" if name == "return" else name
                    self.refuse(self.tree, f"no annotation for {what}; give one, such as Costs or list[int]")
                blank(types[name])
        except (TypeError, NameError, AttributeError, RecursionError) as error:
            self.refuse(self.tree, str(error))
        return types

    def refuse(self, node: ast.AST, what: str) -> NoReturn:
        line = getattr(node, "lineno", self.tree.lineno)
        raise UnsupportedError(
            f"{self.name} ({self.place}, line {line}) is outside the verified subset: {what}"
        )

    def is_local(self, name: ast.Name) -> bool:
        return name.id in (self._in_contract if name.lineno < self.tree.lineno else self._in_body)

    def lookup(self, node: ast.AST) -> Any:
        """The global or built-in object that a name stands for, perhaps within a module, or None."""
        if isinstance(node, ast.Attribute) and isinstance(module := self.lookup(node.value), ModuleType):
            return getattr(module, node.attr, None)
        if not isinstance(node, ast.Name) or self.is_local(node):
            return None
        return self.globals.get(node.id, getattr(builtins, node.id, None))

    def resolve(self, node: ast.AST) -> Any:
        """What `lookup` finds. In a user's code, a public wrapper is the verified function behind it."""
        found = self.lookup(node)
        return (
            contracts.VERIFIED_AS.get(found, found)
            if inspect.isfunction(found) and not is_ours(self.function)
            else found
        )

    def opening(self, body: list[ast.stmt]) -> tuple[list[Clause], list[ast.stmt]]:
        """The invariants and the variant with which a body begins, and the rest of it."""
        match body:
            case [ast.Expr(ast.Call(name) as call), *rest] if (kind := self.resolve(name)) in _OPENERS:
                later, rest = self.opening(rest)
                if kind is contracts.variant and any(each.kind is kind for each in later):
                    self.refuse(call, "a second variant; write one, of a tuple")
                return [self._opener(kind, call), *later], rest
            # Under `if TYPE_CHECKING:` they cost a hot loop no call.
            case [ast.If(test, guarded, []), *rest] if self.lookup(test) is False:
                clauses, others = self.opening(guarded)
                return ([], body) if others else (clauses, rest)
        return [], body

    def _opener(self, kind: Callable[..., Any], call: ast.Call) -> Clause:
        """Python does evaluate its arguments, so these must be unable to raise an exception."""
        match [*call.args, *call.keywords]:
            case [ast.Lambda(takes, body) as condition] if not unparsed(takes):
                return Clause(kind, unparsed(body), condition)
            case [
                ast.Lambda(takes) as condition,
                ast.Constant(str(label)) | ast.keyword("description", ast.Constant(str(label))),
            ] if not unparsed(takes):
                return Clause(kind, label, condition)
        return self.refuse(call, f'this {kind.__name__}; write {kind.__name__}(lambda: ..., "a description")')
