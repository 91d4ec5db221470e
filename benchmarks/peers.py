"""The plain model with the inequalities for fairness, on HiGHS or CP-SAT.

Each line of input is {"solver", "costs", "seconds", "workers"} as JSON, with goods as negative costs, and for
CP-SAT perhaps "fairness", "money" and a `Team`'s fields. Each line of output is an `Answer`. This imports
nothing of fairspec, so that OR-Tools can live in an environment of its own.
"""

import json
import math
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import permutations
from operator import mul
from typing import NamedTuple

Costs = list[list[int]]


class Answer(NamedTuple):
    """The seconds are the solver's own, without building the model."""

    assignment: list[int] | None
    optimal: bool
    seconds: float


class Team(NamedTuple):
    """Whole numbers. `pinned` has pairs of a job and its machine, and `forbidden` pairs that are ruled out.

    A job goes to as many different machines as it has `copies`, and the answer lists them all.
    """

    portions: list[int]
    busy: list[int]
    min_jobs: list[int]
    max_jobs: list[int]
    pinned: list[list[int]]
    forbidden: Sequence[list[int]] = ()
    copies: Sequence[int] = ()


def highs(costs: Costs, seconds: float, workers: int) -> Answer:
    import highspy
    import numpy as np

    table = np.array(costs, dtype=float)
    m, n = table.shape
    model = highspy.Highs()
    for name, value in {
        "output_flag": False,
        "time_limit": seconds,
        "threads": workers,
        "mip_rel_gap": 0.0,
    }.items():
        model.setOptionValue(name, value)
    pairs, makespan = np.arange(m * n, dtype=np.int32).reshape(m, n), m * n
    model.addVars(m * n, np.zeros(m * n), np.ones(m * n))
    model.addCol(1, -np.inf, np.inf, 0, [], [])
    model.changeColsIntegrality(m * n + 1, np.arange(m * n + 1), np.ones(m * n + 1, dtype=np.uint8))
    for job in range(n):
        model.addRow(1, 1, m, pairs[:, job].copy(), np.ones(m))
    for machine in range(m):
        model.addRow(-np.inf, 0, n + 1, np.append(pairs[machine], makespan), np.append(table[machine], -1))
    model.addRow(-np.inf, table.sum() // m, m * n, pairs.ravel(), table.ravel())
    model.run()
    solution = model.getSolution()
    if not solution.value_valid:
        return Answer(None, False, model.getRunTime())
    assignment = np.reshape(solution.col_value[:-1], (m, n)).argmax(axis=0).tolist()
    return Answer(assignment, model.getModelStatus().name == "kOptimal", model.getRunTime())


def _relief(model, chosen: list, row: list[int], fairness: str):
    """What the envier with these costs may take off its envy, by dropping one of the chosen jobs."""
    sizes = list(map(abs, row))
    if fairness == "efx":
        smallest = model.new_int_var(0, max(sizes), "")
        for is_held, size in zip(chosen, sizes, strict=True):
            model.add(smallest <= size).only_enforce_if(is_held)
        return smallest
    dropped = [(model.new_bool_var(""), held, size) for held, size in zip(chosen, sizes, strict=True) if size]
    model.add_at_most_one(is_dropped for is_dropped, _, _ in dropped)
    for is_dropped, is_held, _ in dropped:
        model.add_implication(is_dropped, is_held)
    return sum(size * is_dropped for is_dropped, _, size in dropped)


def cp_sat(
    costs: Costs,
    seconds: float,
    workers: int,
    fairness: str = "proportional",
    money: bool = True,
    **terms: list,
) -> Answer:
    """Proportionality is modelled with money only."""
    from ortools.sat.python import cp_model

    m, n = len(costs), len(costs[0])
    team = Team(**terms) if terms else Team([1] * m, [0] * m, [0] * m, [n] * m, [])
    paces = [math.lcm(*team.portions) // portion for portion in team.portions]
    copies = team.copies or [1] * n
    row_sums = [sum(map(mul, row, copies)) for row in costs]
    model, total = cp_model.CpModel(), max(paces) * (sum(row_sums) + sum(team.busy))
    chosen = [[model.new_bool_var("") for _ in row] for row in costs]
    makespan = model.new_int_var(min(total, 0), max(total, 0), "makespan")
    loads = [cp_model.LinearExpr.weighted_sum(*pair) for pair in zip(chosen, costs, strict=True)]
    for column, count in zip(zip(*chosen, strict=True), copies, strict=True):
        model.add_exactly_one(column) if count == 1 else model.add(sum(column) == count)
    for job, machine in team.forbidden:
        model.add(chosen[machine][job] == 0)
    for i, load in enumerate(loads):
        model.add(paces[i] * (team.busy[i] + load) <= makespan)
        if team.min_jobs[i] > 0 or team.max_jobs[i] < n:
            model.add_linear_constraint(sum(chosen[i]), team.min_jobs[i], team.max_jobs[i])
    for job, machine in team.pinned:
        model.add(chosen[machine][job] == 1)
    is_up_to_one, goods = fairness in ("ef1", "efx"), total < 0
    if not is_up_to_one:
        shares = sum(map(mul, team.portions, row_sums))
        model.add(sum(loads) <= shares // sum(team.portions))
    if fairness != "proportional":
        # Heaviest paths show that whole payments will do.
        payments = [model.new_int_var(0, abs(total), "") if money else 0 for _ in costs]
        if is_up_to_one and not goods:
            loads = [load - _relief(model, chosen[i], costs[i], fairness) for i, load in enumerate(loads)]
        for i, k in permutations(range(m), 2):
            seen = cp_model.LinearExpr.weighted_sum(chosen[k], costs[i])
            if is_up_to_one and goods:
                seen += _relief(model, chosen[k], costs[i], fairness)
            model.add(paces[i] * loads[i] - payments[i] <= paces[k] * seen - payments[k])
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    if (status := solver.solve(model)) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, False, solver.wall_time)
    assignment = [i for job in range(n) for i in range(m) if solver.value(chosen[i][job])]
    return Answer(assignment, status == cp_model.OPTIMAL, solver.wall_time)


@contextmanager
def cp_sat_in(python: str, seconds: float, workers: int) -> Iterator[Callable[..., Answer]]:
    """`cp_sat` in a process of this Python, as a function of the costs and the other keywords."""
    pipe = subprocess.PIPE
    with subprocess.Popen([python, __file__], stdin=pipe, stdout=pipe, text=True) as peer:

        def ask(costs: Costs, **keywords: object) -> Answer:
            request = {"solver": "CP-SAT", "costs": costs, "seconds": seconds, "workers": workers}
            print(json.dumps(request | keywords), file=peer.stdin, flush=True)
            return Answer(*json.loads(peer.stdout.readline()))

        yield ask


if __name__ == "__main__":
    for request in map(json.loads, sys.stdin):
        solve = {"HiGHS": highs, "CP-SAT": cp_sat}[request.pop("solver")]
        print(json.dumps(solve(**request)), flush=True)
