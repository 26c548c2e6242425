"""The mean of positive values with a long tail, such as repair times."""

import numpy as np
from scipy.special import stdtrit

from fleet_reliability.stats.estimate import TAIL, Estimate

_FEWEST = 5


def skewed_mean(values: np.ndarray) -> Estimate:
    """The mean, with Student's lower limit and an upper one moved out by Hall's cubic.

    Fewer than five values, or values that are all equal, give no limits.
    """
    count = len(values)
    mean = float(values.mean()) if count else np.nan
    if count < _FEWEST or np.ptp(values) == 0:
        return Estimate(mean, np.nan, np.nan)
    centred = values - mean
    spread = values.std(ddof=1)
    skewness = max(float((centred * centred * centred).mean() / spread**3), 1e-6)
    quantile = stdtrit(count - 1, 1 - TAIL) / np.sqrt(count)
    above = 3 / skewness * (1 - np.cbrt(1 - skewness * (quantile + skewness / (6 * count))))
    low = max(mean - spread * quantile, 0.0)
    return Estimate(mean, float(low), float(mean + spread * above))
