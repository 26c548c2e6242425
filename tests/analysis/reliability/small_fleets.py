"""Synthetic fleets small enough to work out by hand."""

import numpy as np
import pandas as pd


def one_van(fleet, system="Brakes"):
    """Lives of 2, 3, 4, 5, 6 and 7 thousand km, and one still running at 3 thousand."""
    fleet.new_vehicle()
    rows = [
        {"vehicle": "A", "opened_at": f"2020-{month:02}-01", "odometer": 1000 * thousands}
        | {"system": system, "part": "Disc" if month == 4 else "Pad"}
        for month, thousands in enumerate([2, 5, 9, 14, 20, 27], start=2)
    ]
    fleet.store("cards", rows)
    fleet.reading("2020-08-01", 30_000)


def ageing_fleet(fleet):
    """Eight vehicles on which each life is about a fifth shorter than the one before."""
    generator, rows = np.random.default_rng(0), []
    for vehicle in "ABCDEFGH":
        fleet.new_vehicle(vehicle)
        odometers = np.cumsum(20_000 * 0.8 ** np.arange(10) * generator.uniform(0.8, 1.2, 10))
        days = pd.Timestamp("2020-01-01") + pd.to_timedelta(odometers // 100, "D")
        rows += [
            {
                "vehicle": vehicle,
                "opened_at": f"{day:%F}",
                "odometer": round(km),
                "system": "Brakes",
            }
            for day, km in zip(days, odometers, strict=True)
        ]
    fleet.store("cards", rows)
