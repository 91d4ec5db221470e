"""A function as its callers see it: what it requires, and what is then known of its result."""

from __future__ import annotations

import ast
import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from impl import contracts
from impl.spec import numbers
from proofs.trusted.logic.terms import Symbol, Term, substitution
from proofs.trusted.verifier.advice import advised
from proofs.trusted.verifier.reading import Clause, Source, UnsupportedError, headline, is_ours
from proofs.trusted.verifier.state import Condition, Kind, Labelled
from proofs.trusted.verifier.values import (
    Listed,
    Value,
    blank,
    changed,
    constant,
    either,
    is_constant,
    is_record,
    listed,
    matching,
    terms_in,
)
from proofs.trusted.verifier.words import Words

Code = Callable[..., Any]
# Where an invariant finds the value of `turns()`. No variable can have this name.
TURNS = "turns()"
_NO_TERM = "`sorted`, a filtered list, or the result of a function that is known only by its contract"


class Contract(NamedTuple):
    """All in terms of arbitrary `parameters`, which are made of the symbols `given`.

    The symbols `chosen` take new values on each call. `result` is made of such, unless the function
    `is_definition`. Of the facts in `ensures`, those that are `owed` must be proved of the body, and the
    rest only describe the chosen symbols. `conditions` say that evaluating the preconditions and a
    definition raises nothing. `at_return` says the same of the postconditions: each of these conditions is
    owed at every `return`, and has as its facts only what it may use besides those of the path.
    """

    source: Source
    parameters: dict[str, Value]
    trusted: dict[str, type]
    given: list[Symbol]
    requires: list[Labelled]
    result: Value
    is_definition: bool
    chosen: list[Symbol]
    ensures: list[Labelled]
    owed: dict[int, int]
    conditions: list[Condition]
    at_return: list[Condition]
    callees: set[Code]


class Calls(Words):
    """Expressions in which a call stands for its contract."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.callees: set[Code] = set()
        # Those in an `assert`, or in a comprehension, where `all` or `any` may stop before it reaches them.
        self.skippable: set[Code] = set()

    def recurse(self, arguments: dict[str, Value]) -> None:
        """The function calls itself."""

    def arguments(self, source: Source, given: Mapping[str, Value]) -> dict[str, Value]:
        return {
            name: self.typed(
                given[name] if name in given else constant(own.default), blank(source.types[name])
            )
            for name, own in source.signature.parameters.items()
        }

    def call(self, node: ast.Call) -> Value:
        public, function = self.source.lookup(node.func), self.source.resolve(node.func)
        if function is contracts.turns and TURNS in self.variables and not (node.args or node.keywords):
            return self.variables[TURNS]
        is_word = getattr(function, "__module__", None) in (contracts.__name__, numbers.__name__)
        if hasattr(function, "_fields") and not is_record(function):
            self.source.refuse(
                node, f"{headline(node)}; use a NamedTuple with no subclass and no special method"
            )
        if is_word or not (is_record(function) or inspect.isfunction(function)):
            self.source.refuse(node, advised(node))
        try:
            bound = inspect.signature(public).bind(*node.args, **{str(k.arg): k.value for k in node.keywords})
        except TypeError as error:
            self.source.refuse(node, f"{headline(node)}: {error}")
        parameters = bound.signature.parameters
        values = {name: self.value(each) for name, each in bound.arguments.items()}
        self.line = node.lineno
        if is_record(function):
            fields = [
                values[name] if name in values else constant(parameters[name].default) for name in parameters
            ]
            return self.typed(function(*fields), blank(function))
        callee = self.contract_of(function, node)
        for name in values.keys() - callee.parameters.keys():
            self.source.refuse(
                node, f"the argument `{name}` of {public.__name__}, which has no meaning in proofs"
            )
        for name, kind in callee.trusted.items():
            if name in values and not self.names.is_surely(bound.arguments[name], kind):
                self.source.refuse(
                    node, f"{headline(node)}, which needs {kind.__name__}(...) around its {name}"
                )
        for name in (callee.parameters.keys() & parameters.keys()) - values.keys():
            if not is_constant(parameters[name].default):
                self.source.refuse(node, f"{headline(node)}; in proofs, it needs the argument `{name}`")
            values[name] = constant(parameters[name].default)
        return self.applied(callee, self.arguments(callee.source, values))

    def contract_of(self, function: Code, node: ast.Call) -> Contract:
        try:
            return contract(function)
        except UnsupportedError as error:
            if function.__module__ == self.source.function.__module__:
                raise
            self.source.refuse(node, f"its call of {function.__name__}, as {error}")

    def applied(self, callee: Contract, values: dict[str, Value]) -> Value:
        function = callee.source.function
        if callee.source.is_ghost:
            if self.is_run or not callee.is_definition:
                self.refuse(f"the ghost function {callee.source.name}, which is run here or is no definition")
            return changed(callee.result, instance(callee, values, {}))
        self.callees.add(function)
        if self.bound or self.optional:
            self.skippable.add(function)
        change = instance(callee, values, {symbol: self.renewed(symbol) for symbol in callee.chosen})
        for label, condition in callee.requires:
            self.check(f"{callee.source.name} requires {label}", change(condition), Kind.PRECONDITION)
        if function is self.source.function:
            self.recurse(values)
        for label, fact in callee.ensures:
            self.assume(f"{callee.source.name}: {label}", change(fact))
        return changed(callee.result, change)

    def renewed(self, symbol: Symbol, names: Mapping[str, Symbol] = {}) -> Any:
        """Another unknown of the same sort."""
        unknown = self.choose_function(symbol.name, symbol.sort, len(symbol.domain), names)
        return unknown if symbol.domain else unknown()

    def term(self, clause: Clause) -> Value:
        """An invariant or a variant. Python never runs it, so it has no conditions and gives no facts."""
        path, body = self.branch(), clause.condition.body
        path.conditions, path.chosen, path.callees, path.skippable = [], [], set(), set()
        path.as_terms, path.is_run = True, False
        with path.explaining(body):
            if clause.kind is contracts.invariant:
                value: Value = path.truth(body)
            else:
                value = tuple(map(path.scalar, body.elts if isinstance(body, ast.Tuple) else [body]))
        if any(term.free.intersection(path.chosen) for term in terms_in(value)):
            self.source.refuse(body, f"{_NO_TERM}, in this {clause.kind.__name__}; name it before the loop")
        return value

    def clause(self, clause: Clause, values: Mapping[str, Value]) -> Value:
        takes, body = clause.condition.args.args, clause.condition.body
        self.variables = {each.arg: values[each.arg] for each in takes}
        self.unset = dict.fromkeys(values, "is missing from the lambda's parameters")
        self.is_run = clause.kind in (contracts.require, contracts.ensure)
        with self.explaining(body):
            if clause.kind is contracts.equals:
                return self.typed(self.value(body), blank(self.source.types["return"]))
            return self.truth(body)

    def annotated(self, node: ast.AnnAssign, value: Value) -> Value:
        try:
            shape = blank(eval(ast.unparse(node.annotation), self.source.globals))
        except (TypeError, NameError) as error:
            self.source.refuse(node, str(error))
        return self.typed(value, shape)


def instance(
    callee: Contract, values: dict[str, Value], more: Mapping[Symbol, Any]
) -> Callable[[Term], Term]:
    """What turns the contract's terms into those about these arguments."""
    own = matching(callee.given, tuple(callee.parameters.values()), tuple(values.values()))
    return substitution({**own, **more})


def _returned(path: Calls, body: list[ast.stmt]) -> Value:
    """The result, if the body only names values and returns one. It may branch if `min` may be a term."""
    first, *rest = body or [ast.Pass()]
    with path.explaining(first):
        match first:
            case ast.Return(ast.expr() as value) if path.source.types["return"] is not type(None):
                return path.typed(path.value(value), blank(path.source.types["return"]))
            case ast.Assign([target], value):
                path.bind(target, path.value(value))
            case ast.AnnAssign(target, _, ast.expr() as value) if path.as_terms:
                path.bind(target, path.annotated(first, path.value(value)))
            case ast.If(test, yes, no) if path.as_terms:
                condition, sides = (
                    path.truth(test),
                    [_returned(path.branch(), each + rest) for each in (yes, no)],
                )
                return None if any(side is None for side in sides) else either(condition, *sides)
            case ast.Assert():
                pass
            case _:
                return None
    return _returned(path, rest)


def _as_expression(source: Source, parameters: dict[str, Value]) -> Value:
    """The result as a term, if the body leaves nothing to choice."""
    path = Calls(source)
    calls_itself = any(source.resolve(node) is source.function for node in ast.walk(source.tree))
    if source.is_certified or path.names.depths or calls_itself:
        return None
    # Postconditions are easier to show from the facts about an unknown.
    path.as_terms = all(each.kind not in (contracts.ensure, contracts.promises) for each in source.clauses)
    path.variables, path.is_run = dict(parameters), not source.is_ghost
    result = _returned(path, source.body)
    return None if path.chosen else result


_being_read: list[Code] = []


def contract(function: Code) -> Contract:
    """A user's is read each time, since a notebook may have rebound a helper or a constant."""
    return (our_contract if is_ours(function) else _read_once)(function)


def _read_once(function: Code) -> Contract:
    source = Source(function)
    if function in _being_read:
        source.refuse(source.tree, "a contract or a result that is defined in terms of itself")
    _being_read.append(function)
    try:
        with (path := Calls(source)).explaining(source.tree):
            return _read(path, source)
    finally:
        _being_read.pop()


our_contract = cache(_read_once)


def _read(path: Calls, source: Source) -> Contract:
    def clauses(*kinds: Code) -> list[Clause]:
        return [clause for clause in source.clauses if clause.kind in kinds]

    parameters = {}
    for name, each in source.signature.parameters.items():
        parameters[name] = path.arbitrary(name, shape := blank(source.types[name]))
        if each.default is not each.empty:
            if not is_constant(each.default) or path.names.trusted.get(name) not in (
                None,
                type(each.default),
            ):
                path.refuse(f"the default of {name}; give a number or a tuple of the annotated type, or none")
            path.typed(constant(each.default), shape)
    given, requires, path.as_terms = list(path.chosen), [], True
    for clause in clauses(contracts.require, contracts.assumes):
        requires.append((clause.label, path.clause(clause, parameters)))
        path.assume(*requires[-1])
    result = _as_expression(source, parameters)
    for clause in clauses(contracts.equals)[1:]:
        source.refuse(clause.condition, "a second `equals`; state it with `promises`")
    for clause in clauses(contracts.equals):
        result = path.clause(clause, parameters)
    if path.chosen != given:
        path.refuse(f"{_NO_TERM}, in a precondition or `equals`; say it with all, any, sum, min and max")
    known, is_definition, owed = len(path.facts), result is not None, {}
    result = result if is_definition else path.arbitrary("result", blank(source.types["return"]))
    conditions, path.conditions = path.conditions, []
    for clause in clauses(contracts.ensure, contracts.promises):
        path.assume(clause.label, path.clause(clause, {**parameters, "result": result}))
        owed[len(path.facts) - known - 1] = clause.condition.lineno
    chosen, ensures = path.chosen[len(given) :], path.facts[known:]
    return Contract(
        source,
        parameters,
        path.names.trusted,
        given,
        requires,
        result,
        is_definition,
        chosen,
        ensures,
        owed,
        conditions,
        [each._replace(facts=each.facts[known:]) for each in path.conditions],
        path.callees,
    )


def sequence(length: Any, entry: Callable[..., Any]) -> Listed:
    return listed(length, lambda i: changed(entry(i), constant))


def table(rows: Any, columns: Any, entry: Callable[..., Any]) -> Listed:
    return listed(rows, lambda i: sequence(columns, lambda j: entry(i, j)))


def typed_arguments(callee: Contract, arguments: Sequence[Any]) -> tuple[dict[str, Value], list[Term]]:
    """With them, what their types require: that a table has a row, and no two of different lengths."""
    bound, path = callee.source.signature.bind(*changed(tuple(arguments), constant)), Calls(callee.source)
    values = path.arguments(callee.source, bound.arguments)
    if any(each.facts for each in path.conditions):
        path.refuse("a table within a list, in a theorem")
    return values, [each.goal for each in path.conditions]


def meaning(function: Code, *arguments: Any) -> Any:
    """What a definition returns for these arguments, if they meet its preconditions."""
    if not (callee := contract(function)).is_definition:
        raise UnsupportedError(f"{callee.source.name} in {callee.source.place} is not a definition")
    return changed(callee.result, instance(callee, typed_arguments(callee, arguments)[0], {}))
