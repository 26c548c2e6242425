import pytest
from hypothesis import settings

from fleet_reliability.records.storage.database import open_database
from tests.fleets import Fleet

pytest_plugins = ["tests.databases", "tests.browsing"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path, monkeypatch):
    """No test may reach the user's own database."""
    monkeypatch.setattr("fleet_reliability.locations.data_folder", lambda: tmp_path / "data")
    monkeypatch.delenv("FLEET_DB", raising=False)


@pytest.fixture
def db(db_target):
    database = open_database(db_target)
    yield database
    database.close()


@pytest.fixture
def fleet(db):
    return Fleet(db)
