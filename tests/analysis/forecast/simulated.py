"""Small fleets drawn from stated processes, with nothing from the code under test."""

from dataclasses import dataclass
from datetime import date, timedelta
from math import gamma

import numpy as np
import pandas as pd

from fleet_reliability.records import importing

START = date(2019, 1, 1)


@dataclass(frozen=True)
class Process:
    mean_km: float
    shape: float = 1.0  # of the Weibull life after a repair
    repeats: float = 0.0  # the chance that a repair fails again within five days
    ageing: float = 1.0  # above 1, the clock of failures runs faster as the vehicle ages


SYSTEMS = {
    "Random": Process(30_000),
    "Wear": Process(30_000, shape=3),
    "Slow wear": Process(200_000, shape=3),
    "Repeats": Process(40_000, repeats=0.4),
    "Wear and repeats": Process(35_000, shape=2.5, repeats=0.3),
    "Ageing": Process(35_000, ageing=1.8),
}
PARTS = {"Valve": (0.6, [1]), "Lining": (0.3, [4]), "Hose": (0.1, [1, 2, 3])}


def day(number):
    return START + timedelta(int(number))


def simulate(db, seed, vehicles=80, days=1_200, systems=SYSTEMS, scatter=0.5):
    """New vehicles of unequal use and proneness. Stores them, and returns the cards."""
    rng = np.random.default_rng(seed)
    names = np.array([f"V{number:03}" for number in range(vehicles)])
    pace, prone = rng.uniform(80, 280, vehicles), rng.gamma(scatter**-2, scatter**2, vehicles)
    rows = []
    for system, process in systems.items():
        vehicle, clock = np.arange(vehicles), np.zeros(vehicles)
        scale = process.mean_km / gamma(1 + 1 / process.shape) / (pace * prone)
        while len(vehicle):
            clock = clock + scale[vehicle] * rng.weibull(process.shape, len(vehicle))
            vehicle, clock = vehicle[clock < days], clock[clock < days]
            again, time = vehicle, days * (clock / days) ** (1 / process.ageing)
            part = rng.choice(list(PARTS), len(vehicle), p=[share for share, _ in PARTS.values()])
            while len(again):
                rows.append(
                    pd.DataFrame({"code": again, "time": time, "system": system, "part": part})
                )
                fails = rng.random(len(again)) < process.repeats
                again, part = again[fails], part[fails]
                time = time[fails] + rng.uniform(1, 5, fails.sum())
    cards = pd.concat(rows, ignore_index=True).query("time < @days").reset_index(drop=True)
    cards["quantity"] = 1.0
    for part, (_, quantities) in PARTS.items():
        own = cards["part"] == part
        cards.loc[own, "quantity"] = rng.choice(quantities, own.sum())
    opened = pd.Timestamp(START) + pd.to_timedelta((cards["time"] * 1_440).round(), "min")
    hours = rng.lognormal(1, 0.6, len(cards))
    cards = cards.assign(
        vehicle=names[cards["code"]],
        opened_at=opened.astype("datetime64[s]"),
        opened_at_date_only=False,
        odometer=(cards["time"] * pace[cards["code"]]).round(),
        labour_hours=hours.round(2),
        cost=(40 * hours + rng.lognormal(5, 0.8, len(cards))).round(2),
        workshop=np.where(cards["code"] % 3, "Main", "Annex"),
    )
    new = {"in_service_on": pd.Timestamp(START), "observed_from": pd.Timestamp(START)}
    fleet = pd.DataFrame({"vehicle": names, "observed_from_odometer": 0.0, **new})
    read = np.arange(30, days + 1, 30)
    readings = pd.DataFrame(
        {
            "vehicle": np.repeat(names, len(read)),
            "read_on": pd.Timestamp(START) + pd.to_timedelta(np.tile(read, vehicles), "D"),
            "odometer": np.outer(pace, read).ravel().round(),
        }
    )
    for kind, frame in (
        ("vehicles", fleet),
        ("readings", readings),
        ("cards", cards.drop(columns=["code", "time"])),
    ):
        importing.store(db, kind, frame, source="synthetic")
    return cards
