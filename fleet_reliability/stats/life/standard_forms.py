"""The standard forms behind the families: of z = (y - location) / spread, y a time or its log.

Every function broadcasts. `skew` is Prentice's q, which only the log-gamma reads.
"""

from typing import Any, Protocol

import numpy as np
from scipy import special

from fleet_reliability.stats.estimate import Floats

Values = Any  # a float or an array of floats

LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)
# Below this the incomplete gamma function loses digits, and expansions about the normal are exact
# to nine.
_NEARLY_NORMAL = 3e-3


class StandardForm(Protocol):
    def log_density(self, score: Values, skew: Values) -> Floats: ...
    def log_survival(self, score: Values, skew: Values) -> Floats: ...
    def quantile(self, share: Values, skew: Values) -> Floats: ...
    def log_moment(self, power: Values, skew: Values) -> Floats:
        """ln E[exp(power · z)]."""


class SmallestExtreme:
    """The log of a Weibull life."""

    def log_density(self, score: Values, skew: Values) -> Floats:
        return score - np.exp(score)

    def log_survival(self, score: Values, skew: Values) -> Floats:
        return -np.exp(score)

    def quantile(self, share: Values, skew: Values) -> Floats:
        return np.log(-np.log1p(-share))

    def log_moment(self, power: Values, skew: Values) -> Floats:
        return special.gammaln(1 + power)


class Gaussian:
    def log_density(self, score: Values, skew: Values) -> Floats:
        return -0.5 * score * score - LOG_ROOT_TWO_PI

    def log_survival(self, score: Values, skew: Values) -> Floats:
        return special.log_ndtr(-score)

    def quantile(self, share: Values, skew: Values) -> Floats:
        return np.asarray(special.ndtri(share))

    def log_moment(self, power: Values, skew: Values) -> Floats:
        return 0.5 * power * power


class LogGamma:
    """Prentice's (1974) log-gamma: smallest extreme at skew 1, Gaussian at skew 0."""

    def log_density(self, score: Values, skew: Values) -> Floats:
        return -_half_deviance(score, skew) - LOG_ROOT_TWO_PI - _stirling_error(skew)

    def log_survival(self, score: Values, skew: Values) -> Floats:
        score, skew = np.broadcast_arrays(score, skew)
        near, safe, shape = _split(skew)
        point = shape * np.exp(safe * score)
        # The smaller tail keeps its digits, and is the quicker one to compute.
        below = point < np.maximum(shape, 1.1)
        tail = np.empty(score.shape)
        tail[below] = special.gammainc(shape[below], point[below])
        tail[~below] = special.gammaincc(shape[~below], point[~below])
        # At a large skew the point underflows while its tail is still sizeable.
        tiny = point < 1e-250
        log_point = np.log(shape[tiny]) + safe[tiny] * score[tiny]
        tail[tiny] = np.exp(shape[tiny] * log_point - special.gammaln(shape[tiny] + 1))
        result = np.where(below == (safe > 0), np.log1p(-tail), np.log(tail))
        # Barndorff-Nielsen's r*, which also serves where the tail underflows.
        rough = near | (np.isneginf(result) & np.isfinite(score))
        if rough.any():
            score, skew = score[rough], skew[rough]
            root = np.sign(score) * np.sqrt(2 * _half_deviance(score, skew))
            result[rough] = special.log_ndtr(-(root + skew / 3 - skew * skew * score / 36))
        return result

    def quantile(self, share: Values, skew: Values) -> Floats:
        near, safe, shape = _split(skew)
        point = np.where(
            safe > 0, special.gammaincinv(shape, share), special.gammainccinv(shape, share)
        )
        normal = special.ndtri(share)
        series = normal - skew * (normal**2 + 2) / 6 + skew**2 * (normal**3 + 5 * normal) / 36
        series = np.where(np.isfinite(normal), series, normal)
        lower = np.where(safe > 0, share, 1 - share)
        underflowed = (np.log(lower) + special.gammaln(shape + 1)) / shape
        log_point = np.where(point < 1e-250, underflowed, np.log(point))
        return np.where(near, series, (log_point - np.log(shape)) / safe)

    def log_moment(self, power: Values, skew: Values) -> Floats:
        near, safe, shape = _split(skew)
        shift = power / safe
        exact = special.gammaln(shape + shift) - special.gammaln(shape) - shift * np.log(shape)
        series = (
            power**2 / 2
            - skew * (power / 2 + power**3 / 6)
            + skew**2 * (power**2 / 4 + power**4 / 12)
        )
        return np.where(near, series, np.where(shape + shift > 0, exact, np.inf))


def _split(skew: Values) -> tuple[Values, Values, Values]:
    """Where it is nearly normal, a skew that is safe to divide by, and its gamma shape."""
    near = np.abs(skew) < _NEARLY_NORMAL
    safe = np.where(near, 1.0, skew)
    return near, safe, np.asarray(1 / (safe * safe))


def _half_deviance(score: Values, skew: Values) -> Floats:
    """(exp(qz) - 1 - qz) / q², without the cancellation near qz = 0."""
    product = np.asarray(skew * score)
    ratio = np.asarray((np.expm1(product) - product) / (product * product))
    near = np.abs(product) < 1e-2
    small = product[near]
    ratio[near] = 0.5 + small * (1 / 6 + small * (1 / 24 + small / 120))
    return score * score * ratio


def _stirling_error(skew: Values) -> Floats:
    """ln Γ(k) less Stirling's formula, at k = 1/q²."""
    inverse = skew * skew
    shape = 1 / np.maximum(inverse, 1e-2)
    exact = special.gammaln(shape) - (shape - 0.5) * np.log(shape) + shape - LOG_ROOT_TWO_PI
    return np.where(inverse < 1e-2, inverse / 12 - inverse**3 / 360 + inverse**5 / 1260, exact)
