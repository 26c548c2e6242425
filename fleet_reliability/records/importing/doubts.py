"""Rows that break no rule, yet suggest that the file was mapped or exported wrongly."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.records.fields import OPEN_STATUSES, RecordKind
from fleet_reliability.records.importing.notes import Doubt
from fleet_reliability.records.importing.row_numbers import RowNumbers
from fleet_reliability.records.storage import encoding
from fleet_reliability.text.messages import Message

_LARGEST_CREW = 12
_LONGEST_JOB = 1_000  # labour hours, where no closing date says how long the visit was
_SMALLEST_TELLING_ODOMETER = 1_000
_Finding = tuple[Doubt, pd.Series, dict[str, Any]]


def about(kind: RecordKind, frame: pd.DataFrame, numbers: RowNumbers) -> list[Message]:
    now = encoding.moment_of(encoding.now())
    found: list[_Finding] = [
        (Doubt.FUTURE, frame[name] > now + pd.Timedelta(days=1), {"field": name})
        for name in ("opened_at", "closed_at", "read_on")
        if name in frame
    ]
    if kind == "cards":
        found += _contradictions(frame, now)
    elif kind == "readings":
        found.append(
            (Doubt.FALLING_ODOMETER, _fallen(frame, "read_on") & frame["old_odometer"].isna(), {})
        )
    notes = [
        doubt(
            count=int(rows.sum()),
            total=len(rows),
            row=numbers.name(rows.index[int(rows.argmax())]),
            **values,
        )
        for doubt, rows, values in found
        if rows.any()
    ]
    if kind == "cards":
        notes += _free_text_systems(frame["system"])
        if frame["odometer"].notna().any() and _says_nothing_of_work(frame):
            notes.append(Doubt.NO_WORK())
    return notes


def _contradictions(cards: pd.DataFrame, now: pd.Timestamp) -> Iterator[_Finding]:
    labour, downtime, odometer = cards["labour_hours"], cards["downtime_hours"], cards["odometer"]
    yield Doubt.UNPAID_HOURS, (labour == 0) & (cards["labour_cost"] > 0), {}
    span = _hours(cards["closed_at"] - cards["opened_at"])
    # A date without a time may mean any hour of its day.
    longest = span + 24 * cards["closed_at_date_only"]
    # Some systems stamp both ends of a visit when it is written up, so a day is always allowed.
    crew_limit = (longest.clip(lower=24) * _LARGEST_CREW).where(span > 0, _LONGEST_JOB)
    yield Doubt.LONG_LABOUR, labour > crew_limit, {}
    if downtime.notna().any():
        since_opening = _hours(now - cards["opened_at"]).clip(lower=0)
        yield Doubt.LONG_DOWNTIME, downtime > longest.fillna(since_opening) + 24, {}
        yield Doubt.NO_DOWNTIME, (downtime == 0) & (span >= 1), {}
        # One short stop in an order left open is ordinary; a column of them is in another unit.
        long = (span >= 48) & (downtime > 0)
        short = long & (downtime < span / 12)
        yield Doubt.SHORT_DOWNTIME, short & (2 * short.sum() > long.sum()), {}
    if cards["closed_at"].notna().any():
        yield Doubt.CLOSED_YET_OPEN, cards["status"].isin(OPEN_STATUSES) & span.notna(), {}
    if odometer.notna().any():
        yield Doubt.FALLING_ODOMETER, _fallen(cards, "opened_at"), {}
        telling = odometer.where(odometer >= _SMALLEST_TELLING_ODOMETER)
        for name in ("cost", "parts_cost", "labour_cost"):
            yield Doubt.COPIED_ODOMETER, cards[name] == telling, {"field": name}


def _hours(spans: Any) -> pd.Series:
    return spans.dt.total_seconds() / 3600


def _fallen(cards: pd.DataFrame, dated: str) -> pd.Series:
    """Odometers below half of the vehicle's one before. Smaller slips are Data quality's matter."""
    odometer = cards["odometer"].to_numpy()
    known = np.flatnonzero(~np.isnan(odometer))
    vehicle = pd.factorize(cards["vehicle"])[0][known]
    day = cards[dated].to_numpy("datetime64[D]").view("int64")[known]
    order = np.argsort(vehicle * 1_000_000 + day, kind="stable")
    rows, later = known[order], (np.diff(vehicle[order]) == 0) & (np.diff(day[order]) > 0)
    before, after = odometer[rows[:-1]], odometer[rows[1:]]
    fallen = np.zeros(len(cards), dtype=bool)
    fallen[rows[1:]] = later & (after < before / 2) & (before >= _SMALLEST_TELLING_ODOMETER)
    return pd.Series(fallen, cards.index)


def _free_text_systems(systems: pd.Series) -> list[Message]:
    """Systems are few and short. Sentences, or a new value on most rows, are descriptions."""
    first = systems.head(5_000).dropna()
    distinct = pd.Series(first.unique(), dtype="str")
    if len(distinct) < 3 or len(distinct) < 0.3 * len(first):
        return []
    words = distinct.str.count(r"\S+")
    sentences = words.median() >= 4 or (words.median() >= 3 and len(distinct) > 0.7 * len(first))
    if not sentences and len(distinct) < 60:
        return []
    example = f'"{distinct.iloc[int(words.argmax())][:60]}"'
    count, total = systems.nunique(), int(systems.count())
    return [Doubt.FREE_TEXT_SYSTEMS(count=count, total=total, example=example)]


def _says_nothing_of_work(cards: pd.DataFrame) -> bool:
    work = ("system", "part", "kind", "description", "work_order", "closed_at", "labour_hours")
    return not any(cards[name].notna().any() for name in work)
