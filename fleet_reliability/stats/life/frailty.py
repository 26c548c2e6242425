"""The Weibull shape within one unit, when units differ in how often they fail.

Pooling the lives of strong and weak units lowers the shape, so that random failures pass for early
ones. Here each unit's hazard has its own gamma-distributed multiplier (a shared frailty).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import digamma, gammaln, ndtr, ndtri, zeta

from fleet_reliability.stats.estimate import SIGNIFICANCE, TAIL, Estimate, Floats
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import quietly
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.newton import maximise

_FEWEST_UNITS = 5
# Enough for the shape to about 1%. Of a larger set, whole units are sampled.
_MOST_LIVES = 20_000
# Over a short period the variance can run off to infinity. This slight cost on it keeps a maximum.
_RESTRAINT = 0.05
_FIRST_VARIANCES = 0.02, 1.0  # the search begins between these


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
    rows, pooled = _sampled(unit), weibull.parameters
    begins = np.flatnonzero(np.diff(unit[rows], prepend=-1))
    # With one life a unit, a difference between units cannot be told from the shape.
    if begins.size < _FEWEST_UNITS or (np.diff(begins, append=rows.size) > 1).sum() < 2:
        return None
    likelihood = _Likelihood(weibull.data, rows, begins, pooled["scale"])
    start = np.array([0.0, np.log(pooled["shape"])])
    if (alike := maximise(likelihood.alike, start, lambda point: True)) is None:
        return None
    start = np.append(alike[0], np.log(likelihood.rough_variance(alike[0])))
    if (differing := maximise(likelihood.differing, start, lambda at: abs(at[2]) < 7)) is None:
        return None
    (_, log_shape, log_variance), maximum, covariance = differing
    p_value = float(ndtr(-np.sqrt(max(2 * (maximum - alike[1]), 0))))
    margin = -ndtri(TAIL) * np.sqrt(covariance[1, 1])
    shape = Estimate(*np.exp(log_shape + np.array([0, -margin, margin])).tolist())
    return Frailty(shape, float(np.exp(log_variance)), p_value)


def _sampled(unit: NDArray[np.integer]) -> NDArray[np.intp]:
    """Rows of whole units, in order of unit."""
    units = int(unit.max()) + 1
    share = max(_MOST_LIVES / unit.size, 100 / units)
    rows = np.flatnonzero((np.random.default_rng(0).random(units) < share).take(unit))
    return rows[np.argsort(unit[rows], kind="stable")]


class _Hazards:
    """Each unit's sum of age^shape. Its ages begin at `begins`."""

    def __init__(self, log_ages: Floats, count: Floats, begins: NDArray[np.intp]) -> None:
        self._log_ages, self._count, self._begins = log_ages, count, begins

    def at(self, level: float, shape: float) -> tuple[Floats, Floats, Floats]:
        """The sums times e^level, and their two derivatives by the log of the shape."""
        power = shape * self._log_ages
        each = np.exp(level + power)
        sums, slope, bend = (
            np.add.reduceat(np.multiply(each, factor, out=each), self._begins)
            for factor in (self._count, power, power)
        )
        return sums, slope, bend + slope


class _Likelihood:
    """Value, gradient and Hessian at the logs of the level, the shape and the variance."""

    def __init__(
        self, data: LifeData, rows: NDArray[np.intp], begins: NDArray[np.intp], scale: float
    ) -> None:
        count, entry = data.count[rows], data.entry[rows]
        failing, ends = count * data.failed[rows], np.log(data.time[rows] / scale)
        self._failures, self._log_ages = np.add.reduceat(failing, begins), failing @ ends
        self._total, delayed = self._failures.sum(), np.flatnonzero(entry > 0)
        before = np.searchsorted(delayed, begins)
        self._late = np.diff(before, append=delayed.size) > 0
        self._to_ends = _Hazards(ends, count, begins)
        self._to_entries = _Hazards(
            np.log(entry[delayed] / scale), count[delayed], before[self._late]
        )
        # Thousands of units have only a few different counts, and the gamma function is dear.
        kinds, self._of_kind = np.unique(2 * self._failures + self._late, return_counts=True)
        self._kind_failures, self._kind_late = np.divmod(kinds, 2)

    def alike(self, point: Floats) -> tuple[float, Floats, Floats]:
        level, shape = point[0], np.exp(point[1])
        ends, entries = (each.at(level, shape) for each in (self._to_ends, self._to_entries))
        seen, slope, bend = np.sum(ends, axis=1) - np.sum(entries, axis=1)
        aged = shape * self._log_ages
        return (
            float(self._total * point.sum() + aged - seen),
            np.array([self._total - seen, self._total + aged - slope]),
            np.array([[-seen, -slope], [-slope, aged - bend]]),
        )

    def rough_variance(self, point: Floats) -> float:
        """By moments, from the counts that alike units would have at this point."""
        level, shape = point[0], np.exp(point[1])
        expected = self._to_ends.at(level, shape)[0]
        expected[self._late] -= self._to_entries.at(level, shape)[0]
        excess = ((self._failures - expected) ** 2 - self._failures).sum()
        return float(np.clip(excess / (expected @ expected), *_FIRST_VARIANCES))

    def differing(self, point: Floats) -> tuple[float, Floats, Floats]:
        """A unit met at a great age is likely a strong one.

        In a settled renewal process the multiplier of one met at all is weighted by its renewal
        rate, multiplier^(1/shape). That adds 1/shape to the order of its gamma distribution.
        """
        level, shape, size = point[0] + point[2], np.exp(point[1]), np.exp(-point[2])
        aged, cost = shape * self._log_ages, _RESTRAINT / size
        plain = (
            self._total * point.sum() + aged - cost,
            self._total + np.array([0, aged, -cost]),
            np.diag([0, aged, -cost]),
        )
        entries = self._to_entries.at(level, shape)
        before = _log_terms(entries, size, np.full(len(entries[0]), 1 / shape), 0.0)
        seen = _log_terms(self._to_ends.at(level, shape), size, self._late / shape, self._failures)
        parts = zip(plain, self._gamma_terms(shape, size), before, seen, strict=True)
        value, gradient, hessian = (each + gammas + up - down for each, gammas, up, down in parts)
        return float(value), gradient, hessian

    def _gamma_terms(self, shape: float, size: float) -> tuple[float, Floats, Floats]:
        added = self._kind_late / shape
        orders = np.array([size + added + self._kind_failures, size + added])
        value, slope, bend = (
            self._of_kind * (after - before)
            for after, before in (gammaln(orders), digamma(orders), zeta(2, orders))
        )
        moves = np.array([np.zeros(len(added)), -added, np.full(len(added), -size)])
        return value.sum(), moves @ slope, (moves * bend) @ moves.T - np.diag(moves @ slope)


def _log_terms(
    hazards: tuple[Floats, Floats, Floats], size: float, added: Floats, failures: Floats | float
) -> tuple[float, Floats, Floats]:
    """The sum of (size + added + failures) · ln(1 + hazard) over the units, with derivatives."""
    weight, logs = size + added + failures, np.log1p(hazards[0])
    share, slope, bend = np.array(hazards) / (1 + hazards[0])
    # The level and the variance move a hazard alike.
    of_logs = np.array([share, slope, share])
    weighted = of_logs * weight
    pulls = weighted.sum(axis=1)
    of_weights = np.array([0, -added @ logs, -size * logs.sum()])
    crossed = np.array([np.zeros(3), -of_logs @ added, -size * of_logs.sum(axis=1)])
    hessian = np.array([pulls, [pulls[1], weight @ bend, pulls[1]], pulls])
    hessian += crossed + crossed.T - weighted @ of_logs.T - np.diag(of_weights)
    return float(weight @ logs), pulls + of_weights, hessian
