"""Failure processes with a known truth."""

import numpy as np
import pandas as pd
from scipy.special import gamma

from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.recurrence.streams import Streams


def proneness(rng, vehicles, scatter):
    """Multipliers of the vehicles' rates, with mean 1 and this standard deviation."""
    return rng.gamma(scatter**-2, scatter**2, vehicles) if scatter else np.ones(vehicles)


def power_law(rng, entry, exit_, shape=1.0, scale=1.0, factor=1.0):
    start, end = (entry / scale) ** shape, (exit_ / scale) ** shape
    window = np.repeat(np.arange(len(entry)), rng.poisson(factor * (end - start)))
    age = scale * rng.uniform(start[window], end[window]) ** (1 / shape)
    order = np.lexsort((age, window))
    return Streams.of(np.arange(len(entry)), entry, exit_, window[order], age[order])


def renewals(rng, exit_, shape=1.0, factor=1.0, repeats=0.0):
    """Weibull lives of mean 1 / factor from new; a share of the repairs fail almost at once."""
    vehicles = len(exit_)
    size = (vehicles, int(4 * np.max(exit_ * factor) / (1 - repeats)) + 20)
    gaps = rng.weibull(shape, size) / gamma(1 + 1 / shape) / np.reshape(factor, (-1, 1))
    ages = np.where(rng.random(size) < repeats, rng.uniform(0, 0.03, size), gaps).cumsum(axis=1)
    seen = ages < exit_[:, None]
    return Streams.of(np.arange(vehicles), np.zeros(vehicles), exit_, seen.nonzero()[0], ages[seen])


def complete_lives(streams):
    """The arguments of `order_of_lives`, for vehicles seen from new."""
    first = np.diff(streams.window, prepend=-1) != 0
    lengths = np.where(first, streams.age, np.diff(streams.age, prepend=0))
    return lengths, streams.window, streams.window


def imperfect_repairs(rng, vehicles, horizon, shape, factor, scatter=0):
    """Kijima's first model at scale 1: the lives, the real age at their start, their vehicles."""
    age, vehicle, rows = np.zeros(vehicles), np.arange(vehicles), []
    prone = proneness(rng, vehicles, scatter)
    while len(age):
        virtual, hazard = factor * age, rng.exponential(size=len(age)) / prone[vehicle]
        life = (virtual**shape + hazard) ** (1 / shape) - virtual
        failed = age + life < horizon
        rows.append((np.minimum(life, horizon - age), failed, age, vehicle))
        age, vehicle = (age + life)[failed], vehicle[failed]
    time, failed, age, vehicle = map(np.concatenate, zip(*rows, strict=True))
    return LifeData(time, failed), age, vehicle


def store(fleet, streams, system="Brakes", **columns):
    """Ages as km, at 200 km a day. All vehicles are last read on one day; one window each."""
    names = np.array([f"V{number:03}" for number in range(len(streams.entry))])
    end = pd.Timestamp("2024-01-01")

    def when(window, age):
        return (end - pd.to_timedelta((streams.exit[window] - age) / 200, "D")).floor("min")

    every = np.arange(len(names))
    vehicles = {
        "vehicle": names,
        "in_service_on": when(every, 0).floor("D"),
        "observed_from": when(every, streams.entry).floor("D"),
        "observed_from_odometer": streams.entry,
    }
    fleet.store("vehicles", vehicles | columns)
    fleet.store("readings", {"vehicle": names, "read_on": end, "odometer": streams.exit})
    cards = {"vehicle": names[streams.window], "odometer": streams.age, "system": system}
    if streams.failures:
        fleet.store("cards", cards | {"opened_at": when(streams.window, streams.age)})
    return fleet.history()


def in_km(streams, km):
    return Streams.of(
        streams.vehicle, km * streams.entry, km * streams.exit, streams.window, km * streams.age
    )
