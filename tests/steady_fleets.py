"""A plain synthetic fleet whose systems fail at constant rates, so that any finding is false."""

from collections.abc import Mapping
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from fleet_reliability.demo.spoiling import Records, spoil
from fleet_reliability.records import importing
from fleet_reliability.records.storage.database import open_database

_YEAR = 365.25
_PACE_SCATTER = 0.2


def steady_fleet(
    rates: Mapping[str, float],
    *,
    vehicles: int = 200,
    years: float = 5,
    sold: float = 0.0,
    scatter: float = 0.0,
    seed: int = 0,
    ends_on: date = date(2024, 12, 31),
) -> Records:
    """Complete records. `rates` are failures a year by system, for a vehicle of 100 km a day.

    A share `sold` of the vehicles leaves each year, and `scatter` is how much their rates differ.
    """
    rng, days = np.random.default_rng(seed), round(years * _YEAR)
    first = np.datetime64(ends_on, "D") - (days - 1)
    names = np.array([f"V{number + 1:04}" for number in range(vehicles)])
    pace = 100 * rng.gamma(_PACE_SCATTER**-2, _PACE_SCATTER**2, vehicles)
    begins_at = np.round(rng.uniform(20_000, 200_000, vehicles))
    stay = np.minimum(rng.geometric(max(1 - (1 - sold) ** (1 / _YEAR), 1e-12), vehicles), days)
    prone = rng.gamma(scatter**-2, scatter**2, vehicles) if scatter else 1.0
    group = np.arange(vehicles)
    listed = pd.DataFrame(
        {
            "vehicle": names,
            "model": np.array(["Model A", "Model B"])[group % 2],
            "environment": np.array(["North", "South", "West"])[group % 3],
            "unit": "km",
            "observed_from": pd.Timestamp(first),
            "observed_from_odometer": begins_at,
            "retired_on": pd.Series(first + stay).where(stay < days),
        }
    )

    expected = np.outer(prone * pace / 100 * stay / _YEAR, list(rates.values()))
    whose, system = np.divmod(
        np.repeat(np.arange(expected.size), rng.poisson(expected).ravel()), len(rates)
    )
    day = rng.random(len(whose)) * stay[whose]
    crew = rng.integers(0, 6, len(whose))
    cards = pd.DataFrame(
        {
            "vehicle": names[whose],
            "opened_at": first + day.astype("timedelta64[D]"),
            "opened_at_date_only": True,
            "work_order": [f"WO-{number + 1}" for number in range(len(whose))],
            "odometer": np.round(begins_at[whose] + pace[whose] * day),
            "system": np.array(list(rates))[system],
            "kind": "corrective",
            "workshop": np.array(["First workshop", "Second workshop"])[crew % 2],
            "mechanic": [f"Mechanic {number + 1}" for number in crew],
            "downtime_hours": np.round(rng.gamma(2, 2, len(whose)) + 0.1, 1),
            "cost": np.round(rng.lognormal(5.5, 0.7, len(whose))),
        }
    )

    months = np.ceil(stay / 30).astype(int)
    whose = np.repeat(group, months)
    day = stay[whose] - 30 * (np.cumsum(months)[whose] - 1 - np.arange(len(whose)))
    readings = pd.DataFrame(
        {
            "vehicle": names[whose],
            "read_on": first + np.minimum(day, days - 1),
            "odometer": np.round(begins_at[whose] + pace[whose] * day),
        }
    )
    return Records(listed, cards.sort_values("opened_at", ignore_index=True), readings)


@contextmanager
def stored(records, *flaws, seed=0):
    """A passing database with the records, spoilt in these ways."""
    records = spoil(records, flaws, seed)
    with TemporaryDirectory() as folder:
        db = open_database(Path(folder) / "fleet.db")
        try:
            for kind in ("vehicles", "readings", "cards"):
                if len(rows := getattr(records, kind)):
                    importing.store(db, kind, rows, source="Synthetic fleet")
            yield db
        finally:
            db.close()
