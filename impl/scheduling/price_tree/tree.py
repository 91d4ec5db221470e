"""Decide whether a fair schedule fits within a limit: find one, or a tree of prices that rules all out."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Generic, TypeVar

import numpy as np

from impl.checking.price_tree.cases import TreeStep
from impl.checking.price_tree.record import PriceTree
from impl.scheduling.incumbent import Incumbent
from impl.scheduling.price_tree.cases import Case
from impl.scheduling.price_tree.fairness import CutPool
from impl.scheduling.price_tree.parameters import TREE

# What a kind of tree keeps beside each open case.
Kept = TypeVar("Kept")


class Tree(ABC, Generic[Kept]):
    """The search at one limit, depth first. The tree is a certificate once no case is `open`."""

    def __init__(self, incumbent: Incumbent, pool: CutPool, limit: int) -> None:
        self.incumbent, self.pool, self.limit = incumbent, pool, limit
        problem, costs = incumbent.problem, pool.costs
        self.target = problem.highest_alike((limit + 1) * problem.tick)
        limits = np.array([most // problem.grid for most in problem.limits_below(self.target)], np.float64)
        fits = (costs < 0) | (np.minimum(costs, 0).sum(axis=1, keepdims=True) + costs <= limits[:, None])
        self.first = Case(pool, limits, problem.allowed & fits)
        self.open: list[tuple[Case, Kept]] = []
        self.steps: list[TreeStep] = []
        self.splits = 0
        self.check_seconds = 0.0
        # Its prices cannot close a case, or the check would take too long.
        self.is_stuck = False

    @abstractmethod
    def settle_a_case(self) -> Iterator[float]:
        """Close, narrow or split the last open case, and yield the steps taken."""

    def take(self, step: TreeStep, left: list[tuple[Case, Kept]], seconds: float = 0.0) -> None:
        """The step leaves this of the last open case. Its knapsacks take the checker so long."""
        self.steps.append(step)
        self.open[-1:] = left
        self.splits += len(left) > 1
        passes = 1 + self.pool.problem.team.distinct + np.count_nonzero(step.multipliers)
        self.check_seconds += TREE.seconds_per_cell * self.pool.costs.size * passes + seconds

    def certificate(self) -> PriceTree:
        return PriceTree(self.target, (), tuple(self.steps))
