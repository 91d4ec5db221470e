"""Rooms and their rents, against linear programs and brute force."""

import json
import re
from collections import Counter
from fractions import Fraction
from itertools import product
from math import inf

import numpy as np
import pytest

import fairspec
from tests.oracles.leximin import maximin_dues
from tests.running import run

FLAT = "name,attic,den,nook\nAl,€520,€600,€380\nBo,€450,€700,€350\nCy,€500,€550,€450\n"
UNEVEN = [[10, 70, 40], [5, 25, 90], [15, 5, 100]]


def words(shown):
    return " ".join(str(shown).split())


def rooms_of(result):
    return [result.assignment.index(i) for i in range(len(result.machines))]


def envy(values, rooms, dues):
    people = range(len(values))
    return max(values[i][rooms[k]] - dues[k] - values[i][rooms[i]] + dues[i] for i in people for k in people)


@pytest.fixture
def flat(tmp_path):
    (path := tmp_path / "flat.csv").write_text(FLAT, encoding="utf-8")
    return path


def test_the_rents_are_those_of_iterated_linear_programs():
    seen = Counter()
    for seed in range(80):
        noise = np.random.default_rng(seed)
        m = [1, 2, 3, 3, 4, 4, 5, 8][seed % 8]
        values = (noise.integers(0, 40, (m, m)) + noise.integers(0, 50, m)).tolist()
        result = fairspec.solve(values, rent=(rent := int(noise.integers(1, 40 * m))))
        rooms, exact = rooms_of(result), [Fraction(rent, m) - payment for payment in result.payments]
        free, floored = (maximin_dues(values, rooms, rent, each) for each in (True, False))
        assert exact == pytest.approx(floored or free, abs=1e-6)
        assert envy(values, rooms, exact) == 0 and result.dues == pytest.approx(exact, abs=m / 100)
        assert sum(result.dues) == rent and all(100 % due.denominator == 0 for due in result.dues)
        assert envy(values, rooms, result.dues) == result.dues_envy <= Fraction(1, 100)
        kind = "cannot" if floored is None else "changed" if min(free) < -1e-6 else "plain"
        assert ("changed the rents" in words(result)) == (kind == "changed")
        assert ("is paid to live here" in words(result)) == (min(result.dues) < 0) == (kind == "cannot")
        assert result.audited
        seen[kind] += 1
    assert len(seen) == 3 and min(seen.values()) >= 5


@pytest.mark.parametrize(
    ("values", "rent", "dues"),
    [
        ([[115, 5, 0], [110, 10, 0], [40, 40, 40]], 120, (110, 5, 5)),
        (UNEVEN, 120, (35, 85, 0)),
        ([[100, 0], [90, 10]], 20, (55, -35)),
    ],
)
def test_known_rents(values, rent, dues):
    assert fairspec.solve(values, rent=rent).dues == dues


def test_cents_stay_envy_free_where_any_can():
    seen = Counter()
    for seed in range(60):
        noise = np.random.default_rng(seed)
        # People of one kind are torn between the rooms of their kind.
        kinds = np.sort(noise.integers(0, 2, 4 + seed % 2))
        cents = (30 + (kinds[:, None] == kinds) * noise.integers(1, 4)).tolist()
        rent = int(noise.integers(100, 120))
        result = fairspec.solve([[Fraction(x, 100) for x in row] for row in cents], rent=Fraction(rent, 100))
        rooms, m = rooms_of(result), len(kinds)
        near = product(range(rent // m - 3, rent // m + 5), repeat=m - 1)
        tried = np.array([(*each, rent - sum(each)) for each in near])
        gains = np.array(cents)[:, rooms] - tried[:, None, :]
        can_be = (gains.max(axis=2) == gains.diagonal(axis1=1, axis2=2)).all(axis=1).any()
        assert can_be == (result.dues_envy == 0) == ("Nobody would rather" in words(result))
        assert can_be or "someone would gain 0.01" in words(result)
        moved = max(
            abs(Fraction(rent, 100 * m) - p - d) for p, d in zip(result.payments, result.dues, strict=True)
        )
        seen[can_be, 100 * moved >= 1] += 1
    assert len(seen) == 3


def test_rounding_takes_no_rent_below_zero():
    # Two share one rent and three another. The nearest such cents would have the two pay -0.01.
    values = [[10, 10, 0, 0, 0]] * 2 + [[0, 0, 500, 500, 500]] * 3
    assert [100 * due for due in fairspec.solve(values, rent="300.01").dues] == [2, 2, 9999, 9999, 9999]


def test_pins_and_forbidden_rooms_are_kept_or_shown_to_leave_envy():
    values = [[50, 30, 20], [50, 30, 20], [20, 30, 50]]
    assert [fairspec.solve(values, rent=100, pinned={0: i}).assignment[0] for i in (0, 1)] == [0, 1]
    with pytest.raises(
        fairspec.NoSchedule, match=r"promised rooms, whatever the rents.*drop a --pin"
    ) as refusal:
        fairspec.solve(values, rent=100, pinned={0: 2})
    assert refusal.value.proved
    with pytest.raises(fairspec.NoSchedule, match="Not everyone can have a room"):
        fairspec.solve(values, rent=100, pinned={0: 2, 1: 2})
    barred = fairspec.solve([[inf, 60, 40], *values[1:]], rent=100)
    assert barred.assignment == (1, 0, 2) and "cannot take" in words(barred)
    with pytest.raises(
        fairspec.NoSchedule, match=r"counts at the least that anyone else .* write 0 for a room"
    ):
        fairspec.solve([[inf, 10], [50, 50]], rent=100)
    assert fairspec.solve([[0, 10], [50, 50]], rent=100).assignment == (1, 0)


def test_a_large_house_keeps_its_pins():
    alike = [list(range(10, 22))] * 12
    result = fairspec.solve(alike, rent=186, pinned={0: 7, 5: 0})
    assert (result.assignment[0], result.assignment[5]) == (7, 0)
    assert list(result.dues) == [alike[0][room] for room in rooms_of(result)]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--rent 0", "above zero"),
        ("--rent -5", "above zero"),
        ("--rent 1500.0051", "whole cents"),
        ("--rent 1.500", "decimals or thousands"),
        ("--rent lots", "amount of money"),
        ("--rent $1500", "the rent is in $, but the table is in €"),
        ("--chores", "leave out --chores"),
        ("--fairness ef1", "leave out --fairness ef1"),
        ("--alpha 1/2", "leave out --alpha"),
        ("--payments needed", "leave out --payments needed"),
        ("--rate 2", "leave out --rate"),
        ("--method min-work", "leave out --method min-work"),
        ("--portion Al=2", "for a couple"),
        ("--busy Al=2", "leave out --busy"),
        ("--max-jobs 2", "exactly one room"),
        ("--ignore Cy", "2 people (Al and Bo) and 3 rooms (attic, den and nook). Leave out a room"),
        ("--ignore den", "--copies ROOM=2"),
    ],
)
def test_what_makes_no_flat_is_refused(flat, flags, message):
    outcome = run("solve", flat, "--rent", 1500, *flags.split())
    assert outcome.exit_code == 2 and message in words(outcome.stderr)


def test_tables_that_are_no_flat_are_refused():
    for table, message in (([["1h30"]], "holds times"), (np.ones((101, 101)), "at most 100 rooms")):
        with pytest.raises(fairspec.InputError, match=message):
            fairspec.solve(table, rent=5)


@pytest.mark.parametrize(
    "flags",
    [
        "--rent €1,500",
        "--rent 1500,00",
        "--goods --fairness envy-free --max-jobs 1 --payments maximin --cents",
    ],
)
def test_flags_that_say_the_same_are_taken(flat, flags):
    result = json.loads(run("solve", flat, "--rent", 1500, *flags.split(), "--json").stdout)
    assert (result["rent"], result["dues"]) == ("1500", ["463.34", "643.33", "393.33"])


def test_a_shared_room_is_two_beds(flat):
    shared = run("solve", flat, "--rent", 1500, "--ignore", "nook", "--copies", "attic=2", "--json")
    assert json.loads(shared.stdout)["dues"] == ["433.33", "633.34", "433.33"]


def test_the_page_shows_each_person_every_room_at_its_rent(tmp_path):
    values = {"<Al>": {"den": 60, "nook": inf}, "Bo": {"den": 55, "nook": 45}}
    fairspec.solve(values, rent=100).save_report(page := tmp_path / "flat.html")
    tables = re.findall(r"<summary>(.*?)</summary>(.*?)</details>", page.read_text(encoding="utf-8"))
    assert {name: re.findall("<td>(.*?)</td>", table) for name, table in tables} == {
        "&lt;Al&gt;": ["den", "60.00", "57.50", "2.50", "nook", "cannot take", "42.50", ""],
        "Bo": ["nook", "45.00", "42.50", "2.50", "den", "55.00", "57.50", "-2.50"],
    }


def test_what_is_saved_is_checked(flat, tmp_path):
    for saved in (tmp_path / "flat.json", tmp_path / "rents.csv"):
        assert "Cy nook €393.33" in words(run("solve", flat, "--rent", 1500, "-o", saved).stdout)
    assert saved.read_text().split() == [
        "person,room,rent",
        "Al,attic,463.34",
        "Bo,den,643.33",
        "Cy,nook,393.33",
    ]
    assert run("check", flat, tmp_path / "flat.json").exit_code == 0
    for status in (0, 1):
        assert run("check", flat, saved, "--goods", "--fairness", "envy-free").exit_code == status
        saved.write_text(saved.read_text().replace("463.34", "563.34"))


def test_check_shows_the_rents_and_what_they_come_to(flat, tmp_path):
    run("solve", flat, "--rent", 1500, "-o", saved := tmp_path / "flat.json")
    assert "payment rent Al €520 ≈€36.67 €463.34" in words(run("check", flat, saved).stdout)
    too_low = "person,room,rent\nAl,attic,453.34\nBo,den,633.33\nCy,nook,383.33\n"
    assert "Together they pay €1,470." in run("check", flat, "-", input=too_low).stdout


@pytest.mark.parametrize(
    ("change", "refuted"),
    [
        ({}, set()),
        ({"dues": ["35", "85", "0.01"]}, {"dues"}),
        ({"dues": ["35.005", "84.995", "0"]}, {"dues"}),
        ({"dues": ["35.01", "85", "-0.01"], "dues_envy": "0.01"}, {"dues"}),
        ({"dues": ["34.99", "85.01", "0"]}, {"dues"}),
        ({"dues": ["34", "85", "1"]}, {"dues"}),
        ({"dues_envy": "0.01"}, {"dues"}),
        ({"rent": "150", "dues": ["45", "95", "10"]}, {"scheme"}),
        ({"rent": None, "dues": None, "dues_envy": None}, {"scheme"}),
    ],
)
def test_altered_rents_are_refuted(change, refuted):
    report = fairspec.check(UNEVEN, fairspec.solve(UNEVEN, rent=120).to_dict() | change)
    assert {claim.name for claim in report.claims if not claim.holds} == refuted


@pytest.mark.parametrize("change", [{"rent": None}, {"dues_envy": None}, {"fairness": "none"}, {"rent": "0"}])
def test_part_of_a_rent_is_an_error(change):
    with pytest.raises(fairspec.InputError, match='"rent"'):
        fairspec.check(UNEVEN, fairspec.solve(UNEVEN, rent=120).to_dict() | change)
