"""Costs such as 1e17, which people write for "cannot"."""

from collections import Counter
from dataclasses import replace
from math import inf

import numpy as np
import pytest

import fairspec
from impl.scheduling import job_limits as limits
from tests.fairspec.test_teams import outcome_of
from tests.oracles.team_oracle import random_question
from tests.seeded_tables import household

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def with_cannot(table, value, seed, part=0.25):
    noise, table = np.random.default_rng(seed), np.array(table, dtype=object)
    cannot = noise.random(table.shape) < part
    cannot[(table != inf).argmax(axis=0), np.arange(table.shape[1])] = False
    return np.where(cannot, value, table).tolist()


@pytest.mark.slow
@pytest.mark.usefixtures("no_enumeration")
def test_nothing_untrue_is_said_under_any_terms_even_where_they_need_such_a_pair():
    with_one, without = Counter(), Counter()
    for seed in range(2000, 2130):
        if (question := random_question(seed)).goods or "ef" in question.fairness:
            continue
        question = replace(
            question, table=with_cannot(question.table, [10**17, 10**400][seed % 2], seed, 0.6)
        )
        outcome, best = outcome_of(question, work_limit=1), question.best()
        if best:
            (with_one if question.objective(best) > 10**16 else without)[outcome] += 1
    # Where the best needs such a pair, floats no longer see the other costs, and a gap may stay.
    assert with_one["optimal"] >= 3 and without.keys() <= {"optimal", "uneven"} and without.total() >= 25


@pytest.mark.parametrize("huge", [10**9, 10**17, 10**400], ids=["1e9", "1e17", "1e400"])
@pytest.mark.parametrize(
    "terms", [{}, {"max_jobs": 5}, {"portions": [1, 2, 2, 3], "busy": {0: 40}, "min_jobs": 2}], ids=str
)
def test_it_is_solved_as_well_as_with_forbidden_pairs(huge, terms):
    dear, forbidding = (with_cannot(household(4, 16, 3), value, 0) for value in (huge, inf))
    result, expected = (
        fairspec.solve(table, "none", work_limit=200, **terms) for table in (dear, forbidding)
    )
    assert (result.status, result.objective) == (expected.status, expected.objective)
    assert result.status == "optimal" and fairspec.check(dear, result.to_dict()).ok


def test_jobs_pass_along_a_row_of_machines_many_at_a_time(monkeypatch):
    m, n, chains, chain = 10, 5000, [], limits._Mover._chain
    costs, jobs = np.full((m, n), 10**9), np.arange(n)
    costs[jobs * (m - 1) // n, jobs] = costs[jobs * (m - 1) // n + 1, jobs] = 5
    monkeypatch.setattr(limits._Mover, "_chain", lambda *given, **more: chains.append(chain(*given, **more)))
    assert fairspec.solve(costs, max_jobs=n // m, work_limit=1).objective == 5 * n // m
    assert 0 < len(chains) < 200
