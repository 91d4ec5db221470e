"""Graphs of envy: payments that meet every arc, and cycles of positive weight."""

from typing import Any

from impl.spec import envy
from proofs.trusted.logic.notation import Family, every, family, implies, there_is
from proofs.trusted.logic.terms import REAL, Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import permutes, sum_over
from proofs.trusted.words.variables import S, m, pi


def works(graph: Any, payments: Family) -> Term:
    return as_term(meaning(envy.removes_envy, graph, sequence(graph.weights.length, payments)))


w = family("w", REAL, 2)


def meets(weight: Family, potential: Family) -> Term:
    return every(m, m, lambda i, j: potential(i) >= weight(i, j) + potential(j))


def has_positive_cycle(weight: Family) -> Term:
    return there_is(S, pi, lambda S, pi: permutes(pi, S) & (sum_over(S, lambda i: weight(i, pi(i))) > 0))


def is_one_to_one(f: Family, size: Any) -> Term:
    return every(size, size, lambda a, b: implies(f(a) == f(b), a == b))
