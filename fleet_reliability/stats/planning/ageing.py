"""A failure rate that follows a power of age, each unit at a level of its own."""

import numpy as np

from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.life.families import quietly

_SHAPES = np.geomspace(0.25, 8, 31)
_SHAPE_OF_ONE = 12  # its place among them


@quietly
def power_law_shapes(
    entry: Floats, exit_: Floats, counts: Floats, log_ages: np.ndarray
) -> tuple[Floats, Floats]:
    """The shape and the standard error of its log, by item; NaN where the data do not bound it.

    Units are watched from age `entry` to `exit_`. `counts` has a row for each, and `log_ages` is
    each item's sum over its events. The likelihood is conditional on each unit's count.
    """
    watched = exit_ > entry
    if not watched.all():
        entry, exit_, counts = entry[watched], exit_[watched], counts.T.compress(watched, 1).T
    log_ratio, totals = np.log(entry / exit_), counts.sum(axis=0)
    log_exits = np.log(exit_) @ counts

    def heights_at(shapes: Floats) -> Floats:
        # The log of exit^shape - entry^shape, less that of its first term.
        spans = np.log(-np.expm1(shapes * log_ratio))
        rising = np.log(shapes) * totals + (shapes - 1) * log_ages
        return np.asarray(rising - shapes * log_exits - spans @ counts)

    # The likelihood is concave, so further shapes are tried only while some top lies at an end.
    heights, tried = np.full((len(_SHAPES), len(totals)), -np.inf), np.zeros(len(_SHAPES), bool)
    best = np.array([_SHAPE_OF_ONE])
    while (rows := np.flatnonzero(_near(best) & ~tried)).size:
        heights[rows], tried[rows] = heights_at(_SHAPES[rows, None]), True
        best = heights.argmax(axis=0)
    top = np.clip(best, 1, len(_SHAPES) - 2)
    left, middle, right = (heights[top + side, np.arange(len(top))] for side in (-1, 0, 1))
    bend = np.where((best == top) & (2 * middle > left + right), 2 * middle - left - right, np.nan)
    step = np.log(_SHAPES[1] / _SHAPES[0])
    return _SHAPES[top] * np.exp(step * (right - left) / (2 * bend)), step / np.sqrt(bend)


def _near(places: np.ndarray) -> np.ndarray:
    """For each shape: is it within two steps of one of these?"""
    return np.asarray((abs(np.arange(len(_SHAPES))[:, None] - places) <= 2).any(axis=1))
