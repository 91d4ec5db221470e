"""Formulas as a first-order SMT-LIB 2 script, with no lambdas and no recursion.

A recursion, or a quantifier over functions, becomes an uninterpreted function of its largest parts that
mention nothing it binds: Σ_j c(i, j) over j < n is sum(0, i, n). Terms of one shape share the function.
Any model of the formulas thus gives a model of the script, so if the script is unsatisfiable, they are.
"""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from proofs.trusted.logic.terms import BOOL, INT, Function, Symbol, Term

_LONG = 200


def script(formulas: Iterable[Term]) -> str:
    """The question whether the formulas can all be true."""
    writer, formulas = Writer(), list(formulas)
    assertions = [f"(assert {writer.text(formula, {})})" for formula in formulas]
    return "\n".join(["(set-logic ALL)", *writer.declarations, *assertions, "(check-sat)", ""])


def _shape(node: Any, bound: Mapping[Symbol, int], depth: int, parts: list[Term]) -> Hashable:
    """The node up to the names of bound symbols, with holes for the parts that mention none of them."""
    if type(node) is Function:
        levels = {parameter: depth + at for at, parameter in enumerate(node.parameters)}
        return tuple(node.signature), _shape(node.body, {**bound, **levels}, depth + len(levels), parts)
    if node.free.isdisjoint(bound):
        parts.append(node)
        return str(node.sort)
    return bound.get(node.head, node.head), *[_shape(each, bound, depth, parts) for each in node.arguments]


class Writer:
    def __init__(self) -> None:
        self.names: dict[Hashable, str] = {}
        self.declarations: list[str] = []
        self.closed: dict[int, str] = {}

    def declare(self, key: Hashable, hint: str, domain: Iterable[str], sort: str) -> str:
        if key not in self.names:
            self.names[key] = f"{re.sub('[^A-Za-z]', '', hint) or 'x'}_{len(self.names)}"
            self.declarations.append(f"(declare-fun {self.names[key]} ({' '.join(domain)}) {sort})")
        return self.names[key]

    def text(self, term: Term, scope: Mapping[Symbol, str], depth: int = 0) -> str:
        if not term.free.isdisjoint(scope):
            return self.written(term, scope, depth)
        if id(term) not in self.closed:
            # A long part is named, so that one that is shared is written once.
            text = self.written(term, {}, 0)
            if len(text) > _LONG and text not in self.names:
                self.names[text] = f"part_{len(self.names)}"
                self.declarations.append(f"(define-fun {self.names[text]} () {term.sort} {text})")
            self.closed[id(term)] = self.names[text] if len(text) > _LONG else text
        return self.closed[id(term)]

    def written(self, term: Term, scope: Mapping[Symbol, str], depth: int) -> str:
        head, parts = term.head, list(term.arguments)
        if isinstance(head, Symbol):
            name = scope.get(head) or self.declare(head, head.name, head.domain, head.sort)
        elif not isinstance(head, str):
            return _literal(term)
        elif head == "forall" and not any(each.domain for each in parts[0].parameters):
            return self.quantifier(parts[0], scope, depth)
        elif head in ("forall", "recursion"):
            hint, parts = parts[1].parameters[1].name if head == "recursion" else "always", []
            shape = (head, *[_shape(argument, {}, 0, parts) for argument in term.arguments])
            name = self.declare(shape, hint, [part.sort for part in parts], term.sort)
        else:
            name = head
        return f"({name} {' '.join([self.text(part, scope, depth) for part in parts])})" if parts else name

    def quantifier(self, body: Function, scope: Mapping[Symbol, str], depth: int) -> str:
        names = {parameter: f"v{depth + at}" for at, parameter in enumerate(body.parameters)}
        variables = " ".join(f"({name} {parameter.sort})" for parameter, name in names.items())
        text = f"(forall ({variables}) {self.text(body.body, {**scope, **names}, depth + len(names))})"
        if scope:
            return text
        # With a name, a formula that occurs twice is seen to be the same without any instantiation.
        if text not in self.names:
            name = self.declare(text, "all", [], BOOL)
            self.declarations.append(f"(assert (= {name} {text}))")
        return self.names[text]


def _literal(term: Term) -> str:
    value: Any = term.head
    if term.sort == BOOL:
        return "true" if value else "false"
    size = f"{abs(value.numerator)}{'' if term.sort == INT else '.0'}"
    size = size if value.denominator == 1 else f"(/ {size} {value.denominator}.0)"
    return f"(- {size})" if value < 0 else size
