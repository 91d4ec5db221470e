"""The LP's duals as a certificate, at the target that makes them strongest."""

import math
from fractions import Fraction
from operator import mul

import numpy as np

from impl.checking.dual_bound.record import Weights
from impl.checking.record import CertificateRecord
from impl.runtime.deadline import Deadline
from impl.scheduling.fast_bounds import certified_bound
from impl.scheduling.lp.linear import LpDuals, Vertex, solve_relaxation
from impl.scheduling.lp.priced import plain_reasons, priced_by
from impl.scheduling.lp.smoothing import smoothed_weights
from impl.scheduling.problem import Problem
from impl.scheduling.scaled import Floats, Scaled

# Past this many pairs a bound that must come quickly does without the LP.
_MAX_PAIRS_FOR_A_QUICK_LP = 500_000
_QUICK_PROBES = 6
_TARGETS_FOR_GOODS = 64
_LEAST_WEIGHT_BITS, _MOST_WEIGHT_BITS = 16, 40


class Relaxation:
    """The best certificate so far, and the duals and vertices that guide a search.

    `certificate` always gives `bound`, and `duals` belong to the table `load`. The mean-efficiency row is
    used if the notion implies it, unless `fair` is false: then the bound is on OPT itself. Where that row
    binds, `unfair_duals` do without it.
    """

    def __init__(self, scaled: Scaled, fair: bool = True) -> None:
        self.scaled, self.problem = scaled, scaled.problem
        self.uses_mean = fair and self.problem.needs_mean_efficiency
        m = self.problem.shape[0]
        self.duals = LpDuals(np.full(m, 1 / m), 0.0, -math.inf)
        self.load = scaled.load
        self._solved_at: int | None = None
        self._largest_used = 0
        self.converged = False
        self.unfair_duals: LpDuals | None = None
        self.vertices: list[Vertex] = []
        self._certified: tuple[CertificateRecord, int] | None = None

    @property
    def certificate(self) -> CertificateRecord:
        return self._best()[0]

    @property
    def bound(self) -> int:
        return self._best()[1]

    def _best(self) -> tuple[CertificateRecord, int]:
        if self._certified is None:
            self._certify_duals()
        assert self._certified is not None
        return self._certified

    def estimate(self, deadline: Deadline) -> None:
        """Find good duals without a solver."""
        weights = smoothed_weights(self.scaled.load, self.problem.copies, self.problem.goods, deadline)
        self.duals = LpDuals(weights, 0.0, -math.inf)

    def solve(self, deadline: Deadline) -> None:
        """Find the LP's duals, and certify what they give."""
        self._find_duals(deadline)
        self._certify_duals()

    def _certify_duals(self) -> None:
        scaled, goods, m = self.scaled, self.problem.goods, self.problem.shape[0]
        if not self.problem.is_plain:
            for tree in (priced_by(scaled, self.duals), *(() if self._certified else plain_reasons(scaled))):
                if not tree.has_long_numbers(self.problem.load_scale):
                    self._keep(tree, tree.target)
            return
        loosest = (scaled.reach + scaled.grid) * (-1 if goods else 1)
        for duals in filter(None, (self.duals, self.unfair_duals)):
            if (scaled.dearest <= scaled.reach and self.problem.horizon is None) or not self._certify(
                duals, loosest
            ):
                self._certify(duals, None)
        if self.bound < (-scaled.reach if goods else 0):
            # Poor duals must not give less than these do: `reach` for goods, and zero for chores.
            poorest = np.arange(m) == self.problem.row_sums.index(max(self.problem.row_sums))
            for weights in (np.ones(m), poorest.astype(np.float64)):
                self._certify(LpDuals(weights, 0.0, -math.inf), loosest)

    def update_duals(self, makespan: int, deadline: Deadline) -> bool:
        """Solve again if the duals rest on pairs that are too large to count in full at this makespan."""
        target = self.bound if self.problem.goods else makespan + self.scaled.grid
        if (
            self._largest_used < abs(target) + self.problem.goods
            or target == self._solved_at
            or not deadline.left
        ):
            return False
        self.load, self._solved_at = self.scaled.below(target), target
        self._find_duals(deadline)
        return True

    def _find_duals(self, deadline: Deadline) -> None:
        self.duals, vertex, unfair = self._solve(self.load, deadline)
        self.unfair_duals = None if unfair is self.duals else unfair
        self.converged = vertex is not None and math.isclose(vertex.makespan, self.duals.bound, rel_tol=1e-6)
        self._largest_used = self._largest_pair(vertex) if vertex else 0

    def tighten(self, makespan: int, deadline: Deadline, probes: int) -> None:
        """Bisect on the target, between the bound and a makespan that some schedule reaches."""
        scaled, problem = self.scaled, self.problem
        if not problem.is_plain:
            return
        if not problem.goods and scaled.longest_job > self.bound:
            self._certified = Weights((1,) * problem.shape[0], 0, scaled.longest_job), scaled.longest_job
        if self._largest_used <= abs(self.bound):
            # No target past the bound drops or caps a pair that the LP uses.
            return
        targets = self._targets(makespan)
        for _ in range(probes):
            if not (targets and deadline.left):
                break
            target = targets[len(targets) // 2]
            duals, _, _ = self._solve(scaled.below(target), deadline)
            self._certify(duals, target)
            if duals.bound < target / scaled.unit or (problem.goods and self.bound <= target):
                targets = [other for other in targets if other < target]
            targets = [other for other in targets if self.bound < other != target]

    def _largest_pair(self, vertex: Vertex) -> int:
        costs = self.problem.usable_costs
        largest = np.zeros(len(costs), dtype=costs.dtype)
        np.maximum.at(largest, vertex.machines, np.abs(costs[vertex.machines, vertex.jobs]))
        return int(max(map(mul, largest.tolist(), self.problem.whole.paces)))

    def _targets(self, makespan: int) -> list[int]:
        bound, grid = self.bound, self.scaled.grid
        if self.problem.goods:
            steps = (makespan - bound) // grid
            picks = {steps * k // _TARGETS_FOR_GOODS for k in range(_TARGETS_FOR_GOODS)} | {steps - 1}
            return [bound + pick * grid for pick in sorted(picks) if 0 < pick < steps]
        costs = self.problem.usable_costs
        between = np.unique(costs[(costs > bound) & (costs < makespan)]).tolist()
        return [*between, makespan] if makespan > bound else []

    def _solve(self, load: Floats, deadline: Deadline) -> tuple[LpDuals, Vertex | None, LpDuals]:
        """The duals, the vertex, and the duals without the mean's row."""
        unfair, vertex = solve_relaxation(load, self.duals.machines, deadline, None, self.scaled.sides)
        duals = unfair
        if vertex and self.uses_mean and deadline.left:
            regret = self.scaled.regret
            if regret.table[vertex.machines, vertex.jobs] @ vertex.shares > regret.budget:
                duals, fair_vertex = solve_relaxation(
                    load, unfair.machines, deadline, regret, self.scaled.sides
                )
                vertex = fair_vertex or vertex
        self.vertices += [vertex] if vertex else []
        return duals, vertex, unfair

    def _certify(self, duals: LpDuals, target: int | None) -> bool:
        """Keep these duals' certificate if it is the best, and say whether they gave one."""
        weights = _as_integers(self.scaled, duals, target)
        bound = certified_bound(self.problem, weights)
        if bound is not None:
            self._keep(weights, bound)
        return bound is not None

    def _keep(self, certificate: CertificateRecord, bound: int) -> None:
        if self._certified is None or bound > self._certified[1]:
            self._certified = certificate, bound


def _as_integers(scaled: Scaled, duals: LpDuals, target: int | None) -> Weights:
    """Round the duals, to as many bits as keep the check in 64-bit integers if that is enough."""
    relative = duals.machines / duals.machines.max()
    needed = _LEAST_WEIGHT_BITS - math.frexp(relative[relative > 1e-30].min())[1]
    room = 59 - scaled.dearest.bit_length()
    bits = min(room, needed + _LEAST_WEIGHT_BITS) if room >= needed else needed + _MOST_WEIGHT_BITS
    mean = 0
    if duals.mean:
        mean = round(Fraction(duals.mean / duals.machines.max()) * scaled.unit * 2**bits / scaled.regret.unit)
    machines = [round(weight * 2.0**bits) for weight in relative.tolist()]
    common = math.gcd(*machines, mean)
    return Weights(tuple(weight // common for weight in machines), mean // common, target)


def quick_certificate(problem: Problem, deadline: Deadline) -> CertificateRecord:
    """The best that the time allows. With no end to it, that depends on the table alone."""
    scaled = Scaled(problem)
    relaxation = Relaxation(scaled)
    relaxation.estimate(deadline.share(0.6))
    if scaled.load.size > _MAX_PAIRS_FOR_A_QUICK_LP:
        return _as_integers(scaled, relaxation.duals, None) if problem.is_plain else relaxation.certificate
    relaxation.solve(deadline)
    relaxation.tighten(problem.makespan(scaled.cheapest), deadline, _QUICK_PROBES)
    return relaxation.certificate
