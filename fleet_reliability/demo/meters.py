"""Monthly readings of the synthetic buses, and the faults that real odometer records have."""

import numpy as np
import pandas as pd

from fleet_reliability.demo import study
from fleet_reliability.demo.buses import Buses
from fleet_reliability.demo.visits import running_day_at

_MONTH_DAYS = 365.25 / 12
_LAST_MINUTE = 23.99


def take_readings(rng: np.random.Generator, buses: Buses, visits: pd.DataFrame) -> pd.DataFrame:
    """A reading each month, counted back from the bus's last day."""
    counts = np.ceil((buses.last_day - buses.first_day - 1) / _MONTH_DAYS).astype(int)
    bus = np.repeat(np.arange(len(buses)), counts)
    months_back = np.cumsum(counts)[bus] - 1 - np.arange(len(bus))
    day = buses.last_day[bus] - np.round(months_back * _MONTH_DAYS).astype(int)
    odometer = buses.odometer_at(bus, running_day_at(buses, visits, bus, day * 24 + _LAST_MINUTE))

    first = np.diff(bus, prepend=-1) != 0
    distance = odometer - np.where(first, buses.first_odometer[bus], np.roll(odometer, 1))
    thirst = np.array(list(study.MODELS.values()))[buses.model] * rng.normal(1, 0.03, len(buses))
    oil_per_km = (0.6 + odometer / 500_000) / 1000
    return pd.DataFrame(
        {
            "bus": bus,
            "day": day,
            "odometer": odometer,
            "fuel": np.round(distance * thirst[bus] / 100 * rng.normal(1, 0.03, len(bus))),
            "oil": np.round(distance * oil_per_km * rng.lognormal(0, 0.2, len(bus)), 1),
            "old_odometer": np.nan,
        }
    )


def change_a_meter(visits: pd.DataFrame, readings: pd.DataFrame) -> int | None:
    """Give one bus a new meter from zero, on a day without a visit. Returns that bus."""
    busy = visits["bus"] * 100_000 + visits["opened"] // 24
    quiet = ~(readings["bus"] * 100_000 + readings["day"]).isin(busy)
    midway = readings["day"].between(*readings["day"].quantile([0.4, 0.7]))
    candidates = readings[quiet & midway & (readings["odometer"] > 100_000)]
    if candidates.empty:
        return None
    row = candidates.index[len(candidates) // 2]
    bus, day, old = readings.loc[row, ["bus", "day", "odometer"]]
    readings.loc[(readings["bus"] == bus) & (readings["day"] >= day), "odometer"] -= old
    readings.loc[row, "old_odometer"] = old
    visits.loc[(visits["bus"] == bus) & (visits["opened"] >= day * 24), "odometer"] -= old
    return int(bus)


def slip_odometers(rng: np.random.Generator, visits: pd.DataFrame, count: int) -> pd.Series:
    """Type a digit too many or too few on some visits. Returns their true odometers."""
    bus = visits["bus"]
    between_others = (bus.shift(3) == bus) & (bus.shift(-3) == bus)
    candidates = np.flatnonzero(between_others & (visits["odometer"] > 100_000))
    rows = rng.choice(candidates, min(count, len(candidates)), replace=False)
    true = visits.loc[rows, "odometer"]
    visits.loc[rows, "odometer"] = np.where(np.arange(len(rows)) % 2, true // 10, true * 10)
    return true
