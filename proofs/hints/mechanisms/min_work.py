"""Which of several cheapest machines gets a job, and what a lone machine is paid."""

from impl.mechanisms.min_work import _second_price, min_work
from proofs.hints.writing import Formulas, State, pin
from proofs.trusted.logic.notation import every, implies
from proofs.trusted.words.variables import c, m, n


@pin(min_work)
def _first_cheapest(s: State) -> Formulas:
    first = every(n, lambda j: every(s.result(j), lambda i: c(i, j) > c(s.result(j), j)))
    return {"each job goes to the first of its cheapest machines": first}


@pin(_second_price)
def _alone(s: State) -> Formulas:
    return {"a lone machine is paid its own cost": implies(m == 1, s.result == c(0, s.job))}
