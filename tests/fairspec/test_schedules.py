"""Schedules and payments in the forms that people give them."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import fairspec
from tests.running import run

EXAMPLES = Path(__file__).parents[2] / "examples"
TABLE = {"A": {"x": 5, "y": 2, "z": 6}, "B": {"x": 8, "y": 3, "z": 4}}
NUMBERED = {1: [5, 9, 9], 2: [9, 6, 9], 3: [9, 9, 7]}
ROTA = {"job": ["z", "x", "y"], "machine": ["B", "A", "A"], "payment": [-1.5, 1.5, None]}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("table.json").write_text(json.dumps(TABLE))


def checked(rota, table="table.json"):
    return run("check", table, "-", "--json", input=rota.encode())


def test_a_series_is_read_by_its_labels():
    assignment = pd.Series({"z": "B", "x": "A", "y": "A"})
    report = fairspec.check(TABLE, assignment, pd.Series({"B": -1, "A": 1}))
    assert (report.loads, report.payments) == ((7, 4), (1, -1))
    assert fairspec.solve(TABLE, method="anti-diagonal", start=assignment).repair.start == (0, 0, 1)
    assert fairspec.check(TABLE, pd.Series([0, 0, 1])).loads == (7, 4)


@pytest.mark.parametrize(
    "frame", [pd.DataFrame(ROTA), pd.DataFrame(ROTA).set_index("job"), pl.DataFrame(ROTA)]
)
def test_a_frame_is_read_like_a_file(frame):
    report = fairspec.check(TABLE, frame)
    assert (report.loads, report.payments) == ((7, 4), (1.5, -1.5))


def test_names_that_are_numbers_are_never_mixed_with_indices():
    assert fairspec.check(NUMBERED, [0, 1, 2]).loads == (5, 6, 7)
    assert fairspec.check(NUMBERED, {1: [0, 1], 2: [2]}).loads == (14, 9, 0)
    assert fairspec.check(NUMBERED, ["1", "2", "3"], {3: 0, 2: 1, 1: 2}).payments == (2, 1, 0)
    Path("table.json").write_text(json.dumps(NUMBERED))
    assert "'0', which is not a machine's name" in checked("job,machine\n0,0\n1,1\n2,2\n").stderr


@pytest.mark.parametrize(
    ("header", "first", "second", "paid"),
    [
        ("Task;Assigned to;Payments", "1", "-1", "1"),
        ("Chore;Who;Payment (EUR)", "1.200", "-1.200,00 €", "1200"),
        ("Duty;Person;payment", "1,125", "-1,5", "1.125"),
    ],
)
def test_a_typed_rota(header, first, second, paid):
    report = json.loads(checked(f"{header}\nx;A;{first}\ny;A;\nz;B;{second}\n").stdout)
    assert (report["loads"], report["payments"][0]) == (["7", "4"], paid)


@pytest.mark.parametrize(
    ("rota", "message"),
    [
        ("job,machine,Paid\nx,A,9\ny,A,\nz,B,-9\n", "'paid' would be ignored"),
        ("job;machine;payment\nx;A;1.200\ny;A;\nz;B;-1.200\n", "decimals or thousands"),
        ("job,machine,payment\nx,A,1\ny,A,2\nz,B,0\n", "'A' twice"),
        ('{"assignment": [0, 0, 1], "payment": [9, -9]}', 'name it "payments"'),
        ('{"assignment": [0, 0, 1], "Bound": 9}', 'name it "bound"'),
    ],
)
def test_what_might_be_a_claim_is_not_passed_over(rota, message):
    outcome = checked(rota)
    assert outcome.exit_code == 2 and message in outcome.stderr
    assert run("solve", "table.json", "--start", "-", input=rota).exit_code == 0


def test_a_makespan_is_a_claim():
    assert [fairspec.check(TABLE, {"assignment": [0, 0, 1], "makespan": m}).ok for m in (7, 6)] == [
        True,
        False,
    ]


@pytest.mark.parametrize("column", range(2, 8))
@pytest.mark.parametrize(("table", "flags"), [("chores.csv", []), ("heirlooms.csv", ["--goods"])])
def test_every_number_in_our_own_csv_is_checked(table, flags, column):
    run("solve", EXAMPLES / table, *flags, "--payments", "balanced", "--cents", "-o", "out.csv")
    rows = [line.split(",") for line in Path("out.csv").read_text().splitlines()]
    report = json.loads(checked("\n".join(map(",".join, rows)), EXAMPLES / table).stdout)
    assert (report["status"], report["goods"]) == ("confirmed", bool(flags))
    rows[1][column] = "-500"
    assert checked("\n".join(map(",".join, rows)), EXAMPLES / table).exit_code == 1


def test_tables_results_and_reports_can_be_pickled_and_compared():
    result = fairspec.solve(TABLE)
    for thing in (fairspec.read(TABLE), result, fairspec.check(TABLE, result)):
        copy = pickle.loads(pickle.dumps(thing))
        assert copy == thing and hash(copy) == hash(thing)
    assert fairspec.read([[1, 2]]) != fairspec.read([[1, 3]])


MATRIX = [[1, 1, 0], [0, 0, 1]]


@pytest.mark.parametrize(
    "matrix",
    [
        MATRIX,
        np.array(MATRIX, dtype=bool),
        np.array(MATRIX, dtype=float).T,
        {"assignment": np.array(MATRIX)},
        {"B": {"z": 1}, "A": {"y": 1, "x": True, "z": 0}},
        pd.DataFrame(MATRIX),
        pd.DataFrame(MATRIX, ["A", "B"], ["x", "y", "z"]).iloc[::-1, ::-1],
        "1,1,0\n0,0,1\n",
        "job;B;A\nz;x;\nx;;X\ny;;x\n",
        "machine,x,y,z\nA,1.0,1.0,-0.0\nB,0,0,1\n",
        json.dumps({"assignment": MATRIX, "payments": [0, 0]}),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_a_table_of_zeros_and_ones_is_an_assignment(matrix):
    if isinstance(matrix, str):
        assert json.loads(checked(matrix).stdout)["loads"] == ["7", "4"]
    else:
        assert fairspec.check(TABLE, matrix).loads == (7, 4)


def test_a_square_table_is_turned_only_if_it_must_be():
    costs = [[1, 2, 4], [8, 16, 32], [64, 128, 256]]
    assert fairspec.check(costs, [[0, 1, 0], [0, 0, 1], [1, 0, 0]]).loads == (2, 32, 64)
    assert fairspec.check(costs, [[1, 0, 0], [1, 0, 0], [0, 1, 0]]).loads == (3, 32, 0)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ("1,1,0\n0,1,1\n", "gives 'y' to 'A', 'B'"),
        ("1,0,0\n0,0,1\n", "gives 'y' to no machine"),
        ("1,0.5,0\n0,0.5,1\n", "'0.5' for 'y' on 'A'"),
        ("[[1, 0], [0, 1]]", "2 machines and 3 jobs"),
        ("who,x,y,w\nA,1,1,0\nB,0,0,1\n", "'w', which is neither a job's name"),
        ("1,1\n0,0\n", "the names or the size"),
    ],
)
def test_faults_in_a_table_of_zeros_and_ones(matrix, message):
    outcome = checked(matrix)
    assert outcome.exit_code == 2 and message in outcome.stderr
