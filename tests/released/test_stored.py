"""Results that were saved in each format version still open whole."""

import json
import shutil
from pathlib import Path

import pytest

from tests.running import run

STORED = Path(__file__).parents[1] / "stored" / "format-1"


@pytest.mark.parametrize(
    ("table", "result", "objective", "claims"),
    [
        ("large.json", "large.chores.json", "6.5", {"bound", "fairness", "scheme"}),
        ("large.json", "large.goods.json", "14.5", {"bound", "fairness", "scheme"}),
        ("large.json", "large.cyclic.json", "6.5", {"bound", "fairness", "factor", "repair"}),
        ("small.csv", "small.repaired.json", "29", {"bound", "rounded", "status", "factor", "repair"}),
        ("small.csv", "small.repaired.csv", "29", {"schedule"}),
    ],
)
def test_format_1_is_confirmed(table, result, objective, claims):
    report = json.loads(run("check", STORED / table, STORED / result, "--json").stdout)
    assert (report["status"], report["objective"]) == ("confirmed", objective)
    assert report["payments"] and claims <= {claim["name"] for claim in report["claims"]}


@pytest.mark.parametrize(
    ("result", "objective", "claims"),
    [
        ("terms.json", "535", {"terms", "bound", "status", "rounded", "transfers"}),
        ("terms.csv", "535", {"terms", "figures"}),
        ("no-money.json", "650", {"fairness", "bound", "status", "needs_money"}),
    ],
)
def test_format_2_is_confirmed(result, objective, claims):
    folder = STORED.with_name("format-2")
    report = json.loads(run("check", folder / "table.csv", folder / result, "--json").stdout)
    assert (report["status"], report["objective"]) == ("confirmed", objective)
    assert claims <= {claim["name"] for claim in report["claims"]}


# TABLE.CASE.json and TABLE.CASE.csv are results for TABLE.csv, which stands beside them.
RESULTS = [
    path
    for path in sorted(STORED.parent.glob("*/*.*.*"))
    if path.with_name(f"{path.name.split('.')[0]}.csv").exists()
]


@pytest.mark.parametrize("result", RESULTS, ids=lambda path: path.name)
def test_a_stored_result_is_confirmed_with_all_that_it_holds(result):
    outcome = run("check", result.with_name(f"{result.name.split('.')[0]}.csv"), result, "--json")
    report, saved = json.loads(outcome.stdout), json.loads(result.with_suffix(".json").read_text())
    assert report["status"] == "confirmed"
    for key in saved.keys() & {"machines", "jobs", "goods", "terms", "loads", "payments", "objective"}:
        assert report[key] == saved[key]
    expected = (
        {"figures"}
        if result.suffix == ".csv"
        else {key for key in ("rounded", "repair", "bound") if saved[key]}
    )
    assert expected <= {claim["name"] for claim in report["claims"]}


def test_the_stored_results_cover_what_the_release_could_write():
    texts = {path: path.read_text(encoding="utf-8-sig") for path in STORED.parent.glob("*/*.*")}
    saved = [json.loads(text) for text in texts.values() if '"scheme"' in text]
    assert (len({each["scheme"] for each in saved}), len({each["fairness"] for each in saved})) == (7, 6)
    assert any(each.get("rent") for each in saved)
    assert any(each.get("terms", {}).get("distinct") for each in saved)
    assert len({each["certificate"]["kind"] for each in saved}) == 4
    assert len({each["repair"]["mechanism"] for each in saved if each["repair"]}) == 5
    headers = [text.splitlines()[0] for text in texts.values() if text.startswith("machine,job,")]
    assert len({title for header in headers for title in header.split(",")}) == 18


def test_a_sweep_resumes_from_a_format_1_cell(tmp_path):
    store = shutil.copytree(STORED / "cells", tmp_path / "cells")
    outcome = run("search", "--machines", 3, "--jobs", 2, "--store", store, "--json")
    assert "saved earlier" in outcome.stderr and json.loads(outcome.stdout)["cells"][0]["price"] == "4/3"
