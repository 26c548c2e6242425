"""Age replacement: renew at failure or at age T, whichever comes first (Barlow and Hunter)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gamma, gammainc

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import Estimate, Floats, tail_share
from fleet_reliability.stats.life.families import quietly
from fleet_reliability.stats.life.fitted import LifeFit

NEGLIGIBLE_SAVING = 0.02
_DRAWS, _STEPS_FOR_DRAWS = 2_000, 22  # which find each age to five digits
# In cumulative hazard. Beyond the upper end next to nothing is left to replace.
_EARLIEST, _LATEST = 1e-14, 30.0


@dataclass(frozen=True)
class Policy:
    """An age of replacement and its saving. The age is infinite if running to failure is best."""

    age: Estimate
    saving: Estimate  # the share of the cost of running to failure, if replaced at `age.value`
    chance: float  # that this saving is above zero


@quietly
def cost_rate(
    age: ArrayLike, shape: ArrayLike, scale: ArrayLike, planned_cost: float, failure_cost: float
) -> Floats:
    """Cost for a unit of use, with Weibull lives. An infinite age is running to failure."""
    shape, scale = np.asarray(shape, dtype=float), np.asarray(scale, dtype=float)
    hazard = (np.asarray(age, dtype=float) / scale) ** shape
    cost = planned_cost - (failure_cost - planned_cost) * np.expm1(-hazard)
    return np.asarray(cost / (scale * _mean_use(hazard, shape)))


def best_age(
    shape: ArrayLike, scale: ArrayLike, planned_cost: float, failure_cost: float, steps: int = 60
) -> Floats:
    """The age of least cost. Solved in cumulative hazard, so that it is the same in any unit."""
    if not (0 < planned_cost < np.inf and 0 < failure_cost < np.inf):
        raise FleetError("The cost of a planned replacement and of a failure must be above zero.")
    shape = np.asarray(shape, dtype=float)
    wanted = planned_cost / (failure_cost - planned_cost) if failure_cost > planned_cost else np.inf
    low, high = np.full(shape.shape, _EARLIEST), np.full(shape.shape, _LATEST)
    pays = (shape > 1) & (_pressure(high, shape) > wanted)
    for _ in range(steps):
        middle = np.sqrt(low * high)
        early = _pressure(middle, shape) < wanted
        low, high = np.where(early, middle, low), np.where(early, high, middle)
    return np.where(pays, np.asarray(scale) * high ** (1 / shape), np.inf)


def policy(
    weibull: LifeFit, planned_cost: float, failure_cost: float, confidence: float = 0.95
) -> Policy:
    """The best age for a fit, and how it fares under the other fits that the lives allow."""
    costs, tail = (planned_cost, failure_cost), tail_share(confidence)
    fitted = weibull.parameters["shape"], weibull.parameters["scale"]
    drawn = plausible(weibull)
    age = float(best_age(*fitted, *costs))
    ages = np.quantile(
        best_age(*drawn, *costs, _STEPS_FOR_DRAWS), [tail, 1 - tail], method="nearest"
    )
    saving, savings = (
        1 - cost_rate(age, shape, scale, *costs) / cost_rate(np.inf, shape, scale, *costs)
        for shape, scale in (fitted, drawn)
    )
    return Policy(
        Estimate(age, *ages.tolist()),
        Estimate(float(saving), *np.quantile(savings, [tail, 1 - tail]).tolist()),
        float((savings > 0).mean()),
    )


def plausible(weibull: LifeFit) -> tuple[Floats, Floats]:
    """Seeded draws of the shape and the scale."""
    drawn = weibull.sample(_DRAWS, np.random.default_rng(0)).parameters
    return np.ravel(drawn["shape"]), np.ravel(drawn["scale"])


def break_even_ratio(shape: float) -> float:
    """How many planned replacements a failure must cost for a saving that is not negligible."""
    if shape <= 1:
        return np.inf
    hazard = np.geomspace(1e-8, _LATEST, 2_000)
    # Planned cost 1: (R + ratio·F) / use = (1 - saving) · ratio / mean, solved for the ratio.
    room = (1 - NEGLIGIBLE_SAVING) * gammainc(1 / shape, hazard) + np.expm1(-hazard)
    return float(np.min(np.exp(-hazard[room > 0]) / room[room > 0], initial=np.inf))


def _mean_use(hazard: Floats, shape: Floats) -> Floats:
    """∫R up to the age with this cumulative hazard, in units of the scale."""
    return np.asarray(gamma(1 + 1 / shape) * gammainc(1 / shape, hazard))


def _pressure(hazard: Floats, shape: Floats) -> Floats:
    """λ·∫R - F, which equals c_p / (c_f - c_p) at the best age."""
    return shape * hazard ** (1 - 1 / shape) * _mean_use(hazard, shape) + np.expm1(-hazard)
