"""The exponential tail of the up-times after repairs, and the day on which it begins."""

from dataclasses import dataclass

import numpy as np

LATEST_START = 21
_FEWEST_FAILURES = 50
_FEWEST_AT_RISK = 10
_LAST_DAY = 60
# Shares by which the standard error falls from one day to the next.
_STEEP_FALL = 0.12
_LEVEL_FALL = 0.08


@dataclass(frozen=True, eq=False)
class WindowSearch:
    """The standard error of the line through ln R(t) from each starting day onward."""

    start_day: np.ndarray
    standard_error: np.ndarray

    @property
    def least(self) -> int | None:
        """The day of least error, as published.

        The curve is flat by then, so it tends to be late.
        """
        return int(self.start_day[np.argmin(self.standard_error)]) if len(self.start_day) else None

    @property
    def window(self) -> int | None:
        """The day on which the error's steepest fall levels off; None if it has no such fall."""
        if len(self.start_day) == 0:
            return None
        fall = 1 - self.standard_error[1:] / np.maximum(self.standard_error[:-1], 1e-12)
        # The first steep fall, not the steepest: a later one is the noise of a shorter line.
        steep = np.flatnonzero(fall > _STEEP_FALL)
        if len(steep) == 0:
            return None
        level = np.flatnonzero((fall < _LEVEL_FALL) & (np.arange(len(fall)) > steep[0]))
        if len(level) == 0:
            return None
        # A day too long costs a little precision; a day too short hides repeats.
        return int(self.start_day[level[0] + (fall[level[0]] > 0)])


def _by_day(days: np.ndarray, failed: np.ndarray, last_day: int) -> tuple[np.ndarray, np.ndarray]:
    """The failures in each of days 1 to `last_day`, and the lives at risk in it."""
    day = np.clip(np.ceil(days - 1e-6), 1, last_day + 1).astype(np.int64) - 1
    ended = np.bincount(day, minlength=last_day + 1)
    failures = np.bincount(day, failed, minlength=last_day + 1)
    return failures[:-1], np.cumsum(ended[::-1])[::-1][:-1]


def share_failed_by_day(days: np.ndarray, failed: np.ndarray, last_day: int) -> np.ndarray:
    """Kaplan–Meier's Q(t) at the end of days 1 to `last_day`; NaN past the longest life."""
    failures, at_risk = _by_day(days, failed, last_day)
    share = 1 - np.cumprod(1 - failures / np.maximum(at_risk, 1))
    return np.where((at_risk > 0) | (share == 1), share, np.nan)


def search_window(days: np.ndarray, failed: np.ndarray) -> WindowSearch:
    """The repair study's regression, on the Kaplan–Meier R(t) at whole days."""
    failures, at_risk = _by_day(days, failed, _LAST_DAY)
    usable = at_risk - failures >= _FEWEST_AT_RISK
    log_survival = np.cumsum(np.log1p(-failures[usable] / at_risk[usable]))
    day = np.arange(1, len(log_survival) + 1)
    # A short line fits well by luck, so each keeps at least half of the days.
    starts = day[: min(LATEST_START, len(day) // 2)]
    if failures.sum() < _FEWEST_FAILURES or len(starts) < 5:
        return WindowSearch(np.array([], dtype=int), np.array([]))
    errors = [_standard_error(day[start - 1 :], log_survival[start - 1 :]) for start in starts]
    return WindowSearch(starts, np.array(errors))


def _standard_error(day: np.ndarray, log_survival: np.ndarray) -> float:
    residuals = log_survival - np.polyval(np.polyfit(day, log_survival, 1), day)
    return float(np.sqrt(residuals @ residuals / (len(day) - 2)))


def spread_over_days(counts: np.ndarray, days: np.ndarray, window: float) -> np.ndarray:
    """Share out each life's count evenly over its time in the window, and add up by day."""
    size = int(np.ceil(window))
    inside = np.clip(days, 1e-6, window)
    rate, full_days = counts / inside, np.minimum(inside.astype(np.int64), size)
    through = np.cumsum(np.bincount(full_days, rate, size + 1)[::-1])[::-1][1:]
    return through + np.bincount(full_days, rate * (inside - full_days), size + 1)[:-1]


def histogram_with_tail(
    days: np.ndarray, failed: np.ndarray, window: float, last_day: int
) -> tuple[np.ndarray, np.ndarray]:
    """Failures on each of days 1 to `last_day` after a repair, and those of the exponential tail.

    The tail is fitted to the days after the window, and carried back through it.
    """
    failures, at_risk = _by_day(days, failed, last_day)
    inside = int(np.ceil(window))
    if at_risk[inside:].sum() <= failures[inside:].sum():
        return failures, np.full(last_day, np.nan)
    daily = failures[inside:].sum() / at_risk[inside:].sum()
    sound = at_risk[inside] / (1 - daily) ** np.arange(inside, 0, -1)
    return failures, daily * np.concatenate([sound, at_risk[inside:]])
