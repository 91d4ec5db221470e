"""The plain encoding, which the search is measured and tested against. It shares no code with the search.

Some schedule has makespan at most 1, and each of the mⁿ schedules is longer than b or unfair. There is no
reduction, and every cycle is written out.
"""

from fractions import Fraction
from functools import partial, reduce
from itertools import permutations, product

import z3


def _largest(items):
    return reduce(lambda kept, item: z3.If(item > kept, item, kept), items)


def _smallest(items):
    return reduce(lambda kept, item: z3.If(item < kept, item, kept), items)


def _every_cycle(m):
    rings = (ring for size in range(2, m + 1) for ring in permutations(range(m), size))
    return [ring for ring in rings if ring[0] == min(ring)]


def _above_the_mean(cost, held, alpha, goods):
    m = len(cost)
    return [m * sum(cost[i][k] for i in range(m) for k in held[i]) > sum(map(sum, cost))]


def _positive_cycle(cost, held, alpha, goods, cycles=_every_cycle, drop=None):
    def envy(i, j):
        plain = z3.RealVal(alpha) * sum(cost[i][k] for k in held[i]) - sum(cost[i][k] for k in held[j])
        items = [-cost[i][k] for k in held[j]] if goods else [cost[i][k] for k in held[i]]
        return plain - drop(items) if drop and items else plain

    arcs = {pair: envy(*pair) for pair in permutations(range(len(cost)), 2)}
    return [sum(arcs[i, ring[at - 1]] for at, i in enumerate(ring)) > 0 for ring in cycles(len(cost))]


# The ways to be unfair. They are not read from impl/model/notions.py, so that a fault there cannot hide.
_UNFAIR = {
    "none": lambda cost, held, alpha, goods: [],
    "proportional": _above_the_mean,
    "envy-free": _positive_cycle,
    "cyclic": partial(_positive_cycle, cycles=lambda m: [range(m)]),
    "ef1": partial(_positive_cycle, drop=_largest),
    "efx": partial(_positive_cycle, drop=_smallest),
}


class Plain:
    """The formula is built once, and asked about any ratio. `where` is a formula of the table."""

    def __init__(
        self, machines, jobs, fairness="proportional", alpha=1, goods=False, normalized=False, where=None
    ):
        self.goods, self.level, sign = goods, z3.Real("b"), -1 if goods else 1
        cost = [[z3.Real(f"c{i}_{j}") for j in range(jobs)] for i in range(machines)]
        self.formulas = [sign * entry >= 0 for row in cost for entry in row]
        self.formulas += [sum(row) == sum(cost[0]) for row in cost if normalized]
        # A restriction need not survive scaling, so under one the optimum is unknown too.
        self.optimum = z3.Real("opt") if where else z3.RealVal(1)
        if where:
            self.formulas += [self.optimum > 0, where([[sign * entry for entry in row] for row in cost])]
        short = []
        for schedule in product(range(machines), repeat=jobs):
            held = [[j for j in range(jobs) if schedule[j] == i] for i in range(machines)]
            loads = [sum((cost[i][j] for j in held[i]), z3.RealVal(0)) for i in range(machines)]
            short.append(z3.And([load <= sign * self.optimum for load in loads]))
            long = [load > self.level for load in loads]
            self.formulas.append(z3.Or(long + _UNFAIR[fairness](cost, held, alpha, goods)))
        self.formulas.append(z3.Or(short))

    def exceeds(self, ratio, seconds=3600):
        """Whether some instance has a ratio above this one. Raises `TimeoutError` if Z3 cannot tell."""
        solver = z3.Solver()
        solver.set(timeout=max(1, int(1000 * seconds)))
        level = -1 / Fraction(ratio) if self.goods else Fraction(ratio)
        solver.add(*self.formulas, self.level == z3.RealVal(level) * self.optimum)
        if (verdict := solver.check()) == z3.unknown:
            raise TimeoutError
        return verdict == z3.sat
