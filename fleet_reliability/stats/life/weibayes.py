"""A Weibull scale from few failures or none, with the shape taken as known."""

import numpy as np
from scipy.special import gammaincinv

from fleet_reliability.stats.estimate import CONFIDENCE, Estimate, tail_share
from fleet_reliability.stats.life.data import LifeData


def scale(data: LifeData, shape: float, confidence: float = CONFIDENCE) -> Estimate:
    """With no failure there is only a lower limit, which is then one-sided.

    Raised to the shape, the lives are exponential. The limits are Jeffreys': exact Poisson ones
    would be far too wide for a few failures.
    """
    tail, lives = tail_share(confidence), data.at_midpoints
    unit = lives.longest  # or the powers could overflow
    spent = lives.count @ ((lives.time / unit) ** shape - (lives.entry / unit) ** shape)
    events = [np.nan, -np.log(2 * tail), 0.0]
    if failures := lives.failures:
        events = [failures, *gammaincinv(failures + 0.5, [1 - tail, tail])]
    with np.errstate(divide="ignore"):
        return Estimate(*(unit * (spent / np.array(events)) ** (1 / shape)).tolist())
