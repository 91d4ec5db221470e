"""Why `heaviest_paths` ends, with the least payments or with a cycle that rules out all payments."""

from typing import Any

from impl.mechanisms.heaviest_paths import has_payments, heaviest_paths
from impl.spec.envy import removes_envy
from proofs.logic.terms import Term, as_term
from proofs.source.contracts import meaning, sequence
from proofs.source.notes import Formulas, Notes
from proofs.theory.notation import Family, every, for_any, implies, there_is
from proofs.theory.variables import q


def works(graph: Any, payments: Family) -> Term:
    return as_term(meaning(removes_envy, graph, sequence(graph.weights.length, payments)))


def _is_least(graph: Any, payments: Family) -> Term:
    size = graph.weights.length
    return for_any(
        q,
        lambda q: implies(
            works(graph, q) & every(size, lambda i: q(i) >= 0), every(size, lambda i: payments(i) <= q(i))
        ),
    )


def _paths_promise(s: Any) -> Formulas:
    return {
        "there is no cycle if any payments work": for_any(
            q, lambda q: implies(works(s.graph, q), s.result.cycle.length == 0)
        ),
        "the payments are the least": _is_least(s.graph, s.result.payments),
    }


def _verdict_promise(s: Any) -> Formulas:
    return {
        "it is true if any payments work": for_any(q, lambda q: implies(works(s.graph, q), s.result)),
        "it is true only then": implies(s.result, there_is(q, lambda q: works(s.graph, q))),
    }


NOTES = {heaviest_paths: Notes(promises=_paths_promise), has_payments: Notes(promises=_verdict_promise)}
