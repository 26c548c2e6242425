import argon2
import pytest
from hypothesis import settings

from fleet_reliability.records.storage.database import open_database

pytest_plugins = [
    f"tests.{name}"
    for name in ("browsing", "clocks", "databases", "demo_fleets", "fleets", "shell")
]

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


@pytest.fixture(autouse=True)
def quick_hashes(monkeypatch):
    cheapest = argon2.PasswordHasher.from_parameters(argon2.profiles.CHEAPEST)
    monkeypatch.setattr("fleet_reliability.records.accounts.passwords._hasher", cheapest)


@pytest.fixture(autouse=True)
def own_environment(monkeypatch, tmp_path):
    """Other processes inherit this, and so keep out of the user's data folder too."""
    monkeypatch.setenv("FLEET_BACKUPS", str(tmp_path / "backups"))
    for name in ("HOSTS", "DAILY_BACKUPS", "SMTP", "MAIL_TO", "MAIL_FROM"):
        monkeypatch.delenv(f"FLEET_{name}", raising=False)
