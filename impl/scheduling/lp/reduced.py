"""What each pair costs at the LP's duals, beyond its job's cheapest pair.

A schedule's makespan is at least the duals' bound plus the reduced costs of its pairs. So a short schedule
can afford only pairs whose reduced cost is small. Copies that must be apart count from the last of the
pairs that they need, so those before it are negative.
"""

import numpy as np
from numpy.typing import NDArray

from impl.scheduling.lp.linear import LpDuals, weighted_table
from impl.scheduling.lp.relaxation import Relaxation

_ROUNDING = 1e-9


class ReducedCosts:
    """`table[i, j]` and `bound` are in the floats of `Scaled`."""

    def __init__(self, relaxation: Relaxation, duals: LpDuals) -> None:
        scaled = relaxation.scaled
        self.scaled, self.duals = scaled, duals
        regret = scaled.regret if duals.mean else None
        self.load = relaxation.load
        self.table = weighted_table(self.load, duals.machines, duals.mean, regret, duals.fees)
        least = scaled.problem.copies.least(self.table)
        self.table -= least[scaled.problem.copies.lasts]
        charge = duals.mean * regret.budget if regret else 0.0
        self.bound = float(least.sum()) + duals.offset - charge
        self.error = _ROUNDING * (abs(self.bound) + abs(duals.offset) + abs(charge))

    def useful_pairs(self, makespan: int) -> NDArray[np.bool_]:
        """The pairs that a schedule shorter than this could use."""
        target = (makespan - self.scaled.grid) / self.scaled.unit
        useful = self.table <= target - self.bound + self.error
        return (
            useful
            if self.scaled.problem.goods
            else useful & (self.load <= target - self.scaled.starts[:, None])
        )
