"""The ceilings and the built-in subjects, which follow from the catalogue of mechanisms."""

import math
from fractions import Fraction

import pytest

import fairspec
from proofs.search.price.ceilings import known_ceiling
from proofs.search.setting import Setting


@pytest.mark.parametrize(
    ("setting", "ratio", "proof"),
    [
        (Setting(5, 5, "envy-free"), 5, "min-work"),
        (Setting(6, 6, "envy-free"), 6, "min-work"),
        (Setting(7, 7, "envy-free"), 6, "envy-free-rounds"),
        (Setting(7, 3, "envy-free"), 3, "min-work"),
        (Setting(8, 8, "envy-free"), 8, "min-work"),
        (Setting(9, 9, "envy-free", Fraction(1, 2)), 8, "envy-free-rounds"),
        (Setting(7, 8, "efx"), 6, "envy-free-rounds"),
        (Setting(3, 3, "cyclic"), 3, "min-work"),
        (Setting(3, 3, "cyclic", Fraction(1, 2)), Fraction(7, 4), "cyclic"),
        (Setting(3, 3), Fraction(3, 2), "anti-diagonal"),
        (Setting(3, 3, normalized=True), 1, "normalized"),
        (Setting(3, 3, goods=True, normalized=True), 1, "goods-normalized"),
        (Setting(3, 3, "envy-free", goods=True, normalized=True), math.inf, None),
        (Setting(3, 2, goods=True), 1, "trivial"),
    ],
    ids=str,
)
def test_known_ceilings(setting, ratio, proof):
    assert known_ceiling(setting) == (ratio, proof)


def test_the_answer_cites_the_theorem():
    result = fairspec.search(7, 7, "envy-free", exceeds=6, time_limit=600)
    assert (result.status, result.proof) == ("none", "envy-free-rounds")
    assert "the envy-free-rounds theorem" in " ".join(str(result).split())
