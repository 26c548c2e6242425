"""Failure modes as competing risks: a fit for each with the others censored, and all together."""

from collections.abc import Sequence

import numpy as np

from fleet_reliability.stats.estimate import Estimate, tail_share
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import Distribution, quietly
from fleet_reliability.stats.life.fitted import LifeFit

_DRAWS, _HALVINGS = 2_000, 50


def of_mode(data: LifeData, own: np.ndarray) -> LifeData:
    """A life that another mode ended was still running, as far as this one goes."""
    time = np.where(own, data.time, data.at_midpoints.time)
    working = np.where(own, data.working_at, time) if data.between else None
    return LifeData(time, data.failed & own, data.count, data.entry, working)


@quietly
def combined_life(fits: Sequence[LifeFit], share: float) -> Estimate:
    """The age by which this share has failed in any mode, the modes being independent."""
    rng, tail = np.random.default_rng(0), tail_share(fits[0].confidence)
    value = _quantile([each.distribution for each in fits], share)
    drawn = _quantile([each.sample(_DRAWS, rng) for each in fits], share)
    return Estimate(float(value), *np.nanquantile(drawn, [tail, 1 - tail]).tolist())


def _quantile(models: list[Distribution], share: float) -> np.ndarray:
    high = np.min([each.quantile(share) for each in models], axis=0)
    low = np.min([each.quantile(share / len(models)) for each in models], axis=0)
    for _ in range(_HALVINGS):
        middle = np.sqrt(low * high)
        short = sum(each.log_reliability(middle) for each in models) > np.log1p(-share)
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return np.asarray(high)
