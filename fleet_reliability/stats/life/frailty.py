"""The Weibull shape within one unit, when units differ in how often they fail.

Pooling the lives of strong and weak units lowers the shape, so that random failures pass for early
ones. Here each unit's hazard has its own gamma-distributed multiplier (a shared frailty).
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, ndtr, ndtri

from fleet_reliability.stats.estimate import SIGNIFICANCE, TAIL, Estimate
from fleet_reliability.stats.life.families import quietly
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.newton import by_differences, maximise

_FEWEST_UNITS = 5
# Enough for the shape to about 1%. Of a larger set, whole units are sampled.
_MOST_LIVES = 20_000
# Over a short period the variance can run off to infinity. This slight cost on it keeps a maximum.
_RESTRAINT = 0.05


@dataclass(frozen=True)
class Frailty:
    shape: Estimate
    variance: float  # of the multiplier, whose mean is 1
    p_value: float  # that the units are alike

    @property
    def units_differ(self) -> bool:
        return self.p_value < SIGNIFICANCE


@quietly
def within_units(weibull: LifeFit, unit: NDArray[np.integer]) -> Frailty | None:
    """Fit the shape within units. `unit` numbers the owner of each row of the fit's data.

    None if the units show no sign of differing, or cannot show one.
    """
    data, pooled = weibull.data, weibull.parameters
    kept = _sampled(unit)
    owner = np.unique(unit[kept], return_inverse=True)[1]
    count, failing = data.count[kept], (data.count * data.failed)[kept]
    failures = np.bincount(owner, failing)
    # With one life a unit, a difference between units cannot be told from the shape.
    if failures.size < _FEWEST_UNITS or (np.bincount(owner) > 1).sum() < 2:
        return None
    ends = np.log(data.time[kept] / pooled["scale"])
    total, log_ages = failures.sum(), failing @ ends
    entry = data.entry[kept]
    delayed = np.flatnonzero(entry > 0)
    entries = np.log(entry[delayed] / pooled["scale"])
    late = np.bincount(owner[delayed], minlength=failures.size) > 0
    # Thousands of units have only a few different counts, and the gamma function is dear.
    kinds, alike_units = np.unique(2 * failures + late, return_counts=True)
    kind_failures, kind_late = np.divmod(kinds, 2)

    @cache
    def ages_by_unit(shape: float) -> tuple[np.ndarray, np.ndarray]:
        """The sums of age^shape up to the entries, and from there to the ends."""
        before = np.bincount(owner[delayed], count[delayed] * np.exp(shape * entries), late.size)
        return before, np.bincount(owner, count * np.exp(shape * ends)) - before

    def height(level: float, log_shape: float, log_variance: float | None = None) -> float:
        shape, scale = np.exp(log_shape), np.exp(level)
        before, seen = ages_by_unit(shape)
        base = total * (level + log_shape) + shape * log_ages
        if log_variance is None:
            return float(base - scale * seen.sum())
        # A unit met at a great age is likely a strong one. In a settled renewal process the
        # multiplier of one met at all is weighted by its renewal rate, multiplier^(1/shape).
        size = np.exp(-log_variance)
        order, rate = size + kind_late / shape, size + scale * before
        base += alike_units @ (gammaln(order + kind_failures) - gammaln(order))
        base -= failures @ np.log(rate)
        base -= (size + late / shape + failures) @ np.log1p(scale * seen / rate)
        return float(base - _RESTRAINT / size)

    surface = by_differences(lambda points: np.array([height(*point) for point in points]))
    start = np.array([0.0, np.log(pooled["shape"]), -1.5])
    alike = maximise(surface, start[:2], lambda point: True)
    differing = maximise(surface, start, lambda point: abs(point[2]) < 7)
    if alike is None or differing is None:
        return None
    (_, log_shape, log_variance), maximum, covariance = differing
    p_value = float(ndtr(-np.sqrt(max(2 * (maximum - alike[1]), 0))))
    margin = -ndtri(TAIL) * np.sqrt(covariance[1, 1])
    shape = Estimate(*np.exp(log_shape + np.array([0, -margin, margin])).tolist())
    return Frailty(shape, float(np.exp(log_variance)), p_value)


def _sampled(unit: NDArray[np.integer]) -> NDArray[np.bool_]:
    units = int(unit.max()) + 1
    share = max(_MOST_LIVES / unit.size, 100 / units)
    return (np.random.default_rng(0).random(units) < share)[unit]
