"""Serially correlated samples: how much they are worth, and whether two sets of them differ."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from fleet_reliability.stats.estimate import Floats

LEVEL = 0.05
_LONGEST_SERIES = 16_384
_BATCHES = 20


def effective_size(series: Floats) -> float:
    """The number of independent samples whose mean would be as precise as this series' mean.

    Geyer's initial positive sequence stops where the autocorrelation first turns negative, and so
    misses a slow drift beneath stop-and-go cycles. Batch means see that; the smaller size counts.
    """
    count, variance = len(series), float(series.var())
    if count < 4 or variance == 0:
        return float(count)
    short = _batch_means(series, -(-count // _LONGEST_SERIES))
    spectrum = np.fft.rfft(short - short.mean(), 1 << (2 * len(short)).bit_length())
    covariance = np.fft.irfft(np.abs(spectrum) ** 2)[: len(short) // 2 * 2] / len(short)
    pairs = covariance.reshape(-1, 2).sum(axis=1)
    positive = pairs[np.logical_and.accumulate(pairs > 0)]
    of_mean = max((2 * positive.sum() - covariance[0]) / len(short), variance / count)
    if count >= 10 * _BATCHES:
        batches = _batch_means(series, count // _BATCHES)
        of_mean = max(of_mean, batches.var(ddof=1) / len(batches))
    return max(variance / float(of_mean), 1.0)


def _batch_means(series: Floats, length: int) -> Floats:
    return series[: len(series) // length * length].reshape(-1, length).mean(axis=1)


@dataclass(frozen=True)
class Sample:
    """Values of one variable in the order they occurred, with weights of any total."""

    values: Floats
    weights: Floats

    @cached_property
    def mean(self) -> float:
        return float(np.average(self.values, weights=self.weights))

    @cached_property
    def sd(self) -> float:
        variance = np.average((self.values - self.mean) ** 2, weights=self.weights)
        return float(np.sqrt(variance * len(self.values) / max(len(self.values) - 1, 1)))

    @cached_property
    def size(self) -> float:
        """The effective size for the mean."""
        return self._size_for(self.values)

    @cached_property
    def size_for_distribution(self) -> float:
        """Cycles cancel in a mean sooner than in the share of values below a level."""
        levels = self.quantiles(np.array([0.25, 0.5, 0.75]))
        return min(self.size, *(self._size_for(self.values <= level) for level in levels))

    @property
    def standard_error(self) -> float:
        return self.sd / self.size**0.5

    @property
    def freedom(self) -> float:
        return max(self.size - 1, 1.0)

    @property
    def limits(self) -> tuple[float, float]:
        """95% limits of the mean, on a log scale because no variable is negative."""
        if self.mean <= 0:
            return self.mean, self.mean
        margin = special.stdtrit(self.freedom, 1 - LEVEL / 2) * self.standard_error
        factor = float(np.exp(margin / self.mean))
        return self.mean / factor, self.mean * factor

    def quantiles(self, shares: Floats) -> Floats:
        ordered, cumulative = self._ordered
        return ordered[np.minimum(np.searchsorted(cumulative[1:], shares), len(ordered) - 1)]

    def cdf(self, points: Floats) -> Floats:
        ordered, cumulative = self._ordered
        return cumulative[np.searchsorted(ordered, points, side="right")]

    @cached_property
    def _ordered(self) -> tuple[Floats, Floats]:
        if np.ptp(self.weights) == 0:
            return np.sort(self.values), np.linspace(0, 1, len(self.values) + 1)
        order = np.argsort(self.values)
        return self.values[order], np.r_[0, np.cumsum(self.weights[order])] / self.weights.sum()

    def _size_for(self, series: np.ndarray) -> float:
        deviations = series - np.average(series, weights=self.weights)
        influence = deviations * self.weights
        if not influence.any():
            return float(len(series))
        # Unequal weights cost precision too.
        variance = np.average(deviations**2, weights=self.weights)
        loss = max(float(influence.var() / self.weights.mean() ** 2 / variance), 1.0)
        return max(effective_size(influence) / loss, 1.0)


@dataclass(frozen=True)
class Difference:
    """The Kolmogorov–Smirnov test and the test of means, both at the effective sizes."""

    distance: float
    p_distribution: float
    p_mean: float

    @property
    def rejections(self) -> int:
        return int(self.p_distribution < LEVEL) + int(self.p_mean < LEVEL)


def compare(first: Sample, second: Sample) -> Difference:
    # Beyond 2,000 quantiles a side the distance changes by less than 0.0005.
    shares = (np.arange(2_000) + 0.5) / 2_000
    points = np.r_[first.quantiles(shares), second.quantiles(shares)]
    # Equal values can differ in their last bits once they have been summed or converted.
    points = points + 1e-9 * np.abs(points)
    distance = float(np.abs(first.cdf(points) - second.cdf(points)).max())
    size = 1 / (1 / first.size_for_distribution + 1 / second.size_for_distribution)
    p_distribution = float(special.kolmogorov(distance * np.sqrt(size)))
    return Difference(distance, p_distribution, _welch(first, second))


def _welch(first: Sample, second: Sample) -> float:
    if np.isclose(first.mean, second.mean, rtol=1e-9, atol=0):
        return 1.0
    variances = np.array([first.standard_error, second.standard_error]) ** 2
    if not variances.any():
        return 0.0
    freedom = variances.sum() ** 2 / np.sum(variances**2 / [first.freedom, second.freedom])
    statistic = abs(first.mean - second.mean) / np.sqrt(variances.sum())
    return float(2 * special.stdtr(freedom, -statistic))


def dissimilarity(rejected: int, tests: int) -> float:
    """η, rejected over not rejected. Above 1 two environments differ."""
    if not tests:
        return np.nan
    return rejected / (tests - rejected) if rejected < tests else np.inf
