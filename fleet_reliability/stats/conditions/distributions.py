"""Distributions fitted to a derived variable."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fleet_reliability.stats.conditions.piecewise import fit_piecewise_weibull
from fleet_reliability.stats.conditions.samples import Sample
from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import fit_families

FAMILIES = ("exponential", "weibull", "gamma", "normal", "lognormal")
PIECEWISE = "piecewise_weibull"
MIN_VALUES = 10
_POINTS = 2_000


@dataclass(frozen=True)
class VariableFit:
    """A distribution of the values above zero; `zero_share` of all values are zero."""

    family: str
    parameters: dict[str, float]
    zero_share: float
    # The largest gap between the fitted and the observed distribution function.
    distance: float
    cdf_above_zero: Callable[[Floats], Floats]

    def cdf(self, points: Floats) -> Floats:
        above = self.cdf_above_zero(np.maximum(points, 1e-12))
        return self.zero_share + (1 - self.zero_share) * above


def fit_variable(sample: Sample, piecewise: bool = False) -> list[VariableFit]:
    """Fits from the closest down, by Kolmogorov's distance as in the bus study.

    Evenly spaced quantiles stand in for the values. They carry the weights, and bound the work
    however long the trace is. The piecewise Weibull, if asked for, comes first.
    """
    zero_share = float(sample.cdf(np.zeros(1))[0])
    count = min(round(sample.count * (1 - zero_share)), _POINTS)
    if count < MIN_VALUES:
        return []
    values = sample.quantiles(zero_share + (1 - zero_share) * (np.arange(count) + 0.5) / count)
    distinct, ties = np.unique(values, return_counts=True)
    if len(distinct) < 3:
        return []
    # Compared halfway between values, so that rounding does not count against every family.
    halfway, observed = (distinct[:-1] + distinct[1:]) / 2, np.cumsum(ties)[:-1] / count

    def described(
        family: str, parameters: dict[str, float], cdf: Callable[[Floats], Floats]
    ) -> VariableFit:
        distance = (1 - zero_share) * float(np.abs(cdf(halfway) - observed).max())
        return VariableFit(family, parameters, zero_share, distance, cdf)

    ordinary = fit_families(
        LifeData(distinct, np.ones(len(ties)), ties), FAMILIES, intervals="wald"
    )
    fits = [described(fit.family, fit.parameters, _cdf_of(fit)) for fit in ordinary.fits]
    margin = np.ptp(values) / (count - 1)
    low, high = max(float(values[0] - margin), 0.0), float(values[-1] + margin)
    fits.append(
        described(
            "uniform", {"low": low, "high": high}, lambda at: np.interp(at, [low, high], [0, 1])
        )
    )
    fits.sort(key=lambda fit: fit.distance + _parsimony(fit, sample.size))
    if piecewise and (pieces := fit_piecewise_weibull(values)):
        named = {"shape": pieces.shapes, "scale": pieces.scales, "knot": pieces.knots}
        parameters = {
            f"{name}_{piece}": float(value)
            for name, numbers in named.items()
            for piece, value in enumerate(numbers, 1)
        }
        fits.insert(0, described(PIECEWISE, parameters, pieces.cdf))
    return fits


def _cdf_of(fit: LifeFit) -> Callable[[Floats], Floats]:
    return lambda points: -np.expm1(fit.distribution.log_reliability(points))


def _parsimony(fit: VariableFit, size: float) -> float:
    """The penalty on a fit's distance: what chance gains a parameter, about 0.4/√n."""
    return 0.4 * len(fit.parameters) / size**0.5
