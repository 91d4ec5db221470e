"""The symbols for the checkers' arguments, and what the helpers that they share return."""

from impl.checking import rivals
from impl.spec.terms import Terms
from proofs.hints.writing import returns, with_symbols
from proofs.lemmas.finishing import at_most
from proofs.trusted.logic.notation import every, max_of, some, symbol_of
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
from proofs.trusted.words.variables import m

SYMBOLS = {
    "allowed[][]": allowed,
    "paces[]": pace,
    **{f"fairness.{name}": symbol_of(each) for name, each in FAIRNESS._asdict().items()},
    **{f"terms.{name}[]": each for name, each in zip(Terms._fields, (*BY_MACHINE, pinned), strict=True)},
}


with_symbols(SYMBOLS, rivals.longest_possible, rivals.implies_mean_efficiency)
returns(rivals.longest_possible, lambda s: max_of(m, lambda i: pace(i) * (busy(i) + at_most(i))))
returns(rivals.refuse, lambda s: rivals.Ruling(False, 0, s.fault))
returns(
    rivals.every_job_has_a_machine,
    lambda s: every(s.allowed(0).length, lambda j: some(s.allowed.length, lambda i: s.allowed(i, j))),
)
returns(
    rivals.implies_mean_efficiency,
    lambda s: FAIRNESS.proportional | (FAIRNESS.envy_free & (numerator == denominator)),
)
