"""No theorem speaks of the maximin share, so a pin says what it is."""

from impl.spec.schedules import maximin_share, optimal_makespan
from proofs.hints.writing import State, returns
from proofs.trusted.logic.notation import when
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning, table
from proofs.trusted.words.variables import c, m, n


def _on_copies_of_its_row(s: State) -> Term:
    chores, goods = table(m, n, lambda _, j: c(s.machine, j)), table(m, n, lambda _, j: -c(s.machine, j))
    return when(s.goods, -meaning(optimal_makespan, goods), meaning(optimal_makespan, chores))


returns(maximin_share, _on_copies_of_its_row)
