"""Expected failures of an item that wears out, from its present age, if each repair renews it."""

import numpy as np
from scipy.special import gamma

from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.recurrence.renewal import renewal

_GRID = np.linspace(0, 12, 1_201)  # beyond it, the renewal function is a straight line
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)


class WeibullRenewals:
    """Expected failures by present age and coming use, both in units of the Weibull scale."""

    def __init__(self, shape: float) -> None:
        self.shape, self._mean_life = shape, gamma(1 + 1 / shape)
        self._table = renewal(lambda age: -np.expm1(-(age**shape)), _GRID).failures

    def expected(self, age: Floats, use: Floats) -> tuple[Floats, Floats]:
        """The mean count, and the chance of at least one. A NaN age gives the long-run rate."""
        spent = age**self.shape
        chance = -np.expm1(spent - (age + use) ** self.shape)
        at_failure = spent[:, None] - np.log1p(-chance[:, None] * (_NODES + 1) / 2)
        left = (age + use)[:, None] - at_failure ** (1 / self.shape)
        later = np.interp(left, _GRID, self._table)
        later += np.maximum(left - _GRID[-1], 0) / self._mean_life
        steady, unknown = use / self._mean_life, np.isnan(age)
        mean = np.where(unknown, steady, chance * (1 + later @ _WEIGHTS / 2))
        return mean, np.where(unknown, -np.expm1(-steady), chance)
