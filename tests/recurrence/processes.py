"""Failure processes with a known truth."""

import numpy as np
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


def imperfect_repairs(rng, vehicles, horizon, shape, factor):
    """Kijima's first model at scale 1: the lives, and the real age at the start of each."""
    age, rows = np.zeros(vehicles), []
    while len(age):
        virtual = factor * age
        life = (virtual**shape + rng.exponential(size=len(age))) ** (1 / shape) - virtual
        failed = age + life < horizon
        rows.append((np.minimum(life, horizon - age), failed, age))
        age = (age + life)[failed]
    time, failed, age = map(np.concatenate, zip(*rows, strict=True))
    return LifeData(time, failed), age
