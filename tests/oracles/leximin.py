"""Leximin by a series of linear programs, in floats. It imports nothing of the product."""

from itertools import permutations

import numpy as np
from scipy.optimize import linprog

from tests.oracles import oracle


def leximin(rows, limits, weights, total):
    """The x with rows·x ≤ limits and weights·x = total whose least entry is largest, and so on. Or None.

    Each turn raises the unsettled entries together, and settles one that holds them back.
    """
    m, settled = len(weights), {}
    while len(settled) < m:
        free = [i for i in range(m) if i not in settled]
        answer = linprog(
            [0] * m + [-1],
            A_ub=[[*-np.eye(m)[i], 1] for i in free] + [[*row, 0] for row in rows],
            b_ub=[0] * len(free) + [float(limit) for limit in limits],
            A_eq=[[*map(float, weights), 0]],
            b_eq=[float(total)],
            bounds=[(settled[i] - 1e-9 if i in settled else None, None) for i in range(m)] + [(None, None)],
        )
        if answer.status == 2:
            return None
        settled[free[answer.ineqlin.marginals[: len(free)].argmin()]] = answer.x[m]
    return [settled[i] for i in range(m)]


def maximin_payments(question, schedule):
    """For a `team_oracle.Question`. The unknowns are the nets: payment less load, over the portion."""
    portions, loads = question.portions, oracle.loads(question.cost, schedule)
    m = len(portions)
    one, rows, limits = np.eye(m), [], []
    if question.fairness == "proportional":
        rows, limits = -one, [sum(row) / sum(portions) for row in question.cost]
    elif question.fairness != "none":
        for i, k in permutations(range(m), 2):
            if question.fairness != "cyclic" or k == (i - 1) % m:
                rows.append(one[k] - one[i])
                limits.append(loads[i] / portions[i] - loads[k] / portions[k] - question.envy(schedule, i, k))
    nets = leximin(rows, limits, portions, -sum(loads))
    return [float(load + s * net) for load, s, net in zip(loads, portions, nets, strict=True)]


def maximin_dues(values, rooms, rent, may_be_negative):
    """What each pays for their room, or None. The unknowns are the gains: a room's value less its rent."""
    m = len(values)
    one, own, pairs = np.eye(m), [values[i][rooms[i]] for i in range(m)], list(permutations(range(m), 2))
    rows, limits = [one[k] - one[i] for i, k in pairs], [own[k] - values[i][rooms[k]] for i, k in pairs]
    if not may_be_negative:
        rows, limits = [*rows, *one], limits + own
    gains = leximin(rows, limits, [1] * m, sum(own) - rent)
    return gains and [float(value - gain) for value, gain in zip(own, gains, strict=True)]
