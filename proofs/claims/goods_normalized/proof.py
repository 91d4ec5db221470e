"""The proof of `goods-normalized`."""

from proofs.claims.normalized.proof import however_ties_are_broken as for_chores
from proofs.lemmas.goods import in_terms_of_values, negated_totals
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Fact, Facts, Proof, case_by_case, proves
from proofs.trusted.logic.terms import Term, substitution
from proofs.trusted.statements.goods_normalized import ANY_TIE, CALL, MOST_VALUABLE, OPTIMAL, STATEMENT
from proofs.trusted.statements.normalized import is_cheapest_of_its_length
from proofs.trusted.words.definitions import as_chores
from proofs.trusted.words.variables import A, X, c


def _restated(proof: Proof, known: Term, wanted: Term, *by: Facts) -> Fact:
    """That one comparison with every allocation gives the other, where only the signs differ."""
    return case_by_case(proof, known, wanted, (X,), negated_totals(), negated_totals(A=X), by)


@proves(ANY_TIE)
def however_ties_are_broken(proof: Proof) -> Facts:
    cheapest = substitution({c: as_chores.entry})(is_cheapest_of_its_length(A))
    negated = for_chores(c=as_chores.entry), in_terms_of_values()
    return negated, _restated(proof, MOST_VALUABLE, cheapest), proof.facts()


@proves(STATEMENT)
def theorem_5(proof: Proof) -> Facts:
    kept, promised = ensured(proof, CALL, by=[in_terms_of_values(), proof.facts()]), dict(CALL.ensures)
    return (
        [however_ties_are_broken(), kept, proof.facts()],
        _restated(proof, promised["no schedule is shorter"], OPTIMAL, kept),
        _restated(proof, promised["none that is as short is cheaper"], MOST_VALUABLE, kept),
    )
