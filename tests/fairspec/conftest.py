import pytest

from impl.scheduling import planning


@pytest.fixture
def no_enumeration(monkeypatch):
    monkeypatch.setattr(planning, "is_small", lambda problem: False)
