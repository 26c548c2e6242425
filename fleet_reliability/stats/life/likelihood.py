"""The censored, truncated log-likelihood, in units that do not depend on the data's own.

A fit is located by *coordinates*: the score of an anchor time, the log of the spread, and the skew,
as many as the family has parameters. The likelihood is close to quadratic in them even when few
lives have failed, which it is not in shape and scale.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import Distribution, Family, quietly

_BINS = 200


@dataclass(frozen=True, eq=False)
class Intervals:
    """Failures between two points. `bounded` is 0 for those never seen working, else 1."""

    lower: Floats
    upper: Floats
    bounded: Floats
    weight: Floats

    @classmethod
    def of(cls, data: LifeData, logged: bool) -> "Intervals":
        rows = data.working_at < data.time
        lower, upper, weight = data.working_at[rows], data.time[rows], data.count[rows]
        if len(np.unique(upper)) < len(upper) / 2:  # inspections on a schedule
            pairs, which = np.unique(lower + 1j * upper, return_inverse=True)
            lower, upper, weight = pairs.real, pairs.imag, np.bincount(which, weight).astype(float)
        bounded = lower > 0
        lower = np.where(bounded, lower, upper / 2)  # only a place for the centre
        if logged:
            lower, upper = np.log(lower), np.log(upper)
        return cls(lower, upper, bounded.astype(float), weight)

    def log_chance(self, log_survival: Callable[[Floats], Floats]) -> Floats:
        before = np.where(self.bounded > 0, log_survival(self.lower), 0.0)
        return np.asarray(
            (before + np.log(-np.expm1(log_survival(self.upper) - before))) @ self.weight
        )


@dataclass(frozen=True, eq=False)
class Terms:
    """Times or log times, less `centre` and over `unit`, with their weights.

    A censored life adds ln R and a delayed entry takes it away, so both are `tail` points,
    with weights of opposite sign.
    """

    failure: Floats
    failure_weight: Floats
    tail: Floats
    tail_weight: Floats
    centre: float
    unit: float
    failures: float  # at a known age
    logged: bool
    intervals: Intervals | None = None

    @classmethod
    def of(cls, data: LifeData, logged: bool) -> "Terms":
        running = ~data.failed
        exact = data.failed & (data.working_at == data.time) if data.between else data.failed
        failure, failure_weight = data.time[exact], data.count[exact]
        tail, tail_weight = data.time[running], data.count[running]
        if data.delayed:
            late = data.entry > 0
            tail = np.concatenate([tail, data.entry[late]])
            tail_weight = np.concatenate([tail_weight, -data.count[late]])
        if logged:
            failure, tail = np.log(failure), np.log(tail)
        points, weights, intervals = failure, failure_weight, None
        if data.between:
            intervals = Intervals.of(data, logged)
            points = np.concatenate([failure, intervals.lower, intervals.upper])
            weights = np.concatenate([failure_weight, intervals.weight / 2, intervals.weight / 2])
        centre = float(weights @ points) / data.failures
        points, tail = points - centre, tail - centre
        # Lives that outlast the failures widen the unit as they widen the fit.
        beyond = np.maximum(tail, 0)
        square = weights @ (points * points) / data.failures
        square += np.maximum(tail_weight, 0) @ (beyond * beyond) / data.lives
        unit = float(np.sqrt(square)) or 1.0
        points = points / unit
        if intervals:
            lower, upper = points[failure.size :].reshape(2, -1)
            intervals = Intervals(lower, upper, intervals.bounded, intervals.weight)
        return cls(
            points[: failure.size], failure_weight, tail / unit, tail_weight, centre, unit,
            float(failure_weight.sum()), logged, intervals,
        )  # fmt: skip

    @cached_property
    def offset(self) -> float:
        """What the change of variable adds to the log-likelihood."""
        log_times = self.failures * self.centre
        if self.intervals:  # the failures at a known age are then off the centre
            log_times += self.unit * float(self.failure_weight @ self.failure)
        return float(-self.failures * np.log(self.unit) - (log_times if self.logged else 0.0))

    @cached_property
    def condensed(self) -> "Terms":
        """A few hundred points with the same likelihood to about seven digits."""
        if max(self.failure.size, self.tail.size) <= 2 * _BINS:
            return self
        failure, failure_weight = _condense(self.failure, self.failure_weight)
        adds = self.tail_weight > 0
        running, running_weight = _condense(self.tail[adds], self.tail_weight[adds])
        entry, entry_weight = _condense(self.tail[~adds], -self.tail_weight[~adds])
        return replace(
            self,
            failure=failure,
            failure_weight=failure_weight,
            tail=np.concatenate([running, entry]),
            tail_weight=np.concatenate([running_weight, -entry_weight]),
        )

    @quietly
    def log_likelihood(self, models: Distribution) -> Floats:
        """One value for each model; the models' parameters are columns."""
        form, skew = models.family.form, models.skew
        slope = self.unit / models.spread
        intercept = (self.centre - models.location) / models.spread
        value = form.log_density(intercept + slope * self.failure, skew) @ self.failure_weight
        value += form.log_survival(intercept + slope * self.tail, skew) @ self.tail_weight
        if self.intervals:
            value += self.intervals.log_chance(
                lambda y: form.log_survival(intercept + slope * y, skew)
            )
        value += self.failures * np.log(slope).ravel() + self.offset
        return np.where(np.isfinite(value), value, -np.inf)


@quietly
def models_at(family: Family, anchor: float, coordinates: Floats) -> Distribution:
    """The distribution at a vector of coordinates, or a column of them at the rows of a matrix."""
    score, *rest = coordinates if coordinates.ndim == 1 else coordinates.T[:, :, None]
    spread = np.exp(rest[0]) if rest else 1.0
    skew = rest[1] if len(rest) == 2 else spread if family.name == "gamma" else 0.0
    return Distribution(family, anchor - score * spread, spread, skew)


def _condense(points: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Two points a bin that keep its weight, mean and variance; bins are finest at the centre."""
    if points.size <= 2 * _BINS:
        return points, weights
    # The arcsinh, in a form that takes a tenth of the time. It only chooses the bins.
    size = np.abs(points).astype(np.float32)
    stretched = np.copysign(np.log(size + np.sqrt(size * size + 1)), points, dtype=np.float32)
    lowest = stretched.min()
    width = (stretched.max() - lowest) / _BINS or 1.0
    bins = ((stretched - lowest) / width).astype(np.intp)
    weighted = weights * points
    total = np.bincount(bins, weights)
    used = total > 0
    total = total[used]
    mean = np.bincount(bins, weighted)[used] / total
    square = np.bincount(bins, weighted * points)[used] / total
    deviation = np.sqrt(np.maximum(square - mean * mean, 0))
    return np.concatenate([mean - deviation, mean + deviation]), np.concatenate([total, total]) / 2
