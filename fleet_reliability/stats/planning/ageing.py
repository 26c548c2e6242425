"""A failure rate that follows a power of age, each unit at a level of its own."""

import numpy as np

from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.life.families import quietly

_SHAPES = np.geomspace(0.25, 8, 31)


@quietly
def power_law_shapes(
    entry: Floats, exit_: Floats, counts: Floats, log_ages: np.ndarray
) -> tuple[Floats, Floats]:
    """The shape and the standard error of its log, by item; NaN where the data do not bound it.

    Units are watched from age `entry` to `exit_`. `counts` has a row for each, and `log_ages` is
    each item's sum over its events. The likelihood is conditional on each unit's count.
    """
    watched = exit_ > entry
    entry, exit_, counts = entry[watched], exit_[watched], counts[watched]
    shapes = _SHAPES[:, None]
    # The log of exit^shape − entry^shape, less that of its first term.
    spans = shapes * np.log(entry / exit_)
    np.log(np.negative(np.expm1(spans, out=spans), out=spans), out=spans)
    heights = np.log(shapes) * counts.sum(axis=0) + (shapes - 1) * log_ages
    heights -= shapes * (np.log(exit_) @ counts) + spans @ counts
    best = heights.argmax(axis=0)
    top = np.clip(best, 1, len(_SHAPES) - 2)
    left, middle, right = (heights[top + side, np.arange(len(top))] for side in (-1, 0, 1))
    bend = np.where((best == top) & (2 * middle > left + right), 2 * middle - left - right, np.nan)
    step = np.log(_SHAPES[1] / _SHAPES[0])
    return _SHAPES[top] * np.exp(step * (right - left) / (2 * bend)), step / np.sqrt(bend)
