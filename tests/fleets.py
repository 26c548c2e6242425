"""Small fleets written out in a test, stored the way an import stores them."""

import pandas as pd
import pytest

from fleet_reliability.analysis.history import Selection, load_history
from fleet_reliability.records import importing


class Fleet:
    def __init__(self, db):
        self.db = db

    def store(self, kind, rows):
        frame = pd.DataFrame(rows)
        for moment in {"opened_at", "closed_at"} & set(frame):
            frame[f"{moment}_date_only"] = frame[moment].astype("str").str.len() == 10
            frame[moment] = pd.to_datetime(frame[moment], format="mixed")
        return importing.store(self.db, kind, frame, source="test")

    def vehicle(self, vehicle="A", **fields):
        self.store("vehicles", [{"vehicle": vehicle, **fields}])

    def new_vehicle(self, vehicle="A", on="2020-01-01", **fields):
        self.vehicle(
            vehicle, in_service_on=on, observed_from=on, observed_from_odometer=0, **fields
        )

    def card(self, opened_at, odometer=None, system="Brakes", vehicle="A", **fields):
        row = {"vehicle": vehicle, "opened_at": opened_at, "odometer": odometer, "system": system}
        self.store("cards", [row | fields])

    def reading(self, read_on, odometer, vehicle="A", **fields):
        row = {"vehicle": vehicle, "read_on": read_on, "odometer": odometer}
        self.store("readings", [row | fields])

    def history(self, **filters):
        return load_history(self.db, Selection(**filters))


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


@pytest.fixture
def fleet(db):
    return Fleet(db)
