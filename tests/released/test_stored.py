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
        ("large.json", "large.cyclic.json", "6.5", {"bound", "fairness", "guarantee"}),
        ("small.csv", "small.repaired.json", "29", {"bound", "rounded", "status", "guarantee"}),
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


def test_a_sweep_resumes_from_a_format_1_cell(tmp_path):
    store = shutil.copytree(STORED / "cells", tmp_path / "cells")
    outcome = run("search", "--machines", 3, "--jobs", 2, "--store", store, "--json")
    assert "saved earlier" in outcome.stderr and json.loads(outcome.stdout)["cells"][0]["price"] == "4/3"
