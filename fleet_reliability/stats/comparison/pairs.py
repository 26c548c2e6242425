"""Every two groups compared: the corrected test, and the bus study's own."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, betaincinv, stdtr

from fleet_reliability.stats.comparison.groups import GroupRates
from fleet_reliability.stats.estimate import TAIL, Floats
from fleet_reliability.stats.multiplicity import holm
from fleet_reliability.stats.rates import mtbf_interval

PUBLISHED_CONFIDENCE = 0.90
# The usual mark of collinearity: the covariates have inflated the variance tenfold.
_CONFOUNDED = 10


@dataclass(frozen=True, eq=False)
class Pairs:
    """Pairs of groups.

    `ratio` is the rate of `worse` over that of `better`, and may be infinite.
    """

    worse: np.ndarray
    better: np.ndarray
    ratio: Floats
    low: Floats
    high: Floats
    p_value: Floats
    p_holm: Floats
    confounded: np.ndarray  # the covariates differ too much between the two to be set apart
    apart: np.ndarray  # the study's test: the Poisson intervals do not overlap


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def compare_pairs(rates: GroupRates) -> Pairs:
    """A t test on the log ratio, but never bolder than the exact binomial test of the counts."""
    first, second = np.triu_indices(len(rates.failures), 1)
    rate = rates.failures / rates.exposure
    swap = rate[second] > rate[first]
    worse, better = np.where(swap, second, first), np.where(swap, first, second)
    ratio, none = rate[worse] / rate[better], rates.failures[better] == 0
    variance, freedom = rates.variance[worse, better], rates.freedom[worse, better]

    low, high, p_value = _exact(rates, worse, better)
    factor = np.where(none, np.nan, np.exp(rates.margin()[worse, better]))
    low, high = np.fmin(low, ratio / factor), np.fmax(high, ratio * factor)
    by_vehicles = 2 * stdtr(freedom, -np.log(ratio) / np.sqrt(variance))
    p_value = np.maximum(p_value, np.where(none, 0 * rates.freedom[worse, worse], by_vehicles))

    separable = (rates.component[worse] == rates.component[better]) & ~np.isnan(ratio)
    ratio, low, high, p_value = (
        np.where(separable, each, np.nan) for each in (ratio, low, high, p_value)
    )
    unadjusted = 1 / rates.failures[worse] + 1 / rates.failures[better]
    confounded = (rates.component[worse] != rates.component[better]) | (
        rates.poisson_variance[worse, better] > _CONFOUNDED * unadjusted
    )
    _, shortest, longest = mtbf_interval(rates.exposure, rates.failures, PUBLISHED_CONFIDENCE)
    apart = longest[worse] < shortest[better]
    return Pairs(worse, better, ratio, low, high, p_value, holm(p_value), confounded, apart)


def _exact(
    rates: GroupRates, worse: np.ndarray, better: np.ndarray
) -> tuple[Floats, Floats, Floats]:
    """Exact limits and p-value of a ratio: at equal rates, two groups' total splits binomially."""
    more, fewer = rates.failures[worse], rates.failures[better]
    odds = rates.exposure[worse] / rates.exposure[better]
    # Against a group without failures there is no t test, so the count itself is discounted
    # for the scatter between vehicles, on whichever side that matters more.
    own = more * rates.errors[worse] ** 2
    typical_run = (rates.by_vehicle[1] ** 2).sum(axis=0) / rates.exposure
    theirs = 1 + rates.vehicle_scatter * more / rates.exposure[worse] * typical_run[better]
    more = more / np.where(fewer == 0, np.fmax(own, theirs), 1)

    shares = betaincinv(more, fewer + 1, TAIL), betaincinv(more + 1, fewer, 1 - TAIL)
    low, high = (share / (1 - share) / odds for share in shares)
    p_value = np.minimum(2 * betainc(more, fewer + 1, odds / (1 + odds)), 1)
    return low, np.where(fewer == 0, np.inf, high), p_value
