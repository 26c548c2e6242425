"""Times and money between their stored and their working forms."""

from datetime import date, datetime
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.records.fields import FIELDS, RecordKind

DAY = 86_400
MONEY_SCALE = 10_000


def to_seconds(moments: Any) -> np.ndarray:
    """Stored times, as floats with NaN for unknown."""
    stamps = np.asarray(moments, dtype="datetime64[s]")
    return np.where(np.isnat(stamps), np.nan, stamps.astype(np.int64))


def to_moments(seconds: Any) -> np.ndarray:
    """Stored times as `datetime64[s]`; unknown and unbounded become NaT."""
    values = np.asarray(seconds, dtype=float)
    return np.where(np.isfinite(values), values, -(2.0**63)).astype(np.int64).view("datetime64[s]")


def seconds_of(moment: date) -> int:
    return int(pd.Timestamp(moment).timestamp())


def moment_of(seconds: float) -> pd.Timestamp:
    return pd.Timestamp(int(seconds), unit="s")


def now() -> int:
    return seconds_of(datetime.now())


def to_money_units(amounts: Any) -> np.ndarray:
    return np.round(np.asarray(amounts, dtype=float) * MONEY_SCALE)


def encoded(kind: RecordKind, frame: pd.DataFrame) -> pd.DataFrame:
    """A completed frame with its times and money as they are stored."""
    times = {name: to_seconds(frame[name]) for name in _typed(kind, frame, "date", "moment")}
    money = {name: to_money_units(frame[name]) for name in _typed(kind, frame, "money")}
    return frame.assign(**times, **money)


def decoded(kind: RecordKind, rows: pd.DataFrame) -> pd.DataFrame:
    """The reverse of `encoded`."""
    times = {name: to_moments(rows[name]) for name in _typed(kind, rows, "date", "moment")}
    money = {name: rows[name].astype(float) / MONEY_SCALE for name in _typed(kind, rows, "money")}
    return rows.assign(**times, **money)


def _typed(kind: RecordKind, frame: pd.DataFrame, *types: str) -> list[str]:
    return [each.name for each in FIELDS[kind] if each.type in types and each.name in frame]
