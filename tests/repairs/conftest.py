from datetime import date

import pytest

from fleet_reliability.analysis.history import Selection, load_history
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.records.storage.database import open_database


@pytest.fixture(scope="session")
def planted():
    return generate(ends_on=date(2024, 6, 30))


@pytest.fixture(scope="session")
def demo_file(planted, tmp_path_factory):
    path = tmp_path_factory.mktemp("repairs") / "demo.db"
    db = open_database(path)
    fill(db, planted)
    db.close()
    return path


@pytest.fixture(scope="session")
def demo_history(demo_file):
    db = open_database(demo_file)
    yield load_history(db, Selection())
    db.close()


@pytest.fixture
def chain(fleet):
    """Brakes fail on days 1, 4, 11 and 19 of March. The second and the third are repeats."""
    fleet.new_vehicle(on="2024-01-01", environment="North")
    for day, mechanic, workshop in ((1, 1, "Old"), (4, 2, "New"), (11, 2, "New"), (19, 3, "New")):
        fleet.card(
            f"2024-03-{day:02}", mechanic=f"Mechanic {mechanic}", workshop=workshop, cost=100
        )
    fleet.card("2024-03-02", system="Lights", cause="wear")
    fleet.card("2024-03-21", kind="preventive")
    fleet.reading("2024-12-31", 30_000)
    return fleet
