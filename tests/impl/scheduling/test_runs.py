"""Runs of `solve` on tables too large to enumerate: limits, interruptions, and what they leave behind."""

import os
import shutil
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import fairspec
from impl.runtime.processes import worker
from impl.scheduling import auto, opening
from impl.scheduling.kernels import compiling
from impl.scheduling.milp import solving as milp
from impl.scheduling.milp import stand_in
from impl.scheduling.price_tree import prover
from tests.oracles import oracle

ROOT = Path(__file__).parents[3]


def uniform(machines, jobs, seed=0):
    return np.random.default_rng(seed).integers(1, 10**6, (machines, jobs))


def planted(machines, each, seed):
    """A table in which one schedule fills every machine to exactly 1,000 with jobs at their least cost."""
    noise = np.random.default_rng(seed)
    ends = np.sort([noise.choice(np.arange(1, 1000), each - 1, replace=False) for _ in range(machines)])
    sizes = np.diff(ends, prepend=0, append=1000).ravel()
    extra = noise.integers(0, 4, (machines, len(sizes)))
    extra[np.repeat(np.arange(machines), each), np.arange(len(sizes))] = 0
    return sizes + extra


@pytest.fixture
def children(monkeypatch):
    """The processes that a test starts."""
    started, popen = [], subprocess.Popen

    def record(*arguments, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", record)
    return started


@pytest.mark.parametrize("fairness", ["proportional", "envy-free", "cyclic", "none"])
def test_a_planted_optimum_is_found(fairness):
    result = fairspec.solve(planted(5, 30, seed=1), fairness, work_limit=5000)
    assert (result.objective, result.status) == (1000, "optimal")


@pytest.mark.parametrize("goods", [False, True])
def test_a_few_rounds_come_close_to_the_bound(goods):
    result = fairspec.solve(uniform(20, 600), goods=goods, work_limit=40)
    assert abs(result.objective / result.bound - 1) < 0.01


def test_few_machines_with_thousands_of_jobs_past_64_bits():
    table = uniform(3, 3000).astype(object) * 10**14 + 1
    result = fairspec.solve(table, work_limit=10)
    assert result.objective / result.bound < 1.001


@pytest.mark.slow
def test_a_large_triangle_is_no_longer_than_the_mechanism_makes_it():
    i, j = np.indices((30, 30))
    table = np.where(i == j, 1000, np.where(j < i, 500, 1450)) + uniform(30, 30) % 20
    diagonal = list(range(30))
    repaired = fairspec.solve(table, method="anti-diagonal", start=diagonal)
    assert repaired.objective > oracle.objective(table.tolist(), diagonal)
    assert fairspec.solve(table, start=diagonal, work_limit=10).objective <= repaired.objective
    assert fairspec.solve(table, work_limit=100).objective <= repaired.objective
    assert fairspec.solve(table, "none", work_limit=100).objective == table.diagonal().max()


def test_envy_free_goods_come_close_to_equal_bundles_where_all_rank_alike():
    # Whoever values the goods least must get the smallest bundle, so equal bundles are the best there is.
    sizes, keenness = uniform(1, 300) % 1000, np.arange(5, 35)[:, None]
    result = fairspec.solve(keenness * sizes, "envy-free", goods=True, work_limit=200)
    assert 0.7 < result.objective / (5 * sizes.sum() / 30) <= 1


@pytest.mark.slow
@pytest.mark.parametrize("fairness", ["proportional", "envy-free"])
def test_under_a_work_limit_only_the_seed_matters(fairness):
    def run(**options):
        return fairspec.solve(uniform(30, 300), fairness, work_limit=20, **options)

    assert run(workers=1) == run(workers=2) == run(workers=7, time_limit=1e-9)
    assert run(seed=1).assignment != run().assignment


@pytest.mark.parametrize("method", ["auto", "exact", "lp-rounding", "anti-diagonal", "min-work"])
def test_no_time_at_all_still_gives_a_checked_result(method):
    table = uniform(10, 200)
    assert fairspec.check(table, fairspec.solve(table, method=method, time_limit=1e-9)).ok


@pytest.mark.parametrize("goods", [False, True])
def test_a_run_with_no_time_to_load_the_solvers_is_decent_and_says_so(goods, monkeypatch):
    table = uniform(6, 40)
    full = fairspec.solve(table, goods=goods, work_limit=20)
    monkeypatch.setattr(opening, "_SECONDS_TO_DESCEND", 600)
    monkeypatch.delitem(sys.modules, "highspy")
    hurried = fairspec.solve(table, goods=goods, time_limit=1e-9)
    assert abs(hurried.objective / full.objective - 1) < 0.15
    assert "little or no time" in hurried.notes[0]
    # For goods, two notes offer the largest total, however long the search was.
    assert [note.split()[0] for note in full.notes] == ["Giving", "For"] * goods


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "exact"])
def test_an_interruption_returns_the_best_so_far_and_leaves_nothing_running(method, children, monkeypatch):
    # So that `auto` gives this table to HiGHS, which then has a process to be interrupted in.
    monkeypatch.setattr(prover, "PROVER", replace(prover.PROVER, max_cells=0))
    monkeypatch.setattr(stand_in, "_MAX_CELLS", 20 * 200)
    table, seen, threads = uniform(20, 200), [], set(threading.enumerate())

    def interrupt(progress):
        seen.append(progress.objective)
        if children:
            raise KeyboardInterrupt

    result = fairspec.solve(table, method=method, time_limit=600, progress=interrupt)
    assert "interrupted" in result.notes[0] and result.objective <= seen[-1]
    assert seen == sorted(seen, reverse=True) and fairspec.check(table, result).ok
    assert all(child.poll() is not None for child in children) and set(threading.enumerate()) <= threads


@pytest.mark.slow
@pytest.mark.parametrize("program", ["import time; time.sleep(3600)", "raise SystemExit(1)"])
def test_a_solver_that_hangs_or_dies_does_not_hold_up_the_answer(program, children, monkeypatch):
    monkeypatch.setattr(worker, "_BOOT", program)
    result = fairspec.solve(uniform(20, 400), method="exact", time_limit=2)
    assert result.status == "feasible"
    assert children and all(child.poll() is not None for child in children)


def test_only_a_milp_on_the_whole_problem_says_solver_optimal(monkeypatch):
    # The process must get no entry that `import` ignores.
    monkeypatch.setattr(sys, "path", [Path("absent"), *sys.path, None])
    table = uniform(4, 14)
    best = fairspec.solve(table, method="exact", work_limit=10**6)
    assert best.status == "solver-optimal"
    assert fairspec.solve(table, time_limit=600).objective == best.objective
    monkeypatch.setattr(milp, "_MAX_ENTRIES", 3)
    assert fairspec.solve(table, method="exact", work_limit=10**6).status == "feasible"


@pytest.mark.slow
@pytest.mark.parametrize("workers", [1, 2])
def test_highs_closes_a_small_table_only_if_the_exact_solver_cannot_take_it(workers, children):
    whole = fairspec.solve(uniform(6, 22), time_limit=60, workers=workers)
    assert whole.status == "optimal" and not children
    table = np.random.default_rng(0).random((2, 18))
    floats = fairspec.solve(table, "none", time_limit=60, workers=workers)
    on_second = np.indices((2,) * 18).reshape(18, -1)
    makespans = np.maximum(table[0] @ (1 - on_second), table[1] @ on_second)
    assert floats.status == "solver-optimal"
    assert floats.objective == pytest.approx(makespans.min())


def test_the_loop_gives_the_same_schedule_uncompiled(monkeypatch):
    monkeypatch.setattr(auto, "ROUND", replace(auto.ROUND, steps_per_unit=20_000))
    table = uniform(6, 40)
    compiled = fairspec.solve(table, "envy-free", work_limit=4)
    monkeypatch.setattr(compiling, "at_hand", lambda: compiling.Kernels(*compiling.UNCOMPILED))
    assert fairspec.solve(table, "envy-free", work_limit=4) == compiled


@pytest.mark.slow
def test_compilation_is_announced_once_and_cached_outside_a_package_that_takes_no_cache(tmp_path):
    for package in ("impl", "fairspec", "proofs"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    # A file in the cache folder's place stops even a user whom permissions do not.
    (tmp_path / "impl/scheduling/kernels/__pycache__").touch()
    (tmp_path / "costs.csv").write_text("\n".join(",".join(map(str, row)) for row in uniform(5, 40)))
    environment = {**os.environ, "HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    environment.pop("NUMBA_CACHE_DIR", None)
    command = [sys.executable, "-m", "fairspec", "solve", "costs.csv", "--work-limit", "2"]
    first, second = (
        subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True)
        for _ in range(2)
    )
    assert (first.stderr.strip(), second.stderr) == (compiling.NOTICE, "")
    assert first.stdout == second.stdout


def test_without_any_cache_it_does_not_say_that_compiling_happens_once(monkeypatch):
    # Numba finds no folder for a function that has no file.
    homeless, notices = eval("lambda number: number"), []
    monkeypatch.setattr(compiling, "_HELPERS", ())
    monkeypatch.setattr(compiling, "UNCOMPILED", plain := compiling.UNCOMPILED._replace(anneal=homeless))
    monkeypatch.setattr(compiling, "_kernels", plain)
    compiling.load({"anneal": (1,)}, notices.append, lambda seconds: None)
    assert notices == [compiling.NOTICE_WITHOUT_A_CACHE] and compiling.at_hand().anneal(7) == 7
