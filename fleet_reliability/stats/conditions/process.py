"""A channel as a random process: stationarity, autocorrelation and ties to other channels."""

from dataclasses import dataclass
from math import comb

import numpy as np
from numpy.typing import NDArray
from scipy import special

from fleet_reliability.stats.conditions.samples import effective_size
from fleet_reliability.stats.estimate import SIGNIFICANCE, Floats

SEGMENTS = 20
MIN_SAMPLES = 10 * SEGMENTS
LONGEST_LAG = 600.0  # seconds
# An autocorrelation smaller than this has died away.
_FADED = 0.2
_CHUNK = 1 << 15


@dataclass(frozen=True)
class RunsTest:
    above: int
    below: int
    runs: int
    p_value: float

    @property
    def stationary(self) -> bool:
        return self.p_value >= SIGNIFICANCE


def runs_probability(runs: int, above: int, below: int) -> float:
    """The exact chance of at most this many runs in a random order of two kinds."""

    def ways(first: int, second: int) -> int:
        return comb(above - 1, first - 1) * comb(below - 1, second - 1)

    orders = sum(
        ways(count // 2, (count + 1) // 2) + ways((count + 1) // 2, count // 2)
        for count in range(2, runs + 1)
    )
    return orders / comb(above + below, above)


def stationarity(values: Floats) -> RunsTest | None:
    """A two-sided runs test on the mean squares of 20 equal segments; None if it cannot tell."""
    known = values[np.isfinite(values)]
    if len(known) < MIN_SAMPLES:
        return None
    squares = (known[: len(known) // SEGMENTS * SEGMENTS] ** 2).reshape(SEGMENTS, -1).mean(axis=1)
    median = np.median(squares)
    high = (squares > median)[~np.isclose(squares, median, rtol=1e-12, atol=0)]
    above, below = int(high.sum()), int((~high).sum())
    # With fewer on a side, not even two runs would be significant.
    if min(above, below) < 5:
        return None
    runs = 1 + int(np.count_nonzero(np.diff(high)))
    tails = runs_probability(runs, above, below), 1 - runs_probability(runs - 1, above, below)
    return RunsTest(above, below, runs, min(2 * min(tails), 1.0))


@dataclass(frozen=True)
class Autocorrelation:
    """Observed values and the form a·e^(−bτ)·cos(cτ) + (1 − a)·e^(−dτ), with τ in seconds.

    The rates of a part without weight are NaN.
    """

    lags: Floats
    observed: Floats
    fitted: Floats
    share: float
    damping: float
    frequency: float
    decay: float
    decays: bool

    @property
    def agreement(self) -> float:
        """The study's measure of fit: the correlation of observed and fitted values."""
        return float(np.corrcoef(self.observed, self.fitted)[0, 1])


def autocorrelation(
    ticks: NDArray[np.int64], values: Floats, step: float
) -> Autocorrelation | None:
    """Autocorrelation from pairs truly each lag apart. None for a short or constant channel."""
    known = np.isfinite(values)
    ticks, values = ticks[known], values[known]
    if len(values) < MIN_SAMPLES or np.ptp(values) == 0:
        return None
    longest = min(len(values) // 4, max(int(LONGEST_LAG / step), 20))
    products, pairs = _lagged_sums(ticks, values - values.mean(), longest)
    usable = np.flatnonzero(pairs >= max(0.1 * len(values), 30))
    if len(usable) < 10:
        return None
    observed = products[usable] / pairs[usable] / values.var()
    # A long tail of noise would outweigh the part that has a shape.
    shown = max(3 * int(np.flatnonzero(np.abs(observed) > _FADED / 2)[-1]), 20) + 1
    lags, observed = usable[:shown].astype(float) * step, observed[:shown]
    share, damping, frequency, decay = parameters = _fit_form(lags, observed, step)
    envelope = _form(np.array([share, damping, 0.0, decay]), lags[-1:])[0]
    tail = np.sqrt(np.mean(observed[-len(observed) // 4 :] ** 2))
    return Autocorrelation(
        lags,
        observed,
        _form(parameters, lags),
        share,
        damping if share > 0.005 else np.nan,
        frequency if share > 0.005 else np.nan,
        decay if share < 0.995 else np.nan,
        decays=bool(envelope < _FADED and tail < _FADED),
    )


def _lagged_sums(ticks: NDArray[np.int64], centred: Floats, longest: int) -> tuple[Floats, Floats]:
    """Sums of lagged products and counts of pairs, by FFT in chunks so that time stays linear."""
    # No pair spans a gap beyond the longest lag, so such a gap may as well be that short.
    position = np.r_[0, np.cumsum(np.minimum(np.diff(ticks), longest + 1))]
    size = min(_CHUNK, 1 << int(position[-1] + longest).bit_length())
    spectrum = np.zeros((2, size // 2 + 1), complex)
    for start in range(0, position[-1] + 1, size - longest):
        inside = slice(*np.searchsorted(position, [start, start + size]))
        dense = np.zeros((2, size))
        dense[0, position[inside] - start] = centred[inside]
        dense[1, position[inside] - start] = 1
        spectrum += np.fft.rfft(dense[:, : size - longest], size).conj() * np.fft.rfft(dense)
    products, pairs = np.fft.irfft(spectrum)[:, : longest + 1]
    return products, np.rint(pairs)


def _form(parameters: Floats, lags: Floats) -> Floats:
    share, damping, frequency, decay = parameters
    wave = np.exp(-damping * lags) * np.cos(frequency * lags)
    return share * wave + (1 - share) * np.exp(-decay * lags)


def _fit_form(lags: Floats, observed: Floats, step: float) -> Floats:
    """Least squares from several starts, because a wrong frequency is a local minimum."""
    from scipy.optimize import least_squares

    span = lags[-1]
    rate = 1 / lags[np.argmax(observed < 1 / np.e) or -1]
    padded = 8 * len(lags)
    frequencies = 2 * np.pi * np.fft.rfftfreq(padded, step)
    peak = frequencies[np.argmax(np.fft.rfft(observed, padded).real * np.sqrt(frequencies))]
    starts = [(0.9, rate / 3, peak, rate), (0.5, rate, peak, 1 / span), (0.5, rate, rate, rate / 3)]
    upper = np.array([1, 20 / step, np.pi / step, 20 / step])

    def residuals(parameters: Floats) -> Floats:
        return _form(parameters, lags) - observed

    fits = [
        least_squares(
            residuals,
            np.minimum(start, 0.99 * upper),
            bounds=(0, upper),
            x_scale=[1, rate, rate, rate],
            max_nfev=60,
        )
        for start in starts
    ]
    return min(fits, key=lambda fit: fit.cost).x


@dataclass(frozen=True)
class Correlation:
    coefficient: float
    size: float
    p_value: float


def correlate(first: Floats, second: Floats, serial: bool = True) -> Correlation | None:
    """Pearson's r with its t test; None where a side is constant or under three pairs are known.

    Two slow channels agree by chance far more often than their sample count suggests, so `serial`
    data is tested at the effective size of the products.
    """
    known = np.isfinite(first) & np.isfinite(second)
    first, second = first[known], second[known]
    if len(first) < 3 or np.ptp(first) == 0 or np.ptp(second) == 0:
        return None
    products = (first - first.mean()) * (second - second.mean())
    coefficient = float(np.clip(products.mean() / first.std() / second.std(), -1, 1))
    size = float(len(first))
    if serial:
        # Channels that are lively at the same moments make the products noisier still.
        noisier = products.var() / first.var() / second.var() / (1 + coefficient**2)
        size = effective_size(products) / max(float(noisier), 1.0)
    p_value = special.betainc(size / 2 - 1, 0.5, 1 - coefficient**2) if size > 2 else np.nan
    return Correlation(coefficient, size, float(p_value))
