"""Walks of the local search: the arrays that `chains` works on, and the ramps that a walk goes through."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from impl.scheduling.copies import Copies
from impl.scheduling.job_limits import within_job_limits
from impl.scheduling.kernels import compiling
from impl.scheduling.kernels.chains import (
    MAX_LINKS,
    NOBODY,
    Chain,
    Cuts,
    Goal,
    Inputs,
    Walk,
)
from impl.scheduling.local.parameters import RAMPS, WALK, Ramp
from impl.scheduling.lp.reduced import ReducedCosts
from impl.scheduling.problem import Problem
from impl.scheduling.scaled import Floats, Indices, Scaled

# Small arrays get spare room, so that two threads never write to one cache line.
_PADDED_LENGTH = 4 * MAX_LINKS
# Up to this denominator α is kept as two whole numbers, so that a tie in envy stays a tie in floats.
_MAX_DENOMINATOR = 1000
_MAX_CUT_WEIGHT_BITS = 60


def shared_inputs(reduced: ReducedCosts, fair: bool, seed: int) -> Inputs:
    scaled = reduced.scaled
    problem = scaled.problem
    m, notion = problem.shape[0], problem.notion
    fair = fair and not notion.asks_nothing
    by_job = reduced.table.T.copy()
    own_factor, seen_factor = alpha_factors(problem)
    return Inputs(
        cost=reduced.load.T.copy(),
        reduced=by_job,
        choices=_choices(by_job, problem.copies, seed),
        next_copy=problem.copies.nexts,
        regret=scaled.regret.table.T.copy() if fair else np.zeros((0, 0)),
        machine_weight=_penalty_weights(reduced.duals.machines),
        cut_weight=regret_in_loads(scaled) / (m * seen_factor) if fair else 0.0,
        own_factor=own_factor,
        seen_factor=seen_factor,
        goods=problem.goods,
        distinct=problem.team.distinct,
        envy=fair and problem.money and notion.compares_all_pairs and not notion.sees_jobs,
        start=scaled.starts,
        pace=scaled.paces,
        least=np.array(problem.terms.min_jobs, dtype=np.intp),
        most=np.array(problem.terms.max_jobs, dtype=np.intp),
    )


def alpha_factors(problem: Problem) -> tuple[float, float]:
    """Two numbers whose ratio is α."""
    denominator = problem.alpha.denominator if problem.alpha.denominator <= _MAX_DENOMINATOR else 1
    return float(problem.alpha * denominator), float(denominator)


def random_state(seed: int, index: int) -> Indices:
    return np.random.default_rng([seed, index]).integers(1, 2**32, _PADDED_LENGTH)


def regret_in_loads(scaled: Scaled) -> float:
    """A unit of paced regret in units of load, as far as floats can tell."""
    bits = (scaled.regret.unit * scaled.pace_unit).bit_length() - scaled.unit.bit_length()
    return 2.0 ** max(-_MAX_CUT_WEIGHT_BITS, min(_MAX_CUT_WEIGHT_BITS, bits))


def _penalty_weights(weights: Floats) -> Floats:
    """A machine that the LP does not fill has no weight, yet the search must not overload it."""
    return np.where(weights > 0, np.maximum(weights, WALK.min_weight / len(weights)), 1 / len(weights))


def _choices(reduced: Floats, copies: Copies, seed: int) -> NDArray[np.int32]:
    """Each job's best machines, in order. Each job breaks ties in a way of its own."""
    n, m = reduced.shape
    # The bits of a float that is not negative sort as the float does. The last few make way for the machine.
    low_bits = (1 << (m - 1).bit_length()) - 1
    shuffles = np.random.default_rng(seed).integers(0, low_bits + 1, (n, 1), dtype=np.int32)[copies.leads]
    reduced = reduced - reduced.min(axis=1, keepdims=True) if len(copies.repeats) else reduced
    keys = reduced.astype(np.float32).view(np.int32)
    keys &= ~low_bits
    keys |= np.arange(m, dtype=np.int32)
    keys ^= shuffles
    keys.sort(axis=1)
    return np.asarray((keys[:, : WALK.max_choices + copies.ranks.max()] ^ shuffles) & low_bits)


class Walker:
    """One walk. `record` is the makespan of `walk.best`, in floats, or infinity."""

    loop = "anneal"

    def __init__(
        self, reduced: ReducedCosts, inputs: Inputs, start: Sequence[int], seed: int, index: int
    ) -> None:
        n, m = inputs.cost.shape
        self.inputs, self._reduced = inputs, reduced
        self.walk = Walk(
            at=np.array(start, dtype=np.intp),
            best=_integers(n),
            load=np.zeros(m),
            jobs=_integers(m),
            penalty=inputs.machine_weight.copy(),
            members=np.zeros((m, n), dtype=np.int32),
            held=_integers(m),
            slot=_integers(n),
            burden=np.zeros(n),
            escape=np.zeros(n),
            movable=_integers(n),
            overloaded=_integers(m + 1),
            random=random_state(seed, index),
        )
        self.cuts = _first_cuts(reduced, inputs)
        self._first_cuts = int(self.cuts.used[0])
        kinds = (float if name in ("energy", "before") else np.intp for name in Chain._fields)
        self.chain = Chain(*(np.zeros(_PADDED_LENGTH, kind) for kind in kinds))
        self.record = np.inf
        self._ramps = [ramp for ramp in RAMPS if m >= ramp.least_machines]
        self._ramp_index, self._ramps_done, self._progress = index, 0, 0.0
        self._ramp_set_a_record = False

    @property
    def ramp(self) -> Ramp:
        return self._ramps[self._ramp_index % len(self._ramps)]

    @property
    def has_met_envy(self) -> bool:
        """Whether it has needed a cut besides that of the shares."""
        return bool(self.cuts.used[0] > self._first_cuts)

    def arguments(self, goal: Goal) -> tuple[Any, ...]:
        """Those of `chains.anneal`."""
        # Under portions a trade need not lower the total cost, so trades could go on for ever.
        trades = self.ramp.trades and not self._reduced.scaled.problem.team.portions
        goal, regime = goal._replace(trades=trades), self.ramp.regime_at(self._progress)
        return self.inputs, self.walk, self.cuts, self.chain, goal, regime

    def advance(self, goal: Goal) -> None:
        """Take the goal's steps. `record` and `walk.best` change if that beats the goal's record."""
        goal = goal._replace(record=min(goal.record, self.record))
        if (record := compiling.at_hand().anneal(*self.arguments(goal))) < goal.record:
            self.record, self._ramp_set_a_record = float(record), True
        length = self.ramp.steps_per_machine * max(len(self.walk.load), WALK.min_machines)
        haste = WALK.first_tour_haste if self._ramps_done < len(self._ramps) else 1
        self._progress += haste * goal.steps / length
        if self._progress > 1:
            self._next_ramp()

    def _next_ramp(self) -> None:
        if self._ramps_done < len(self._ramps) or not self._ramp_set_a_record:
            self._ramp_index += 1
        self._ramps_done += 1
        self._progress, self._ramp_set_a_record = 0.0, False
        if self.ramp.afresh:
            problem = self._reduced.scaled.problem
            cheapest = self.inputs.choices[np.arange(problem.shape[1]), problem.copies.ranks]
            self.walk.at[:] = within_job_limits(problem, cheapest, self._reduced.table)
            self.walk.penalty[:] = self.inputs.machine_weight * self.ramp.first.penalty_below


def _integers(length: int) -> Indices:
    return np.zeros(length, dtype=np.intp)


def _first_cuts(reduced: ReducedCosts, inputs: Inputs) -> Cuts:
    """With money, shares and the ring are one cut each. Without, each share is one. The rest come later."""
    (n, m), scaled, problem = inputs.cost.shape, reduced.scaled, reduced.scaled.problem
    capacity = (
        min(max(WALK.min_cuts, WALK.cuts_per_machine * m), WALK.max_cuts)
        if inputs.envy
        else m
        if problem.caps
        else 1
    )
    cuts = Cuts(
        looker=np.full((capacity, m), NOBODY, dtype=np.intp),
        own=np.zeros((capacity, m)),
        seen=np.zeros((capacity, m)),
        allowance=np.zeros(capacity),
        value=np.zeros(capacity),
        penalty=np.full(capacity, inputs.cut_weight),
        used=_integers(1),
        bundles=np.zeros((m, m) if inputs.envy else (0, 0)),
        bundled_at=np.full(n, NOBODY, dtype=np.intp),
        payment=np.zeros(m),
        envied=_integers(m),
        visit=_integers(m),
    )
    machines, pace = np.arange(m), inputs.pace
    if inputs.regret.size and problem.notion.on_ring:
        cuts.looker[0], cuts.used[0] = (machines + 1) % m, 1
        cuts.own[0], cuts.seen[0] = inputs.own_factor * pace, inputs.seen_factor * pace
    elif inputs.regret.size and problem.caps:
        cuts.looker[machines, machines], cuts.own[machines, machines], cuts.used[0] = machines, pace, m
        cuts.allowance[:] = pace * scaled.regret.caps
    elif inputs.regret.size and problem.needs_mean_efficiency:
        cuts.looker[0], cuts.own[0], cuts.used[0] = machines, pace.min(), 1
        cuts.allowance[0] = pace.min() * scaled.regret.budget
    return cuts
