"""The symbols for the checkers' arguments, and what the helpers that they share return."""

from impl.checking import rivals
from impl.spec.terms import Terms
from proofs.hints.writing import State, returns, with_symbols
from proofs.lemmas.finishing import ARE_PACED, at_most
from proofs.trusted.logic.notation import both, every, max_of, some, symbol_of
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.rivals import (
    BY_MACHINE,
    FAIRNESS,
    allowed,
    busy,
    denominator,
    numerator,
    pace,
    pinned,
)
from proofs.trusted.words.variables import m, n

SYMBOLS = {
    "allowed[][]": allowed,
    "paces[]": pace,
    **{f"fairness.{name}": symbol_of(each) for name, each in FAIRNESS._asdict().items()},
    **{f"terms.{name}[]": each for name, each in zip(Terms._fields, (*BY_MACHINE, pinned), strict=True)},
}


def _are_paced_terms(s: State) -> Term:
    lengths = [each.length == m for each in (*s.terms[:-1], s.paces)]
    return both(*lengths, s.terms.pinned.length == n, ARE_PACED)


with_symbols(SYMBOLS, rivals.are_paced_terms, rivals.longest_possible, rivals.implies_mean_efficiency)
returns(rivals.are_paced_terms, _are_paced_terms)
returns(rivals.longest_possible, lambda s: max_of(m, lambda i: pace(i) * (busy(i) + at_most(i))))
returns(rivals.asks_up_to_one, lambda s: s.fairness.ef1 | s.fairness.efx)
returns(rivals.refuse, lambda s: rivals.Ruling(False, 0, s.fault))
returns(
    rivals.every_job_has_a_machine,
    lambda s: every(s.allowed(0).length, lambda j: some(s.allowed.length, lambda i: s.allowed(i, j))),
)
returns(
    rivals.implies_mean_efficiency,
    lambda s: FAIRNESS.proportional | (FAIRNESS.envy_free & (numerator == denominator)),
)
