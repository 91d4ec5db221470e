"""The plain encoding, which the search is measured and tested against. It shares no code with the search.

Some schedule has makespan at most 1, and each of the mⁿ schedules is longer than b or unfair. There is no
reduction, and every cycle is written out.
"""

from fractions import Fraction
from itertools import permutations, product

import z3


def _envy(cost, held, i, j, fairness, alpha, goods):
    plain = z3.RealVal(alpha) * sum(cost[i][k] for k in held[i]) - sum(cost[i][k] for k in held[j])
    items = [-cost[i][k] for k in held[j]] if goods else [cost[i][k] for k in held[i]]
    if fairness not in ("ef1", "efx") or not items:
        return plain
    dropped = items[0]
    for item in items[1:]:
        dropped = z3.If(item > dropped if fairness == "ef1" else item < dropped, item, dropped)
    return plain - dropped


def _unfair(cost, held, fairness, alpha, goods):
    m = len(cost)
    if fairness == "none":
        return []
    if fairness == "proportional":
        return [m * sum(cost[i][k] for i in range(m) for k in held[i]) > sum(map(sum, cost))]
    envy = {(i, j): _envy(cost, held, i, j, fairness, alpha, goods) for i, j in permutations(range(m), 2)}
    rings = [
        ring for size in range(2, m + 1) for ring in permutations(range(m), size) if ring[0] == min(ring)
    ]
    return [
        sum(envy[i, ring[at - 1]] for at, i in enumerate(ring)) > 0
        for ring in ([range(m)] if fairness == "cyclic" else rings)
    ]


class Plain:
    """The formula is built once, and asked about any ratio."""

    def __init__(self, machines, jobs, fairness="proportional", alpha=1, goods=False, normalized=False):
        self.goods, self.level, sign = goods, z3.Real("b"), -1 if goods else 1
        cost = [[z3.Real(f"c{i}_{j}") for j in range(jobs)] for i in range(machines)]
        self.formulas = [sign * entry >= 0 for row in cost for entry in row]
        self.formulas += [sum(row) == sum(cost[0]) for row in cost if normalized]
        short = []
        for schedule in product(range(machines), repeat=jobs):
            held = [[j for j in range(jobs) if schedule[j] == i] for i in range(machines)]
            loads = [sum((cost[i][j] for j in held[i]), z3.RealVal(0)) for i in range(machines)]
            short.append(z3.And([load <= sign for load in loads]))
            long = [load > self.level for load in loads]
            self.formulas.append(z3.Or(long + _unfair(cost, held, fairness, alpha, goods)))
        self.formulas.append(z3.Or(short))

    def exceeds(self, ratio, seconds=3600):
        """Whether some instance has a ratio above this one. Raises `TimeoutError` if Z3 cannot tell."""
        solver = z3.Solver()
        solver.set(timeout=max(1, int(1000 * seconds)))
        level = -1 / Fraction(ratio) if self.goods else Fraction(ratio)
        solver.add(*self.formulas, self.level == z3.RealVal(level))
        if (verdict := solver.check()) == z3.unknown:
            raise TimeoutError
        return verdict == z3.sat
