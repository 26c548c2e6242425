"""The power-law process (Crow–AMSAA): (age / scale) ** shape failures are expected by an age."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtrit

from fleet_reliability.stats.estimate import TAIL, Estimate, Floats
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.recurrence.shape import fit_power
from fleet_reliability.stats.recurrence.streams import Streams

_ENOUGH_VEHICLES = 10
# A failure recorded at age 0 would otherwise decide the shape on its own.
_YOUNGEST = 1e-5


@dataclass(frozen=True)
class PowerLaw:
    """A fitted power law. Failures come faster with age if the shape is above 1."""

    shape: Estimate
    scale: float

    def cumulative(self, age: Floats) -> Floats:
        return (age / self.scale) ** self.shape.value

    def mean_intensity(self, start: Floats, end: Floats) -> Floats:
        return (self.cumulative(end) - self.cumulative(start)) / (end - start)


def fit_power_law(streams: Streams) -> PowerLaw | None:
    """One process for all vehicles, by maximum likelihood; None if the data give no shape.

    The interval takes its variance between vehicles. With few vehicles it is no narrower than
    the Poisson one, which is all that a single vehicle has.
    """
    failures = streams.failures
    if failures < FEWEST_FAILURES:
        return None
    oldest = streams.exit.max()
    log_age = np.log(np.maximum(streams.age / oldest, _YOUNGEST))
    ends = np.array([streams.entry, streams.exit]) / oldest
    found = fit_power(ends, 1.0, failures, log_age.sum())
    if found is None:
        return None
    shape, poisson = found.shape, found.log_shape_variance
    # Each window's expected failures but for a constant, and their derivative in the shape.
    powers, log_ends = ends**shape, np.log(np.where(ends > 0, ends, 1.0))
    mass, first = (np.diff(each, axis=0)[0] for each in (powers, powers * log_ends))
    centre = first.sum() / mass.sum()
    drift = np.bincount(streams.vehicle, first - centre * mass) * failures / mass.sum()
    scores = streams.by_vehicle(1 + shape * (log_age - centre)) - shape * drift

    vehicles = streams.vehicles
    margin = -ndtri(TAIL) * np.sqrt(poisson)
    if vehicles > 1 and scores.any():
        error = poisson * np.sqrt(scores @ scores * vehicles / (vehicles - 1))
        carriers = 3 * (scores @ scores) ** 2 / (scores**4).sum()
        between = -stdtrit(min(carriers, vehicles - 1), TAIL) * error
        margin = between if vehicles >= _ENOUGH_VEHICLES else max(margin, between)
    factor = float(np.exp(min(margin, 20)))
    return PowerLaw(Estimate(shape, shape / factor, shape * factor), float(oldest * found.scale))
