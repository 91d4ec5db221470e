"""Walks of the local search: the arrays that `chains` works on, and the regimes that a walk goes through."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from impl.scheduling.local.chains import MAX_LINKS, NOBODY, Chain, Cuts, Goal, Regime, Table, Walk
from impl.scheduling.local.compiling import Kernel
from impl.scheduling.lp.reduced import ReducedCosts
from impl.scheduling.scaled import Floats, Indices, Scaled


class Ramp(NamedTuple):
    """A slow change from one regime to a harsher one, over `length` steps for each machine.

    The mild start sheds reduced cost, and the harsh end presses the loads under the target. With `afresh`
    the walk first puts each job back where the LP's duals want it. For `trades`, see `Goal`.
    """

    first: Regime
    last: Regime
    length: float
    afresh: bool = False
    trades: bool = False


# A walk repeats a ramp that set a record, and otherwise takes the next.
# The mild ones suit many small jobs, and the harsh ones a few large jobs.
RAMPS = (
    Ramp(Regime(0.8, 0.08, 0.0015, 0.03, 0.2, 0.4), Regime(80, 2.5, 0.0002, 0.01, 0.18, 0.3), 2e6),
    Ramp(
        Regime(8, 0.02, 0.0003, 0.02, 0.05, 0.3),
        Regime(100, 0.02, 0.0002, 0.003, 0.01, 0.3),
        2e6,
        afresh=True,
        trades=True,
    ),
    Ramp(Regime(30, 0.3, 0.001, 0.01, 0.003, 1), Regime(250, 3, 0.001, 0.001, 0.001, 1), 1e6),
    Ramp(Regime(1, 0.02, 0.001, 0.02, 0.1, 0.4), Regime(16, 0.1, 0.001, 0.02, 0.05, 0.4), 1e6, afresh=True),
    Ramp(
        Regime(16, 0.02, 0.0002, 0.03, 0.01, 1), Regime(100, 0.02, 0.0002, 0.003, 0.001, 1), 1e6, trades=True
    ),
)
# A walk first goes through every ramp this much faster, so that a short run has a good schedule too.
_FIRST_HASTE = 8
_LEAST_MACHINES = 16
_MAX_CHOICES = 64
_LEAST_CUTS, _MOST_CUTS = 48, 256
# Small arrays get spare room, so that two threads never write to one cache line.
_ROOM = 4 * MAX_LINKS
_LEAST_PRICE = 0.01
_EXACT_DENOMINATOR = 1000


def shared_table(reduced: ReducedCosts, fair: bool, seed: int) -> Table:
    scaled = reduced.scaled
    problem = scaled.problem
    m = problem.shape[0]
    fair = fair and not problem.notion.asks_nothing
    by_job = reduced.table.T.copy()
    seen_factor = problem.alpha.denominator if problem.alpha.denominator <= _EXACT_DENOMINATOR else 1
    return Table(
        cost=reduced.load.T.copy(),
        reduced=by_job,
        choices=_choices(by_job, seed),
        regret=scaled.regret.table.T.copy() if fair else np.zeros((0, 0)),
        price=_penalty_weights(reduced.duals.machines),
        cut_price=_cut_price(scaled) / (m * seen_factor) if fair else 0.0,
        own_factor=float(problem.alpha * seen_factor),
        seen_factor=float(seen_factor),
        goods=problem.goods,
        envy=fair and problem.notion.compares_all_pairs,
    )


def _cut_price(scaled: Scaled) -> float:
    """A unit of regret in units of load, as far as floats can tell."""
    return 2.0 ** max(-60, min(60, scaled.regret.unit.bit_length() - scaled.unit.bit_length()))


def _penalty_weights(duals: Floats) -> Floats:
    """A machine that the LP does not fill has no price, yet the search must not overload it."""
    return np.where(duals > 0, np.maximum(duals, _LEAST_PRICE / len(duals)), 1 / len(duals))


def _choices(reduced: Floats, seed: int) -> NDArray[np.int32]:
    """Each job's best machines, in order. Each job breaks ties in a way of its own."""
    n, m = reduced.shape
    # The bits of a float that is not negative sort as the float does. The last few make way for the machine.
    low_bits = (1 << (m - 1).bit_length()) - 1
    shuffles = np.random.default_rng(seed).integers(0, low_bits + 1, (n, 1), dtype=np.int32)
    keys = reduced.astype(np.float32).view(np.int32)
    keys &= ~low_bits
    keys |= np.arange(m, dtype=np.int32)
    keys ^= shuffles
    keys.sort(axis=1)
    return np.asarray((keys[:, :_MAX_CHOICES] ^ shuffles) & low_bits)


class Walker:
    """One walk. `record` is the makespan of `walk.best`, in floats, or infinity."""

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
            random=np.random.default_rng([seed, index]).integers(1, 2**32, _ROOM),
        )
        self.cuts = _first_cuts(reduced, table)
        self.chain = Chain(
            *(np.zeros(_ROOM, float if name in ("energy", "before") else np.intp) for name in Chain._fields)
        )
        self.record = np.inf
        self._turn, self._done, self._progress = index, 0, 0.0
        self._fruitful = False

    def arguments(self, goal: Goal) -> tuple[Any, ...]:
        ramp = RAMPS[self._turn % len(RAMPS)]
        ends = zip(ramp.first, ramp.last, strict=True)
        regime = Regime(*(first * (last / first) ** self._progress for first, last in ends))
        return self.table, self.walk, self.cuts, self.chain, goal._replace(trades=ramp.trades), regime

    def step(self, kernel: Kernel, goal: Goal) -> None:
        """Do the goal's work. `record` and `walk.best` change if that beats the goal's record."""
        goal = goal._replace(record=min(goal.record, self.record))
        if (record := kernel(*self.arguments(goal))) < goal.record:
            self.record, self._fruitful = float(record), True
        length = RAMPS[self._turn % len(RAMPS)].length * max(len(self.table.price), _LEAST_MACHINES)
        self._progress += (_FIRST_HASTE if self._done < len(RAMPS) else 1) * goal.work / length
        if self._progress > 1:
            self._done += 1
            self._turn += self._done <= len(RAMPS) or not self._fruitful
            self._progress, self._fruitful = 0.0, False
            ramp = RAMPS[self._turn % len(RAMPS)]
            if ramp.afresh:
                self.walk.at[:] = self.table.choices[:, 0]
                self.walk.penalty[:] = self.table.price * ramp.first.mild


def _integers(length: int) -> Indices:
    return np.zeros(length, dtype=np.intp)


def _first_cuts(reduced: ReducedCosts, table: Table) -> Cuts:
    """Proportionality and cyclic envy are one cut each. Envy-freeness finds its cuts on the way."""
    n, m = table.cost.shape
    room = min(max(_LEAST_CUTS, 4 * m), _MOST_CUTS) if table.envy else 1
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
    if table.regret.size and problem.notion.on_ring:
        cuts.looker[0], cuts.used[0] = (np.arange(m) + 1) % m, 1
    elif table.regret.size and problem.needs_mean_efficiency:
        cuts.looker[0], cuts.used[0], cuts.allowance[0] = np.arange(m), 1, reduced.scaled.regret.budget
    return cuts
