"""The tariff, which stored certificates rely on."""

from impl.checking.cuts import touches
from impl.checking.price_tree.fees import steps_for, steps_for_part, steps_for_pivot, steps_for_trades
from proofs.hints.writing import Formulas, State, pin, returns
from proofs.trusted.logic.notation import every, quotient, some, sum_of, when
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.verifier.contracts import meaning

returns(steps_for_trades, lambda s: s.trades * (8 + quotient(s.m, 2) + quotient(s.m * s.m, 64)))


def _count(s: State) -> Term:
    return sum_of(s.pairs.length, lambda i: s.pairs(i).length, INT)


@pin(steps_for)
def _tariff(s: State) -> Formulas:
    m, cuts = s.pairs.length, s.step.multipliers.length
    pairs = _count(s)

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


def _for_a_part(s: State) -> object:
    m, own, multipliers = s.pairs.length, s.pairs(s.machine).length, s.step.multipliers

    def for_a_cut(k: Term) -> Term:
        is_used = (multipliers(k) != 0) & meaning(touches, s.setting.cuts(k), s.machine)
        return when(is_used, 1 + quotient(own, 4))

    fee = 10 + 2 * m + quotient(_count(s), 4) + quotient(own * (6 + m), 3)
    fee += sum_of(multipliers.length, for_a_cut, INT) + quotient(multipliers.length, 3)
    return fee + quotient(s.step.prices.length, 128)


returns(steps_for_pivot, lambda s: 10 + 8 * s.pairs.length + quotient(_count(s), 2))
returns(steps_for_part, _for_a_part)
