"""Exposure per failure, with exact Poisson limits."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainccinv, gammaincinv

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import CONFIDENCE, Estimate, Floats, tail_share


def mtbf(exposure: float, failures: float, confidence: float = CONFIDENCE) -> Estimate:
    """Exposure per failure at a constant rate; see `mtbf_interval` for the edge cases."""
    return Estimate(*(float(part) for part in mtbf_interval(exposure, failures, confidence)))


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
