"""The duals of the full LP, against HiGHS on the same rows written out one by one."""

from itertools import islice

import numpy as np
import pytest
from scipy.optimize import linprog

from impl.scheduling.price_tree import full_lp
from impl.scheduling.price_tree.full_lp import FullLP, estimates
from tests.seeded_tables import ranked_goods, uneven_speeds

M, N = 5, 18
ONES = np.ones(M)
KINDS = ["ef1", "envy-free", "goods", "goods with money"]


def plain(kind, seed):
    costs = -np.array(ranked_goods(M, N, seed)) if "goods" in kind else np.array(uneven_speeds(M, N, seed))
    relief = np.outer(costs.max(axis=1), ONES) * (kind == "ef1")
    usable, looks = np.ones((M, N), dtype=bool), ~np.eye(M, dtype=bool)
    return FullLP(
        1.0 * costs, usable, 0 * ONES, ONES, ONES, ONES, looks, relief, "money" in kind, 0 * ONES, N * ONES
    )


def paced(lp, noise):
    paces = noise.choice([1.0, 2, 6], M)
    return lp._replace(paces=paces, own=paces, other=paces, starts=noise.uniform(0, 40, M))


def with_an_outlier(lp, noise):
    costs = lp.costs.copy()
    costs[noise.integers(M), noise.integers(N)] *= 1e6
    return lp._replace(costs=costs)


TWISTS = {
    "plain": lambda lp, _: lp,
    "paces": paced,
    "outlier": with_an_outlier,
    "alpha": lambda lp, _: lp._replace(own=ONES * (0.9 if lp.costs.max() > 0 else 1.1)),
    "limits": lambda lp, _: lp._replace(min_jobs=3 * ONES, max_jobs=4 * ONES),
    "forbidden": lambda lp, noise: lp._replace(usable=np.arange(M)[:, None] != noise.integers(M, size=N)),
    "ring": lambda lp, _: lp._replace(looks=np.roll(np.eye(M, dtype=bool), -1, axis=1)),
    "nobody looks": lambda lp, _: lp._replace(looks=np.zeros((M, M), dtype=bool)),
    "free jobs": lambda lp, _: lp._replace(costs=lp.costs * (np.arange(N) > 3)),
    "a row of zeros": lambda lp, _: lp._replace(
        costs=lp.costs * (np.arange(M) > 0)[:, None], starts=-500 * np.eye(M)[0]
    ),
    "all zeros": lambda lp, _: lp._replace(costs=0 * lp.costs, starts=np.arange(1.0, M + 1)),
}


def rows_of(lp):
    """Finishes, pairs, most and least counts, over the shares, the payments and the makespan."""
    unit, rows, limits = np.eye(M), [], []

    def add(shares, payments, makespan, limit):
        rows.append(np.concatenate([shares.ravel(), payments * lp.money, [makespan]]))
        limits.append(limit)

    for i in range(M):
        add(np.outer(unit[i], lp.paces[i] * lp.costs[i]), 0 * ONES, -1, -lp.starts[i])
    for i, k in np.argwhere(lp.looks):
        shares = np.outer(lp.own[i] * unit[i] - lp.other[k] * unit[k], lp.costs[i])
        add(shares, unit[k] - unit[i], 0, lp.relief[i, k])
    for sign, counts in ((1, lp.max_jobs), (-1, lp.min_jobs)):
        for i in range(M):
            add(np.outer(sign * unit[i], np.ones(N)), 0 * ONES, 0, sign * counts[i])
    return np.array(rows), np.array(limits)


def least(lp, objective, rows=None, limits=None):
    whole_jobs = np.hstack([np.tile(np.eye(N), M), np.zeros((N, M + 1))])
    ranges = [(0, None if is_usable else 0) for is_usable in lp.usable.ravel()] + [(None, None)] * (M + 1)
    return linprog(objective, rows, limits, whole_jobs, np.ones(N), ranges).fun


def final(lp):
    *earlier, last = islice(estimates(lp), 1000)
    assert len(earlier) < 999
    assert all(each.bound <= last.bound for each in earlier)
    return last


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("seed", "twist"), list(enumerate(TWISTS, start=40)))
def test_the_duals_give_their_bound_and_it_is_nearly_the_optimum(kind, seed, twist):
    lp = TWISTS[twist](plain(kind, seed), np.random.default_rng(seed))
    found, (rows, limits), makespan = final(lp), rows_of(lp), np.eye(M * N + M + 1)[-1]
    optimum = least(lp, makespan, rows, limits)
    assert optimum - 3e-3 * abs(optimum) <= found.bound <= optimum + 1e-6

    fees = [np.maximum(found.fees, 0), np.maximum(-found.fees, 0)]
    duals = np.concatenate([found.weights, found.envy[lp.looks], *fees])
    prices = makespan + duals @ rows
    assert duals.min() >= 0
    assert not found.envy[~lp.looks].any()
    assert abs(prices[M * N :]).max() <= 1e-9 * duals.max()
    prices[M * N :] = 0
    assert found.bound == pytest.approx(least(lp, prices) - duals @ limits)

    assert found.shares.sum(axis=0) == pytest.approx(np.ones(N))
    assert found.shares.min() >= 0
    assert not found.shares[~lp.usable].any()


@pytest.mark.parametrize("kind", KINDS)
def test_the_unit_of_cost_does_not_matter(kind):
    lp = plain(kind, 60)
    large = lp._replace(costs=lp.costs * 1e10, relief=lp.relief * 1e10)
    assert final(large).bound == pytest.approx(final(lp).bound * 1e10, rel=1e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_the_bound_runs_away_if_no_split_schedule_is_fair_and_within_the_limits(kind):
    lp = plain(kind, 61)
    left_out = N * (np.arange(M) > 0)
    assert any(found.bound > 1e6 for found in islice(estimates(lp._replace(max_jobs=3 * ONES)), 200))
    if not lp.money:
        assert any(found.bound > 1e6 for found in islice(estimates(lp._replace(max_jobs=left_out)), 200))


@pytest.mark.parametrize("shape", [(90, 90, 300), (90, 300, 90)])
def test_a_product_in_strips_is_the_product(shape):
    noise = np.random.default_rng(0)
    left, right = noise.random(shape[:2]), noise.random(shape[1:])
    assert np.allclose(full_lp._product(left, right), left @ right)
