"""The power-law process (Crow–AMSAA): (age / scale) ** shape failures are expected by an age."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtrit

from fleet_reliability.stats.estimate import Estimate, Floats, tail_share
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.life.newton import maximise
from fleet_reliability.stats.recurrence.streams import Streams

_LOG_SHAPE_LIMIT = np.log(50.0)
_ENOUGH_VEHICLES = 10
# A failure recorded at age 0 would otherwise decide the shape on its own.
_YOUNGEST = 1e-5


@dataclass(frozen=True)
class PowerLaw:
    """Failures come faster with age if the shape is above 1."""

    shape: Estimate
    scale: float

    def cumulative(self, age: Floats) -> Floats:
        return (age / self.scale) ** self.shape.value

    def mean_intensity(self, start: Floats, end: Floats) -> Floats:
        return (self.cumulative(end) - self.cumulative(start)) / (end - start)


def fit_power_law(streams: Streams, confidence: float = 0.95) -> PowerLaw | None:
    """One process for all vehicles, by maximum likelihood; None if the data give no shape.

    The interval takes its variance between vehicles. With few vehicles it is no narrower than
    the Poisson one, which is all that a single vehicle has.
    """
    failures = streams.failures
    if failures < FEWEST_FAILURES:
        return None
    oldest = streams.exit.max()
    log_age = np.log(np.maximum(streams.age / oldest, _YOUNGEST))
    total = log_age.sum()
    ends = np.array([streams.entry, streams.exit]) / oldest
    log_ends = np.log(np.where(ends > 0, ends, 1.0))

    def moments(shape: float) -> list[Floats]:
        """Each window's expected failures but for a constant, and two derivatives in shape."""
        powers = ends**shape
        return [np.diff(powers * log_ends**order, axis=0)[0] for order in range(3)]

    def surface(point: Floats) -> tuple[float, Floats, Floats]:
        shape = float(np.exp(point[0]))
        mass, first, second = (each.sum() for each in moments(shape))
        slope = shape * (total - failures * first / mass)
        bend = slope - failures * shape**2 * (second / mass - (first / mass) ** 2)
        height = failures * np.log(shape / mass) + shape * total
        return height, np.array([failures + slope]), np.array([[bend]])

    with np.errstate(all="ignore"):
        peak = maximise(surface, np.zeros(1), lambda point: abs(point[0]) < _LOG_SHAPE_LIMIT)
    if peak is None:
        return None
    shape, poisson = float(np.exp(peak[0][0])), float(peak[2][0, 0])
    mass, first, _ = moments(shape)
    centre = first.sum() / mass.sum()
    drift = np.bincount(streams.vehicle, first - centre * mass) * failures / mass.sum()
    scores = streams.by_vehicle(1 + shape * (log_age - centre)) - shape * drift

    tail, vehicles = tail_share(confidence), streams.vehicles
    reach = -ndtri(tail) * np.sqrt(poisson)
    if vehicles > 1 and scores.any():
        error = poisson * np.sqrt(scores @ scores * vehicles / (vehicles - 1))
        carriers = 3 * (scores @ scores) ** 2 / (scores**4).sum()
        between = -stdtrit(min(carriers, vehicles - 1), tail) * error
        reach = between if vehicles >= _ENOUGH_VEHICLES else max(reach, between)
    factor = float(np.exp(min(reach, 20)))
    scale = float(oldest * (mass.sum() / failures) ** (1 / shape))
    return PowerLaw(Estimate(shape, shape / factor, shape * factor), scale)
