"""The observed curve when failures are known only to lie between two ages (Turnbull, 1976)."""

import numpy as np

from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import quietly
from fleet_reliability.stats.life.kaplan_meier import KaplanMeier

_STEPS, _SETTLED, _NOTHING = 20_000, 1e-9, 1e-7
_MOST_WORK = 2e8  # steps times rows


@quietly
def turnbull(data: LifeData) -> KaplanMeier:
    """It steps at the end of each interval that holds failures, and has no confidence band.

    Inside such an interval the lives do not say where the curve runs.
    """
    exact = data.failed & (data.working_at == data.time)
    lower = np.where(exact, np.nextafter(data.time, 0), data.working_at)
    upper = np.where(data.failed, data.time, np.inf)
    # Only an opening that is followed at once by a closing can hold failures.
    opens, closes = np.unique(lower), np.unique(np.r_[upper, data.entry[data.entry > 0]])
    ends = np.unique(closes[np.searchsorted(closes, opens, "right")])
    places = np.searchsorted(ends, [lower, upper, data.entry], "right")
    (first, stop, entered), which = np.unique(places, axis=1, return_inverse=True)
    count, size = np.bincount(which.ravel(), data.count), len(ends)

    mass = np.full(size, 1 / size)
    for _ in range(int(min(_STEPS, _MOST_WORK / len(count)))):
        so_far = np.r_[0, np.cumsum(mass)]
        seen, reached = count / (so_far[stop] - so_far[first]), count / (1 - so_far[entered])
        share = np.bincount(first, seen, size + 1) - np.bincount(stop, seen, size + 1)
        # For each life that entered late, others failed before they could be seen.
        share -= np.bincount(entered, reached, size + 1)
        new = mass * (np.cumsum(share)[:-1] + reached.sum())
        mass, last = new / new.sum(), mass
        if abs(mass - last).max() < _SETTLED:
            break
    kept = np.isfinite(ends) & (mass > _NOTHING)
    left, unknown = np.maximum(1 - np.cumsum(mass), 0).round(12), np.full(kept.sum(), np.nan)
    failures, at_risk = data.lives * mass[kept], data.lives * (left + mass)[kept]
    start = float(data.entry.min())
    return KaplanMeier(
        ends[kept], at_risk, failures, left[kept], unknown, unknown, start, data.longest
    )
