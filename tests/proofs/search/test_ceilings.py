"""The ceilings and the built-in subjects, which follow from the catalogue of mechanisms."""

import json
import math
import os
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import fairspec
from proofs.search.price.ceilings import known_ceiling
from proofs.search.setting import SearchSetting

ROOT = Path(__file__).parents[3]
# The search takes a factor on trust. At 20×2 this one beats every real mechanism's.
TOY = """
MECHANISMS["toy"] = Mechanism(
    "toy",
    PROPORTIONAL,
    lambda machines, jobs, alpha: Fraction(5, 4) if (machines, jobs) == (20, 2) else machines,
    Citation("toy-claim", "the toy theorem"),
    assign=lambda costs: [column.index(min(column)) for column in zip(*costs)],
)
"""


@pytest.mark.parametrize(
    ("setting", "ratio", "proof"),
    [
        (SearchSetting(5, 5, "envy-free"), 2, "falling-reserves"),
        (SearchSetting(6, 6, "envy-free"), 3, "falling-reserves"),
        (SearchSetting(7, 3, "envy-free"), 3, "min-work"),
        (SearchSetting(16, 3, "envy-free"), 3, "min-work"),
        (SearchSetting(9, 9, "envy-free", Fraction(1, 2)), 2, "auction"),
        (SearchSetting(9, 9, "envy-free", Fraction(9, 10)), 3, "falling-reserves"),
        (SearchSetting(9, 2, "envy-free", Fraction(2, 3)), 2, "min-work"),
        (SearchSetting(7, 8, "efx"), 3, "falling-reserves"),
        (SearchSetting(5, 8, "ef1"), 2, "falling-reserves"),
        (SearchSetting(3, 3, "cyclic"), 2, "falling-reserves"),
        (SearchSetting(3, 3, "cyclic", Fraction(1, 2)), Fraction(7, 4), "cyclic"),
        (SearchSetting(3, 3), Fraction(3, 2), "anti-diagonal"),
        (SearchSetting(3, 3, normalized=True), 1, "normalized"),
        (SearchSetting(3, 3, goods=True, normalized=True), 1, "goods-normalized"),
        (SearchSetting(3, 3, "envy-free", goods=True, normalized=True), math.inf, None),
        (SearchSetting(3, 2, goods=True), 1, "trivial"),
    ],
    ids=str,
)
def test_known_ceilings(setting, ratio, proof):
    assert known_ceiling(setting) == (ratio, proof)


def test_the_answer_cites_the_theorem():
    result = fairspec.search(7, 7, "envy-free", exceeds=3, time_limit=600)
    assert (result.status, result.proof) == ("none", "falling-reserves")
    assert "the falling-reserves theorem" in " ".join(str(result).split())


def test_the_auction_bounds_the_price_by_the_limit_of_its_factors():
    at_the_limit = fairspec.search(8, 8, "envy-free", alpha="1/2", exceeds=2, time_limit=600)
    assert (at_the_limit.status, at_the_limit.upper, at_the_limit.proof) == ("none", 2, "auction")
    below = fairspec.search(8, 8, "envy-free", alpha="1/2", exceeds="1.999", time_limit=0.5)
    assert (below.status, below.upper) == ("unknown", 2)


def test_an_entry_in_the_catalogue_is_a_subject_and_a_ceiling(tmp_path):
    # A mechanism runs in a process of its own, which a patch in memory would not reach.
    for package in "fairspec", "impl", "proofs":
        shutil.copytree(ROOT / package, tmp_path / package)
    with (tmp_path / "impl/mechanisms/catalogue.py").open("a", encoding="utf-8") as catalogue:
        catalogue.write(TOY)

    def search(arguments):
        command = [sys.executable, "-m", "fairspec", "search", "--time-limit", "600", *arguments.split()]
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=False)
        assert done.returncode in (0, 1), done.stderr
        return done.stdout.decode()

    proved = json.loads(search("--machines 2 --jobs 2 --mechanism toy --exceeds 2 --json"))
    assert (proved["status"], proved["mechanism"], proved["paths"]) == ("none", "toy", 4)
    assert "the toy theorem" in " ".join(search("--machines 20 --jobs 2 --exceeds 5/4").split())
