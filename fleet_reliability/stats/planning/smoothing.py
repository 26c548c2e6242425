"""Exponential smoothing of a whole fleet's daily counts, with weekdays and seasons taken out."""

from dataclasses import dataclass

import numpy as np

from fleet_reliability.stats.estimate import Floats

YEAR, _SEASONS = 365, 12
_WEEKDAY_PRIOR = 20.0  # events on each day of the week, added to those seen
_HALF_EVENT = 0.5


@dataclass(frozen=True, eq=False)
class Smoothed:
    """By item, but for `use`."""

    rate: Floats  # for a unit of exposure in the coming days
    events: Floats  # that the rate is worth
    use: float  # the daily exposure that it was seen at


def smooth(counts: Floats, exposure: Floats, days: int, half_life: float) -> Smoothed:
    """`counts` is by day and item, and `exposure` by day. Both run back from yesterday."""
    counts = counts * (exposure > 0)[:, None]
    back, ahead = np.arange(len(exposure)), -np.arange(1, days + 1)
    weekdays = _weekdays(counts[:YEAR], exposure[:YEAR])
    expected = exposure[:, None] * weekdays[back % 7]
    seasons = _seasons(counts, expected)
    expected = expected * seasons[_season(back)]
    weight = 0.5 ** (np.cumsum(exposure > 0) / half_life)
    found, due = weight @ counts, weight @ expected
    coming = (weekdays[ahead % 7] * seasons[_season(ahead)]).mean(axis=0)
    rate = np.maximum(found, _HALF_EVENT) / np.where(due > 0, due, np.inf)
    use = weight @ exposure / np.maximum(weight @ (exposure > 0), 1e-300)
    return Smoothed(rate * coming, np.maximum(2 * found, _HALF_EVENT), float(use))


def _season(back: np.ndarray) -> np.ndarray:
    return np.asarray(back % YEAR * _SEASONS // YEAR)


def _weekdays(counts: Floats, exposure: Floats) -> Floats:
    member = np.arange(len(exposure)) % 7 == np.arange(7)[:, None]
    due = (member @ exposure / max(exposure.sum(), 1e-300))[:, None] * counts.sum(axis=0)
    return np.asarray((member @ counts + _WEEKDAY_PRIOR) / (due + _WEEKDAY_PRIOR))


def _seasons(counts: Floats, expected: Floats) -> Floats:
    """Each month's factor, trusted as far as the years agree on it."""
    years, items = len(counts) // YEAR, counts.shape[1]
    if years < 2:
        return np.ones((_SEASONS, items))
    member = _season(np.arange(YEAR)) == np.arange(_SEASONS)[:, None]
    found, due = (
        member @ each[: years * YEAR].reshape(years, YEAR, items) for each in (counts, expected)
    )
    due = due * (found.sum(axis=1) / np.maximum(due.sum(axis=1), 1e-300))[:, None]
    worth = np.maximum(due.sum(axis=0), 1e-300)
    factor = found.sum(axis=0) / worth
    # Pearson's statistics between the months, and between the years of one month.
    between = (worth * (factor - 1) ** 2).sum(axis=0) / (_SEASONS - 1)
    misses = ((found - due * factor) ** 2 / np.maximum(due, 1e-300)).sum(axis=(0, 1))
    within = np.maximum(misses / ((_SEASONS - 1) * (years - 1)), 1)
    signal = np.maximum(between - within, 0) / worth.mean(axis=0)
    return np.asarray(1 + (factor - 1) * signal * worth / (signal * worth + within))
