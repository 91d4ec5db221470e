"""The `dual-bound` claim: integer weights that bound the best fair makespan, checked in one exact pass."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from impl.checking.dual_bound.checker import Duals, check_weights
from impl.checking.record import (
    CertificateRecord,
    Entry,
    NoBound,
    Stored,
    fairness_of,
    tables_of,
    unless_timed,
)
from impl.model.instance import common_divisor
from impl.scheduling.problem import Problem


@dataclass(frozen=True)
class Weights(CertificateRecord):
    """A weight y_i for each machine, the weight μ of the mean-efficiency row, and an optional target.

    The target is a makespan in the problem's signed units. It tightens the bound: see `check_weights`.
    """

    machines: tuple[int, ...]
    mean: int = 0
    target: int | None = None

    kind = "weights"
    source = "by the certificate's weights"
    keys = ("weights", "mean_weight", "target")

    def bound(self, problem: Problem) -> int | NoBound:
        if refusal := unless_timed(problem, self.kind):
            return refusal
        verdict = check_weights(
            *tables_of(problem),
            fairness_of(problem),
            Duals(self.machines, self.mean),
            common_divisor(problem.instance.units) or 1,
            problem.goods,
            has_target=self.target is not None,
            target=self.target or 0,
        )
        if verdict.accepted:
            return verdict.bound
        return NoBound(verdict.fault.format(weights=len(self.machines), machines=problem.shape[0]))

    def entries(self, problem: Problem) -> tuple[Entry, ...]:
        target = None if self.target is None else problem.in_money(self.target)
        return tuple(map(Fraction, self.machines)), Fraction(self.mean), target

    @classmethod
    def read(cls, problem: Problem, stored: Stored) -> Self:
        """Integer weights in the same proportions. Any target gives a valid bound, so it may be rounded."""
        machines, mean = stored.numbers("weights"), stored.number("mean_weight", default=0)
        target = math.ceil(stored.number("target") / problem.in_money(1)) if stored.has("target") else None
        scale = math.lcm(*(weight.denominator for weight in (*machines, mean)))
        return cls(tuple(int(weight * scale) for weight in machines), int(mean * scale), target)
