"""A program written against a release keeps working, or the changelog says how to make it."""

from pathlib import Path

import pytest

from tests.released.interface import facts

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))
CHANGELOG = Path(__file__).parents[2] / "CHANGELOG.md"
# Each fact that no longer holds, and its upgrade step.
CHANGED = {
    "solve: payments defaults to 'balanced'": 'payments="balanced"',
    "fairspec solve --payments defaults to 'balanced'": "--payments balanced",
    "solve: goods defaults to False": "goods=False",
    "check: goods defaults to False": "goods=False",
    "fairspec solve --goods defaults to False": "--chores",
    "fairspec check --goods defaults to False": "--chores",
    "Result.terms.in_units: argument 0 is instance": "result.terms.portions",
    "Result.terms.in_units: argument 1 is goods": "result.terms.portions",
    "Result.terms.in_units: takes instance=": "result.terms.portions",
    "Result.terms.in_units: takes goods=": "result.terms.portions",
    "Result.terms.in_units: requires ['instance', 'goods']": "result.terms.portions",
}


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_the_released_interface_still_holds(release):
    recorded = set(release.read_text(encoding="utf-8").splitlines())
    assert recorded - set(facts()) == recorded & CHANGED.keys()


def test_each_change_has_its_upgrade_step():
    changelog = CHANGELOG.read_text(encoding="utf-8")
    assert [fact for fact, step in CHANGED.items() if f"`{step}`" not in changelog] == []


def test_each_release_is_recorded():
    assert {"4843b08", "10bbfd1"} <= {path.stem for path in RELEASES}
