"""`solve`, `check` and `generate` on the command line."""

import csv
import json
import os
import shlex
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import fairspec
from tests.oracles import oracle
from tests.running import run

CHORES = Path(__file__).parents[2] / "examples" / "chores.csv"
AWKWARD = {
    "=cmd|x": {"+1": 1, "-2": 4, "@SUM(A1)": 2, "a;=b": 7, 'say "hi", é': 1},
    "\x1b[31m[bold]red": {"+1": 2, "-2": 1, "@SUM(A1)": 2, "a;=b": 9, 'say "hi", é': 3},
    "idle": {"+1": 90, "-2": 91, "@SUM(A1)": 90, "a;=b": 90, 'say "hi", é': 90},
}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    Path("awkward.json").write_text(json.dumps(AWKWARD))


def python(*arguments):
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, check=False)


def test_the_json_is_the_librarys_result():
    printed = run("solve", CHORES, "--fairness", "envy-free", "--cents", "--json", "-o", "saved.json")
    expected = fairspec.solve(fairspec.read(CHORES), "envy-free", cents=True).to_dict()
    assert json.loads(printed.stdout) == json.loads(Path("saved.json").read_text()) == expected
    assert Fraction(expected["objective"]) == oracle.best(fairspec.read(CHORES).rows(), "envy-free")
    checked = run("check", CHORES, "saved.json", "--json")
    assert json.loads(checked.stdout) == fairspec.check(fairspec.read(CHORES), expected).to_dict()
    assert (printed.exit_code, checked.exit_code, printed.stderr) == (0, 0, "")


def test_check_exits_1_on_a_false_claim_and_3_on_an_undecided_one():
    run("generate", "uniform", "--machines", 4, "--jobs", 20, "-o", "table.csv")
    document = json.loads(run("solve", "table.csv", "--method", "min-work", "--json").stdout)
    for change, status in [({}, 0), ({"bound": "1000"}, 1), ({"certificate": {"kind": "exact-search"}}, 3)]:
        assert run("check", "table.csv", "-", input=json.dumps({**document, **change})).exit_code == status


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.json", "[0, 0, 1, 1, 2, 2]"),
        (
            "a.json",
            '{"assignment": ["Ada", "Ada", "Ben", "Ben", "Cleo", "Cleo"], "payments": [0.1, 0, "-1/10"]}',
        ),
        (
            "a.json",
            '{"Ada": ["cooking", "dishes"], "Ben": ["laundry", "shopping"], "Cleo": ["floors", "bins"]}',
        ),
        (
            "a.csv",
            "Chore;Person\ncooking;Ada\ndishes;Ada\nlaundry;Ben\nshopping;Ben\nbins;Cleo\nfloors;Cleo\n",
        ),
    ],
)
def test_anyones_assignment_is_checked_and_can_be_a_start(name, content):
    Path(name).write_text(content)
    checked = run("check", CHORES, name, "--fairness", "efx", "--json")
    assert (checked.exit_code, json.loads(checked.stdout)["loads"]) == (0, ["70", "70", "40"])
    solved = run("solve", CHORES, "--method", "anti-diagonal", "--start", name, "--json")
    assert json.loads(solved.stdout)["repair"]["start"] == [0, 0, 1, 1, 2, 2]


def test_the_csv_keeps_names_as_text_sums_correctly_and_is_checked_exactly():
    money = ("--payments", "balanced", "--cents")
    document = json.loads(run("solve", "awkward.json", *money, "-o", "out.csv", "--json").stdout)
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbfperson")
    text = Path("out.csv").read_text(encoding="utf-8-sig")
    rows = list(csv.DictReader(text.splitlines()))
    assert {row["task"] for row in rows} == {"'+1", "'-2", "'@SUM(A1)", "a;=b", 'say "hi", é', ""}
    assert rows[0]["person"] == "'=cmd|x" and '"a;=b"' in text
    assert sum(Fraction(row["pays"] or 0) - Fraction(row["receives"] or 0) for row in rows) == 0
    assert sum(int(row["cost"] or 0) for row in rows) == sum(int(row["load"] or 0) for row in rows)
    checked = json.loads(run("check", "awkward.json", "out.csv", "--json").stdout)
    assert (checked["payments"], checked["loads"]) == (document["payments"], document["loads"])


@pytest.mark.parametrize(
    "names",
    [["=a", "'=a", "''=a"], [" a", "b ", "c"], ["e\u0301", "é", "x"], ["2", "0", "1"], ["# a", "#", "job"]],
)
def test_the_csv_is_read_back_whatever_the_names(names):
    table = {machine: {job: 1 + 5 * (machine != job) for job in names} for machine in names}
    Path("table.json").write_text(json.dumps(table))
    run("solve", "table.json", "-o", "out.csv")
    assert json.loads(run("check", "table.json", "out.csv", "--json").stdout)["loads"] == ["1", "1", "1"]


def test_a_schedule_may_come_from_a_pipe_and_spell_names_loosely():
    Path("table.csv").write_text("machine,cook\nZoé,1\nBen,2\n", encoding="utf-8")
    rota = "Task ID,Worker\n COOK ,Zoe\u0301\n".encode()
    assert json.loads(run("check", "table.csv", "-", "--json", input=rota).stdout)["loads"] == ["1", "0"]


def test_a_loose_name_that_fits_two_machines_is_refused():
    with pytest.raises(fairspec.InputError, match="'ADA', which is neither"):
        fairspec.check({"Ada": {"cook": 1}, "ada": {"cook": 2}}, ["ADA"])


def test_names_cannot_steer_the_terminal():
    printed = run("solve", "awkward.json", "-o", "out.json", color=True).stdout
    printed += run("check", "awkward.json", "out.json", color=True).stdout
    assert "\x1b" not in printed and r"\x1b[31m[bold]red" in printed


@pytest.mark.parametrize("columns", [30, 80])
def test_thousands_of_jobs_fit_a_narrow_window(columns, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(columns))
    run("generate", "uniform", "--machines", 3, "--jobs", 3000, "-o", "table.csv")
    lines = run("solve", "table.csv", "--method", "min-work", "-o", "out.json").stdout.splitlines()
    assert "3 machines, 3,000 jobs" in lines[0] and len(lines) < 70
    lines += run("check", "table.csv", "out.json").stdout.splitlines()
    assert max(map(len, lines)) <= columns


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_generated_instances_show_theorems_2_and_4(ending):
    run("generate", "lower-bound", "--machines", 3, "--jobs", 4, "--epsilon", "1/3", "-o", f"hard.{ending}")
    for fairness, makespan in [("none", "1"), ("proportional", "4/3")]:
        solved = run("solve", f"hard.{ending}", "--fairness", fairness, "--json")
        assert json.loads(solved.stdout)["objective"] == makespan
    table = run(
        "generate", "goods-impossibility", "--machines", 4, "--jobs", 4, *["--json"] * (ending == "json")
    )
    assert "Fairness is the cause" in " ".join(
        run("solve", "-", "--goods", input=table.stdout).stdout.split()
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.csv"], "absent.csv"),
        (["solve", CHORES, "--alpha", "2"], "alpha"),
        (["solve", CHORES, "--time-limit", "-1"], "time limit"),
        (["solve", CHORES, "--start", "awkward.json"], "the start"),
        (["solve", CHORES, "-o", "no/such/folder.json"], "does not exist"),
        (["solve", CHORES, "-o", "result.xls"], ".json or .csv"),
        (["solve", CHORES, "--report", "."], "is a folder"),
        (["solve", CHORES, "--report", "report.pdf"], "end its name in .html"),
        (["solve", "awkward.json", "-o", "./awkward.json"], "also uses that file"),
        (["check", CHORES, CHORES], "job and machine"),
        (["check", "-", "-"], "standard input"),
        (["generate", "lower-bound", "--machines", 3, "--jobs", 2], "as many jobs"),
        (["generate", "lower-bound", "--machines", 2, "--jobs", 2, "--epsilon", 1], "at most 1/2"),
        (["generate", "lower-bound", "--machines", 2, "--jobs", 2, "--epsilon", f"1/{10**1000}"], "too fine"),
        (["generate", "envy-chain", "--machines", 3, "--jobs", 2], "as many jobs"),
        (["generate", "envy-chain", "--machines", 2, "--jobs", 2, "--alpha", "1/2"], "alpha above 1/2"),
        (["generate", "envy-chain", "--machines", 2, "--jobs", 2, "--alpha", 2], "at most 1"),
        (["generate", "envy-chain", "--machines", 2, "--jobs", 2, "--alpha", "0." + "9" * 1001], "too fine"),
        (["generate", "few-jobs", "--machines", 2, "--jobs", 3], "as many machines"),
        (["generate", "few-jobs", "--machines", 3, "--jobs", 2, "--epsilon", "1/2"], "at most 1/3"),
        (["generate", "few-jobs", "--machines", 4000, "--jobs", 4000, "--epsilon", "1e-99"], "too fine"),
        (["generate", "few-jobs", "--machines", 3, "--jobs", 2, "--alpha", 1], "is for envy-chain"),
        (["generate", "envy-unbounded", "--machines", 3, "--jobs", 3], "more machines than jobs"),
        (["generate", "envy-unbounded", "--machines", 1001, "--jobs", 3], "at most 1,000 machines"),
        (["generate", "pyramid", "--machines", 9, "--jobs", 16], "8, 24, 56, 120, … jobs"),
        (["generate", "pyramid", "--machines", 3, "--jobs", 24], "at least 4 machines"),
        (["generate", "pyramid", "--machines", 512, "--jobs", 4088], "at most 500 machines"),
        (["generate", "uniform", "--machines", 10**6, "--jobs", 10**6], "cells"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(arguments, message):
    outcome = run(*arguments)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert message in outcome.stderr
    assert os.listdir() == ["awkward.json"] and json.loads(Path("awkward.json").read_text()) == AWKWARD


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "solve - -o table.csv < table.csv",
        "solve /dev/stdin -o table.csv < table.csv",
        "solve table.csv -o hard.csv",
        "solve soft.csv -o table.csv",
        "solve table.csv --start - --report plan.html < plan.json",
        "solve table.csv --method rule:first --report rule",
        "solve table.csv -o new.csv --report ahead.html",
        "solve table.csv >> hard.csv",
        "check table.csv plan.json >> plan.json",
    ],
)
def test_no_output_takes_the_place_of_a_file_in_use(command):
    files = {"table.csv": "who,mop\nIda,1\nJo,2\n", "plan.json": "[0]", "rule": "first = lambda costs: [0]"}
    for name, text in files.items():
        Path(name).write_text(text)
    os.link("table.csv", "hard.csv")
    os.link("plan.json", "plan.html")
    os.symlink("table.csv", "soft.csv")
    os.symlink("new.csv", "ahead.html")
    line = f"{shlex.quote(sys.executable)} -m fairspec {command}"
    outcome = subprocess.run(line, shell=True, capture_output=True, text=True, check=False)
    assert outcome.returncode == 2 and "this command" in outcome.stderr
    assert {name: Path(name).read_text() for name in files} == files and not Path("new.csv").exists()


def test_a_plan_may_be_improved_in_place():
    Path("plan.json").write_text("[0, 0, 0, 0, 0, 0]")
    assert run("solve", CHORES, "--start", "plan.json", "-o", "plan.json").exit_code == 0
    assert json.loads(Path("plan.json").read_text())["objective"] == "70"


def test_a_failed_write_keeps_the_old_file_and_still_prints_the_answer(monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    Path("out.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    outcome = run("solve", CHORES, "-o", "out.json")
    assert outcome.exit_code == 2 and "No space left" in outcome.stderr and "(makespan) 70" in outcome.stdout
    assert Path("out.json").read_text() == "old" and sorted(os.listdir()) == ["awkward.json", "out.json"]


def test_a_small_table_loads_no_solver():
    outcome = python("-X", "importtime", "-m", "fairspec", "solve", CHORES)
    imported = {line.split("|")[-1].strip() for line in outcome.stderr.splitlines()}
    assert "(makespan) 70" in outcome.stdout and "numpy" in imported
    assert not imported & {"numba", "z3", "scipy", "highspy", "matplotlib"}


def test_validation_survives_optimised_python():
    outcome = python("-O", "-m", "fairspec", "solve", CHORES, "--fairness", "cyclic", "--alpha", "0")
    assert outcome.returncode == 2 and "Traceback" not in outcome.stderr


def test_an_output_encoding_without_our_signs_does_not_crash(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "latin-1")
    outcome = python("-m", "fairspec", "solve", CHORES, "--payments", "balanced")
    assert outcome.returncode == 0 and "(makespan) 70" in outcome.stdout


def test_version():
    assert fairspec.__version__ in run("--version").stdout


def test_every_public_name_resolves():
    assert all(getattr(fairspec, name) for name in fairspec.__all__)
