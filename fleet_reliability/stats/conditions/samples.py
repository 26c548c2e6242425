"""Serially correlated samples: how much they are worth, and whether two sets of them differ."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from fleet_reliability.stats.estimate import SIGNIFICANCE, TAIL, Floats

_LONGEST_SERIES = 16_384
_BATCHES = 20
_QUANTILES = 4_000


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


@dataclass(frozen=True, eq=False)
class Sample:
    """What the tests and fits need of one variable; small, however long the trace."""

    count: int
    mean: float
    sd: float
    # Effective sizes: for the mean, and for the share of values below a level.
    size: float
    size_for_distribution: float
    ordered: Floats
    cumulative: Floats

    @property
    def standard_error(self) -> float:
        return self.sd / self.size**0.5

    @property
    def freedom(self) -> float:
        return max(self.size - 1, 1.0)

    @property
    def interval(self) -> tuple[float, float]:
        """95% limits of the mean, on a log scale because no variable is negative."""
        if self.mean <= 0:
            return self.mean, self.mean
        margin = special.stdtrit(self.freedom, 1 - TAIL) * self.standard_error
        factor = float(np.exp(min(margin / self.mean, 700)))
        return self.mean / factor, self.mean * factor

    def quantiles(self, shares: Floats) -> Floats:
        return self.ordered[np.searchsorted(self.cumulative[1:-1], shares)]

    def cdf(self, points: Floats) -> Floats:
        return self.cumulative[np.searchsorted(self.ordered, points, side="right")]


def summarise(values: Floats, weights: Floats) -> Sample:
    """Summarise values, given in the order they occurred. The weights may have any total."""
    count, mean = len(values), float(np.average(values, weights=weights))
    variance = np.average((values - mean) ** 2, weights=weights) * count / max(count - 1, 1)
    if np.ptp(weights) == 0:
        ordered, cumulative = np.sort(values), np.linspace(0, 1, count + 1)
    else:
        order = np.argsort(values)
        ordered, cumulative = values[order], np.r_[0, np.cumsum(weights[order])] / weights.sum()
    if count > _QUANTILES:
        shares = (np.arange(_QUANTILES) + 0.5) / _QUANTILES
        ordered = ordered[np.searchsorted(cumulative[1:-1], shares)]
        cumulative = np.linspace(0, 1, _QUANTILES + 1)
    size = _weighted_size(values, weights)
    # Cycles cancel in a mean sooner than in the share of values below a level.
    quartiles = ordered[np.searchsorted(cumulative[1:-1], [0.25, 0.5, 0.75])]
    smallest = min(size, *(_weighted_size(values <= level, weights) for level in quartiles))
    return Sample(count, mean, float(np.sqrt(variance)), size, smallest, ordered, cumulative)


def _weighted_size(series: np.ndarray, weights: Floats) -> float:
    if series.min() == series.max():
        return float(len(series))
    weights = weights / weights.mean()
    deviations = series - weights @ series / len(series)
    influence = deviations * weights
    # Unequal weights cost precision too.
    loss = max(float(influence @ influence / (influence @ deviations)), 1.0)
    return max(effective_size(influence) / loss, 1.0)


@dataclass(frozen=True)
class Difference:
    """The Kolmogorov–Smirnov test and the test of means, both at the effective sizes."""

    distance: float
    p_distribution: float
    p_mean: float

    @property
    def rejections(self) -> int:
        return int(self.p_distribution < SIGNIFICANCE) + int(self.p_mean < SIGNIFICANCE)


def compare(first: Sample, second: Sample) -> Difference:
    points = np.r_[first.ordered, second.ordered]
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
