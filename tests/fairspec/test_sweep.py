"""Sweeps, their saved cells, and the command."""

import errno
import json
import os
import pickle
import shutil
import tempfile
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest

import fairspec
from fairspec._searching import executors, sweeping
from fairspec._searching.answering import answer
from fairspec._searching.question import notifier
from proofs.search.price import bracketing
from proofs.search.price.ceilings import Ceiling
from tests.running import run


@pytest.fixture
def computed(monkeypatch):
    """The cells that are computed, which happens in this process to save starting others."""
    questions = []

    def run_cell(question, stop=None):
        questions.append(question)
        return answer(question, notifier(None))

    monkeypatch.setattr(sweeping, "run_cell", run_cell)
    return questions


def test_cells_run_in_local_processes():
    notices = []
    table = fairspec.sweep([2, 3], 2, workers=2, progress=lambda progress: notices.append(progress.notice))
    assert [(cell.machines, cell.price) for cell in table] == [(2, Fraction(3, 2)), (3, Fraction(4, 3))]
    assert [notice[:5] for notice in notices] == ["[1/2]", "[2/2]"]
    assert "<td>4/3</td>" in table._repr_html_()


def interrupt(progress):
    raise KeyboardInterrupt


# The first cell takes a moment, and the second all the time that it is given.
ONE_ENDLESS_CELL = {"machines": [2, 7], "fairness": "envy-free", "time_limit": 600}


def soon(condition):
    end = time.monotonic() + 120
    while not condition() and time.monotonic() < end:
        time.sleep(0.02)
    return condition()


@pytest.mark.slow
def test_cells_run_on_a_dask_cluster_which_may_be_left_or_lost(tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {
        "n_workers": 1,
        "threads_per_worker": 2,
        "dashboard_address": "127.0.0.1:0",
        "local_directory": tmp_path,
    }
    with distributed.LocalCluster(host="127.0.0.1", scheduler_port=0, **options) as cluster:
        address = cluster.scheduler_address
        table = fairspec.sweep([2, 3], 2, scheduler=address, store=tmp_path / "cells")
        assert sum(cluster.scheduler.task_prefixes["run_cell"].state_counts.values()) > 0
        assert [cell.price for cell in table] == [Fraction(3, 2), Fraction(4, 3)]
        assert len(list((tmp_path / "cells").iterdir())) == 2
        own = fairspec.sweep(1, [2, 3], maximize=lambda c: sum(c[0]) / max(c[0]), scheduler=address)
        assert [cell.price for cell in own] == [2, 3]

        with distributed.Client(address, set_as_default=False) as client:

            def running():
                return sum(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())

            def leave(progress):
                assert soon(lambda: running() == 1)
                raise KeyboardInterrupt

            with pytest.raises(KeyboardInterrupt):
                fairspec.sweep(**ONE_ENDLESS_CELL, scheduler=address, progress=leave)
            assert soon(lambda: running() == 0)

        table = fairspec.sweep(
            **ONE_ENDLESS_CELL, scheduler=address, progress=lambda _: cluster.sync(cluster.scheduler.close)
        )
        cluster.shutdown_scheduler = False  # Or it would wait for one that is gone.
    assert [cell.status for cell in table] == ["exact", "bounds"]
    assert f"the Dask scheduler at {address} went away" in " ".join(str(table).split())


def test_a_dask_scheduler_without_workers_is_waited_for_but_not_in_silence(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(sweeping, "_SECONDS_BETWEEN_LOOKS", 0.05)
    options = {"n_workers": 0, "threads_per_worker": 1, "processes": False, "protocol": "tcp://"}
    with distributed.LocalCluster(
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
        local_directory=tmp_path,
        **options,
    ) as cluster:
        address, notices = cluster.scheduler_address, []
        with monkeypatch.context() as hurried, pytest.raises(fairspec.InputError, match="has had no workers"):
            hurried.setattr(executors, "_SECONDS_FOR_A_WORKER", 0)
            fairspec.sweep(2, scheduler=address, time_limit=0.1)

        def scale_up(progress):
            notices.append(progress.notice)
            cluster.scale(1)

        assert fairspec.sweep(2, scheduler=address, progress=scale_up).cells[0].price == Fraction(3, 2)
    assert notices[0] == f"The Dask scheduler at {address} has no workers. Waiting up to 10 minutes for one."
    assert len(notices) == 2


def test_cells_that_are_finished_outlast_the_last_worker(monkeypatch):
    first, notices = Future(), []
    first.set_result(fairspec.search(2, 2))
    tasks = iter([first, Future()])
    executor = SimpleNamespace(submit=lambda *_: next(tasks))
    place = executors.Venue(executor, why_hopeless=lambda: "all have left")
    monkeypatch.setattr(sweeping, "venue", lambda *_: nullcontext(place))
    monkeypatch.setattr(sweeping, "_SECONDS_BETWEEN_LOOKS", 0)
    table = fairspec.sweep([2, 3], 2, progress=notices.append)
    assert [cell.status for cell in table] == ["exact", "bounds"] and "all have left" in notices[1].notice


@pytest.mark.slow
def test_no_cell_of_a_function_is_stored_or_read(tmp_path, computed):
    [stored] = fairspec.sweep(2, 1, store=tmp_path)
    for code in ({"mechanism": lambda costs: [-1]}, {"where": lambda costs: costs[0][0] < 0}):
        [cell] = fairspec.sweep(2, 1, store=tmp_path, time_limit=600, **code)
        assert cell.status in ("found", "empty")
    assert len(list(tmp_path.iterdir())) == 1 and fairspec.sweep(2, 1, store=tmp_path).cells == (stored,)


def test_a_cell_of_commit_10bbfd1_opens_whole(tmp_path, computed):
    store = shutil.copytree(Path(__file__).parents[1] / "stored/format-2/cells", tmp_path / "cells")
    [file] = store.iterdir()
    [cell] = fairspec.sweep(3, 2, "envy-free", "3/4", store=store)
    assert not computed and json.loads(file.read_text("utf-8"))["result"].items() <= cell.to_dict().items()
    assert cell.z3_size == (3, 2)


def test_an_interrupted_sweep_frees_the_users_own_executor():
    with ThreadPoolExecutor(2) as executor:
        tasks, submit = [], executor.submit
        executor.submit = lambda *task: tasks.append(submit(*task)) or tasks[-1]
        with pytest.raises(KeyboardInterrupt):
            fairspec.sweep(**ONE_ENDLESS_CELL, executor=executor, progress=interrupt)
        assert tasks[1].cancelled() or tasks[1].result(timeout=120) == "it was cancelled"


def test_an_interrupted_sweep_resumes(tmp_path, computed):
    with pytest.raises(KeyboardInterrupt):
        fairspec.sweep(range(2, 6), 2, store=tmp_path, workers=1, progress=interrupt)
    saved = len(list(tmp_path.iterdir()))
    computed.clear()
    table = fairspec.sweep(range(2, 6), 2, store=tmp_path)
    assert 1 <= saved == 4 - len(computed)
    assert fairspec.sweep(range(2, 6), 2, store=tmp_path) == table


def test_a_saved_cell_answers_only_its_own_question(tmp_path, computed):
    question = {"machines": 2, "jobs": 2, "fairness": "envy-free"}
    changes = [{}, {"machines": 3}, {"jobs": 3}, {"fairness": "cyclic"}, {"alpha": "3/4"}, {"goods": True}]
    changes += [{"normalized": True}, {"exceeds": 1}, {"exceeds": 2}]
    with ThreadPoolExecutor(1) as executor:
        first, again = (
            [
                fairspec.sweep(**question | change, store=tmp_path, time_limit=limit, executor=executor)
                for change in changes
            ]
            for limit in (600, 700)
        )
    assert first == again and len(computed) == len(changes)


def test_an_undecided_cell_is_tried_again_only_with_more_time(tmp_path, computed):
    for limit in 0.1, 0.1, 0.05, 0.2:
        table = fairspec.sweep(5, fairness="envy-free", time_limit=limit, store=tmp_path)
    assert [question.time_limit for question in computed] == [0.1, 0.2]
    assert f"[{table.cells[0].lower}, 2]" in str(table) and "undecided" in str(table)


@pytest.mark.parametrize(
    ("question", "status", "upper", "proof"),
    [
        ({"fairness": "envy-free"}, "bounds", 3, "falling-reserves"),
        ({"fairness": "envy-free", "exceeds": "5/2"}, "unknown", 3, "falling-reserves"),
        ({"fairness": "envy-free", "exceeds": 3}, "none", 3, "falling-reserves"),
        ({"normalized": True}, "exact", 1, "normalized"),
    ],
)
def test_a_saved_cell_gains_from_a_later_theorem(tmp_path, computed, question, status, upper, proof):
    with pytest.MonkeyPatch.context() as earlier:
        earlier.setattr(bracketing, "known_ceiling", lambda setting: Ceiling(Fraction(7), "min-work"))
        [saved] = fairspec.sweep(7, **question, time_limit=0.1, store=tmp_path)
    [cell] = fairspec.sweep(7, **question, time_limit=0.1, store=tmp_path)
    assert (saved.decided, saved.upper, len(computed)) == (False, 7, 1)
    assert (cell.status, cell.lower, cell.upper, cell.proof) == (status, saved.lower, upper, proof)


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:50],
        lambda text: "[]",
        lambda text: text.replace('"3/2"', '"5/4"'),
        lambda text: text.replace('"format": 1', '"format": 2'),
    ],
)
def test_a_damaged_cell_is_computed_again(tmp_path, computed, damage):
    fairspec.sweep(2, store=tmp_path)
    [file] = tmp_path.iterdir()
    file.write_text(damage(file.read_text()))
    notices = []
    table = fairspec.sweep(2, store=tmp_path, progress=lambda progress: notices.append(progress.notice))
    assert table.cells[0].price == Fraction(3, 2) and len(computed) == 2 and file.name in notices[0]


def test_alpha_applies_to_the_notions_that_take_it(computed):
    table = fairspec.sweep(2, fairness=["proportional", "envy-free"], alpha=["1/2", 1])
    assert [(cell.alpha, cell.price) for cell in table] == [(1, 1.5), (0.5, 1), (1, 1.5)]
    assert pickle.loads(pickle.dumps(table)) == table
    with pytest.raises(fairspec.InputError, match="means nothing"):
        fairspec.sweep(2, fairness=["proportional", "ef1"], alpha="1/2")


def test_a_lost_cell_decides_nothing_and_is_not_saved(tmp_path, monkeypatch):
    monkeypatch.setattr(sweeping, "run_cell", lambda *_: "its process ended with status -9")
    table = fairspec.sweep(2, store=tmp_path)
    assert not table.decided and "-9" in str(table.cells[0]) and not list(tmp_path.iterdir())


def test_the_command_says_why_a_cell_was_lost(tmp_path, monkeypatch):
    monkeypatch.setattr(sweeping, "run_cell", lambda *_: "it <fell>")
    outcome = run("search", "--machines", "2-3", "--jobs", 2, "--store", tmp_path)
    assert outcome.exit_code == 3 and outcome.stderr.count("The cell was lost: it <fell>.") == 2
    assert "and 1 other cell: The cell was lost: it <fell>." in " ".join(outcome.stdout.split())
    assert "it &lt;fell&gt;" in fairspec.sweep(2)._repr_html_()


def test_a_broken_executor_loses_its_cells_with_the_reason():
    with ThreadPoolExecutor(1) as executor:
        pass
    table = fairspec.sweep(2, mechanism="min-work", executor=executor)
    assert table.cells[0].status == "unknown" and "after shutdown" in " ".join(str(table).split())


def full_disk(*_, **__):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_full_store_is_an_error_that_comes_after_the_answer(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", full_disk)
    monkeypatch.setattr(tempfile, "mkdtemp", full_disk)
    outcome = run("search", "--machines", 2, "--jobs", 2, "--store", tmp_path)
    answer, error = outcome.stderr.splitlines()
    assert outcome.exit_code == 2 and ": 3/2" in answer and "No space left" in error


@pytest.mark.parametrize("machines", ["2", "2-3"])
def test_a_mechanism_needs_a_temporary_folder_and_says_so(machines, monkeypatch):
    monkeypatch.setattr(tempfile, "mkdtemp", full_disk)
    outcome = run("search", "--machines", machines, "--jobs", 2, "--mechanism", "min-work")
    assert outcome.exit_code == 2 and "temporary folder: No space left" in outcome.stderr


def test_the_command_sweeps(tmp_path, computed, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = ["search", "--machines", "2-3", "--jobs", "m", "--fairness", "envy-free", "--alpha", "1/2,1"]
    outcome = run(*arguments, "-o", "table.csv", "--witnesses", "seen")
    assert outcome.exit_code == 0 and "[4/4]" in outcome.stderr
    assert outcome.stdout.splitlines()[-1].split()[-2:] == ["7/6", "5/3"]
    assert len((tmp_path / "table.csv").read_text().splitlines()) == 5
    assert fairspec.read("seen/envy-free-alpha-1-2-3x3.csv").shape == (3, 3)
    document = json.loads(run(*arguments, "--json").stdout)
    assert (
        document == fairspec.sweep([2, 3], None, "envy-free", ["1/2", 1], store=".fairspec-cells").to_dict()
    )
    assert len(computed) == 4


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_solve_reads_the_witness(tmp_path, ending):
    file = tmp_path / f"witness.{ending}"
    outcome = run("search", "--machines", 3, "--jobs", 4, "--exceeds", "1.4", "-o", file, "--json")
    fair, best = (
        fairspec.solve(fairspec.read(file), notion).objective for notion in ("proportional", "none")
    )
    assert outcome.exit_code == 1 and Fraction(json.loads(outcome.stdout)["ratio"]) == fair / best > 1.4


@pytest.mark.parametrize(
    ("arguments", "status", "text"),
    [
        ("--machines 2 --jobs 2", 0, "3/2"),
        ("--machines 2 --jobs 2 --goods", 0, "unbounded"),
        ("--machines 2 --jobs 2 --exceeds 3/2 -o none.csv", 0, "no witness"),
        ("--machines 5 --jobs 5 --fairness envy-free --time-limit 0.1", 3, "at least"),
        ("--machines 3-2 --jobs 2", 2, "empty"),
        ("--machines two --jobs 2", 2, "--machines must be"),
        ("--machines 2-12 --jobs m", 2, "cannot fit in memory"),
        ("--machines 2 --jobs 2 -o witness.txt", 2, ".json or .csv"),
        ("--machines 2 --jobs 2 --workers 0", 2, "workers"),
        ("--machines 2-3 --jobs 2 --workers 0", 2, "workers"),
    ],
)
def test_exit_statuses(tmp_path, monkeypatch, arguments, status, text):
    monkeypatch.chdir(tmp_path)
    outcome = run("search", *arguments.split())
    assert outcome.exit_code == status and text in " ".join(outcome.output.split())
    assert not list(tmp_path.iterdir())
