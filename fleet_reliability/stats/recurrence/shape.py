"""The best shape of a hazard that is a power of age, for the power law and for Kijima's model."""

from dataclasses import dataclass

import numpy as np

from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.life.newton import maximise

_LOG_SHAPE_LIMIT = np.log(50.0)


@dataclass(frozen=True)
class PowerFit:
    shape: float
    scale: float
    log_likelihood: float
    log_shape_variance: float  # if failures are independent


@np.errstate(all="ignore")
def fit_power(
    ends: Floats, count: Floats | float, failures: int, log_ages: float, start: float = 1.0
) -> PowerFit | None:
    """A cumulative hazard of (age / scale)^shape; given the shape, the scale has a closed form.

    `ends` has a row of entry ages and a row of exit ages, each column seen `count` times.
    `log_ages` sums the logs of the ages at failure. `start` is a guess at the shape.
    """
    unit = ends.max()
    logs = np.log(np.where(ends > 0, ends / unit, 1.0)).ravel()
    signs = (np.array([[-1.0], [1.0]]) * count * (ends > 0)).ravel()
    total = log_ages - failures * np.log(unit)

    def surface(point: Floats) -> tuple[float, Floats, Floats]:
        shape = float(np.exp(point[0]))
        powers = signs * np.exp(shape * logs)
        mass, first, second = powers.sum(), powers @ logs, (powers * logs) @ logs
        slope = shape * (total - failures * first / mass)
        bend = slope - failures * shape**2 * (second / mass - (first / mass) ** 2)
        height = failures * (np.log(shape * failures / (mass * unit)) - 1) + (shape - 1) * total
        return height, np.array([failures + slope]), np.array([[bend]])

    maximum = maximise(surface, np.log([start]), lambda point: abs(point[0]) < _LOG_SHAPE_LIMIT)
    if maximum is None:
        return None
    point, height, covariance = maximum
    shape = float(np.exp(point[0]))
    scale = unit * (signs @ np.exp(shape * logs) / failures) ** (1 / shape)
    return PowerFit(shape, float(scale), float(height), float(covariance[0, 0]))
