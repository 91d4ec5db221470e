"""The plain model with the mean-efficiency row, on HiGHS or CP-SAT.

Reads {"solver", "costs", "seconds", "workers"} as JSON, with goods as negative costs, and prints the
assignment or null. It imports nothing of fairspec, so that OR-Tools can live in an environment of its own.
"""

import json
import sys

Costs = list[list[int]]


def highs(costs: Costs, seconds: float, workers: int) -> list[int] | None:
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
    return (
        np.reshape(solution.col_value[:-1], (m, n)).argmax(axis=0).tolist() if solution.value_valid else None
    )


def cp_sat(costs: Costs, seconds: float, workers: int) -> list[int] | None:
    from ortools.sat.python import cp_model

    model, total = cp_model.CpModel(), sum(map(sum, costs))
    chosen = [[model.new_bool_var("") for _ in row] for row in costs]
    makespan = model.new_int_var(min(total, 0), max(total, 0), "makespan")
    loads = [cp_model.LinearExpr.weighted_sum(*pair) for pair in zip(chosen, costs, strict=True)]
    for column in zip(*chosen, strict=True):
        model.add_exactly_one(column)
    for load in loads:
        model.add(load <= makespan)
    model.add(sum(loads) <= total // len(costs))
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return [[solver.value(pair) for pair in column].index(1) for column in zip(*chosen, strict=True)]


if __name__ == "__main__":
    request = json.load(sys.stdin)
    solve = {"HiGHS": highs, "CP-SAT": cp_sat}[request["solver"]]
    print(json.dumps(solve(request["costs"], request["seconds"], request["workers"])))
