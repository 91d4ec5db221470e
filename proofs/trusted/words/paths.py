"""Graphs of envy: payments that meet every arc, and cycles of positive weight."""

from typing import Any

from impl.spec import envy
from proofs.trusted.logic.notation import Family, every, implies
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence


def works(graph: Any, payments: Family) -> Term:
    return as_term(meaning(envy.removes_envy, graph, sequence(graph.weights.length, payments)))


def is_one_to_one(f: Family, size: Any) -> Term:
    return every(size, size, lambda a, b: implies(f(a) == f(b), a == b))
