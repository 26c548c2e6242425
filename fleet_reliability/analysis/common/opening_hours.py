"""Clocks that run only while a workshop is open."""

from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.records.storage.encoding import DAY

WEEK = 7 * DAY
MONDAY = -3 * DAY  # the one before 1970 began
_DAY_MINUTES = 24 * 60
_WEEK_MINUTES = 7 * _DAY_MINUTES


class OpeningHours:
    """Each workshop's opening hours, by its row in the list. Times are in stored seconds.

    A workshop whose hours are not `known` counts as always open, and so does position -1.
    """

    def __init__(self, workshops: pd.DataFrame) -> None:
        hours = workshops[["open_days", "opens_minute", "closes_minute"]]
        self.known = np.r_[hours.notna().all(axis=1).to_numpy(bool), False]
        schedules: dict[Any, int] = {None: 0}
        rows = [
            schedules.setdefault(tuple(row) if known else None, len(schedules))
            for row, known in zip(hours.to_numpy(), self.known, strict=False)
        ]
        self._offset = np.array([*rows, 0]) * _WEEK_MINUTES
        is_open = np.array([_open_minutes(each) for each in schedules])
        self._is_open = is_open.ravel()
        self._before = (is_open.cumsum(axis=1) - is_open).ravel().astype(np.int16)
        self._weekly = is_open.sum(axis=1)[[*rows, 0]]

    def elapsed(self, workshop: Any, time: Any) -> np.ndarray:
        """Hours open from a fixed moment to each time."""
        minutes = (np.asarray(time) - MONDAY) / 60
        whole = np.floor(minutes)
        minute = whole.astype(np.int64)
        week = minute // _WEEK_MINUTES
        cell = self._offset[workshop] + (minute - week * _WEEK_MINUTES)
        passed = week * self._weekly[workshop] + self._before[cell]
        return np.asarray((passed + self._is_open[cell] * (minutes - whole)) / 60)

    def between(self, workshop: Any, start: Any, end: Any) -> np.ndarray:
        """Hours open from each start to its end; NaN where the opening hours are unknown."""
        hours = self.elapsed(workshop, end) - self.elapsed(workshop, start)
        return np.where(self.known[workshop], hours, np.nan)


def _open_minutes(schedule: tuple[str, float, float] | None) -> np.ndarray:
    is_open = np.full(_WEEK_MINUTES, schedule is None)
    if schedule:
        days, opens, closes = schedule
        length = closes - opens if closes > opens else closes - opens + _DAY_MINUTES
        for day in days:
            minutes = (int(day) - 1) * _DAY_MINUTES + int(opens) + np.arange(int(length))
            is_open[minutes % _WEEK_MINUTES] = True
    return is_open
