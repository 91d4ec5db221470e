"""Which items a machine's knapsack counts once, and which it keeps apart."""

from typing import Any

from impl.checking.copies import are_copies
from impl.checking.price_tree.copies import _once, is_doubled, kinds_of
from proofs.hints.writing import Formulas, State, pin, returns
from proofs.trusted.logic.notation import both, every, when
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.values import same


def _is_doubled(s: State, at: Term) -> Term:
    copies = meaning(are_copies, s.first_copies, s.jobs(at), s.jobs(at + 1))
    return both(at + 1 < s.jobs.length, copies, same(s.items(at), s.items(at + 1)))


returns(is_doubled, lambda s: _is_doubled(s, s.at))


@pin(_once)
def _voids_the_doubled(s: State) -> Formulas:
    def is_right(at: Term) -> Term:
        parts = zip(s.result(at), s.items(at), strict=True)
        return both(*(counted == when(_is_doubled(s, at), 0, listed) for counted, listed in parts))

    return {"a doubled item is zero, and the others stay": every(s.items.length, is_right)}


@pin(kinds_of)
def _names_the_first_copy(s: State) -> Formulas:
    def is_right(at: Term) -> Any:
        job = s.jobs(at)
        kind = when(meaning(are_copies, s.first_copies, job, job), s.first_copies(job), -1 - job)
        return s.result(at) == when(s.first_copies.length > 0, kind, job)

    return {"each job has its kind": (s.result.length == s.jobs.length) & every(s.jobs.length, is_right)}
