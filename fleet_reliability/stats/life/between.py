"""Failures known only to lie between two ages: their part of the likelihood, and its slopes."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.life.likelihood import Intervals
from fleet_reliability.stats.life.newton import Surface
from fleet_reliability.stats.life.standard_forms import LOG_ROOT_TWO_PI

# From the scores of the lower and upper ends, as two rows, and the places with no lower end: the
# log of each interval's chance, the density at each end over that chance, and its log's slope.
Form = Callable[[Floats, np.ndarray], tuple[Floats, Floats, Floats]]
_NO_BOUND = -37.0  # a score that leaves nothing below it


def extreme(scores: Floats, unbounded: np.ndarray) -> tuple[Floats, Floats, Floats]:
    spent = np.exp(scores)
    spent[0, unbounded] = 0
    survives = np.expm1(spent[0] - spent[1])
    density = spent / -survives
    density[1] *= survives + 1
    return np.log(-survives) - spent[0], density, 1 - spent


def gaussian(scores: Floats, unbounded: np.ndarray) -> tuple[Floats, Floats, Floats]:
    scores[0, unbounded] = _NO_BOUND
    side = np.copysign(1.0, -scores[0])  # the nearer tail keeps its digits
    below = ndtr(scores * side)
    chance = (below[1] - below[0]) * side
    return np.log(chance), np.exp(-0.5 * scores * scores - LOG_ROOT_TWO_PI) / chance, -scores


def added(rest: Surface, intervals: Intervals, form: Form) -> Surface:
    """The surface of the other lives with these added, in the intercept and slope of the score."""
    ends, weight = np.array([intervals.lower, intervals.upper]), intervals.weight
    unbounded = np.flatnonzero(intervals.bounded == 0)
    signed = np.array([-weight, weight])
    moments = np.array([signed, signed * ends, signed * ends * ends]).reshape(3, -1)

    def surface(point: Floats) -> tuple[float, Floats, Floats]:
        value, gradient, hessian = rest(point)
        if value == -np.inf:
            return value, gradient, hessian
        log_chance, density, bend = form(point[0] + point[1] * ends, unbounded)
        along = density * ends
        slopes = np.array([density[1] - density[0], along[1] - along[0]])
        weighted = slopes * weight
        total, first, second = (moments @ (density * bend).ravel()).tolist()
        hessian += np.array([[total, first], [first, second]]) - weighted @ slopes.T
        return value + float(weight @ log_chance), gradient + weighted.sum(axis=1), hessian

    return surface
