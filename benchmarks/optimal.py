"""The figures of docs/performance.md on optimality, a row at a time. Run it from the repository's root.

    python -m benchmarks.optimal ROW [--cp-sat PYTHON] [--first-seed N] [--tables N]

The solver was tuned on the seeds below 40, so the rows begin at seed 100. Each result must pass `check`.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np

import fairspec
from benchmarks.peers import cp_sat_in
from impl.runtime.cores import usable_cores
from tests.impl.scheduling.test_against_brute_force import pose
from tests.impl.scheduling.test_exact_solver import solve_exactly
from tests.oracles import oracle
from tests.seeded_tables import QUESTIONS, binding_table, four_kinds_of_job, household

SHAPES = (4, 12), (5, 20), (6, 30), (10, 40)
DEFAULT_SECONDS = 2


class Run(NamedTuple):
    objective: int
    optimal: bool
    gap: float
    seconds: float
    seconds_to_check: float


def solve(table, fairness, goods=False, **keywords):
    began = time.perf_counter()
    result = fairspec.solve(table, fairness, goods=goods, **keywords)
    solved = time.perf_counter()
    assert fairspec.check(table, result.to_dict()).ok
    gap = float(100 * result.gap)
    return Run(
        result.objective, result.status == "optimal", gap, solved - began, time.perf_counter() - solved
    )


def summary(runs):
    seconds, gap = [run.seconds for run in runs], max(run.gap for run in runs)
    return (
        f"{sum(run.optimal for run in runs)} of {len(runs)} optimal, worst gap {gap:.1f}%, "
        f"median {statistics.median(seconds):.3f} s, worst {max(seconds):.2f} s, "
        f"longest check {max(run.seconds_to_check for run in runs):.2f} s"
    )


def beside(runs, answers):
    """A run that CP-SAT does not close counts at its limit, which favours CP-SAT."""
    theirs = statistics.median(answer.seconds for answer in answers)
    ratio = statistics.median(run.seconds for run in runs) / theirs
    return (
        f"CP-SAT closes {sum(answer.optimal for answer in answers)}, median {theirs:.3f} s; ratio {ratio:.2f}"
    )


def chores(arguments):
    every_run, every_answer = [], []
    with cp_sat_in(arguments.cp_sat, arguments.peer_seconds, usable_cores()) as cp_sat:
        for shape in SHAPES:
            for fairness in ("proportional", "envy-free"):
                runs, answers = [], []
                for seed in arguments.seeds:
                    runs.append(run := solve(table := household(*shape, seed), fairness))
                    answers.append(answer := cp_sat(table, fairness=fairness))
                    theirs = oracle.objective(table, answer.assignment)
                    assert not (run.optimal and theirs < run.objective), (shape, seed)
                    assert not (answer.optimal and run.objective < theirs), (shape, seed)
                print(shape, fairness, summary(runs), beside(runs, answers), sep="; ")
                every_run, every_answer = every_run + runs, every_answer + answers
    print("all", summary(every_run), beside(every_run, every_answer), sep="; ")


def goods(arguments):
    for shape in SHAPES:
        print(shape, summary([solve(household(*shape, seed), "envy-free", True) for seed in arguments.seeds]))


def symmetric(arguments):
    def identical_machines(machines, jobs, seed):
        return [np.random.default_rng(seed).integers(5, 121, jobs).tolist()] * machines

    def both(machines, jobs, seed):
        return four_kinds_of_job(machines, jobs, seed)[:1] * machines

    for make in (identical_machines, four_kinds_of_job, both):
        for fairness in ("proportional", "envy-free"):
            runs = [solve(make(*shape, seed), fairness) for shape in SHAPES[:3] for seed in arguments.seeds]
            print(make.__name__, fairness, summary(runs), sep="; ")


def first_run(arguments):
    """The whole command, with an empty cache for the compiler."""
    seconds, statuses = [], Counter()
    for seed in arguments.seeds:
        for fairness in ("proportional", "envy-free"):
            with tempfile.TemporaryDirectory() as folder:
                np.savetxt(path := Path(folder, "table.csv"), household(4, 12, seed), "%d", ",")
                command = [sys.executable, "-m", "fairspec", "solve", path, "--json", "--fairness", fairness]
                began = time.perf_counter()
                output = subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": folder})
                seconds.append(time.perf_counter() - began)
                statuses[json.loads(output)["status"], "compiled" * (len(os.listdir(folder)) > 1)] += 1
    print(f"median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s;", dict(statuses))


def brute_force(arguments):
    """The exact solver alone, since `solve` would enumerate such small tables."""
    for question in QUESTIONS:
        binds = 0
        for seed in arguments.seeds:
            table = binding_table(seed, goods=question[2])
            problem, best = pose(table, *question), oracle.best(table, *question)
            found, bound = solve_exactly(problem)
            assert oracle.can_be_fair(table, found.assignment, *question), seed
            assert oracle.objective(table, found.assignment, question[2]) == best, seed
            assert problem.in_money(bound) == best, seed
            binds += best != oracle.best(table, goods=question[2])
        print(*question, f"all {len(arguments.seeds)} agree; fairness binds on {binds}")


def main(description, rows):
    rows = {row.__name__.replace("_", "-"): row for row in rows}
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("row", choices=rows)
    parser.add_argument(
        "--cp-sat", metavar="PYTHON", default=sys.executable, help="a Python that has OR-Tools"
    )
    parser.add_argument("--peer-seconds", type=float, default=DEFAULT_SECONDS, help="the limit for CP-SAT")
    parser.add_argument("--first-seed", type=int, default=100)
    parser.add_argument("--tables", type=int, default=10, help="of each kind")
    arguments = parser.parse_args()
    arguments.seeds = range(arguments.first_seed, arguments.first_seed + arguments.tables)
    # Load the compiled loops now, so that no measured run does.
    fairspec.solve(household(10, 40, 0), work_limit=1)
    sys.stdout.reconfigure(line_buffering=True)
    rows[arguments.row](arguments)


if __name__ == "__main__":
    main(__doc__, (chores, goods, symmetric, first_run, brute_force))
