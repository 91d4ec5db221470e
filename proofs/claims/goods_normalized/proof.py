"""The proof of `goods-normalized`."""

from typing import Any

from proofs.claims.normalized.proof import however_ties_are_broken as for_chores
from proofs.lemmas.goods import in_terms_of_values, negated_totals
from proofs.tactics.proof import Fact, Proof, proves
from proofs.trusted.logic.terms import Term, substitution
from proofs.trusted.statements import normalized
from proofs.trusted.statements.goods_normalized import (
    ANY_TIE,
    MOST_VALUABLE,
    OPTIMAL,
    STATEMENT,
)
from proofs.trusted.words.definitions import as_chores
from proofs.trusted.words.pending_normalized import BEST_TOTAL, SHORTEST
from proofs.trusted.words.variables import X, c


def _negated(label: str) -> Term:
    """A conclusion of Theorem 3, about the negated values."""
    return substitution({c: as_chores.entry})(normalized.STATEMENT.then[label])


def _restated(proof: Proof, known: Term, wanted: Term) -> Fact:
    """That one comparison with every allocation gives the other, where only the signs differ."""
    case = proof.supposing(known)
    rival = case.show(
        "a rival", wanted.arguments[0](X), case["this"].at(X), negated_totals(), negated_totals(A=X)
    )
    return case.conclude("every rival", wanted, rival.for_all(X))


@proves(ANY_TIE)
def however_ties_are_broken(proof: Proof) -> Any:
    return (
        [for_chores(c=as_chores.entry), in_terms_of_values(), proof.labels()],
        _restated(proof, MOST_VALUABLE, _negated(BEST_TOTAL)),
    )


@proves(STATEMENT)
def theorem_5(proof: Proof) -> Any:
    return (
        [however_ties_are_broken(), in_terms_of_values(), proof.labels()],
        _restated(proof, _negated(SHORTEST), OPTIMAL),
        _restated(proof, _negated(BEST_TOTAL), MOST_VALUABLE),
    )
