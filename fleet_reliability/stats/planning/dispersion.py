"""How much more, or less, counts scatter than a Poisson stream's: repeats against wear-out."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fleet_reliability.stats.estimate import Floats

_PRIOR_EVENTS = 3.0  # of a Poisson stream, which decide when the data cannot
_LEAST = 0.3


def dispersion(
    unit: NDArray[np.integer],
    item: NDArray[np.integer],
    period: NDArray[np.integer],
    exposure: Floats,
    items: int,
) -> Floats:
    """Variance over mean, by item. Each event has a unit and a period, which index `exposure`.

    A unit's events in two neighbouring periods should split as its exposure does. Comparing only
    those keeps unequal units and slow trends out of the estimate.
    """
    periods = exposure.shape[1]
    if periods < 2:
        return np.ones(items)
    stream = (unit.astype(np.int64) * items + item) * periods
    # An event is in the pair that starts with its period, and in the pair before.
    as_first, as_second = period < periods - 1, period > 0
    keys = np.r_[(stream + period)[as_first], (stream + period - 1)[as_second]]
    pair, pairs = pd.factorize(keys)
    both = np.bincount(pair, minlength=len(pairs))
    first = np.bincount(pair[: as_first.sum()], minlength=len(pairs))
    owner, of_item, start = pairs // periods // items, pairs // periods % items, pairs % periods
    earlier, later = exposure[owner, start], exposure[owner, start + 1]
    # A period that was barely observed says little about how events bunch in a whole one.
    usable = np.minimum(earlier, later) > 0.25 * np.maximum(earlier, later)
    share = earlier[usable] / (earlier + later)[usable]
    both, first, of_item = both[usable], first[usable], of_item[usable]
    expected = both * share * (1 - share)
    # Pairs of events on one side, less those split: zero for a lone event, whatever the share.
    excess = (first - both * share) ** 2 - first * (1 - share) ** 2 - (both - first) * share**2
    found, room = (np.bincount(of_item, each, items) for each in (excess, expected))
    return np.maximum(1 + found / (room + _PRIOR_EVENTS / 2), _LEAST)
