"""Exposure per failure, with exact Poisson limits."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainccinv, gammaincinv, ndtri

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import CONFIDENCE, Estimate, Floats, tail_share


def mtbf(
    exposure: float, failures: float, confidence: float = CONFIDENCE, *, doubt: float = 0.0
) -> Estimate:
    """Exposure per failure at a constant rate; see `mtbf_interval` for the edge cases.

    `doubt` is the relative standard error of an exposure that is partly estimated.
    """
    value, low, high = (float(part) for part in mtbf_interval(exposure, failures, confidence))
    if doubt and value > 0:
        margin = -ndtri(tail_share(confidence)) * doubt
        low, high = value * np.exp([-1, 1] * np.hypot(np.log([value / low, high / value]), margin))
    return Estimate(value, float(low), float(high))


def mtbf_interval(
    exposure: ArrayLike, failures: ArrayLike, confidence: float = CONFIDENCE
) -> tuple[Floats, Floats, Floats]:
    """The MTBF, its lower limit and its upper limit, element by element.

    With no failure there is only a lower limit: the value is NaN and the upper limit infinite.
    With no exposure, or an unknown one, all three are NaN.
    """
    tail = tail_share(confidence)
    exposed = np.asarray(exposure, dtype=float)
    events = np.asarray(failures, dtype=float)
    if (exposed < 0).any() or (events < 0).any():
        raise FleetError("An MTBF needs an exposure and a number of failures of zero or more.")
    exposed = np.where(exposed > 0, exposed, np.nan)
    some = np.where(events > 0, events, np.nan)
    low = exposed / gammainccinv(events + 1, tail)
    high = np.where(events == 0, exposed * np.inf, exposed / gammaincinv(some, tail))
    return exposed / some, low, high
