"""Dates that say only the month, written as its first, middle or last day."""

from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays

MONTH_DAYS = 365.25 / 12
_SAME_DAY, _FEWEST_MONTHS = 0.9, 6
_FEWEST_ORDERS = 12
_GOLDEN = (np.sqrt(5) - 1) / 2


def month_only(orders: pd.DataFrame) -> np.ndarray:
    """For each order. It is judged over all years together, and then year by year."""
    found = np.zeros(len(orders), dtype=bool)
    rows = np.flatnonzero(orders["opened_date_only"].to_numpy())
    if not len(rows):
        return found
    day = arrays.day_of(orders["opened"].to_numpy()[rows]).astype(np.int64)
    counts = np.bincount(day - day.min())
    dates = pd.to_datetime(day.min() + np.arange(len(counts)), unit="D")
    rounded = np.zeros(len(counts), dtype=bool)
    for anchor in (dates.day == 1, dates.day == 15, dates.is_month_end):
        for period in (np.zeros(len(counts), dtype=int), dates.year - dates.year[0]):
            on, every, months = (
                np.bincount(period, each)
                for each in (counts * anchor, counts, anchor & (counts > 0))
            )
            clear = (on >= np.maximum(_SAME_DAY * every, _FEWEST_ORDERS)) & (
                months >= _FEWEST_MONTHS
            )
            rounded |= anchor & clear[period]
    found[rows] = rounded[day - day.min()]
    return found


def month_start(time: Any, later: int = 0) -> Any:
    """When the month of each time begins, or so many months later."""
    month = np.asarray(time).astype(np.int64).astype("datetime64[s]").astype("datetime64[M]")
    return (month + later).astype("datetime64[s]").astype(np.int64).astype(float)


def spread(orders: pd.DataFrame, latest: float) -> np.ndarray:
    """The opening times, with those of a whole month spread evenly over it."""
    opened, rows = orders["opened"].to_numpy().copy(), np.flatnonzero(orders["month_only"])
    first, stop = month_start(opened[rows]), np.minimum(month_start(opened[rows], 1), latest)
    opened[rows] = first + (stop - first) * (np.arange(len(rows)) * _GOLDEN % 1)
    return opened
