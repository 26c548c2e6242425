from datetime import date

import pytest

from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.records.storage.database import open_database


@pytest.fixture(scope="session")
def demo_file(tmp_path_factory):
    """A small synthetic fleet. Tests only read it."""
    path = tmp_path_factory.mktemp("demo") / "demo.db"
    db = open_database(path)
    fill(db, generate(vehicles=30, years=2, ends_on=date(2025, 6, 30)))
    db.close()
    return path
