"""Counts against what was expected of each group, pulled towards 1 where the evidence is thin."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammainc, gammaincc, gammaincinv, gammaln

from fleet_reliability.stats.estimate import TAIL

# How far groups may truly differ. The floor keeps an interval from closing to a point.
_SCATTERS = np.geomspace(0.1, 2.0, 40)


@dataclass(frozen=True, eq=False)
class ShrunkRatios:
    """Each group's observed over expected, shrunk; NaN where nothing was expected."""

    observed: np.ndarray
    expected: np.ndarray
    strength: float  # of the prior, in events

    @property
    def ratio(self) -> np.ndarray:
        return (self.observed + self.strength) / (self.expected + self.strength)

    @cached_property
    def low(self) -> np.ndarray:
        return self._quantile(TAIL)

    @cached_property
    def high(self) -> np.ndarray:
        return self._quantile(1 - TAIL)

    @property
    def above(self) -> np.ndarray:
        """Beyond what chance gives to the most extreme of this many groups."""
        return np.asarray((gammainc(self.observed, self.expected) < self._level) & (self.low > 1))

    @property
    def below(self) -> np.ndarray:
        rare = gammaincc(self.observed + 1, self.expected) < self._level
        return np.asarray(rare & (self.high < 1))

    @property
    def _level(self) -> float:
        return TAIL / max(int((self.expected > 0).sum()), 1)

    def _quantile(self, share: float) -> np.ndarray:
        shape, rate = self.observed + self.strength, self.expected + self.strength
        return np.asarray(gammaincinv(shape, share) / rate)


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
    return ShrunkRatios(observed, expected, strength)
