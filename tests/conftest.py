import pytest
from hypothesis import HealthCheck, settings

from impl.scheduling import planning

# Seeded and free of deadlines, so that a busy machine gives the same verdict.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture
def no_enumeration(monkeypatch):
    monkeypatch.setattr(planning, "is_small", lambda problem: False)


def pytest_make_parametrize_id(val, argname):
    # Archives hold the time at which they were made, and parallel workers must agree on each test's id.
    return argname if isinstance(val, bytes) else None


def pytest_collection_modifyitems(items):
    # The longest tests start first, so that no core waits for one of them at the end.
    items.sort(key=lambda item: item.path.name != "test_mutants.py")
