"""What the helpers that the checkers share return."""

from impl.checking import rivals
from proofs.hints.symbols import SYMBOLS
from proofs.hints.writing import returns, with_symbols
from proofs.lemmas.finishing import at_most
from proofs.trusted.logic.notation import every, max_of, some
from proofs.trusted.words.rivals import (
    FAIRNESS,
    busy,
    denominator,
    numerator,
    pace,
)
from proofs.trusted.words.variables import m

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
