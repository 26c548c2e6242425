"""Do failures come faster or slower as vehicles age?

A positive statistic means faster. Each vehicle is compared with itself, so vehicles that differ
from each other are not a trend.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtr, chdtrc, ndtr, ndtri, stdtr

from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.recurrence.streams import Streams

_EARLIEST_SHARE = 1e-9


@dataclass(frozen=True)
class TrendTest:
    """A two-sided test. The statistic and p-value are NaN when the data cannot give it."""

    statistic: float = np.nan
    p_value: float = np.nan


@dataclass(frozen=True)
class LifeOrder:
    test: TrendTest
    lives: int  # those with another to be compared with
    ratio: float  # the later half of each run's lives over the earlier half


def laplace(streams: Streams) -> TrendTest:
    """Failures against the middle of their windows. Assumes a Poisson process."""
    if not streams.failures:
        return TrendTest()
    length = (streams.exit - streams.entry)[streams.window]
    return _normal(_past_middle(streams).sum() / np.sqrt((length**2).sum() / 12))


def laplace_between_vehicles(streams: Streams) -> TrendTest:
    """Laplace's score with its variance taken between vehicles (Lawless and Nadeau).

    Repeats do not mislead it. Wear-out seen from new does, because the first life is quiet.
    """
    scores = streams.by_vehicle(_past_middle(streams))
    scores = scores[scores != 0]
    if len(scores) < 2 or np.ptp(scores) == 0:
        return TrendTest()
    statistic = float(scores.mean() / scores.std(ddof=1) * np.sqrt(len(scores)))
    return TrendTest(statistic, float(2 * stdtr(len(scores) - 1, -abs(statistic))))


def power_law_test(streams: Streams) -> TrendTest:
    """The χ² test of MIL-HDBK-189, as a normal score. Assumes a Poisson process."""
    if not streams.failures:
        return TrendTest()
    entry, exit_ = streams.entry[streams.window], streams.exit[streams.window]
    share = np.maximum((streams.age - entry) / (exit_ - entry), _EARLIEST_SHARE)
    chi_square, freedom = -2 * np.log(share).sum(), 2 * streams.failures
    below, above = chdtr(freedom, chi_square), chdtrc(freedom, chi_square)
    tail = min(below, above)
    # Far in the tail the probability underflows, and the normal limit of χ² is all that is left.
    score = -ndtri(tail) if tail > 0 else abs(chi_square - freedom) / np.sqrt(2 * freedom)
    return TrendTest(float(score if below < above else -score), float(2 * tail))


def order_of_lives(length: Floats, run: np.ndarray, vehicle: np.ndarray) -> LifeOrder:
    """Lewis and Robinson's test, conditional on each run's complete lives, given in order.

    The complete lives of a renewal process are equally likely in any order, whatever their
    distribution and wherever observation stops. So wear-out, repeats and unequal vehicles all
    leave the score centred on zero.
    """
    first = np.flatnonzero(np.r_[True, run[1:] != run[:-1]][: len(run)])
    size = np.diff(first, append=len(run))
    middle, mean = first + (size - 1) / 2, np.add.reduceat(length, first) / size
    place = (np.arange(len(run)) - np.repeat(middle, size)) / np.repeat(size, size)
    relative = length / np.repeat(mean, size)
    lives = int(size[size > 1].sum())
    leverage, scatter = (size - 1 / size) / 12, np.add.reduceat((relative - 1) ** 2, first)
    shuffled = (leverage * scatter / np.maximum(size - 1, 1)).sum()
    if not shuffled > 1e-12:
        return LifeOrder(TrendTest(), lives, np.nan)

    # Bursts of failures make neighbouring lives alike, which only the vehicles' scatter shows.
    of_runs = np.add.reduceat(place * relative, first), leverage
    scores, weights = (np.bincount(vehicle[first], each) for each in of_runs)
    between = ((scores - weights * scores.sum() / weights.sum()) ** 2).sum()
    ratio = (relative @ (place > 0)) / (relative @ (place < 0))  # the halves are as long
    return LifeOrder(_normal(-scores.sum() / np.sqrt(max(shuffled, between))), lives, float(ratio))


def _past_middle(streams: Streams) -> Floats:
    return streams.age - ((streams.entry + streams.exit) / 2)[streams.window]


def _normal(score: float) -> TrendTest:
    return TrendTest(float(score), float(2 * ndtr(-abs(score))))
