import warnings

import pytest

import fairspec


@pytest.fixture(autouse=True)
def warnings_only_where_they_are_listened_for():
    with warnings.catch_warnings(action="ignore", category=fairspec.ReadingWarning):
        yield
