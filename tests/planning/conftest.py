import pytest

from fleet_reliability.analysis.history import load_history
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.records.storage.database import open_database


@pytest.fixture(scope="package")
def demo(tmp_path_factory):
    """A small synthetic fleet, not to be changed: its file, its history and its truth."""
    target, fleet = tmp_path_factory.mktemp("planning") / "demo.db", generate(50, 3, seed=2)
    db = open_database(target)
    fill(db, fleet)
    yield target, load_history(db), fleet.truth
    db.close()
