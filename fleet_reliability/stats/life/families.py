"""The six life distributions, each a standard form moved and stretched on time or on log time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.life.standard_forms import (
    Gaussian,
    LogGamma,
    SmallestExtreme,
    StandardForm,
    Values,
)

# The ends of a distribution are reached through 0 and infinity on purpose.
quietly = np.errstate(all="ignore")


@dataclass(frozen=True)
class Family:
    name: str
    label: str
    parameter_names: tuple[str, ...]
    form: StandardForm
    # Between the named parameters and (location, spread, skew).
    standard: Callable[..., tuple[Values, Values, Values]]
    named: Callable[[Values, Values, Values], tuple[Values, ...]]
    logged: bool = True

    def __reduce__(self) -> tuple[Any, ...]:
        return family_named, (self.name,)

    def __repr__(self) -> str:
        return self.name


FAMILIES = {
    family.name: family
    for family in (
        Family(
            "exponential",
            "Exponential",
            ("scale",),
            SmallestExtreme(),
            lambda scale: (np.log(scale), 1.0, 0.0),
            lambda location, spread, skew: (np.exp(location),),
        ),
        Family(
            "weibull",
            "Weibull",
            ("shape", "scale"),
            SmallestExtreme(),
            lambda shape, scale: (np.log(scale), 1 / shape, 0.0),
            lambda location, spread, skew: (1 / spread, np.exp(location)),
        ),
        Family(
            "normal",
            "Normal",
            ("mu", "sigma"),
            Gaussian(),
            lambda mu, sigma: (mu, sigma, 0.0),
            lambda location, spread, skew: (location, spread),
            logged=False,
        ),
        Family(
            "lognormal",
            "Lognormal",
            ("mu", "sigma"),
            Gaussian(),
            lambda mu, sigma: (mu, sigma, 0.0),
            lambda location, spread, skew: (location, spread),
        ),
        Family(
            "gamma",
            "Gamma",
            ("shape", "scale"),
            LogGamma(),
            lambda shape, scale: (np.log(shape * scale), shape**-0.5, shape**-0.5),
            lambda location, spread, skew: (spread**-2, np.exp(location) * spread**2),
        ),
        Family(
            "generalised_gamma",
            "Generalised gamma",
            ("mu", "sigma", "q"),
            LogGamma(),
            lambda mu, sigma, q: (mu, sigma, q),
            lambda location, spread, skew: (location, spread, skew),
        ),
    )
}
ALL_FAMILIES = tuple(FAMILIES)
# Those with analytic derivatives: a fraction of a millisecond each on a few hundred lives.
QUICK_FAMILIES = ALL_FAMILIES[:4]
SIGNED_PARAMETERS = ("mu", "q")


def family_named(name: str) -> Family:
    if name not in FAMILIES:
        raise FleetError(f"There is no family '{name}'. Choose from {', '.join(FAMILIES)}.")
    return FAMILIES[name]


@dataclass(frozen=True, eq=False)
class Distribution:
    """One life distribution, or many: the parameters may be arrays that broadcast with times."""

    family: Family
    location: Values
    spread: Values
    skew: Values

    @property
    @quietly
    def parameters(self) -> dict[str, Values]:
        values = self.family.named(self.location, self.spread, self.skew)
        return dict(zip(self.family.parameter_names, values, strict=True))

    @quietly
    def log_reliability(self, time: ArrayLike) -> Values:
        return self.family.form.log_survival(self._score(time), self.skew)[()]

    @quietly
    def log_density(self, time: ArrayLike) -> Values:
        time = np.asarray(time, dtype=float)
        if self.family.logged:
            # The limit from the right stands in at zero, where the formula is ∞ - ∞.
            time = np.where(time == 0, np.finfo(float).tiny, time)
        value = self.family.form.log_density(self._score(time), self.skew) - np.log(self.spread)
        if self.family.logged:
            value = np.where(time < 0, -np.inf, value - np.log(time))
        return value[()]

    def reliability(self, time: ArrayLike) -> Values:
        """R(t), the share still working."""
        return np.exp(self.log_reliability(time))

    def unreliability(self, time: ArrayLike) -> Values:
        """Q(t) = 1 - R(t)."""
        return -np.expm1(self.log_reliability(time))

    @quietly
    def density(self, time: ArrayLike) -> Values:
        return np.exp(self.log_density(time))

    @quietly
    def hazard(self, time: ArrayLike) -> Values:
        return np.exp(self.log_density(time) - self.log_reliability(time))

    @quietly
    def quantile(self, share: ArrayLike) -> Values:
        """The age by which `share` have failed: B10 is `quantile(0.1)`."""
        score = self.family.form.quantile(np.asarray(share, dtype=float), self.skew)
        value = self.location + self.spread * score
        return np.exp(value) if self.family.logged else value

    @quietly
    def mean(self) -> Values:
        if not self.family.logged:
            return self.location
        return np.exp(self.location + self.family.form.log_moment(self.spread, self.skew))

    @quietly
    def sd(self) -> Values:
        return self.mean() * self.cv() if self.family.logged else self.spread

    @quietly
    def cv(self) -> Values:
        """The coefficient of variation, sd / mean."""
        if not self.family.logged:
            return self.spread / self.location
        second = self.family.form.log_moment(2 * self.spread, self.skew)
        first = self.family.form.log_moment(self.spread, self.skew)
        return np.sqrt(np.expm1(second - 2 * np.where(np.isinf(second), 0, first)))

    def _score(self, time: ArrayLike) -> Values:
        time = np.asarray(time, dtype=float)
        value = np.log(np.maximum(time, 0)) if self.family.logged else time
        return (value - self.location) / self.spread


def distribution(family: str, **parameters: Values) -> Distribution:
    """A distribution by its named parameters: `distribution("weibull", shape=2, scale=1000)`."""
    chosen = family_named(family)
    if set(parameters) != set(chosen.parameter_names):
        raise FleetError(f"The {family} family takes {', '.join(chosen.parameter_names)}.")
    values = {name: np.asarray(value, dtype=float)[()] for name, value in parameters.items()}
    for name, value in values.items():
        if name not in SIGNED_PARAMETERS and not np.all(value > 0):
            raise FleetError(f"The {family} {name} must be above zero.")
    return Distribution(chosen, *chosen.standard(**values))
