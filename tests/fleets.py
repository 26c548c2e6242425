"""Small fleets written out in a test, stored the way an import stores them."""

import pandas as pd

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
