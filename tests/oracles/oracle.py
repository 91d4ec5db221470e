"""Brute force, straight from the paper's definitions. It imports nothing of the product.

A table holds costs, or values if `goods` is set, and `inf` for a forbidden pair.
"""

from fractions import Fraction
from itertools import permutations, product
from math import inf


def burdens(table, goods=False):
    """Exact costs, with goods negative and a forbidden pair at its job's dearest allowed cost."""
    sign = -1 if goods else 1
    dearest = [max(sign * Fraction(c) for c in column if c != inf) for column in zip(*table, strict=True)]
    return [[dearest[j] if c == inf else sign * Fraction(c) for j, c in enumerate(row)] for row in table]


def schedules(table):
    return product(*([i for i, c in enumerate(column) if c != inf] for column in zip(*table, strict=True)))


def worth(row, assignment, holder):
    return sum(c for c, machine in zip(row, assignment, strict=True) if machine == holder)


def loads(table, assignment):
    return [worth(row, assignment, i) for i, row in enumerate(table)]


def objective(table, assignment, goods=False):
    return (min if goods else max)(loads(table, assignment))


def envy(cost, assignment, i, j, notion, alpha=1, goods=False):
    """How much more than j machine i must be paid."""
    plain = alpha * worth(cost[i], assignment, i) - worth(cost[i], assignment, j)
    if notion in ("envy-free", "cyclic"):
        return plain
    holder = j if goods else i
    after_dropping = [plain - abs(c) for c, at in zip(cost[i], assignment, strict=True) if at == holder]
    return (min if notion == "ef1" else max)(after_dropping, default=plain)


def is_fair(table, assignment, payments, notion, alpha=1, goods=False):
    cost, m = burdens(table, goods), len(table)
    if notion == "none":
        return True
    if notion == "proportional":
        nets = [[worth(row, assignment, j) - payments[j] for j in range(m)] for row in cost]
        return all(m * net[i] <= sum(net) for i, net in enumerate(nets))
    pairs = [(i, j) for i, j in permutations(range(m), 2) if notion != "cyclic" or j == (i - 1) % m]
    return all(
        envy(cost, assignment, i, j, notion, alpha, goods) <= payments[i] - payments[j] for i, j in pairs
    )


def can_be_fair(table, assignment, notion, alpha=1, goods=False):
    cost, m = burdens(table, goods), len(table)
    if notion == "none" or m == 1:
        return True
    if notion == "proportional":
        return m * sum(loads(cost, assignment)) <= sum(map(sum, cost))
    rings = [ring for size in range(2, m + 1) for ring in permutations(range(m), size)]
    return all(
        sum(envy(cost, assignment, i, ring[at - 1], notion, alpha, goods) for at, i in enumerate(ring)) <= 0
        for ring in ([range(m)] if notion == "cyclic" else rings)
    )


def best(table, notion="none", alpha=1, goods=False):
    """The best objective of any schedule that payments can make fair."""
    ranked = sorted(schedules(table), key=lambda each: objective(table, each, goods), reverse=goods)
    return objective(table, next(a for a in ranked if can_be_fair(table, a, notion, alpha, goods)), goods)
