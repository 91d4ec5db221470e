"""The ledger from which `solve` takes its payments. The audit has a verified one of its own."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from impl.checking.ledger import Ledger
from impl.mechanisms.heaviest_paths import Paths, heaviest_paths
from impl.model.instance import exact_array
from impl.scheduling.fast_envy import least_payments
from impl.scheduling.problem import Problem
from impl.spec.envy import EnvyGraph
from impl.spec.numbers import Assignment, Number


@dataclass(frozen=True, eq=False)
class _FastLedger(Ledger):
    """NumPy does what would look at every job for every machine, or at every pair more than once."""

    problem: Problem = field(kw_only=True)
    schedule: Assignment = field(kw_only=True)

    @cached_property
    def _weights(self) -> NDArray[Any]:
        return self.problem.envy_weights(self.schedule)

    @cached_property
    def graph(self) -> EnvyGraph:
        return self.problem.graph_of(self._weights) if self.notion.is_envy else super().graph

    @cached_property
    def paths(self) -> Paths:
        return self._paths_on(self._weights)

    def least_above(self, floors: Sequence[int]) -> Sequence[Number]:
        paid = exact_array(np.array(floors, dtype=object), 3)
        return self._paths_on(exact_array(self._weights, 3) + (paid - paid[:, None])).payments

    def _paths_on(self, weights: NDArray[Any]) -> Paths:
        if not self.notion.compares_all_pairs or (paid := least_payments(weights)) is None:
            return heaviest_paths(self.problem.graph_of(weights))
        return Paths(paid, ())


def fast_ledger(problem: Problem, schedule: Assignment, with_jobs: bool) -> Ledger:
    """Its `costs` are those of single jobs only if that is asked for, or is the smaller table."""
    m, n = problem.shape
    by_job = with_jobs or n <= m
    return _FastLedger(
        problem.instance,
        problem.notion,
        problem.alpha,
        problem.goods,
        problem.costs.tolist() if by_job else problem.bundle_table(schedule),
        schedule if by_job else range(m),
        problem.team,
        problem.whole,
        problem=problem,
        schedule=schedule,
    )
