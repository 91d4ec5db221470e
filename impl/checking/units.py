"""From a user's exact numbers to the integers that are compared, and back.

A table is held as integers over one `denominator`, so that many *units* make one of the user's money.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from impl.contracts import assumes, certified, ensure, promises
from impl.spec.numbers import Assignment, Costs, Number, Payments
from impl.spec.portions import shares_by_portion
from impl.spec.rivals import Fairness
from impl.spec.schedules import is_schedule, loads
from impl.spec.terms import Terms, are_terms, finishes, latest_finish


class Fractions(NamedTuple):
    numerators: list[int]
    denominator: int


@certified
@ensure(lambda amounts, result: result.denominator > 0 and len(result.numerators) == len(amounts), "its form")
@ensure(
    lambda amounts, result: all(
        result.numerators[i] == amount * result.denominator for i, amount in enumerate(amounts)
    ),
    "the amounts are the same",
)
def over_one_denominator(amounts: Sequence[Number]) -> Fractions:
    """The same numbers over their least common denominator.

    >>> over_one_denominator([Fraction(1, 2), Fraction(2, 3), 5])
    Fractions(numerators=[3, 4, 30], denominator=6)
    """
    common = math.lcm(*{amount.denominator for amount in amounts})
    return Fractions([amount.numerator * (common // amount.denominator) for amount in amounts], common)


@promises(
    lambda notion, result: (
        result.proportional == notion.proportional
        and result.envy_free == notion.envy_free
        and result.cyclic == notion.cyclic
        and result.ef1 == notion.ef1
        and result.efx == notion.efx
    ),
    "it asks for the notion",
)
@promises(
    lambda alpha, result: result.denominator > 0 and Fraction(result.numerator, result.denominator) == alpha,
    "at this α",
)
@promises(lambda money, goods, result: result.money == money and result.goods == goods, "and for the rest")
def fairness_at(notion: Fairness, alpha: Number, money: bool, goods: bool) -> Fairness:
    """What a checker is told of a notion."""
    (numerator,), denominator = over_one_denominator([alpha])
    return Fairness(
        proportional=notion.proportional,
        envy_free=notion.envy_free,
        cyclic=notion.cyclic,
        numerator=numerator,
        denominator=denominator,
        money=money,
        ef1=notion.ef1,
        efx=notion.efx,
        goods=goods,
    )


@assumes(lambda portions: len(portions) >= 1 and all(portion > 0 for portion in portions))
@promises(lambda portions, result: len(result[0]) == len(result[1]) == len(portions), "sizes")
@promises(
    lambda portions, result: all(
        result[0][i] > 0 and result[0][i] * portions[0] == result[0][0] * portion
        for i, portion in enumerate(portions)
    ),
    "the same proportions",
)
@promises(
    lambda portions, result: all(
        result[1][i] > 0 and result[1][i] * portion == result[1][0] * portions[0]
        for i, portion in enumerate(portions)
    ),
    "the inverse proportions",
)
@promises(
    lambda portions, result: (
        any(each != portions[0] for each in portions) or result[0][0] == result[1][0] == 1
    ),
    "equal portions are 1",
)
def _whole_portions(portions: Sequence[Number]) -> tuple[list[int], list[int]]:
    """The least integers in the same proportions, and the least in the inverse ones."""
    if all(portion == portions[0] for portion in portions):
        return [1] * len(portions), [1] * len(portions)
    same = over_one_denominator([Fraction(portion, portions[0]) for portion in portions])
    inverse = over_one_denominator([Fraction(portions[0], portion) for portion in portions])
    return same.numerators, inverse.numerators


class WholeTerms(NamedTuple):
    """`terms` in a table's signed units, with whole portions.

    Each pace times its portion is `multiple`, and times its `busy` the integer in `starts`. So a machine's
    finish, pace·(busy + load), is an integer. Times `unit` it is in the user's money, but for its sign.
    """

    terms: Terms
    paces: Sequence[int]
    starts: Sequence[int]
    multiple: int
    unit: Number
    denominator: int
    goods: bool


@assumes(lambda terms: len(terms.portions) == len(terms.busy) >= 1)
@assumes(lambda terms, denominator: denominator > 0 and all(portion > 0 for portion in terms.portions))
@promises(
    lambda terms, result: (
        len(result.terms.portions) == len(result.terms.busy) == len(terms.portions)
        and len(result.paces) == len(result.starts) == len(terms.portions)
    ),
    "an entry for each machine",
)
@promises(
    lambda denominator, goods, result: (
        result.denominator == denominator and result.goods == goods and result.unit > 0
    ),
    "the units are the table's",
)
@promises(
    lambda terms, denominator, result: all(
        pace > 0 and pace * denominator * result.unit * terms.portions[i] == 1
        for i, pace in enumerate(result.paces)
    ),
    "at its pace, one of money counts for 1 over the user's portion",
)
@promises(
    lambda result: all(
        portion > 0 and result.paces[i] * portion == result.multiple
        for i, portion in enumerate(result.terms.portions)
    ),
    "the portions are in the inverse proportions of the paces",
)
@promises(
    lambda terms, denominator, goods, result: all(
        busy == (-denominator if goods else denominator) * terms.busy[i]
        and result.starts[i] == result.paces[i] * busy
        for i, busy in enumerate(result.terms.busy)
    ),
    "what a machine has already is signed, and in units",
)
@promises(
    lambda terms, result: (
        list(result.terms.min_jobs) == list(terms.min_jobs)
        and list(result.terms.max_jobs) == [min(most, len(terms.pinned)) for most in terms.max_jobs]
        and list(result.terms.pinned) == list(terms.pinned)
        and list(result.terms.first_copies) == list(terms.first_copies)
    ),
    "the other terms stay, but no limit exceeds the number of jobs",
)
def whole_terms(terms: Terms, denominator: int, goods: bool) -> WholeTerms:
    """The user's terms, in which `busy` is money and has no sign, for a table over this denominator.

    >>> whole = whole_terms(Terms([1, Fraction(1, 2)], [Fraction(1, 4), 0], [0, 0], [9, 1], [-1]), 10, False)
    >>> whole.terms.portions, whole.paces, whole.starts, whole.unit
    ([2, 1], [2, 4], [5, 0], Fraction(1, 20))
    """
    first, sign = terms.portions[0], -1 if goods else 1
    portions, paces = _whole_portions(terms.portions)
    busy = [sign * denominator * amount for amount in terms.busy]
    whole_busy, finer = over_one_denominator(busy)
    limits = [min(most, len(terms.pinned)) for most in terms.max_jobs]
    return WholeTerms(
        Terms(
            portions,
            whole_busy if finer == 1 else busy,
            terms.min_jobs,
            limits,
            terms.pinned,
            terms.first_copies,
        ),
        paces=[finer * pace for pace in paces],
        starts=[pace * amount for pace, amount in zip(paces, whole_busy, strict=True)],
        multiple=finer * paces[0] * portions[0],
        unit=Fraction(1, finer * paces[0] * denominator * first),
        denominator=denominator,
        goods=goods,
    )


@assumes(lambda whole: whole.denominator > 0)
def in_money(signed: Number, whole: WholeTerms) -> Number:
    """A load as the user writes it: a cost for chores, a value for goods."""
    return (-signed if whole.goods else signed) / Fraction(whole.denominator)


def as_objective(finish: Number, whole: WholeTerms) -> Number:
    """A finish, or a checker's bound on the latest, as the user writes it."""
    return (-finish if whole.goods else finish) * whole.unit


def is_for(costs: Costs, whole: WholeTerms) -> bool:
    """The terms are of this table's size, and all that is divided by is positive."""
    paces = len(whole.paces) == len(costs) and all(pace > 0 for pace in whole.paces)
    return are_terms(costs, whole.terms) and paces and whole.denominator > 0


def to_units(payments: Payments, whole: WholeTerms) -> list[Number]:
    return [payment * whole.denominator for payment in payments]


@assumes(lambda costs, assignment, whole: is_schedule(costs, assignment) and is_for(costs, whole))
def loads_in_money(costs: Costs, assignment: Assignment, whole: WholeTerms) -> list[Number]:
    return [in_money(load, whole) for load in loads(costs, assignment)]


@assumes(lambda costs, assignment, whole: is_schedule(costs, assignment) and is_for(costs, whole))
def finishes_in_money(costs: Costs, assignment: Assignment, whole: WholeTerms) -> list[Number]:
    return [as_objective(whole.multiple * each, whole) for each in finishes(costs, assignment, whole.terms)]


@assumes(lambda costs, assignment, whole: is_schedule(costs, assignment) and is_for(costs, whole))
def objective_in_money(costs: Costs, assignment: Assignment, whole: WholeTerms) -> Number:
    return as_objective(whole.multiple * latest_finish(costs, assignment, whole.terms), whole)


@assumes(lambda costs, whole: is_for(costs, whole))
def shares_in_money(costs: Costs, payments: Payments, whole: WholeTerms) -> list[Number]:
    """The most that each machine should bear after its payment. For goods, the least it should have."""
    portions = whole.terms.portions
    scaled, parts = shares_by_portion(costs, to_units(payments, whole), portions), Fraction(sum(portions))
    return [in_money(share / parts, whole) for share in scaled]
