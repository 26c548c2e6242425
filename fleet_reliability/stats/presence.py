"""How long a unit stayed after its last record, when units leave without notice.

This is the Pareto/NBD model with Weibull waits between records, so that regular services and
bursts of repairs are both allowed for. Each unit has its own gamma-distributed rate of records,
and all leave at one rate. With time reversed, it gives the stay before a first record.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import gammaln

from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.life.families import quietly
from fleet_reliability.stats.life.newton import by_differences, maximise

# The parameters are the logs of: the usual wait over the mean one, the gamma shape of the rates,
# and the daily rate of leaving; and the regularity of the waits. Weak priors serve small fleets.
_PRIOR_MEAN = np.array([0.0, np.log(20), np.log(0.03 / 365), 0.0])
_PRIOR_SD = np.array([3.0, 2.0, 2.0, 0.02])
_EVIDENCE = 2.0  # the prior on regularity has heavy tails: it holds until the waits clearly differ
_MOST_REGULAR = 3.0  # a Weibull shape; beyond it one late record would mean a unit has gone
_MOST_WAITS, _MOST_UNITS, _FEWEST_UNITS = 10_000, 600, 100  # a sample serves the fit
_STEPS = (np.arange(32) + 0.5) / 32
_GOLDEN = (np.sqrt(5) - 1) / 2


@dataclass(frozen=True, eq=False)
class Records:
    """Days. The waits between records belong to a `unit`; the other arrays are by unit."""

    unit: np.ndarray
    waits: Floats
    silence: Floats  # since the last record
    sure: np.ndarray  # known to have stayed through its silence

    def of(self, chosen: np.ndarray) -> "Records":
        kept = chosen[self.unit]
        number = np.cumsum(chosen) - 1
        return Records(
            number[self.unit[kept]], self.waits[kept], self.silence[chosen], self.sure[chosen]
        )


@dataclass(frozen=True, eq=False)
class Presence:
    chance: Floats  # of having stayed through the whole silence
    stay: Floats  # one likely stay; together they are as long and as varied as the model expects
    if_gone: Floats  # the median stay, if it is known that the unit left
    doubt: Callable[[], float] = lambda: 0.0  # works out the relative standard error of their sum


class _Model:
    def __init__(self, records: Records, mean_wait: float) -> None:
        self.records, self.mean_wait, size = records, mean_wait, len(records.silence)
        self.count = np.bincount(records.unit, minlength=size)
        self._span = np.bincount(records.unit, records.waits, size)
        self._log_waits = np.log(records.waits / mean_wait)
        self._sum_of_logs = self._log_waits.sum()
        self._by_shape: dict[float, np.ndarray] = {}
        # Moments in an unsure silence, closest together where a unit most likely left.
        self._unsure = unsure = np.flatnonzero(~records.sure)
        step = ((self._span + mean_wait) / (self.count + 1) / 2)[unsure]
        reach = np.log1p(records.silence[unsure] / step)
        self._moments = step * np.expm1(_STEPS[:, None] * reach)
        self._widths = (self._moments + step) * reach / len(_STEPS)
        self._log_moments, self._log_silence = (
            np.log(np.maximum(days, 1e-9) / mean_wait) for days in (self._moments, records.silence)
        )

    def _powers(self, shape: float) -> Floats:
        """Each unit's sum of wait^shape. Many of the points tried share their shape."""
        if shape not in self._by_shape:
            powers = np.exp(shape * self._log_waits)
            self._by_shape[shape] = np.bincount(self.records.unit, powers, len(self.count))
        return self._by_shape[shape]

    def terms(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """The waits' log-likelihood; the density of leaving at each moment, and of staying.

        Each has a first axis for the points.
        """
        level, log_alike, log_leaving, regularity = points.T[:, :, None, None]
        alike, leaving = np.exp(log_alike), np.exp(log_leaving)
        shape, count = _MOST_REGULAR ** np.tanh(regularity), self.count
        powers = np.array([self._powers(each) for each in shape.ravel().tolist()])[:, None]
        spent, waits = alike + np.exp(-shape * level) * powers, len(self._log_waits)
        seen = shape * (self._sum_of_logs - waits * level) + waits * np.log(shape)
        seen -= leaving * self._span.sum()
        of_units = gammaln(alike + count) - gammaln(alike) - count * np.log(spent)
        of_units -= alike * np.log(spent / alike)

        def lasted(days: Floats, logs: Floats, units: np.ndarray | slice) -> Floats:
            quiet = np.log1p(np.exp(shape * (logs - level)) / spent[..., units])
            return np.asarray(-(alike + count[units]) * quiet - leaving * days)

        left = leaving * np.exp(lasted(self._moments, self._log_moments, self._unsure))
        return (
            seen.ravel() + of_units.sum(axis=(1, 2)),
            left * self._widths,
            lasted(self.records.silence, self._log_silence, slice(None))[:, 0],
        )

    def stays(self, point: Floats) -> tuple[Floats, Floats]:
        """The possible stays, of which the last is the whole silence, and their chances.

        All the units must be unsure.
        """
        _, (left,), log_stayed = self.terms(point[None])
        weights = np.vstack([left, np.exp(log_stayed)])
        return np.vstack([self._moments, self.records.silence]), weights / weights.sum(axis=0)

    @quietly
    def doubt(self, point: Floats, covariance: Floats) -> float:
        """The relative standard error of all stays together: by chance, and from the fit."""
        days, chances = self.stays(point)
        mean = (days * chances).sum(axis=0)
        variance = ((days - mean) ** 2 * chances).sum()
        spread, axes = np.linalg.eigh(covariance)
        for step in (axes * np.sqrt(spread)).T:
            more, less = ((days * self.stays(point + each)[1]).sum() for each in (step, -step))
            variance += ((more - less) / 2) ** 2
        return float(np.sqrt(variance) / mean.sum())

    def log_posterior(self, points: Floats) -> Floats:
        seen, left, log_stayed = self.terms(points)
        either = np.logaddexp(np.log(left.sum(axis=1)), log_stayed[:, self._unsure])
        away = ((points - _PRIOR_MEAN) / _PRIOR_SD) ** 2
        prior = away[:, :3].sum(axis=1) / 2 + _EVIDENCE * np.log1p(away[:, 3] / 2 / _EVIDENCE)
        stayed = log_stayed[:, self.records.sure].sum(axis=1)
        return np.asarray(seen + stayed + either.sum(axis=1) - prior)


@quietly
def presence(records: Records) -> Presence:
    """Each unit's chance of having stayed, and a stay that can stand for it."""
    silence, doubtful = records.silence, ~records.sure & (records.silence > 0)
    chance, stay = np.ones(len(silence)), silence.copy()
    if not doubtful.any():
        return Presence(chance, stay, stay)
    mean_wait = (records.waits.sum() + silence.sum() / 2) / (len(records.waits) + 1)
    model = _Model(records.of(doubtful), mean_wait)
    point, covariance = _fit(records, mean_wait)
    days, chances = model.stays(point)
    chance[doubtful] = chances[-1]
    gone, share = _systematic_draw(1 - chances[-1])
    so_far = np.cumsum(chances[:-1], axis=0)
    step = np.where(gone, (so_far < share * so_far[-1]).sum(axis=0), -1)
    stay[doubtful] = days[step, np.arange(len(step))]
    if_gone = silence.copy()
    if_gone[doubtful] = days[(so_far < so_far[-1] / 2).sum(axis=0), np.arange(len(step))]
    return Presence(chance, stay, if_gone, partial(model.doubt, point, covariance))


def _fit(records: Records, mean_wait: float) -> tuple[Floats, Floats]:
    size = len(records.silence)
    share = min(_MOST_WAITS / max(len(records.waits), 1), _MOST_UNITS / size)
    sample = np.arange(size) * _GOLDEN % 1 < max(share, _FEWEST_UNITS / size)
    model = _Model(records.of(sample), mean_wait)
    found = maximise(by_differences(model.log_posterior), _PRIOR_MEAN, lambda point: True)
    return (found[0], found[2]) if found else (_PRIOR_MEAN, np.diag(_PRIOR_SD**2))


def _systematic_draw(chance: Floats) -> tuple[np.ndarray, Floats]:
    """Picks as many as the chances add up to, and gives the picked evenly spread quantiles.

    One expected stay for each would give the right total, but would leave too few in service
    at the end and make all silent lives alike.
    """
    order = np.argsort(chance, kind="stable")
    picks = np.floor(np.cumsum(chance[order]) + 0.5)
    rank = np.argsort(order)
    return (np.diff(picks, prepend=0) > 0)[rank], ((0.5 + (picks - 1) * _GOLDEN) % 1)[rank]
