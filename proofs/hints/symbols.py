"""The symbols for the checkers' arguments."""

from impl.spec.terms import Terms
from proofs.trusted.logic.notation import symbol_of
from proofs.trusted.words.rivals import BY_MACHINE, FAIRNESS, allowed, first_copy, pace, pinned

SYMBOLS = {
    "allowed[][]": allowed,
    "paces[]": pace,
    **{f"fairness.{name}": symbol_of(each) for name, each in FAIRNESS._asdict().items()},
    **{
        f"terms.{name}[]": each
        for name, each in zip(Terms._fields, (*BY_MACHINE, pinned, first_copy), strict=True)
    },
}
