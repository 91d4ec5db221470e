"""Nearly optimal duals of the LP that has a row for each ordered pair of machines.

The method is Peaceman–Rachford splitting with Halpern's anchor and restarts. One side keeps each job's shares
on a simplex and each row within its limits. The other makes the rows agree with the shares. All bundles are
priced by one table, so that side is solved exactly, and machines that rank the jobs alike do not slow it.
"""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from impl.scheduling.scaled import Floats

_STEPS_PER_SLICE, _STALLED_SLICES = 20, 60
# As parts of the bound, and of the length of the shares.
_CLOSE_ENOUGH, _SETTLED = 1e-3, 1e-2
# The shares level out long after the duals, so the latest finish counts only for this part.
_LATEST_FINISH = 1 / 30
# What a move of the rows weighs against a move of the shares.
_STIFFNESS = 5
# Restart once the step has shrunk to this part, or the run is this part of all the work so far.
_SHRUNK, _LONGEST_RUN = 0.2, 0.25
_PULL_RANGE = (1e-9, 1e6)
# OpenBLAS shares a larger product among threads, which is up to eight times slower while the cores are busy.
_LARGEST_PRODUCT = 500_000


class FullLP(NamedTuple):
    """Minimise the latest finish, starts_i + paces_i·B_ii, where B = costs·sharesᵀ. Each job needs a pair.

    Where i `looks` at k: own_i·B_ii − P_i ≤ other_k·B_ik − P_k + relief_ik. Without money, P is zero.
    """

    costs: Floats
    usable: NDArray[np.bool_]
    starts: Floats
    paces: Floats
    own: Floats
    other: Floats
    looks: NDArray[np.bool_]
    relief: Floats
    money: bool
    min_jobs: Floats
    max_jobs: Floats


class Estimate(NamedTuple):
    """Duals of the finishes, the pairs and the counts, the bound that they give, and a split schedule."""

    weights: Floats
    envy: Floats
    fees: Floats
    bound: float
    shares: Floats


def estimates(lp: FullLP) -> Iterator[Estimate]:
    """The best duals after each slice of work, with the latest shares, until they are close or stall."""
    split, (m, n) = _Splitting(_tamed(lp)), lp.costs.shape
    point = anchor = split.clamp(np.zeros(m * (n + m + 1)))
    best = _priced(lp, split.speeds, np.zeros((m, m)), np.zeros(m), split.parts(point)[0])
    pull, steps, slices, last_gain, gained_bound, first_move = m * m / n, 0, 0, 0, best.bound, 0.0
    while slices - last_gain < max(_STALLED_SLICES, last_gain):
        for _ in range(_STEPS_PER_SLICE):
            before, steps = point, steps + 1
            image, payments = split.reflect(before, pull)
            point = image + (anchor - image) / (steps + 1)
            first_move = split.length(image - before) if steps == 1 else first_move
        middle, slices = (before + image) / 2, slices + 1
        primal = split.clamp(middle)
        shares, forces = split.parts(primal)[0], split.parts(middle - primal)[1]
        envy = np.maximum(-forces[:m], 0) / split.units
        latest = best._replace(shares=shares)
        if forces.diagonal().any():
            latest = _priced(lp, forces.diagonal() * split.speeds, envy, forces[m], shares)
        best = latest if latest.bound > best.bound else best._replace(shares=shares)
        yield best
        tolerance = _CLOSE_ENOUGH * abs(abs(best.bound) - abs(lp.starts).min())
        if best.bound > gained_bound + tolerance / 10:
            last_gain, gained_bound = slices, best.bound
        move = split.length(image - before)
        if move <= _SETTLED * split.length(primal) and _likely_gap(lp, best, payments) <= tolerance:
            return
        if move < _SHRUNK * first_move or steps >= _LONGEST_RUN * slices * _STEPS_PER_SLICE:
            # The pull of the objective sets the size of the duals: let them travel as far as the shares.
            travel = primal - split.clamp(anchor)
            ratio = np.sqrt(split.length(travel) / split.length(middle - anchor - travel))
            change = np.clip(pull * np.clip(ratio, 1 / 4, 4), *_PULL_RANGE) / pull
            point = anchor = primal + change * (middle - primal)
            pull, steps = pull * change, 0


def _tamed(lp: FullLP) -> FullLP:
    """A relaxation in which no chore that is all but forbidden sets the scale.

    Such a chore is cut down to twice all the work that there is. Its machine's envy is ignored, since a
    sliver of that chore in each other bundle would end it.
    """
    m, n = lp.costs.shape
    chores = np.where(lp.costs > 0, lp.costs, np.inf)
    least = np.where(lp.usable, chores, np.inf).min(axis=0)
    least[np.isinf(least)] = 0
    slowness = np.divide(chores, least, out=np.full((m, n), np.inf), where=least > 0)
    caps = np.sort(slowness, axis=1)[:, [n // (m + 1)]] * (2 * least.sum() or 1)
    is_tame = (lp.costs <= caps).all(axis=1, keepdims=True)
    return lp._replace(costs=np.minimum(lp.costs, caps), looks=lp.looks & is_tame)


def _priced(lp: FullLP, weights: Floats, envy: Floats, fees: Floats, shares: Floats) -> Estimate:
    weights, envy, fees = (duals / weights.sum() for duals in (weights, envy, fees))
    if lp.money and (surplus := envy.sum(axis=1) - envy.sum(axis=0)).any():
        # Payments cancel only in a circulation. Send each surplus back, or else scale the rows to balance.
        envy += lp.looks * np.outer(np.maximum(-surplus, 0), np.maximum(surplus, 0) / abs(surplus).sum() * 2)
        outflow = np.diag(envy.sum(axis=1)) - envy.T
        if abs(outflow.sum(axis=1)).max() > 1e-12 * envy.max():
            kept = 1 - np.linalg.lstsq(outflow, outflow.sum(axis=1), rcond=1e-11)[0]
            envy *= np.where(kept > 1e-6, kept, 0)[:, None]
    mix = np.diag(weights * lp.paces + lp.own * envy.sum(axis=1)) - (envy * lp.other).T
    prices = np.where(lp.usable, _product(mix, lp.costs) + fees[:, None], np.inf).min(axis=0)
    slack = (envy * lp.relief).sum() + fees @ np.where(fees > 0, lp.max_jobs, lp.min_jobs)
    return Estimate(weights, envy, fees, float(prices.sum() + weights @ lp.starts - slack), shares)


def _likely_gap(lp: FullLP, found: Estimate, payments: Floats) -> float:
    """How far the shares end above the bound, if each row that they break is charged at its dual."""
    table, counts = _product(lp.costs, found.shares.T), found.shares.sum(axis=1)
    envy = (lp.own * table.diagonal() - payments)[:, None] - lp.other * table + payments - lp.relief
    miscounts = abs(counts - np.clip(counts, lp.min_jobs, lp.max_jobs))
    charge = (found.envy * np.maximum(envy, 0)).sum() + abs(found.fees) @ miscounts
    late = lp.starts + lp.paces * table.diagonal() - found.bound
    return float(max(found.weights @ np.maximum(late, 0) + charge, _LATEST_FINISH * late.max()))


def _product(left: Floats, right: Floats) -> Floats:
    """`left @ right`, in strips that stay on one thread."""
    shorter, longer = sorted(right.shape)
    width = max(_LARGEST_PRODUCT // (len(left) * shorter), 16)
    if longer <= width:
        return left @ right
    strips = [slice(first, first + width) for first in range(0, longer, width)]
    if longer == len(right):
        return reduce(np.add, (left[:, strip] @ right[strip] for strip in strips))
    return np.hstack([left @ right[:, strip] for strip in strips])


class _Splitting:
    """A point holds the shares and a table of rows: (i, k) for envy, (i, i) for a finish, (m, k) for a count.

    Each row is an entry of B, less its part in the *links*: the loads, the payments and the makespan.
    """

    def __init__(self, lp: FullLP) -> None:
        m, n = self.shape = lp.costs.shape
        scales = abs(lp.costs).mean(axis=1)
        scales[scales == 0] = scales.max() or 1
        least = np.where(lp.min_jobs > 0, lp.min_jobs, -np.inf)
        most = np.where(lp.max_jobs < n, lp.max_jobs, np.inf)
        self.table = np.vstack([lp.costs / scales[:, None], np.full(n, np.isfinite([least, most]).any())])
        sizes = np.maximum(np.sqrt((self.table**2).mean(axis=0)), 1e-3)
        self.moves = self.table / sizes
        self.gram = _product(self.moves, self.table.T)
        self.stiffness = _STIFFNESS * m / (np.trace(self.gram) or 1)
        self.metric = np.concatenate([np.tile(sizes, m), np.full(m * m + m, self.stiffness)])
        self.response = np.linalg.inv(self.gram + np.eye(m + 1) / self.stiffness)
        self.units, self.speeds = scales[:, None] * lp.other, 1 / (lp.paces * scales)
        self.low = np.vstack([np.where(lp.looks, -lp.relief / self.units, -np.inf), least])
        self.high = np.vstack([np.full((m, m), np.inf), most])
        np.fill_diagonal(self.high, (lp.starts.max() - lp.starts) * self.speeds)
        self.per_load = lp.looks * lp.own[:, None] / lp.other
        self.per_payment = lp.looks * lp.money * self.units.min() / self.units
        self.per_makespan = self.speeds / self.speeds.mean()
        empty = np.zeros((m + 1, m))
        errors = np.transpose([self._forces(empty, empty, links)[2] for links in np.eye(3 * m + 1)])
        # Only the differences of payments matter, so each is loosely tied to zero.
        paid = np.arange(m, 2 * m)
        errors[paid, paid] = errors[paid, paid] * (1 + 1e-10) + (errors[paid, paid] == 0)
        self.correction = -np.linalg.inv(errors)
        self.barred, self.ranks = np.where(lp.usable, 0, -1e100), np.arange(m, 0, -1.0)[:, None]
        self.mean_of_top = np.triu(np.ones((m, m))) / self.ranks

    def parts(self, point: Floats) -> tuple[Floats, Floats]:
        m, n = self.shape
        return point[: m * n].reshape(m, n), point[m * n :].reshape(m + 1, m)

    def length(self, move: Floats) -> float:
        return float(np.sqrt((move * move * self.metric).sum())) + 1e-30

    def clamp(self, point: Floats) -> Floats:
        """The nearest point at which each job is shared out and each row is within its limits."""
        shares, rows = self.parts(nearest := point.copy())
        shares += self.barred
        shares -= (_product(self.mean_of_top, np.sort(shares, axis=0)) - 1 / self.ranks).max(axis=0)
        np.maximum(shares, 0, out=shares)
        np.clip(rows, self.low, self.high, out=rows)
        return nearest

    def reflect(self, point: Floats, pull: float) -> tuple[Floats, Floats]:
        """Mirror the point in both sides, pulling the makespan down. With the image come its payments."""
        shares, rows = self.parts(image := 2 * self.clamp(point) - point)
        bundles = _product(self.table, shares.T)
        errors = self._forces(bundles, rows, np.zeros(len(self.correction)))[2]
        errors[-1] -= pull
        links = self.correction @ errors
        on_rows, on_bundles, _ = self._forces(bundles, rows, links)
        shares -= _product(2 * on_bundles.T, self.moves)
        rows += 2 / self.stiffness * on_rows
        return image, links[:-1].reshape(3, -1)[1] * self.units.min()

    def _forces(self, bundles: Floats, rows: Floats, links: Floats) -> tuple[Floats, Floats, Floats]:
        """The duals that make the rows and the bundles agree at these links, and the links' own errors."""
        m = self.shape[0]
        loads, payments, on_loads = links[:-1].reshape(3, m)
        apart = bundles - rows - self.gram[:, :m] * on_loads
        apart[:m] -= self.per_load * loads[:, None] - self.per_payment * (payments[:, None] - payments)
        apart[:m] -= np.diag(self.per_makespan * links[-1])
        on_rows = _product(self.response, apart)
        on_bundles, paid = on_rows + np.eye(m + 1, m) * on_loads, self.per_payment * on_rows[:m]
        errors = [
            (self.per_load * on_rows[:m]).sum(axis=1) + on_loads,
            paid.sum(axis=1) - paid.sum(axis=0),
            bundles.diagonal() - (self.gram[:m] * on_bundles.T).sum(axis=1) - loads,
            [self.per_makespan @ on_rows.diagonal()],
        ]
        return on_rows, on_bundles, np.concatenate(errors)
