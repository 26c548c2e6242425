"""Money across the years, and what a failure costs beyond its cards."""

import numpy as np

from fleet_reliability.analysis.history import History
from fleet_reliability.records.storage.encoding import DAY, seconds_of

YEAR = 365.25 * DAY
# With an amount on fewer of the records, their mean says little of the rest.
_FEWEST_KNOWN, _LEAST_KNOWN_SHARE = 5, 0.2


def to_last_day(history: History, time: np.ndarray, inflation: float | None) -> np.ndarray | float:
    """The factor that puts amounts of these times in the prices of the history's last day."""
    if not inflation:
        return 1.0
    return np.asarray((1 + inflation) ** ((seconds_of(history.end) - time) / YEAR))


def enough_known(amounts: np.ndarray) -> bool:
    """Exports write 0 for "not given", so that does not count."""
    return bool((amounts > 0).sum() >= max(_FEWEST_KNOWN, _LEAST_KNOWN_SHARE * len(amounts)))
