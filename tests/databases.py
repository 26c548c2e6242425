"""Where a test's database lives."""

import pytest


@pytest.fixture
def db_target(tmp_path):
    """A path or URL with no database yet, fit for `--db` and `FLEET_DB`."""
    return str(tmp_path / "fleet.db")
