"""A program written against a release keeps working: all that was true of its interface still is."""

from pathlib import Path

import pytest

from tests.released.interface import facts

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_the_released_interface_still_holds(release):
    today = set(facts())
    assert [fact for fact in release.read_text(encoding="utf-8").splitlines() if fact not in today] == []


def test_the_first_release_is_recorded():
    assert "4843b08" in [path.stem for path in RELEASES]
