"""A fitted life distribution and the intervals of all that follows from it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import CONFIDENCE, Band, Estimate, Floats, tail_share
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import SIGNED_PARAMETERS, Distribution, Family, quietly
from fleet_reliability.stats.life.likelihood import Terms, models_at
from fleet_reliability.stats.life.mle import Maximum
from fleet_reliability.stats.life.region import Region, critical_deviance, trace_region
from fleet_reliability.stats.life.standard_forms import Values

IntervalMethod = Literal["wald", "likelihood_ratio"]
Quantity = Callable[[Distribution], Values]

# The delta method's derivatives are taken over this share of a standard error.
_NUDGE = 1e-3


@dataclass(frozen=True, eq=False)
class LifeFit:
    """A fitted family. Point values come from `distribution`; the methods here add intervals."""

    data: LifeData
    interval_method: IntervalMethod
    _family: Family
    _terms: Terms
    _maximum: Maximum
    confidence: float = CONFIDENCE

    def at(self, confidence: float) -> "LifeFit":
        """The same fit, with intervals at this level."""
        return self if confidence == self.confidence else replace(self, confidence=confidence)

    def __repr__(self) -> str:
        return f"LifeFit({self.family}, {self.parameters})"

    @property
    def family(self) -> str:
        return self._family.name

    @property
    def label(self) -> str:
        return self._family.label

    @property
    def in_a_sentence(self) -> str:
        return self.label if self.label == "Weibull" else self.label.lower()

    @cached_property
    def distribution(self) -> Distribution:
        return self._models(self._maximum.coordinates)

    @cached_property
    def parameters(self) -> dict[str, float]:
        return {name: float(value) for name, value in self.distribution.parameters.items()}

    @property
    def log_likelihood(self) -> float:
        return float(self._maximum.log_likelihood)

    @property
    def aicc(self) -> float:
        """Akaike's criterion with the small-sample term, n being the number of lives."""
        size = len(self._family.parameter_names)
        spare = self.data.lives - size - 1
        penalty = 2 * size * (size + 1) / spare if spare > 0 else np.inf
        return 2 * size - 2 * self.log_likelihood + penalty

    def sample(self, draws: int, generator: np.random.Generator) -> Distribution:
        """Plausible distributions. Each parameter is a column, `draws` by 1, so that
        `sample(...).reliability(times)` has a row for each draw and a column for each time."""
        noise = generator.standard_normal((draws, len(self._root)))
        return self._models(self._maximum.coordinates + noise @ self._root)

    def parameter_estimates(self) -> dict[str, Estimate]:
        return {name: self._parameter(name) for name in self._family.parameter_names}

    def mean(self) -> Estimate:
        return self.estimate(Distribution.mean, positive=self._family.logged)

    def sd(self) -> Estimate:
        return self.estimate(Distribution.sd)

    def cv(self) -> Estimate:
        return self.estimate(Distribution.cv)

    def quantile(self, share: float) -> Estimate:
        """The age by which `share` have failed. B10, the 90-percent life, is `quantile(0.1)`."""
        if not 0 < share < 1:
            raise FleetError(f"The share that has failed must lie between 0 and 1: {share}.")
        return self.estimate(lambda model: model.quantile(share), positive=self._family.logged)

    @quietly
    def reliability(self, times: ArrayLike) -> Band:
        spent = self._cumulative_hazard(times)
        return Band(np.exp(-spent.value), np.exp(-spent.high), np.exp(-spent.low))

    @quietly
    def unreliability(self, times: ArrayLike) -> Band:
        spent = self._cumulative_hazard(times)
        return Band(-np.expm1(-spent.value), -np.expm1(-spent.low), -np.expm1(-spent.high))

    def density(self, times: ArrayLike) -> Band:
        return self.band(lambda model: model.density(times))

    def hazard(self, times: ArrayLike) -> Band:
        return self.band(lambda model: model.hazard(times))

    def estimate(self, quantity: Quantity, positive: bool = True) -> Estimate:
        """Any one number that a distribution gives, with its interval."""
        band = self.band(quantity, positive)
        return Estimate(band.value.item(), band.low.item(), band.high.item())

    @quietly
    def band(self, quantity: Quantity, positive: bool = True) -> Band:
        """Pointwise intervals for a row of numbers; `positive` ones are worked on the log scale."""
        value = np.atleast_1d(quantity(self.distribution))
        wald = self.interval_method == "wald"
        around = quantity(self._nudged if wald else self._region.edge)
        if np.ndim(around) < 2:  # the same for every member of the family
            return Band(value, value, value)
        around = np.log(around) if positive else around
        if wald:
            slopes = self._slopes(around)
            margin = -ndtri(tail_share(self.confidence)) * np.sqrt((slopes * slopes).sum(axis=0))
            centre = np.log(value) if positive else value
            low, high = centre - margin, centre + margin
        else:
            low, high = self._region.interval(around)
        if not positive:
            return Band(value, low, high)
        zero = value == 0
        return Band(value, np.where(zero, 0.0, np.exp(low)), np.where(zero, 0.0, np.exp(high)))

    @quietly
    def log_variance(self, quantity: Quantity) -> float:
        """The delta-method variance of the log of a positive quantity."""
        return float((self._slopes(np.log(quantity(self._nudged))) ** 2).sum())

    def _parameter(self, name: str) -> Estimate:
        return self.estimate(lambda model: model.parameters[name], name not in SIGNED_PARAMETERS)

    def _cumulative_hazard(self, times: ArrayLike) -> Band:
        return self.band(lambda model: -model.log_reliability(times))

    def _models(self, coordinates: Floats) -> Distribution:
        return models_at(self._family, self._maximum.anchor, coordinates)

    def _slopes(self, values: Floats) -> Floats:
        size = len(self._root)
        return (values[:size] - values[size:]) / (2 * _NUDGE)

    @cached_property
    def _root(self) -> Floats:
        return np.asarray(np.linalg.cholesky(self._maximum.covariance).T, dtype=float)

    @cached_property
    def _nudged(self) -> Distribution:
        moves = _NUDGE * np.concatenate([self._root, -self._root])
        return self._models(self._maximum.coordinates + moves)

    @cached_property
    def _region(self) -> Region:
        deviance = critical_deviance(self.data.failures, len(self._root), self.confidence)
        return trace_region(self._terms, self._family, self._maximum, deviance)
