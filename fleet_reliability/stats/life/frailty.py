"""The Weibull shape within one unit, when units differ in how often they fail.

Pooling the lives of strong and weak units lowers the shape, so that random failures pass for early
ones. Here each unit's hazard has its own gamma-distributed multiplier (a shared frailty).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, ndtr, ndtri

from fleet_reliability.stats.estimate import Estimate, Floats, tail_share
from fleet_reliability.stats.life.families import quietly
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.newton import by_differences, maximise

_FEWEST_UNITS = 5
# Enough for the shape to about 1%. Of a larger set, whole units are sampled.
_MOST_LIVES = 20_000
_SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Frailty:
    shape: Estimate
    variance: float  # of the multiplier, whose mean is 1
    p_value: float  # that the units are alike


@quietly
def within_units(weibull: LifeFit, unit: NDArray[np.integer]) -> Frailty | None:
    """`unit` numbers the owner of each row of the fit's data. None unless units clearly differ."""
    data, pooled = weibull.data, weibull.parameters
    kept = _sampled(unit)
    owner = np.unique(unit[kept], return_inverse=True)[1]
    count, failing = data.count[kept], (data.count * data.failed)[kept]
    failures = np.bincount(owner, failing)
    # With one failure a unit at most, a difference between units cannot be told from the shape.
    if failures.size < _FEWEST_UNITS or (failures > 1).sum() < 2:
        return None
    ends, entries = (np.log(ages[kept] / pooled["scale"]) for ages in (data.time, data.entry))
    total, log_ages = failures.sum(), failing @ ends

    def spent(shape: float) -> Floats:
        hazard = np.exp(shape * ends) - (np.exp(shape * entries) if data.delayed else 0)
        return np.asarray(np.bincount(owner, count * hazard), dtype=float)

    def heights(points: Floats) -> Floats:
        level, log_shape = points[:, :1], points[:, 1]
        shapes, which = np.unique(np.exp(log_shape), return_inverse=True)
        expected = np.exp(level) * np.array([spent(shape) for shape in shapes])[which]
        base = total * (level[:, 0] + log_shape) + np.exp(log_shape) * log_ages
        if points.shape[1] == 2:
            return base - expected.sum(axis=1)
        size = np.exp(-points[:, 2:])
        by_unit = gammaln(size + failures) - gammaln(size) - failures * np.log(size)
        return base + (by_unit - (size + failures) * np.log1p(expected / size)).sum(axis=1)

    surface, start = by_differences(heights), np.array([0.0, np.log(pooled["shape"]), -1.5])
    alike = maximise(surface, start[:2], lambda point: True)
    differing = maximise(surface, start, lambda point: abs(point[2]) < 7)
    if alike is None or differing is None:
        return None
    (_, log_shape, log_variance), height, covariance = differing
    p_value = float(ndtr(-np.sqrt(max(2 * (height - alike[1]), 0))))
    if p_value > _SIGNIFICANCE:
        return None
    reach = -ndtri(tail_share(weibull.confidence)) * np.sqrt(covariance[1, 1])
    shape = Estimate(*np.exp(log_shape + np.array([0, -reach, reach])).tolist())
    return Frailty(shape, float(np.exp(log_variance)), p_value)


def _sampled(unit: NDArray[np.integer]) -> NDArray[np.bool_]:
    units = int(unit.max()) + 1
    share = max(_MOST_LIVES / unit.size, 100 / units)
    return (np.random.default_rng(0).random(units) < share)[unit]
