"""The scheme maximin, against linear programs."""

from contextlib import suppress
from fractions import Fraction

import pytest

import fairspec
from tests.oracles.leximin import maximin_payments
from tests.oracles.team_oracle import NOTIONS, random_question

SIZES = (1, 2), (2, 4), (3, 4), (4, 4), (5, 3)


@pytest.mark.parametrize("notion", range(len(NOTIONS)), ids=NOTIONS)
def test_the_payments_are_those_of_iterated_linear_programs(notion):
    seen = []
    for seed in range(notion, 40 * len(NOTIONS), len(NOTIONS)):
        question = random_question(seed, SIZES)
        with suppress(fairspec.NoSchedule):
            result = fairspec.solve(question.table, **question.keywords | {"payments": "maximin"}, cents=True)
            assert result.payments == pytest.approx(maximin_payments(question, result.assignment), abs=1e-6)
            assert sum(result.payments) == 0 == sum(result.rounded.payments) and result.audited
            assert question.is_fair(result.assignment, result.payments)
            seen.append((result.goods, not result.goods, result.terms.portions, result.terms.busy))
    assert all(sum(map(bool, kind)) >= 4 for kind in zip(*seen, strict=True))


def test_a_fair_share_is_a_floor_and_the_rest_rise_together():
    # Equal nets would be 34 each, and the first heir's fair share is 60.
    result = fairspec.solve([[90, 90], [30, 6], [12, 12]], goods=True, payments="maximin", pinned=[0, 2])
    assert result.payments == (-30, 21, 9)


@pytest.mark.parametrize("fairness", ["proportional", "envy-free", "cyclic"])
def test_long_numbers_stay_exact(fairness):
    table, scale = [[9, 2, 7], [4, 4, 5], [8, 1, 3]], Fraction(10**18 + 1, 7)
    options = {"fairness": fairness, "payments": "maximin", "portions": [1, 2, 3]}
    small = fairspec.solve(table, **options)
    large = fairspec.solve([[cost * scale for cost in row] for row in table], **options)
    assert large.payments == tuple(payment * scale for payment in small.payments)


@pytest.mark.parametrize("fairness", ["proportional", "envy-free", "ef1", "none"])
def test_fair_payments_that_are_not_maximin_are_refuted(fairness):
    table = [[9, 2, 7], [4, 4, 5], [8, 1, 30]]
    assert fairspec.check(table, fairspec.solve(table, fairness, payments="maximin").to_dict()).ok
    forged = fairspec.solve(table, fairness).to_dict() | {"scheme": "maximin"}
    assert [claim.name for claim in fairspec.check(table, forged).claims if not claim.holds] == ["scheme"]
