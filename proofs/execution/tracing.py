"""What a real function returns, as a term that a theorem can speak of."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any

import z3

from proofs.execution.symbolic import Symbolic, explore
from proofs.logic.terms import Term, as_term
from proofs.theory.notation import when

_JOINS: dict[int, Callable[[Any, Any], Any]] = {
    z3.Z3_OP_ADD: operator.add,
    z3.Z3_OP_SUB: operator.sub,
    z3.Z3_OP_MUL: operator.mul,
    z3.Z3_OP_DIV: operator.truediv,
    z3.Z3_OP_LT: operator.lt,
    z3.Z3_OP_LE: operator.le,
    z3.Z3_OP_GT: operator.gt,
    z3.Z3_OP_GE: operator.ge,
    z3.Z3_OP_EQ: operator.eq,
    z3.Z3_OP_AND: operator.and_,
    z3.Z3_OP_OR: operator.or_,
}
_OTHERS: dict[int, Callable[..., Any]] = {
    z3.Z3_OP_NOT: operator.invert,
    z3.Z3_OP_UMINUS: operator.neg,
    z3.Z3_OP_ITE: when,
    z3.Z3_OP_TRUE: lambda: True,
    z3.Z3_OP_FALSE: lambda: False,
}


def _term(expression: z3.ExprRef, inputs: Mapping[str, Term]) -> Term:
    if z3.is_rational_value(expression):
        return Term(Fraction(expression.as_string()))
    kind, parts = expression.decl().kind(), [_term(part, inputs) for part in expression.children()]
    if kind == z3.Z3_OP_UNINTERPRETED:
        return inputs[str(expression)]
    return as_term(reduce(_JOINS[kind], parts) if kind in _JOINS else _OTHERS[kind](*parts))


def traced(function: Callable[..., int], **inputs: Term) -> Term:
    """The function's decision tree on real inputs, over every path. Where it fails, the value is −1."""
    paths = list(explore(lambda: function(**{name: Symbolic.named(name) for name in inputs})))

    def tree(first: int, last: int, depth: int) -> Term:
        if first == last:
            return as_term(-1 if paths[first].error else paths[first].result)
        question = paths[first].branches[depth]
        split = next(at for at in range(first, last + 1) if not paths[at].branches[depth].eq(question))
        return when(_term(question, inputs), tree(first, split - 1, depth + 1), tree(split, last, depth + 1))

    return tree(0, len(paths) - 1, 0)
