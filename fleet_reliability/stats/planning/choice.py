"""Weighing forecasting models by how they did on past periods."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtri, ndtri, stdtrit

from fleet_reliability.stats.estimate import Floats

# Errors count as more than chance once chance would give them this seldom.
_SURPRISING = 0.1
_NEGLIGIBLE = 0.05  # of the best model's weight


@dataclass(frozen=True, eq=False)
class Choice:
    best: NDArray[np.integer]  # by item: the one with the most weight
    weights: Floats  # by model and item: how well the evidence supports each
    drift: Floats  # by item: the relative variance that their own did not explain


def weigh(actual: Floats, mean: Floats, variance: Floats, head_start: Floats) -> Choice:
    """Weigh the models by item. `actual` is by trial and item; `mean` and `variance` by model too.

    `head_start`, by model and item, is a log prior weight: minus infinity bars a model.
    """
    trials = len(actual)
    allowed = np.isfinite(head_start)
    # One yardstick for all, or the model with the widest intervals would win.
    yardstick = np.maximum(np.where(allowed[:, None], variance, np.inf).min(axis=0), 1.0)
    misses = np.where(allowed, ((actual - mean) ** 2 / yardstick).sum(axis=1), np.inf)
    temper = np.maximum(misses.min(axis=0) / max(trials, 1), 1)
    support = head_start - misses / temper / 2
    weights = np.exp(support - support.max(axis=0))
    weights = np.where(weights < _NEGLIGIBLE, 0, weights)
    weights /= weights.sum(axis=0)
    # The weights were fitted to these trials, so the errors of their mean would flatter it.
    errors, level, spread = (
        (np.where(allowed[:, None], each, 0) * weights[:, None]).sum(axis=0)
        for each in ((actual - mean) ** 2, mean, variance)
    )
    return Choice(support.argmax(axis=0), weights, _drift(errors, level, spread))


def _drift(errors: Floats, mean: Floats, variance: Floats) -> Floats:
    """The relative variance that brings the squared errors down to their expected size."""
    trials, items = errors.shape
    if not trials:
        return np.zeros(items)
    variance, level = np.maximum(variance, 1.0), mean**2
    surprising = (errors / variance).sum(axis=0) > chdtri(trials, _SURPRISING)
    # A variance from few trials is itself unsure: widen as Student's t does.
    target = trials * (ndtri(0.95) / stdtrit(max(trials, 3), 0.95)) ** 2
    low, high = np.zeros(items), np.full(items, 4.0)
    for _ in range(30):
        middle = (low + high) / 2
        too_little = (errors / (variance + middle * level)).sum(axis=0) > target
        low, high = np.where(too_little, middle, low), np.where(too_little, high, middle)
    return np.where(surprising, high, 0.0)
