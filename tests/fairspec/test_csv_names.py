"""Names in the CSV files that we write: harmless when printed, and read back as they were."""

import json
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairspec
from fairspec._shared.tables import inert, uninert, write_instance
from tests.running import run

NAMES = [
    "\x1b[2Jred",
    r"\x1b[2Jred",
    r"'\x1b[2Jred",
    "=\x9b1m",
    r"=\x9b1m",
    "a\rb\x07",
    "\u202eevil",
]
PIECES = ["'", "=", " ", "\\", "x1b", "x5c", "u202e", "\x1b", "\u202e", "\r", "\n", "a"]


def is_harmless(text):
    controls = {c for c in text.replace("\r\n", "") if unicodedata.category(c) == "Cc" or c == "\u202e"}
    return controls <= {"\n", "\t"}


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES)).map("".join))
def test_every_name_is_made_harmless_and_comes_back(name):
    assert is_harmless(inert(name)) and uninert(inert(name)) == name


@pytest.mark.parametrize("name", ["two\nlines", r"C:\x86", "'tis", "می\u200cخواهم"])
def test_a_harmless_name_is_left_alone(name):
    assert inert(name) == uninert(name) == name


@pytest.mark.parametrize("name", ["=\x1b[2J", r"=\x41"])
def test_a_formula_that_an_earlier_release_wrote_is_still_read(name):
    assert uninert(f"'{name}") == name


def test_a_schedule_and_a_table_are_harmless_and_are_read_back(tmp_path):
    table, schedule, copy = (tmp_path / name for name in ("table.json", "schedule.csv", "copy.csv"))
    table.write_text(json.dumps({i: {j: 1 + 5 * (i != j) for j in NAMES} for i in NAMES}))
    run("solve", table, "--method", "min-work", "-o", schedule)
    checked = run("check", table, schedule, "--json")
    assert (checked.exit_code, json.loads(checked.stdout)["loads"]) == (0, ["1"] * len(NAMES))
    write_instance(copy, fairspec.read(table))
    assert list(fairspec.read(copy).machines) == list(fairspec.read(copy).jobs) == NAMES
    assert is_harmless(schedule.read_bytes().decode()) and is_harmless(copy.read_bytes().decode())


def test_a_sweep_names_its_restriction_harmlessly(tmp_path):
    setting = {"machines": 2, "jobs": 2, "fairness": "none", "alpha": 1, "goods": False, "normalized": False}
    cell = fairspec.SearchResult(**setting, status="empty", where="\x1b[2J.py:f")
    fairspec.SweepResult((cell,)).save(tmp_path / "sweep.csv")
    assert (tmp_path / "sweep.csv").read_text().endswith(",'\\x1b[2J.py:f\n")
