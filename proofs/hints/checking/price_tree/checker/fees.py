"""What each part of the check costs in steps. No theorem needs this, but stored certificates rely on it."""

from typing import Any

from impl.checking.price_tree.checker import steps_for, steps_for_trades
from proofs.hints.pinning import returns
from proofs.trusted.logic.notation import every, implies, integers, quotient, some, sum_of, when
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.verifier.notes import Notes

FEE = "the fee is the tariff's"
(_widest,) = integers("widest")


def _divided(top: Term, bottom: int) -> Term:
    return quotient(top, Term(bottom))


def _tariff(step: Any, case: Any, open_cases: Any, reaches: Any) -> Any:
    machines, cuts = case.length, step.multipliers.length
    pairs = sum_of(machines, lambda i: case(i).length, INT)

    def for_a_cut(k: Term) -> Term:
        touched = when(pairs <= reaches(k) * _widest, pairs, reaches(k) * _widest)
        return when((k < cuts) & (step.multipliers(k) != 0), machines + _divided(touched, 4))

    siblings = step.siblings.length * (machines + _divided(pairs, 4))
    lists = _divided(cuts * (machines + 8), 16) + _divided(step.prices.length + open_cases, 32)
    return 10 + 8 * machines + pairs + sum_of(reaches.length, for_a_cut, INT) + siblings + lists


def is_the_fee(fee: Term, step: Any, case: Any, open_cases: Any, reaches: Any) -> Term:
    is_widest = every(case.length, lambda i: case(i).length <= _widest) & some(
        case.length, lambda i: case(i).length == _widest
    )
    return implies(is_widest, fee == _tariff(step, case, open_cases, reaches))


NOTES = {
    steps_for_trades: returns(lambda s: s.trades * (8 + _divided(s.m, 2) + _divided(s.m * s.m, 64))),
    steps_for: Notes(promises=lambda s: {FEE: is_the_fee(s.result, s.step, s.case, s.open_cases, s.reaches)}),
}
