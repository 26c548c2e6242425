"""Counts against what was expected of each group, pulled towards 1 where the evidence is thin."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaincc, gammaincinv, gammaln

from fleet_reliability.stats.estimate import TAIL

# How far groups may truly differ. The floor keeps an interval from closing to a point.
_SCATTERS = np.geomspace(0.1, 2.0, 40)


@dataclass(frozen=True, eq=False)
class ShrunkRatios:
    """Each group's observed over expected, shrunk; NaN where nothing was expected."""

    ratio: np.ndarray
    low: np.ndarray
    high: np.ndarray
    # Beyond what chance gives to the most extreme of this many groups.
    above: np.ndarray
    below: np.ndarray


def shrink_ratios(observed: np.ndarray, expected: np.ndarray) -> ShrunkRatios:
    """Gamma–Poisson empirical Bayes, with the prior's scatter by maximum likelihood."""
    expected = np.where(expected > 0, expected, np.nan)
    strengths = _SCATTERS[:, None] ** -2
    log_likelihood = (
        gammaln(observed + strengths)
        - gammaln(strengths)
        + strengths * np.log(strengths)
        - (observed + strengths) * np.log(expected + strengths)
    )
    strength = strengths[np.argmax(np.nansum(log_likelihood, axis=1)), 0]
    shape, rate = observed + strength, expected + strength

    level = TAIL / max(int((expected > 0).sum()), 1)
    low, high = gammaincinv(shape, TAIL) / rate, gammaincinv(shape, 1 - TAIL) / rate
    return ShrunkRatios(
        ratio=shape / rate,
        low=low,
        high=high,
        above=(gammainc(observed, expected) < level) & (low > 1),
        below=(gammaincc(observed + 1, expected) < level) & (high < 1),
    )
