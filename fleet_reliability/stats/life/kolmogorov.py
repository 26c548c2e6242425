"""Kolmogorov's test of a fit, as published and with a p-value that holds for fleet data."""

from dataclasses import dataclass

import numpy as np

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.life.data import SHORTEST_TIME, LifeData
from fleet_reliability.stats.life.families import Distribution, quietly
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import NoEstimateError, fit
from fleet_reliability.stats.life.kaplan_meier import KaplanMeier, kaplan_meier

# The bus study's limit for λ. It assumes known parameters and no censoring.
PUBLISHED_LIMIT = 0.89
# The bootstrap refits hundreds of times, so it tests a random sample of a larger set.
MOST_LIVES = 5_000
_TRIAL_RUN = 12


@dataclass(frozen=True)
class Kolmogorov:
    distance: float
    statistic: float  # λ = D√n

    @property
    def within_published_limit(self) -> bool:
        return self.statistic < PUBLISHED_LIMIT


@dataclass(frozen=True)
class Bootstrap:
    p_value: float
    lives: int


@quietly
def kolmogorov(data: LifeData, model: Distribution, steps: KaplanMeier | None = None) -> Kolmogorov:
    """The widest gap between Kaplan-Meier and the model over the observed range; n counts lives."""
    steps = steps or kaplan_meier(data)
    reached = model.log_reliability(steps.start) if steps.start > 0 else 0.0
    expected = np.exp(model.log_reliability(np.append(steps.time, steps.end)) - reached)
    levels = np.append(1.0, steps.reliability)
    gaps = np.concatenate([levels - expected, levels[1:] - expected[:-1]])
    distance = float(np.abs(gaps).max())
    return Kolmogorov(distance, distance * data.lives**0.5)


def bootstrap(fitted: LifeFit, replicates: int = 199, seed: int = 0) -> Bootstrap:
    """The share of samples from the fit that lie as far from their own refit as the data do.

    The samples keep the data's entry ages, censoring and rounding.
    """
    generator = np.random.default_rng(seed)
    data = _single_lives(fitted.data, generator)
    model = fit(data, fitted.family).distribution
    observed = kolmogorov(data, model).distance
    sampler = _Sampler(data, model)
    distances: list[float] = []
    for tried in range(replicates):
        if tried >= _TRIAL_RUN and len(distances) < tried / 3:
            break  # a refit that fails is also a slow one
        sample = sampler.draw(generator)
        try:
            distances.append(kolmogorov(sample, fit(sample, fitted.family).distribution).distance)
        except NoEstimateError:
            continue
    if len(distances) < max(replicates / 2, 1):
        raise FleetError(f"{fitted.label} could not be refitted to most of the simulated samples.")
    as_far = int((np.array(distances) >= observed - 1e-12).sum())
    return Bootstrap((as_far + 1) / (len(distances) + 1), data.lives)


def rounding_step(times: Floats) -> float:
    """The coarsest step that the times are multiples of, bar a few; 0 if there is none.

    The shortest time is passed over, as it often stands in for a life that rounded to zero.
    """
    distinct = np.unique(times)[1:]
    if distinct.size < 2:
        return 0.0
    gaps, repeats = np.unique(np.diff(distinct), return_counts=True)
    powers = 10.0 ** (np.floor(np.log10(distinct[-1])) - np.arange(7))
    times = times[times >= distinct[0]]
    for step in sorted({gaps[0], gaps[repeats.argmax()], *powers}, reverse=True):
        multiples = times / step
        whole = (np.abs(multiples - np.round(multiples)) < 1e-6) & (multiples > 0.5)
        if multiples.max() < 1e8 and whole.mean() >= 0.9:
            return float(step)
    return 0.0


def _single_lives(data: LifeData, generator: np.random.Generator) -> LifeData:
    """One row a life, and at most `MOST_LIVES` of them."""
    picked = np.arange(min(data.lives, MOST_LIVES))
    if data.lives > MOST_LIVES:
        picked = generator.choice(data.lives, MOST_LIVES, replace=False)
    rows = np.searchsorted(np.cumsum(data.count), picked, side="right")
    return LifeData(data.time[rows], data.failed[rows], entry=data.entry[rows])


class _Sampler:
    """Davison and Hinkley's conditional bootstrap.

    A life still running keeps its end of observation. For a failed one that end is unknown, and is
    drawn from the Kaplan-Meier estimate of the ends that lie beyond it.
    """

    def __init__(self, data: LifeData, model: Distribution) -> None:
        self._data, self._model = data, model
        self._step = rounding_step(data.time[data.failed])
        self._shortest = min(self._step, data.time.min()) or SHORTEST_TIME
        self._entered = np.where(
            data.entry > 0, model.reliability(data.entry), model.reliability(0)
        )
        # Watching is timed from entry: a late entrant is not watched to the same age as the rest.
        # A failure at the very end of a test is no sign that the test would have gone on.
        watched = (data.time - data.entry) * np.where(data.failed, 1 - 1e-9, 1)
        ends = kaplan_meier(LifeData(watched, ~data.failed))
        self._ends = np.append(ends.time, np.inf)
        self._still_watched = ends.reliability
        self._watched_at_failure = np.append(1.0, ends.reliability)[
            np.searchsorted(ends.time, watched)
        ]

    def draw(self, generator: np.random.Generator) -> LifeData:
        data = self._data
        for_life, for_end = generator.random((2, data.time.size))
        life = self._model.quantile(1 - for_life * self._entered)
        if self._step:
            life = np.round(life / self._step) * self._step
        life = np.where(life > data.entry, life, data.entry + self._shortest)
        life = np.maximum(life, np.maximum(np.nextafter(data.entry, np.inf), SHORTEST_TIME))
        drawn = np.searchsorted(-self._still_watched, -for_end * self._watched_at_failure)
        end = np.where(data.failed, data.entry + self._ends[drawn], data.time)
        return LifeData(np.minimum(life, end), life <= end, entry=data.entry)
