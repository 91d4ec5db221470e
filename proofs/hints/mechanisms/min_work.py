"""Which of several cheapest machines gets a job."""

from impl.mechanisms.min_work import min_work
from proofs.hints.writing import Formulas, State, pin
from proofs.trusted.logic.notation import every
from proofs.trusted.words.variables import c, n


@pin(min_work)
def _first_cheapest(s: State) -> Formulas:
    first = every(n, lambda j: every(s.result(j), lambda i: c(i, j) > c(s.result(j), j)))
    return {"each job goes to the first of its cheapest machines": first}
