"""Finding each family's maximum likelihood."""

from dataclasses import dataclass
from math import exp, log

import numpy as np
from scipy.special import exprel, log_ndtr

from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.life import between
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import FAMILIES, Family, quietly
from fleet_reliability.stats.life.likelihood import Terms, models_at
from fleet_reliability.stats.life.newton import DIFFERENCE, Surface, by_differences, maximise
from fleet_reliability.stats.life.standard_forms import LOG_ROOT_TWO_PI, Gaussian

# Beyond this the generalised gamma is a power law with a sharp end, and has no regular maximum.
_LARGEST_SKEW = 5.0
# From here on it pays to iterate on the condensed points and only finish on all of them.
_MANY_POINTS = 20_000


@dataclass(frozen=True, eq=False)
class Maximum:
    anchor: float
    coordinates: Floats
    covariance: Floats
    log_likelihood: float


@quietly
def maximise_likelihood(data: LifeData, terms: Terms, family: Family) -> Maximum | None:
    """A family's maximum; None when the likelihood has none at finite parameters."""
    if family.name == "exponential" and terms.intervals:
        return _exponential_maximum(data, terms)
    if family.name == "exponential":
        anchor = log(data.exposure / data.failures)
        height = -data.failures * (anchor + 1)
        return Maximum(anchor, np.zeros(1), np.array([[1 / data.failures]]), height)
    numerical = family.name in ("gamma", "generalised_gamma")
    maximum = (
        _numerical_maximum(data, terms, family) if numerical else _analytic_maximum(terms, family)
    )
    return None if maximum is None else _uncorrelated(maximum)


def _exponential_maximum(data: LifeData, terms: Terms) -> Maximum | None:
    """The Weibull likelihood at a shape of 1, from the rate that midpoints give."""
    weibull, anchor = _weibull_surface(terms), log(data.exposure / data.failures)

    def surface(point: Floats) -> tuple[float, Floats, Floats]:
        value, gradient, hessian = weibull(np.array([point[0] + terms.centre - anchor, terms.unit]))
        return value, gradient[:1], hessian[:1, :1]

    found = maximise(surface, np.zeros(1), lambda point: abs(point[0]) < 10)
    return found and Maximum(anchor, found[0], found[2], found[1] + terms.offset)


def _analytic_maximum(terms: Terms, family: Family) -> Maximum | None:
    """Newton on z = intercept + slope · y, in which the censored likelihood is concave."""
    gaussian = isinstance(family.form, Gaussian)
    surface = _gaussian_surface if gaussian else _weibull_surface
    rough = terms.condensed if terms.failure.size + terms.tail.size > _MANY_POINTS else terms
    start = np.array([-0.25, 1.0]) if gaussian else _weibull_start(rough)
    found = maximise(surface(rough), start, _regular)
    if found is not None and rough is not terms:
        found = maximise(surface(terms), found[0], _regular)
    if found is None:
        return None
    (intercept, slope), height, covariance = found
    change = np.array([1.0, -1 / slope])
    return Maximum(
        terms.centre,
        np.array([intercept, log(terms.unit / slope)]),
        covariance * change * change[:, None],
        height + terms.offset,
    )


def _regular(point: Floats) -> bool:
    return point[1] > 1e-6 and abs(point[0]) < 40


def _weibull_start(terms: Terms) -> Floats:
    failure, weight = terms.failure, terms.failure_weight
    if ends := terms.intervals:
        failure = np.concatenate([failure, (ends.lower + ends.upper) / 2])
        weight = np.concatenate([weight, ends.weight])
    # A gentler slope keeps one far-out life from swamping the sum.
    slope = min(1.2, 12 / max(failure.max(), terms.tail.max(initial=0), 1))
    hazard = weight @ np.exp(slope * failure) + terms.tail_weight @ np.exp(slope * terms.tail)
    return np.array([np.log(weight.sum() / hazard), slope])


def _weibull_surface(terms: Terms) -> Surface:
    points = np.concatenate([terms.failure, terms.tail])
    weights = np.concatenate([terms.failure_weight, terms.tail_weight])
    moments = np.array([weights, weights * points, weights * points * points])
    failures, sums = terms.failures, float(terms.failure_weight @ terms.failure)

    def surface(point: Floats) -> tuple[float, Floats, Floats]:
        intercept, slope = point.tolist()
        if slope <= 0:
            return -np.inf, point, point
        total, first, second = (moments @ np.exp(intercept + slope * points)).tolist()
        return (
            failures * (intercept + log(slope)) + slope * sums - total,
            np.array([failures - total, failures / slope + sums - first]),
            np.array([[-total, -first], [-first, -second - failures / slope**2]]),
        )

    return between.added(surface, terms.intervals, between.extreme) if terms.intervals else surface


def _gaussian_surface(terms: Terms) -> Surface:
    points, weights, failures = terms.tail, terms.tail_weight, terms.failures
    moments = np.array([weights, weights * points, weights * points * points])
    weighted = terms.failure_weight * terms.failure
    sums, squares = float(weighted.sum()), float(weighted @ terms.failure)

    # The failures enter through their number, their sum and their sum of squares alone.
    def surface(point: Floats) -> tuple[float, Floats, Floats]:
        intercept, slope = point.tolist()
        if slope <= 0:
            return -np.inf, point, point
        score = intercept + slope * points
        log_tail = log_ndtr(-score)
        hazard = np.exp(-0.5 * score * score - LOG_ROOT_TWO_PI - log_tail)
        pull, lever, _ = (moments @ hazard).tolist()
        total, first, second = (moments @ (hazard * (hazard - score))).tolist()
        value = failures * (log(slope) - LOG_ROOT_TWO_PI - intercept**2 / 2)
        pull, lever, first = pull + slope * sums, lever + intercept * sums, first + sums
        return (
            value - (intercept * sums + squares * slope / 2) * slope + float(weights @ log_tail),
            np.array([-failures * intercept - pull, failures / slope - squares * slope - lever]),
            -np.array([[failures + total, first], [first, squares + second + failures / slope**2]]),
        )

    return between.added(surface, terms.intervals, between.gaussian) if terms.intervals else surface


def _numerical_maximum(data: LifeData, terms: Terms, family: Family) -> Maximum | None:
    """Newton with finite differences: the incomplete gamma has no handy derivative in its shape."""
    rough = terms.condensed

    def heights(coordinates: Floats) -> Floats:
        return rough.log_likelihood(models_at(family, terms.centre, coordinates))

    def allowed(point: Floats) -> bool:
        skew = models_at(family, terms.centre, point).skew
        return abs(skew) < (10 * _LARGEST_SKEW if family.name == "gamma" else _LARGEST_SKEW)

    starts = _starts(data, rough, len(family.parameter_names))
    surface = by_differences(heights) if rough.intervals else _log_gamma_surface(rough, family)
    found = maximise(surface, starts[heights(starts).argmax()], allowed)
    if found is None:
        return None
    coordinates, height, covariance = found
    if rough is not terms:
        height = terms.log_likelihood(models_at(family, terms.centre, coordinates[None]))[0]
    return Maximum(terms.centre, coordinates, covariance, float(height))


def _log_gamma_surface(terms: Terms, family: Family) -> Surface:
    """Exact derivatives by the score and the log spread, and differences in the skew alone."""
    form, count = family.form, terms.failure.size
    points = np.concatenate([terms.failure, terms.tail])
    weights = np.concatenate([terms.failure_weight, terms.tail_weight])
    moments = np.array([weights, weights * points, weights * points * points]).T

    def surface(point: Floats) -> tuple[float, Floats, Floats]:
        tied, slope = point.size == 2, terms.unit * np.exp(-point[1])
        middle = np.exp(point[1]) if tied else point[2]
        skew, score = middle + DIFFERENCE * np.array([[-1], [0], [1]]), point[0] + slope * points
        logs, pull = form.log_density(score, skew), -score * exprel(skew * score)
        bend, log_tail = -np.exp(middle * score), form.log_survival(score[count:], skew)
        hazard = np.exp(logs[:, count:] - log_tail)
        bend[count:] = -hazard[1] * (hazard[1] + pull[1, count:])
        logs[:, count:], pull[:, count:] = log_tail, -hazard
        values, (pulls, levers, _) = logs @ weights, (pull @ moments).T
        total, first, second = bend @ moments
        slopes = np.array([pulls, -slope * levers - terms.failures, values])
        across = (slopes[:, 2] - slopes[:, 0]) / (2 * DIFFERENCE)
        gradient = np.append(slopes[:2, 1], across[2])
        hessian = np.array(
            [
                [total, -slope * first, across[0]],
                [-slope * first, slope * (slope * second + levers[1]), across[1]],
                [*across[:2], (values[0] - 2 * values[1] + values[2]) / DIFFERENCE**2],
            ]
        )
        if tied:  # the gamma's skew is its spread
            change = np.array([[1, 0, 0], [0, 1, middle]])
            hessian = change @ hessian @ change.T + np.diag([0, middle * gradient[2]])
            gradient = change @ gradient
        value = values[1] + terms.failures * np.log(slope) + terms.offset
        return float(value) if np.isfinite(value) else -np.inf, gradient, hessian

    return surface


def _starts(data: LifeData, terms: Terms, size: int) -> Floats:
    """The exponential, Weibull and lognormal fits, which the gamma families contain or resemble."""
    starts = [[terms.centre - log(data.exposure / data.failures), 0.0, 1.0]]
    for name, skew in (("weibull", 1.0), ("lognormal", 0.0)):
        maximum = _analytic_maximum(terms, FAMILIES[name])
        if maximum is not None:
            starts.append([*maximum.coordinates, skew])
    return np.array(starts)[:, :size]


def _uncorrelated(maximum: Maximum) -> Maximum:
    """Move the anchor to the age that the data pin down best, whatever the spread."""
    shift = maximum.covariance[0, 1] / maximum.covariance[1, 1]
    change = np.eye(maximum.coordinates.size)
    change[0, 1] = -shift
    coordinates = maximum.coordinates.copy()
    coordinates[0] += shift
    return Maximum(
        maximum.anchor + shift * exp(coordinates[1]),
        coordinates,
        change @ maximum.covariance @ change.T,
        maximum.log_likelihood,
    )
