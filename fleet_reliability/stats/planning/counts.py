"""Predicted counts and their sums of hours or money, from a mean and a variance.

A count is negative binomial if its variance is above its mean, and binomial if it is below, as
when wear-out spaces failures evenly.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, gammaincinv, ndtri

from fleet_reliability.stats.estimate import Floats, tail_share

_NEARLY_POISSON = 1e-6
# A binomial has a largest count. Keep that well clear of the mean.
_SPARE_TRIALS = 4.0


def at_most(count: ArrayLike, mean: ArrayLike, variance: ArrayLike) -> Floats:
    """The chance of `count` or fewer."""
    count, mean, variance = (np.asarray(each, dtype=float) for each in (count, mean, variance))
    positive, whole = np.where(mean > 0, mean, 1.0), np.maximum(count, 0)
    excess = variance / positive - 1
    wide = np.maximum(excess, _NEARLY_POISSON)
    negative_binomial = betainc(positive / wide, whole + 1, 1 / (1 + wide))
    trials = np.maximum(positive / np.maximum(-excess, _NEARLY_POISSON), positive + _SPARE_TRIALS)
    binomial = betainc(np.maximum(trials - whole, 1e-300), whole + 1, 1 - positive / trials)
    chance = np.where(excess < 0, np.where(whole < trials, binomial, 1.0), negative_binomial)
    return np.where(count < 0, 0.0, np.where(mean > 0, chance, 1.0))


def smallest_covering(chance: ArrayLike, mean: ArrayLike, variance: ArrayLike) -> Floats:
    """The smallest count that is not exceeded with at least this chance."""
    chance, mean, variance = np.broadcast_arrays(chance, mean, variance)
    # Cantelli's inequality bounds the answer.
    enough = np.ceil(mean + np.sqrt(np.maximum(variance, mean) * chance / (1 - chance))) + 1
    short = np.full(mean.shape, -1.0)
    while (enough - short > 1).any():
        middle = np.floor((enough + short) / 2)
        covers = at_most(middle, mean, variance) >= chance
        enough, short = np.where(covers, middle, enough), np.where(covers, short, middle)
    return np.asarray(enough, dtype=float)


def count_interval(
    mean: ArrayLike, variance: ArrayLike, confidence: float = 0.9
) -> tuple[Floats, Floats]:
    """Whole limits, both included, that hold at least `confidence`.

    Whole numbers make equal tails hold more than was asked, so an end is dropped if it can be
    spared.
    """
    tail = tail_share(confidence)
    low, high = (smallest_covering(chance, mean, variance) for chance in (tail, 1 - tail))
    below, to_low, under_high, to_high = (
        at_most(count, mean, variance) for count in (low - 1, low, high - 1, high)
    )
    without_low = np.where(low + 1 <= np.asarray(mean), to_high - to_low, 0)
    without_high = np.where(high - 1 >= np.asarray(mean), under_high - below, 0)
    spared = np.maximum(without_low, without_high) >= confidence
    lower_end = without_low > without_high
    return low + (spared & lower_end), high - (spared & ~lower_end)


def sum_moments(
    mean: ArrayLike, variance: ArrayLike, each: ArrayLike, scatter: ArrayLike, doubt: ArrayLike = 0
) -> tuple[Floats, Floats]:
    """Mean and variance of a sum over a predicted count.

    One term has mean `each` and variance `scatter`; `doubt` is the variance of `each` itself.
    """
    mean, variance, each = (np.asarray(value, dtype=float) for value in (mean, variance, each))
    return mean * each, mean * scatter + variance * each**2 + (mean**2 + variance) * doubt


def amount_interval(
    mean: Floats, variance: Floats, none: Floats, confidence: float = 0.9
) -> tuple[Floats, Floats]:
    """Limits of an amount that is zero with chance `none`, and otherwise skewed."""
    tail = tail_share(confidence)
    with np.errstate(all="ignore"):
        some = 1 - none
        middle = mean / some
        spread = np.maximum((variance + mean**2) / some - middle**2, 1e-6 * middle**2)
        # An interval that starts at zero leaves nothing out below, so all the risk goes above.
        chances = (tail, np.where(none > tail, confidence, 1 - tail))
        low, high = (
            middle * _relative_quantile(np.maximum(chance - none, 0) / some, spread / middle**2)
            for chance in chances
        )
    return np.where(mean == 0, 0.0, low), np.where(mean == 0, 0.0, np.maximum(high, mean))


def _relative_quantile(chance: Floats, scatter: Floats) -> Floats:
    """With mean 1: gamma, or lognormal once the variance is above 1, where gamma piles up at 0."""
    logged = np.log1p(scatter)
    lognormal = np.exp(ndtri(chance) * np.sqrt(logged) - logged / 2)
    return np.where(scatter > 1, lognormal, gammaincinv(1 / scatter, chance) * scatter)
