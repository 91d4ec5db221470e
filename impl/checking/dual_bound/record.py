"""The `dual-bound` claim: integer weights that bound the best fair makespan, checked in one exact pass."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from impl.checking.arguments import fairness_of, tables_of, whole_of
from impl.checking.dual_bound.checker import Duals, check_weights
from impl.checking.record import CertificateRecord, Entry, NoBound, Stored, unless_timed
from impl.checking.units import in_money
from impl.model.request import Request


@dataclass(frozen=True)
class Weights(CertificateRecord):
    """A weight y_i for each machine, the weight μ of the mean-efficiency row, and an optional target.

    The target is a makespan in the request's signed units. It tightens the bound: see `check_weights`.
    """

    machines: tuple[int, ...]
    mean: int = 0
    target: int | None = None

    kind = "weights"
    source = "by the certificate's weights"
    keys = ("weights", "mean_weight", "target")

    def bound(self, request: Request) -> int | NoBound:
        if refusal := unless_timed(request, self.kind):
            return refusal
        ruling = check_weights(
            *tables_of(request),
            fairness_of(request),
            Duals(self.machines, self.mean),
            request.grid,
            request.goods,
            has_target=self.target is not None,
            target=self.target or 0,
        )
        if ruling.accepted:
            return ruling.bound
        return NoBound(ruling.fault.format(weights=len(self.machines), machines=request.shape[0]))

    def entries(self, request: Request) -> tuple[Entry, ...]:
        target = None if self.target is None else in_money(self.target, whole_of(request))
        return tuple(map(Fraction, self.machines)), Fraction(self.mean), target

    @classmethod
    def read(cls, request: Request, stored: Stored) -> Self:
        """Integer weights in the same proportions. Any target gives a valid bound, so it may be rounded."""
        machines, mean = stored.numbers("weights"), stored.number("mean_weight", default=0)
        target = None
        if stored.has("target"):
            target = math.ceil(stored.number("target") / in_money(1, whole_of(request)))
        scale = math.lcm(*(weight.denominator for weight in (*machines, mean)))
        return cls(tuple(int(weight * scale) for weight in machines), int(mean * scale), target)
