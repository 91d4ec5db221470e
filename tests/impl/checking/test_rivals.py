"""What a bound means, against the oracle."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import inf

from impl.spec.rivals import Fairness, in_units, is_fair
from impl.spec.terms import Terms
from tests.oracles import oracle
from tests.oracles.team_oracle import NOTIONS, random_question

SIZES = (2, 3), (3, 3)
QUESTIONS = [random_question(seed, SIZES) for seed in range(72)]
FINITE = [each for each in QUESTIONS if not any(inf in row for row in each.table)]


def fairness_of(question):
    asked = {notion.replace("-", "_"): question.fairness == notion for notion in NOTIONS[1:]}
    numerator, denominator = question.alpha.as_integer_ratio()
    return Fairness(
        numerator=numerator, denominator=denominator, money=question.money, goods=question.goods, **asked
    )


def test_is_fair_agrees_with_the_oracle():
    verdicts = Counter()
    for question in FINITE:
        m, fairness = len(question.table), fairness_of(question)
        payments = [[0] * m, [7, *[0] * (m - 1)], [Fraction(-5, 2), 9, 3][:m]]
        for schedule, paid in product(oracle.schedules(question.copied), payments):
            expected = question.is_fair(schedule, paid) and (question.money or not any(paid))
            assert is_fair(question.cost, schedule, paid, question.portions, fairness) == expected
            verdicts[question.fairness, expected] += 1
    assert verdicts.keys() == {*product(NOTIONS, (False, True))}


def test_the_checkers_unit_is_the_latest_finish_at_whole_paces():
    terms = Terms([Fraction(3, 2), 1], [4, 0], [0, 0], [2, 2], [-1, -1])
    assert [in_units([[1, 5], [2, 6]], each, terms, [2, 3]) for each in ([0, 1], [1, 0], [0, 0])] == [
        18,
        18,
        20,
    ]
