"""The views of `impl.checking.price_tree.views` in floats, and the bundles that earn most at given rates."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from impl.checking.price_tree.views import drops, envy_of, looks
from impl.scheduling.kernels import compiling, ordered
from impl.scheduling.price_tree.cases import Case
from impl.scheduling.price_tree.fairness import CutPool
from impl.scheduling.price_tree.parameters import MASTER
from impl.scheduling.price_tree.pricing import packed
from impl.scheduling.scaled import Floats, Indices


class Span(NamedTuple):
    """Each machine's level is at least its floor, which may be −∞, and below its ceiling."""

    floors: Floats
    ceilings: Floats


class Duals(NamedTuple):
    """The numbers of a step that prices envy. The `multipliers` are those of the pool's `first` cuts."""

    prices: Floats
    multipliers: Floats
    floors: Floats
    envies: Floats


class Offer(NamedTuple):
    """The machines' best bundles. Then what a step needs to say of each machine, and the choices tried."""

    machines: Indices
    bundles: NDArray[np.bool_]
    earned: Floats
    slopes: Floats
    pivots: list[tuple[int, ...]]
    tried: int


class Views:
    """Amounts are in units of the problem's grid. In a table of machines, the row looks at the column."""

    def __init__(self, pool: CutPool) -> None:
        self.pool, self.fairness, problem = pool, pool.fairness, pool.problem
        (m, n), fairness, horizon = pool.costs.shape, pool.fairness, problem.horizon
        self._outliers = np.zeros((m, n), np.bool_) if horizon is None else ~problem.pairs_within(horizon)
        self.costs = np.where(self._outliers, 0, pool.costs)
        self.own, self.other = np.array(envy_of(fairness, problem.whole.paces)[1:], dtype=np.float64)
        self.looks = np.array([[looks(fairness, m, i, k) for k in range(m)] for i in range(m)])
        self.drops = np.array([[drops(fairness, i, k) for k in range(m)] for i in range(m)])
        self.worths = np.abs(self.costs)
        # Relief lowers a machine's view of its own bundle, and raises that of another's.
        self.signs = (1 - 2 * np.eye(m)) * self.drops
        self.weights = pool.weights(pool.first, *np.indices((m, n)).reshape(2, -1)).reshape(-1, m, n)
        self.cut_limits = pool.limit[pool.first]
        self._first_copies = np.where(pool.kinds < 0, np.arange(n), pool.kinds)
        self._scratch: dict[bool, ordered.Scratch] = {}

    def can_price(self, usable: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Who looks at whom, but for a view that may hold an outlier, and would earn beyond all measure."""
        return np.asarray(self.looks & ~(self._outliers @ usable.T))

    def of_bundles(self, machines: Indices, bundles: NDArray[np.bool_]) -> Floats:
        """A row for each bundle, with each machine's view of it."""
        most = (bundles[:, None] * self.worths).max(axis=2)
        if self.fairness.efx:
            most = np.minimum(most, np.where(bundles[:, None], self.worths, np.inf).min(axis=2))
        return np.asarray(bundles @ self.costs.T + self.signs.T[machines] * most)

    def rates(self, duals: Duals) -> Floats:
        return np.asarray(
            duals.envies * self.other + np.diag(duals.floors - duals.envies.sum(axis=1) * self.own)
        )

    def profits(self, duals: Duals) -> tuple[Floats, Floats]:
        """What each job earns on each machine, and what a unit of relief earns in each view."""
        rates, (m, n) = self.rates(duals), self.costs.shape
        charges = (duals.multipliers @ self.weights.reshape(-1, m * n)).reshape(m, n)
        return duals.prices - charges + rates.T @ self.costs, np.maximum(rates * self.signs, 0)

    def owed(self, duals: Duals, span: Span) -> float:
        """The least that the machines earn in a fair schedule of the case."""
        floors = duals.floors @ np.where(duals.floors > 0, span.floors, 0)
        return float(duals.prices.sum() - duals.multipliers @ self.cut_limits + floors)

    def best_bundles(self, case: Case, span: Span, duals: Duals, enough: Floats) -> Offer:
        """Those that earn more than is enough for their machine."""
        (m, n), fairness, (profits, bonuses) = self.costs.shape, self.fairness, self.profits(duals)
        keys = (bonuses + np.eye(m)).T @ self.costs * (1 if fairness.efx == fairness.goods else -1)
        kinds = case.usable * np.where(case.options == 1, ordered.PLACED, ordered.FREE)
        dropped = (self.worths * case.usable).max(axis=1) * self.drops.diagonal()
        tables = np.argsort(keys, axis=1, kind="stable"), kinds, self.costs, profits, bonuses.T
        limits = np.minimum(case.limits, span.ceilings + dropped)
        jobs = ordered.Jobs._make(
            [*(table.ravel() for table in tables), limits, span.ceilings, self._first_copies]
        )
        may_idle = (
            (case.limits >= 0) & (span.ceilings > 0) & (kinds != ordered.PLACED).all(axis=1) & (enough < 0)
        )
        best, tried = self._filled(jobs, np.where(may_idle, 0, enough))
        (found,), (idle,) = np.nonzero(best.values > -np.inf), np.nonzero(may_idle)
        machines = np.concatenate([found // MASTER.bundles_per_machine, idle])
        bundles = np.vstack([best.taken.reshape(-1, n)[found], np.zeros((len(idle), n), dtype=np.bool_)])
        pivots = [
            tuple(row[:count].tolist())
            for row, count in zip(best.pivots.reshape(m, -1), best.parts, strict=True)
        ]
        return Offer(machines, bundles, best.earned, best.slope, pivots, tried)

    def _filled(self, jobs: ordered.Jobs, enough: Floats) -> tuple[ordered.Best, int]:
        kernel, n = compiling.at_hand().fill_all, self.costs.shape[1]
        is_plain = kernel is ordered.fill_all
        if is_plain not in self._scratch:
            self._scratch[is_plain] = packed(_empty_scratch(len(enough), n), is_plain)
        best = packed(_nothing_yet(enough, n), is_plain)
        rules = ordered.Rules(self.fairness.efx, bool(self.drops[0, 0]), MASTER.pivots_while_adding)
        tried = kernel(packed(jobs, is_plain), rules, best, self._scratch[is_plain])
        return ordered.Best(*map(np.asarray, best)), tried


def _nothing_yet(enough: Floats, n: int) -> ordered.Best:
    m, count = len(enough), len(enough) * MASTER.bundles_per_machine
    pivots, parts = np.zeros(m * ordered.MAX_PIVOTS, np.intp), np.zeros(m, np.intp)
    return ordered.Best(
        enough, np.zeros(m), pivots, parts, np.full(count, -np.inf), np.zeros(count * n, np.bool_)
    )


def _empty_scratch(m: int, n: int) -> ordered.Scratch:
    load, profit = np.zeros((2, 6 * ordered.MAX_CHOICES))
    link, (job, earlier) = np.zeros(len(load), np.intp), np.zeros((2, ordered.MAX_LINKS), np.intp)
    path, is_in = np.zeros(n, np.intp), np.zeros(n, np.bool_)
    return ordered.Scratch(load, profit, link, job, earlier, np.zeros(n), np.zeros(m), path, is_in)


def example_arguments() -> tuple[Any, ...]:
    """Arguments of the types that `ordered.fill_all` takes."""
    floats, indices = np.zeros(0), np.zeros(0, np.intp)
    jobs = ordered.Jobs._make([indices, indices, *[floats] * 5, indices])
    return jobs, ordered.Rules(False, False, 0), _nothing_yet(floats, 0), _empty_scratch(0, 0)
