"""The reductions, applied to known witnesses: each must land in a case, and still be a witness.

Equal prices cannot show this, because the worst instance often lies in several cases.
"""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import islice, permutations

import pytest
import z3

from proofs.claims.search_reductions import checks as search_reductions
from proofs.search.price.reductions import case_of, shapes
from proofs.search.setting import SearchSetting
from proofs.symbolic.numbers import formula
from proofs.symbolic.running import run_checks
from proofs.symbolic.scopes import Scope
from tests.oracles import oracle


def witnesses(setting):
    """Random tables with a ratio above 1, scaled to OPT 1, with their best fair objective."""
    draw, goods = random.Random(0), setting.goods
    for _ in range(20_000):
        table = [
            [draw.choice([1, 2, 4, 7, 9, 10, 11, 13]) for _ in range(setting.jobs)]
            for _ in range(setting.machines)
        ]
        optimum = oracle.best(table, goods=goods)
        if (fair := oracle.best(table, setting.fairness, setting.alpha, goods)) != optimum:
            yield [[Fraction(cost, optimum) for cost in row] for row in table], Fraction(fair, optimum)


def counterparts(setting, table, shape):
    """The table, merged and renamed in every allowed way that makes the shape its cheapest optimum."""
    m, sign = setting.machines, setting.sign
    optimal = min(
        oracle.schedules(table),
        key=lambda each: (
            sign * oracle.objective(table, each, setting.goods),
            sign * sum(oracle.loads(table, each)),
        ),
    )
    rotations = [[(i + turn) % m for i in range(m)] for turn in range(m)]
    for old in rotations if setting.fairness == "cyclic" else permutations(range(m)):
        if setting.notion.sees_jobs:
            for jobs in permutations(range(setting.jobs)):
                if [optimal[j] for j in jobs] == [old[i] for i in shape.optimal]:
                    yield [[table[i][j] for j in jobs] for i in old]
        elif set(optimal) <= {old[i] for i in shape.optimal}:
            yield [[oracle.worth(table[i], optimal, old[k]) for k in shape.optimal] for i in old]


def is_witness_in(setting, shape, table, level):
    def verdicts():
        notion = setting.fairness, setting.alpha, setting.goods
        return [oracle.can_be_fair(table, each, *notion) for each in oracle.schedules(table)]

    case, before = case_of(setting, shape), verdicts()
    for job, owner in enumerate(shape.optimal):
        if z3.is_rational_value(case.costs[owner][job].term):
            shift = 1 - table[owner][job]
            for row in table:
                row[job] += shift
    assert verdicts() == before
    table = table if setting.goods else [[min(cost, level) for cost in row] for row in table]
    solver, sign = z3.SimpleSolver(), setting.sign
    pinned = [
        x == sign * c for rows in zip(case.costs, table, strict=True) for x, c in zip(*rows, strict=True)
    ]
    solver.add(*map(formula, [*case.assumptions, *pinned, case.level == sign * level]))
    fair = oracle.best(table, setting.fairness, setting.alpha, setting.goods)
    return sign * fair >= sign * level and solver.check() == z3.sat


@pytest.mark.slow
@pytest.mark.parametrize(
    "setting",
    [
        SearchSetting(2, 3),
        SearchSetting(3, 2),
        SearchSetting(3, 3, "envy-free"),
        SearchSetting(3, 3, "cyclic", Fraction(3, 4)),
        SearchSetting(2, 2, "envy-free", Fraction(3, 4)),
        SearchSetting(3, 3, "cyclic"),
        SearchSetting(4, 2, "cyclic"),
        SearchSetting(3, 3, "cyclic", goods=True),
        SearchSetting(2, 3, "envy-free", goods=True),
        SearchSetting(2, 4, "efx"),
        SearchSetting(2, 4, "efx", goods=True),
    ],
    ids=str,
)
def test_every_witness_has_a_counterpart(setting):
    examples = list(islice(witnesses(setting), 1 if setting.notion.sees_jobs else 8))
    assert examples
    for table, level in examples:
        assert any(
            is_witness_in(setting, shape, each, level)
            for shape in shapes(setting)
            for each in counterparts(setting, table, shape)
        ), table


def capped_with_equal_rows(setting, shape):
    case = case_of(setting, shape)
    caps = [cost <= case.level for row in case.costs for cost in row if not setting.goods]
    return replace(case, assumptions=(*case.assumptions, *caps))


def shifted_at_any_alpha(setting, shape):
    return case_of(replace(setting, alpha=1), shape)


@pytest.mark.slow
@pytest.mark.parametrize("wrong", [capped_with_equal_rows, shifted_at_any_alpha])
def test_the_claim_refuses_a_case_that_assumes_more_than_is_proved(wrong, monkeypatch):
    def is_accepted():
        findings = run_checks(search_reductions.CLAIM.checks(Scope(2, 2)))
        return not (findings.failure or findings.doubts)

    assert is_accepted()
    monkeypatch.setattr(search_reductions, "case_of", wrong)
    assert not is_accepted()
