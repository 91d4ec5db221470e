"""Goods with money: what is optimal, the flags for the largest total, and `min-work` under terms."""

import json
import re
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import fairspec
from tests.oracles.team_oracle import NOTIONS, Question
from tests.running import run

BIDS = {
    "Al": {"farm": 900, "van": 10, "harp": 20, "ring": 15},
    "Bo": {"farm": 840, "van": 75, "harp": 15, "ring": 6},
    "Cy": {"farm": 780, "van": 45, "harp": 30, "ring": 9},
}


def words(shown):
    return " ".join(str(shown).split())


def test_what_is_optimal_is_the_least_value_before_payments():
    assert "Least value before payments 39, optimal" in words(fairspec.solve(BIDS, goods=True))
    assert "before payments" not in words(fairspec.solve(BIDS, "ef1", goods=True, payments="none"))
    assert "before payments" not in words(fairspec.solve(BIDS))


@pytest.mark.parametrize(
    ("scheme", "effect"),
    [
        ("balanced", "everyone would be 2 better off"),
        ("needed", "that leaves Al 6 better off, and nobody worse off"),
    ],
)
def test_the_largest_total_is_offered(scheme, effect):
    text = words(fairspec.solve(BIDS, goods=True, payments=scheme))
    assert f"add 6 in all, or 2 per person. After payments, {effect}." in text
    assert "add: --method min-work --fairness proportional" in text
    assert not fairspec.solve(BIDS, goods=True, method="min-work").notes
    assert not fairspec.solve(BIDS, goods=True, max_jobs=2).notes


def test_the_flags_do_what_the_note_says(tmp_path):
    seen = Counter()
    for seed in range(48):
        noise = np.random.default_rng(seed)
        (table := tmp_path / "bids.json").write_text(json.dumps(noise.integers(1, 40, (3, 4)).tolist()))
        terms = [[], ["--pin", "0=1"], ["--portion", "0=2"], ["--busy", "2=9", "--copies", "1=2"]][seed % 4]
        asked = ["--fairness", NOTIONS[1 + seed // 4 % 2], "--payments", ["needed", "maximin"][seed // 8 % 2]]
        command = ["solve", table, "--goods", "--json", *terms, *asked]
        if not (notes := (before := json.loads(run(*command).stdout)).get("notes")):
            continue
        after = json.loads(run(*command, *notes[1].partition("add: ")[2].split()).stdout)
        old, new = ([*map(Fraction, each["loads"] + each["payments"])] for each in (before, after))
        gains = [new[i] + new[i + 3] - old[i] - old[i + 3] for i in range(3)]
        assert f"add {sum(gains)} in all" in notes[0]
        said = [
            float(x) for x in re.findall(r"(?:be|least|machine \d) ≈?([\d.]+)", notes[0].split("After")[1])
        ]
        listed = [gain for gain in gains if gain > 0] + [-gain for gain in gains if gain < 0]
        assert said == pytest.approx([min(gains)] if min(gains) > 0 else listed, abs=0.01)
        assert ("everyone" in notes[0], ", but" in notes[0]) == (min(gains) > 0, min(gains) < 0)
        seen.update(
            [seed % 4, "all gain" if min(gains) > 0 else "some lose" if min(gains) < 0 else "none lose"]
        )
    assert len(seen) == 7


@pytest.mark.parametrize("scheme", ["needed", "paper", "subsidy"])
def test_min_work_keeps_a_pin_and_gives_the_rest_to_the_highest_bid(scheme):
    result = fairspec.solve(
        BIDS, "proportional", goods=True, payments=scheme, method="min-work", pinned={"ring": "Cy"}
    )
    assert result.bundles == {"Al": ("farm",), "Bo": ("van",), "Cy": ("harp", "ring")}
    assert fairspec.check(BIDS, result.to_dict()).ok
    assert "The total value is the largest possible under these terms." in result.guarantee


def test_min_work_under_pins_claims_no_factor():
    result = fairspec.solve([[1, 1], [99, 99]], "none", method="min-work", pinned=[1, 1])
    assert "do not hold" in result.guarantee


def test_min_work_says_so_if_a_pin_leaves_no_fair_payments():
    seen = Counter()
    for seed in range(60):
        table = np.random.default_rng(seed).integers(1, 30, (3, 3)).tolist()
        question = Question(table, NOTIONS[1 + seed % 2], goods=True, terms={"pinned": [0, None, None]})
        highest = (0, *np.argmax(table, axis=0).tolist()[1:])
        try:
            assert fairspec.solve(table, method="min-work", **question.keywords).assignment == highest
            seen["fair"] += 1
        except fairspec.NoSchedule as refusal:
            assert refusal.proved and "the pins" in str(refusal) and question.best() is None
            seen["none"] += 1
    assert len(seen) == 2


def test_min_work_says_so_if_only_another_allocation_is_fair():
    table, options = [[10, 10], [15, 0], [0, 11]], {"goods": True, "pinned": {0: 0}}
    with pytest.raises(fairspec.InputError, match=r"with these pins, no payments .* --method auto"):
        fairspec.solve(table, "envy-free", method="min-work", **options)
    assert fairspec.solve(table, "envy-free", **options).assignment == (0, 0)
