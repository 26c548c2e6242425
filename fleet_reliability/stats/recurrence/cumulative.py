"""The mean cumulative function: failures, or their cost, per vehicle up to each age."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from fleet_reliability.stats.comparison.regression import indicators
from fleet_reliability.stats.estimate import TAIL, Floats
from fleet_reliability.stats.recurrence.streams import Streams

_MOST_POINTS = 200


@dataclass(frozen=True, eq=False)
class MeanCumulative:
    """The function from the youngest age seen. With one vehicle it has no standard error."""

    age: Floats
    at_risk: np.ndarray
    value: Floats
    error: Floats
    low: Floats
    high: Floats


def mean_cumulative(
    streams: Streams,
    amounts: Floats | None = None,
    at: Floats | None = None,
) -> MeanCumulative:
    """Nelson's estimate with Lawless and Nadeau's error, `at` rising ages or at those of failure.

    The limits are on the log scale. They use a t quantile for the number of vehicles that
    really carry the variance, which is small when a few of them have most of the failures.
    """
    ages, step = np.unique(np.append(streams.age, [] if at is None else at), return_inverse=True)
    step, shown = np.split(step, [streams.failures])
    shown = _thinned(ages) if at is None else shown
    first, stop = (np.searchsorted(ages, each, "right") for each in (streams.entry, streams.exit))
    size = len(ages) + 1
    at_risk = np.cumsum(np.bincount(first, minlength=size) - np.bincount(stop, minlength=size))[:-1]
    share = (1.0 if amounts is None else amounts) / at_risk[step]
    rise = np.bincount(step, share, len(ages))
    value = np.cumsum(rise, dtype=float)[shown]

    # Each vehicle's own part of the curve, less the part expected of one with its windows.
    columns = np.arange(len(shown) + 1)
    column = np.repeat(columns, np.diff(shown, prepend=-1, append=len(ages) - 1))[step]
    cell = streams.vehicle[streams.window] * len(shown) + column
    inside = column < len(shown)
    own = np.bincount(cell[inside], share[inside], streams.vehicles * len(shown))
    residual = own.reshape(streams.vehicles, len(shown)).cumsum(axis=1, dtype=float)
    due = np.append(0.0, np.cumsum(rise / np.maximum(at_risk, 1)))
    expected = due[np.clip(shown + 1, first[:, None], stop[:, None])] - due[first, None]
    residual -= indicators(streams.vehicle).T @ expected
    squares = residual * residual
    variance = squares.sum(axis=0)

    # A vehicle that is alone at an age has no residual there; Poisson's variance stands in.
    alone = np.cumsum(np.bincount(step, share**2 * (at_risk[step] == 1), len(ages)))[shown]
    compared = (np.maximum.accumulate(at_risk)[shown] > 1) & (streams.vehicles > 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        typical = np.fmax(np.fmin(value / due[shown + 1], streams.vehicles), 2)
        carriers = 3 * variance**2 / (squares * squares).sum(axis=0)
        freedom = np.fmax(np.fmin(2 * carriers, typical - 1), 1)
        spread = np.sqrt(variance * typical / (typical - 1) + alone) / value
        margin = np.minimum(-stdtrit(freedom, TAIL) * spread, 20)
    factor = np.where(compared & (value > 0) & (spread > 1e-9), np.exp(margin), np.nan)
    error = np.where(compared, np.sqrt(variance), np.nan)
    return MeanCumulative(ages[shown], at_risk[shown], value, error, value / factor, value * factor)


def _thinned(ages: Floats) -> np.ndarray:
    """The places of some of the ages, evenly spread."""
    if len(ages) <= _MOST_POINTS:
        return np.arange(len(ages))
    return np.unique(np.searchsorted(ages, np.linspace(ages[0], ages[-1], _MOST_POINTS)))
