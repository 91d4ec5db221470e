"""Raise the bound and lower the makespan until they meet, by one tree after another."""

from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from impl.runtime.deadline import Deadline
from impl.scheduling.attempt import Attempt
from impl.scheduling.highs import Rejected
from impl.scheduling.lp.linear import weighted_table
from impl.scheduling.lp.priced import in_grid_units
from impl.scheduling.price_tree import pricing, views
from impl.scheduling.price_tree.ascent_tree import AscentTree
from impl.scheduling.price_tree.cases import Point
from impl.scheduling.price_tree.envy_root import raise_the_bound
from impl.scheduling.price_tree.envy_tree import EnvyTree
from impl.scheduling.price_tree.fairness import CutPool
from impl.scheduling.price_tree.master import Master
from impl.scheduling.price_tree.parameters import FULL_LP, PROVER
from impl.scheduling.price_tree.pricing import Pricer
from impl.scheduling.price_tree.tree import Tree

# A machine that the LP does not fill has no weight, and prices of zero would have no scale to move on.
_WEIGHT_OF_AN_IDLE_MACHINE = 0.01
_EXACT_IN_FLOATS = 2**44
_FINITE_IN_FLOATS = 2**400

# Makes the tree for a limit.
_Planter: TypeAlias = Callable[[int], Tree[Any]]


def _suits(attempt: Attempt) -> bool:
    """Whether the table is small enough, and floats hold its cuts exactly."""
    problem, scaled, terms = attempt.problem, attempt.scaled, attempt.problem.terms
    (m, n), slowest = problem.shape, max(problem.whole.paces)
    largest = scaled.dearest // problem.grid * problem.alpha.denominator
    cuts = sum(most < n for most in terms.max_jobs) + sum(map(bool, terms.min_jobs)) + m * bool(problem.caps)
    is_small = m * n <= PROVER.max_cells and m * n * cuts <= PROVER.max_cells_of_cuts
    is_small &= m * n * n <= PROVER.max_steps_of_an_iteration
    # Portions of many digits spoil only the cuts that hold them, and a step that needs one is not taken.
    longest = max(problem.whole.multiple, *map(abs, problem.starts))
    fits = longest < _FINITE_IN_FLOATS and (scaled.unit == 1 or slowest > 1)
    return is_small and fits and largest < _EXACT_IN_FLOATS


class Prover:
    """Works in short turns. A limit here is on the makespan, in ticks: see `Problem.tick`."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt, self.incumbent = attempt, attempt.incumbent
        self.pricer, self.tick = Pricer(), attempt.problem.tick
        self.is_spent = not _suits(attempt)
        m, n = attempt.problem.shape
        self.is_small = m * n <= PROVER.cells_with_a_core
        sees_envy = attempt.problem.compares_bundles and m > 1
        fits = m <= PROVER.machines_in_a_master and n <= PROVER.jobs_in_a_master
        self._fits_a_master = sees_envy and fits
        is_large = m * n > FULL_LP.least_cells or not fits
        self._awaits_the_full_lp = sees_envy and is_large and m * m * n <= FULL_LP.most_views
        self._splits = False
        self._work = self._prove()

    def wants_a_turn(self, rounds: int, stalled: int) -> bool:
        """After so many rounds of the local search, of which the last `stalled` set no record."""
        is_due = not self._splits or rounds % PROVER.rounds_per_turn == 0
        is_urgent = self.is_small or self._needs_the_full_lp
        return not self.is_spent and (is_urgent or (is_due and stalled >= PROVER.stalled_rounds))

    def kernels(self) -> dict[str, tuple[Any, ...]]:
        """The inner loops that it needs, with arguments of the right types."""
        for_envy = {"fill_all": views.example_arguments()} if self._fits_a_master else {}
        return {"ascend": pricing.example_arguments(), **for_envy}

    def advance(self, deadline: Deadline, steps: float) -> float:
        """Work until the deadline or for so many steps, and return those taken."""
        taken = 0.0
        while taken < steps and deadline.left and not (self.is_spent or self.attempt.proved):
            more = next(self._work, None)
            self.is_spent, taken = more is None, taken + (more or 0)
        return taken

    @property
    def _low(self) -> int:
        """No fair schedule is within a smaller limit."""
        return -(-self.attempt.bound.value // self.tick)

    @property
    def _high(self) -> int:
        """The largest limit that the schedule is not within."""
        return self.incumbent.makespan // self.tick - 1

    @property
    def _gap(self) -> int:
        return self._high + 1 - self._low

    @property
    def _needs_the_full_lp(self) -> bool:
        """Only once envy has shown itself: where it is cheap, that LP is slow to find nothing."""
        binds = self.incumbent.fairness_binds or not self.incumbent.found
        return self._awaits_the_full_lp and binds and self._gap > FULL_LP.wide_gap * abs(self._low)

    def _prove(self) -> Iterator[float]:
        """The ascent is the quickest while envy is cheap, and gets stuck where it binds."""
        self._prepare()
        if not (yield from self._try_the_full_lp()):
            yield from self._try_limits(self._ascent_tree)
            yield from self._try_the_full_lp()
        if self._fits_a_master and self._gap > 0:
            with suppress(Rejected):
                master = Master(views.Views(self._pool), self.incumbent.assignment)
                yield from self._try_limits(partial(EnvyTree, self.incumbent, master))

    def _try_the_full_lp(self) -> Generator[float, None, bool]:
        """At most once. True if it raised the bound by much, so that an ascent could add nothing."""
        before = self._low
        if self._needs_the_full_lp:
            yield from raise_the_bound(self.attempt, views.Views(self._pool))
            self._awaits_the_full_lp = False
        return self._low - before > FULL_LP.wide_gap * abs(before)

    def _try_limits(self, plant: _Planter) -> Iterator[float]:
        # With no schedule yet, the first question is whether there is one at all.
        if not self.incumbent.found:
            yield from self._grow(first := plant(self._high), may_split=True)
            if first.is_stuck and isinstance(first, AscentTree) and self._fits_a_master:
                return
        if tree := (yield from self._try_roots(plant)):
            self._splits = True
            yield from self._try_trees(plant, tree)

    def _try_roots(self, plant: _Planter) -> Generator[float, None, Tree[Any] | None]:
        """A root closes fast or never. The result is the tree at the least limit whose root stayed open."""
        stuck, stride = None, abs(self._low) * PROVER.first_stride
        while self._gap > 0:
            room = min(stuck.limit - self._low, self._gap) if stuck else self._gap
            if stuck and PROVER.parts_of_the_gap * room < max(min(self._gap, stride), 1):
                return stuck
            # On a large table a root is dear, and the schedule is often the best.
            is_last = room == self._gap and not self.is_small
            tree = plant(self._high if is_last else self._low + int(min(room // 3, stride)))
            if not (yield from self._grow(tree, may_split=False)):
                stuck = tree
            stride *= PROVER.stride_growth
        return None

    def _try_trees(self, plant: _Planter, tree: Tree[Any]) -> Iterator[float]:
        """Stride on after a tree that closes, and halve the gap after one that finds a schedule."""
        stride = self._gap // PROVER.parts_of_the_gap
        while (yield from self._grow(tree, may_split=True)) and self._gap > 0:
            stride = 2 * stride + 1 if tree.limit < self._low else (self._gap - 1) // 2
            tree = plant(min(self._low + stride, self._high))

    def _prepare(self) -> None:
        relaxation, problem, scaled = self.attempt.relaxation, self.attempt.problem, self.attempt.scaled
        duals, (m, n) = relaxation.duals, problem.shape
        weights = np.where(duals.machines > 1e-12, duals.machines, _WEIGHT_OF_AN_IDLE_MACHINE / m)
        regret = scaled.regret if duals.mean else None
        weighted = weighted_table(relaxation.load, weights, duals.mean, regret, duals.fees)
        home = problem.copies.cheapest(weighted)[problem.copies.lasts]
        self._pool = pool = CutPool(problem, home)
        self._weights, multipliers, factor = in_grid_units(scaled, replace(duals, machines=weights))
        prices = weights[home] * relaxation.load[home, np.arange(n)] * float(factor / problem.grid)
        scaled_multipliers = np.array(multipliers, dtype=np.float64) * pool.unit[pool.first]
        self._of_the_lp = self._start = Point(prices, pool.first, scaled_multipliers)

    def _ascent_tree(self, limit: int) -> AscentTree:
        tree = AscentTree(self.incumbent, self._pool, self.pricer, limit, self._start)
        tree.narrow_by(self._weights, self._of_the_lp)
        return tree

    def _grow(self, tree: Tree[Any], may_split: bool) -> Generator[float, None, bool]:
        """True once it is known whether a fair schedule is within the tree's limit."""
        bound = self.attempt.bound
        while tree.open and tree.limit <= self._high:
            if tree.is_stuck or (tree.splits and not may_split):
                return False
            for steps in tree.settle_a_case():
                yield steps
                if tree.limit > self._high:
                    return True
            tree.is_stuck |= not bound.can_check(tree.check_seconds, tree.target, self.incumbent.makespan)
            self._start = tree.root if isinstance(tree, AscentTree) else self._start
        if tree.limit <= self._high and not tree.is_stuck:
            bound.offer_tree(tree.certificate(), tree.check_seconds)
        return not self._low <= tree.limit <= self._high
