"""Two Weibull populations: a weak share that fails early, and the rest, which wears out."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_expit, logit, ndtri

from fleet_reliability.stats.estimate import Estimate, Floats, tail_share
from fleet_reliability.stats.life.families import quietly
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.likelihood import Terms
from fleet_reliability.stats.life.newton import by_differences, maximise

FEWEST_FAILURES, _FEWEST_IN_EACH = 30, 5
CLEARLY_BETTER = 10  # in BIC
_LEAST_WEAR, _STEEPEST = 1.3, 20
_EARLY = 0.5  # of the other scale
_STARTS = (0.1, 0.3, 0.55)  # the weak share of the failures


@dataclass(frozen=True)
class Mixture:
    share: Estimate  # that is weak
    shapes: tuple[Estimate, Estimate]  # the weak first
    scales: tuple[Estimate, Estimate]
    bic_gain: float  # over the best single family


@quietly
def early_and_wear(single: LifeFit) -> Mixture | None:
    """None unless it is clearly better than `single`, the best fit of one family."""
    data = single.data
    if data.failures < FEWEST_FAILURES:
        return None
    terms = Terms.of(data, logged=True)
    surface = by_differences(lambda points: _log_likelihood(terms.condensed, points))
    steepest = np.log(_STEEPEST * terms.unit)

    def allowed(point: Floats) -> bool:
        return bool(abs(point).max() < 12 and max(point[2], point[4]) < steepest)

    climbs = [maximise(surface, _start(single, terms, share), allowed) for share in _STARTS]
    if not (maxima := [each for each in climbs if each]):
        return None
    point, _, covariance = max(maxima, key=lambda each: each[1])
    errors = np.sqrt(covariance.diagonal())
    if point[1] > point[3]:
        point, errors = point[[0, 3, 4, 1, 2]] * [-1, 1, 1, 1, 1], errors[[0, 3, 4, 1, 2]]
    gain = 2 * (_log_likelihood(terms, point[None])[0] - single.log_likelihood)
    gain -= (len(point) - len(single.parameters)) * np.log(data.failures)

    limits = point[:, None] + errors[:, None] * ndtri(tail_share(single.confidence)) * [0, 1, -1]
    weak, rest = (Estimate(*np.exp(terms.centre + terms.unit * limits[row])) for row in (1, 3))
    early, wear = (Estimate(*np.exp(limits[row]) / terms.unit) for row in (2, 4))
    found = Mixture(Estimate(*expit(limits[0])), (early, wear), (weak, rest), float(gain))
    in_each = data.lives * found.share.value, data.failures - data.lives * found.share.value
    apart = weak.value < _EARLY * rest.value and wear.value > _LEAST_WEAR and wear.low > 1
    return found if gain > CLEARLY_BETTER and apart and min(in_each) >= _FEWEST_IN_EACH else None


def _start(single: LifeFit, terms: Terms, share: float) -> Floats:
    """The earliest failures as one population, and the later ones as the other."""
    lives = single.data.at_midpoints
    points = (np.log(lives.time[lives.failed]) - terms.centre) / terms.unit
    early, split, late, last = np.quantile(
        points,
        [0.63 * share, share, 0.63 + 0.37 * share, 0.99],
        weights=lives.count[lives.failed],
        method="inverted_cdf",
    )
    slopes = 1 / np.maximum([split - early, (last - split) / 4], 0.1)
    weak = logit(share * (lives.failures / lives.lives) ** 0.5)
    return np.array([weak, early, np.log(min(slopes[0], terms.unit)), late, np.log(slopes[1])])


def _log_likelihood(terms: Terms, points: Floats) -> Floats:
    """Each row has the log odds of the first population, then each one's location and log slope."""
    odds, *parameters = points.T[:, :, None]
    parts = ((log_expit(odds), *parameters[:2]), (log_expit(-odds), *parameters[2:]))

    def mixed(at: Floats, density: bool = False) -> Floats:
        logs = []
        for log_share, location, log_slope in parts:
            score = np.exp(log_slope) * (at - location)
            logs.append(log_share - np.exp(score) + density * (score + log_slope))
        return np.asarray(np.logaddexp(*logs))

    value = (
        mixed(terms.failure, True) @ terms.failure_weight + mixed(terms.tail) @ terms.tail_weight
    )
    if terms.intervals:
        value += terms.intervals.log_chance(mixed)
    return np.where(np.isfinite(value), value + terms.offset, -np.inf)
