"""Walks of the local search: the arrays that `chains` works on, and the regimes that a walk takes in turn."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from impl.scheduling.chains import MAX_LINKS, NOBODY, Chain, Cuts, Goal, Regime, Table, Walk
from impl.scheduling.compiling import Kernel
from impl.scheduling.reduced import ReducedCosts
from impl.scheduling.scaled import Floats, Indices

# From mild penalties, which suit many small jobs, to harsh ones, which suit a few large jobs.
REGIMES = (
    Regime(harsh=16.0, mild=0.1, rate=0.001, temperature=0.005, stride=0.1),
    Regime(harsh=250.0, mild=0.5, rate=0.0005, temperature=0.001, stride=0.001),
    Regime(harsh=4.0, mild=0.1, rate=0.002, temperature=0.03, stride=0.05),
    Regime(harsh=60.0, mild=0.05, rate=0.0005, temperature=0.01, stride=0.01),
)
_PATIENCE = 12_000_000
_MAX_CHOICES = 64
_MAX_CUTS = 48
_LEAST_PRICE = 0.01
_EXACT_DENOMINATOR = 1000


def shared_table(reduced: ReducedCosts, fair: bool, seed: int) -> Table:
    scaled = reduced.scaled
    problem = scaled.problem
    m = problem.shape[0]
    fair = fair and problem.fairness != "none"
    by_job = reduced.table.T.copy()
    seen_factor = problem.alpha.denominator if problem.alpha.denominator <= _EXACT_DENOMINATOR else 1
    return Table(
        cost=reduced.load.T.copy(),
        reduced=by_job,
        choices=_choices(by_job, seed),
        regret=scaled.regret.table.T.copy() if fair else np.zeros((0, 0)),
        price=_penalty_prices(reduced.prices.machines),
        cut_price=scaled.regret.unit / (scaled.unit * m * seen_factor) if fair else 0.0,
        own_factor=float(problem.alpha * seen_factor),
        seen_factor=float(seen_factor),
        goods=problem.goods,
        envy=fair and problem.fairness == "envy-free",
    )


def _penalty_prices(prices: Floats) -> Floats:
    """A machine that the LP does not fill has no price, yet the search must not overload it."""
    return np.where(prices > 0, np.maximum(prices, _LEAST_PRICE / len(prices)), 1 / len(prices))


def _choices(reduced: Any, seed: int) -> Any:
    """Each job's best machines, in order. Each job breaks ties from another machine on."""
    n, m = reduced.shape
    # One sort of 64-bit keys: the bits of a float that is not negative order as the float does.
    keys = reduced.view(np.int64) >> m.bit_length()
    keys <<= m.bit_length()
    shifts = np.random.default_rng(seed).integers(0, m, (n, 1), dtype=np.int32)
    keys |= (np.arange(m, dtype=np.int32) + shifts) % m
    keys.sort(axis=1)
    return (((keys[:, :_MAX_CHOICES] & ((1 << m.bit_length()) - 1)) - shifts) % m).astype(np.int32)


class Walker:
    """One walk. It keeps a regime while that sets records, and takes the next when it does not."""

    def __init__(
        self, reduced: ReducedCosts, table: Table, start: Sequence[int], seed: int, index: int
    ) -> None:
        n, m = table.cost.shape
        self.table = table
        self.walk = Walk(
            at=np.array(start, dtype=np.intp),
            best=_integers(n),
            load=np.zeros(m),
            penalty=table.price.copy(),
            members=np.zeros((m, n), dtype=np.int32),
            held=_integers(m),
            slot=_integers(n),
            burden=np.zeros(n),
            escape=np.zeros(n),
            movable=_integers(n),
            overloaded=_integers(m + 1),
            random=np.random.default_rng([seed, index]).integers(1, 2**32, 16),
        )
        self.cuts = _first_cuts(reduced, table)
        self.chain = Chain(
            **{
                name: np.zeros(16 * MAX_LINKS, float if name in ("energy", "before") else np.intp)
                for name in Chain._fields
            }
        )
        self.record = np.inf
        self._turn, self._fruitless = index, 0

    def arguments(self, goal: Goal) -> tuple[Any, ...]:
        return self.table, self.walk, self.cuts, self.chain, goal, REGIMES[self._turn % len(REGIMES)]

    def step(self, kernel: Kernel, goal: Goal) -> None:
        """Do the goal's work. `record` and `walk.best` change if that beats the goal's record."""
        goal = goal._replace(record=min(goal.record, self.record))
        record = kernel(*self.arguments(goal))
        self._fruitless += goal.work
        if record < goal.record:
            self.record, self._fruitless = float(record), 0
        elif self._fruitless >= _PATIENCE:
            self._turn, self._fruitless = self._turn + 1, 0


def _integers(length: int) -> Indices:
    return np.zeros(length, dtype=np.intp)


def _first_cuts(reduced: ReducedCosts, table: Table) -> Cuts:
    """Proportionality and cyclic envy are one cut each. Envy-freeness finds its cuts on the way."""
    n, m = table.cost.shape
    room = _MAX_CUTS if table.envy else 1
    cuts = Cuts(
        looker=np.full((room, m), NOBODY, dtype=np.intp),
        allowance=np.zeros(room),
        value=np.zeros(room),
        penalty=np.full(room, table.cut_price),
        used=_integers(1),
        bundles=np.zeros((m, m) if table.envy else (0, 0)),
        bundled_at=np.full(n, NOBODY, dtype=np.intp),
        payment=np.zeros(m),
        envied=_integers(m),
        visit=_integers(m),
    )
    problem = reduced.scaled.problem
    if table.regret.size and problem.fairness == "cyclic":
        cuts.looker[0], cuts.used[0] = (np.arange(m) + 1) % m, 1
    elif table.regret.size and problem.needs_mean_efficiency:
        cuts.looker[0], cuts.used[0], cuts.allowance[0] = np.arange(m), 1, reduced.scaled.regret.budget
    return cuts
