"""The tariff, which stored certificates rely on."""

from impl.checking.price_tree.fees import steps_for, steps_for_trades
from proofs.hints.writing import Formulas, State, pin, returns
from proofs.trusted.logic.notation import every, quotient, some, sum_of, when
from proofs.trusted.logic.terms import INT, Term

returns(steps_for_trades, lambda s: s.trades * (8 + quotient(s.m, 2) + quotient(s.m * s.m, 64)))


@pin(steps_for)
def _tariff(s: State) -> Formulas:
    m, cuts = s.pairs.length, s.step.multipliers.length
    pairs = sum_of(m, lambda i: s.pairs(i).length, INT)

    def for_a_cut(k: Term) -> Term:
        touched = when(pairs <= s.reaches(k) * s.widest, pairs, s.reaches(k) * s.widest)
        return when((k < cuts) & (s.step.multipliers(k) != 0), m + quotient(touched, 4))

    fee = 10 + 8 * m + pairs + sum_of(s.reaches.length, for_a_cut, INT)
    fee += s.step.siblings.length * (m + quotient(pairs, 4))
    fee += when(s.step.envies.length == 0, 0, m * m)
    fee += quotient(cuts * (m + 8), 16) + quotient(s.step.prices.length + s.open_cases, 32)
    widest = every(m, lambda i: s.pairs(i).length <= s.widest) & some(
        m, lambda i: s.pairs(i).length == s.widest
    )
    return {"the fee is the tariff's": widest & (s.result == fee)}
