"""Several tests read together."""

import numpy as np
from numpy.typing import ArrayLike

from fleet_reliability.stats.estimate import Floats


def holm(p_values: ArrayLike) -> Floats:
    """Holm's step-down correction. A NaN is a test that was not made, and stays NaN."""
    given = np.asarray(p_values, dtype=float)
    order = np.argsort(given)[: np.count_nonzero(~np.isnan(given))]
    corrected = np.full(given.shape, np.nan)
    corrected[order] = np.maximum.accumulate(given[order] * np.arange(len(order), 0, -1))
    return np.minimum(corrected, 1.0)
