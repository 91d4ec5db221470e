"""What it is for paces to fit the terms."""

from impl.spec.terms import are_paced_terms
from proofs.hints.symbols import SYMBOLS
from proofs.hints.writing import State, returns, with_symbols
from proofs.lemmas.finishing import ARE_PACED
from proofs.trusted.logic.notation import both
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.variables import m, n


def _are_paced_terms(s: State) -> Term:
    lengths = [each.length == m for each in (*s.terms[:-2], s.paces)]
    return both(*lengths, s.terms.pinned.length == n, s.terms.first_copies.length <= n, ARE_PACED)


with_symbols(SYMBOLS, are_paced_terms)
returns(are_paced_terms, _are_paced_terms)
