"""Kijima's first model of imperfect repair, on Weibull lives.

A repair leaves the item with a virtual age of q times its real age: q = 0 is as good as new,
q = 1 as bad as old.
"""

from dataclasses import dataclass

import numpy as np

from fleet_reliability.stats.estimate import SIGNIFICANCE, Estimate, Floats
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.region import critical_deviance
from fleet_reliability.stats.recurrence.shape import fit_power

FEWEST_FAILURES = 20
# After many failures the real age is many lives long, and a small q already matters.
_FACTORS = np.concatenate([[0], np.geomspace(1e-4, 0.1, 7), np.linspace(0.2, 1, 5)])
# Closer to 1, the least misfit of the Weibull decides q, however many lives there are.
_LEAST_WEAR = 1.1


@dataclass(frozen=True)
class RepairFactor:
    factor: Estimate
    shape: float
    scale: float
    log_likelihood: float
    wears: bool  # the shape is above 1 beyond chance; without wear a repair has none to undo


def fit_kijima(
    lives: LifeData, age: Floats, vehicle: np.ndarray | None = None
) -> RepairFactor | None:
    """Fit the repair factor q. `age` is the real age at each life's start.

    The interval is by profile likelihood. Given each life's `vehicle`, it is widened as far as
    the vehicles disagree about q by more than the model allows.
    """
    from scipy.optimize import brentq, minimize_scalar

    if lives.failures < FEWEST_FAILURES or not age.any():
        return None
    profile = _Profile(lives, age)
    heights = np.array([profile.height(factor) for factor in _FACTORS])
    if not np.isfinite(heights).all():
        return None
    place = int(heights.argmax())
    around = _FACTORS[[max(place - 1, 0), min(place + 1, len(_FACTORS) - 1)]]
    search = minimize_scalar(
        lambda factor: -profile.height(factor),
        bounds=(around[0], around[1]),
        method="bounded",
        options={"xatol": around[1] * 1e-3},
    )
    best = float(search.x if -search.fun > heights[place] else _FACTORS[place])
    top, shape, scale = profile.at(best)

    def interval(drop: float) -> list[float]:
        def above(factor: float) -> float:
            return profile.height(factor) - top + drop

        plausible = np.append(_FACTORS[heights >= top - drop], best)
        low, high = plausible.min(), plausible.max()
        return [
            float(brentq(above, _FACTORS[low > _FACTORS][-1], low, rtol=1e-4)) if low > 0 else 0.0,
            float(brentq(above, high, _FACTORS[high < _FACTORS][0], rtol=1e-4))
            if high < 1
            else 1.0,
        ]

    drop = critical_deviance(lives.failures, 3) / 2
    low, high = interval(drop)
    if vehicle is not None and (wider := profile.disagreement(vehicle, low, high, top)) > 1:
        low, high = interval(drop * wider)
    constant_rate = lives.failures * (np.log(lives.failures / lives.exposure) - 1)
    # Two parameters more than a constant rate: χ² with two degrees of freedom.
    wears = shape > _LEAST_WEAR and top - constant_rate > -np.log(SIGNIFICANCE)
    return RepairFactor(Estimate(best, low, high), shape, scale, top, bool(wears))


class _Profile:
    """The best Weibull for each q."""

    def __init__(self, lives: LifeData, age: Floats) -> None:
        self._lives, self._age, self._start = lives, age, 1.0

    def height(self, factor: float) -> float:
        return self.at(factor)[0]

    def disagreement(self, vehicle: np.ndarray, low: float, high: float, top: float) -> float:
        """The vehicles' variance of the log-likelihood ratio of two q, over the model's."""
        lives, each, distance = self._lives, [], 0.0
        for factor in (low, high):
            height, shape, scale = self.at(factor)
            entry, end = (np.array([lives.entry, lives.time]) + factor * self._age) / scale
            hazard = np.log(shape / scale) + (shape - 1) * np.log(end)
            each.append(lives.count * (lives.failed * hazard - end**shape + entry**shape))
            distance += np.sqrt(2 * max(top - height, 0))
        votes = np.bincount(np.unique(vehicle, return_inverse=True)[1], each[1] - each[0])
        if len(votes) < 2 or not distance > 0:
            return 1.0
        return float(len(votes) * votes.var(ddof=1) / distance**2)

    def at(self, factor: float) -> tuple[float, float, float]:
        lives = self._lives
        ends = np.array([lives.entry, lives.time]) + factor * self._age
        log_ages = np.log(ends[1]) @ (lives.count * lives.failed)
        found = fit_power(ends, lives.count, lives.failures, log_ages, self._start)
        if found is None:
            return -np.inf, np.nan, np.nan
        self._start = found.shape
        return found.log_likelihood, found.shape, found.scale
