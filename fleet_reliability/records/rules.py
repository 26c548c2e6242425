"""What a record must satisfy, for one row of a form and a million of a file alike."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import FIELDS, MOST_FITTED, MOST_MONTHS, Field, RecordKind
from fleet_reliability.text import language
from fleet_reliability.text.messages import tr

LONGEST_TEXT = 32_000
_YEARS = (1900, 2199)
_LARGEST = {"number": 1e9, "hours": 1e6, "money": 1e11}
_DTYPES: dict[str, Any] = {"text": "str", "choice": "str", "flag": "boolean"} | dict.fromkeys(
    ("date", "moment"), "datetime64[s]"
)
_Breach = tuple[pd.Series, str]


def complete(kind: RecordKind, frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with every field present and typed, text trimmed, and blanks unknown."""
    columns, blanks = {}, {}
    for field in FIELDS[kind]:
        dtype = _DTYPES.get(field.type, "float64")
        if field.name in frame:
            values = frame[field.name].astype(dtype)
        else:
            if dtype not in blanks:
                blanks[dtype] = pd.Series(None, frame.index, dtype=dtype)
            values = blanks[dtype]
        if dtype == "str" and field.name in frame:
            values = _trimmed(values)
        columns[field.name] = values.dt.floor("D") if field.type == "date" else values
        if field.type == "moment":
            mark = f"{field.name}_date_only"
            marked = frame[mark].fillna(False).astype(bool) if mark in frame else False
            columns[mark] = values.notna() & marked
    if kind == "cards":
        # Other systems write 0 where nobody read the meter.
        columns["odometer"] = columns["odometer"].where(columns["odometer"] != 0)
    return pd.DataFrame(columns, copy=False)


def _trimmed(texts: pd.Series) -> pd.Series:
    """Trim a text column. One that is tidy already, as a file's are, is not copied."""
    trimmed = texts.str.strip()
    blank = trimmed == ""
    return trimmed.mask(blank) if blank.any() or not trimmed.equals(texts) else texts


def breaches(kind: RecordKind, frame: pd.DataFrame) -> pd.Series:
    """Why each bad row of a completed frame is refused, by row number."""
    reasons = pd.Series(index=frame.index[:0], dtype="str")
    with language.using():  # the reasons go into files
        for name, broken, cause in _checks(kind, frame):
            if broken.any():
                reason = f"{name}: {cause}"
                reasons = pd.concat([reasons, pd.Series(reason, frame.index[broken], dtype="str")])
    return reasons[~reasons.index.duplicated()].sort_index()


def checked(kind: RecordKind, rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """A form's rows as a completed frame, or a refusal for the first fault."""
    frame = complete(kind, pd.DataFrame(list(rows), dtype=object))
    faults = [
        (broken.argmax(), name, cause)
        for name, broken, cause in _checks(kind, frame)
        if broken.any()
    ]
    if faults:
        _, name, cause = min(faults, key=lambda fault: fault[0])
        raise FleetError(f"{language.translated(name.replace('_', ' ').capitalize())}: {cause}")
    return frame


def _checks(kind: RecordKind, frame: pd.DataFrame) -> Iterator[tuple[str, pd.Series, str]]:
    """For each rule: the field, the rows that break it, and the cause."""
    for field in FIELDS[kind]:
        for broken, cause in _field_checks(field, frame[field.name]):
            yield field.name, broken, cause
    if kind == "cards":
        whole_day = pd.to_timedelta(frame["closed_at_date_only"] * 86_399, unit="s")
        yield (
            "closed_at",
            frame["closed_at"] + whole_day < frame["opened_at"],
            tr("the visit is closed before it was opened. Correct one of the two."),
        )
    if kind == "parts":
        yield (
            "fitted",
            (frame["fitted"] % 1 > 0) | (frame["fitted"] < 1) | (frame["fitted"] > MOST_FITTED),
            f"it must be a whole number from 1 to {MOST_FITTED}.",
        )
    if kind == "reminders":
        months = frame["every_months"]
        yield (
            "every_months",
            (months % 1 > 0) | (months < 1) | (months > MOST_MONTHS),
            f"it must be a whole number from 1 to {MOST_MONTHS}.",
        )
        for due, done in (("due_on", "last_done_on"), ("due_odometer", "last_done_odometer")):
            yield due, frame[due] <= frame[done], "it must come after the last done."
    if kind == "vehicles":
        yield (
            "year",
            (frame["year"] % 1 > 0) | (frame["year"] < _YEARS[0]) | (frame["year"] > _YEARS[1]),
            f"it must be a year from {_YEARS[0]} to {_YEARS[1]}.",
        )
        for start in ("in_service_on", "observed_from"):
            yield (
                "retired_on",
                frame["retired_on"] < frame[start],
                f"it is before '{start.replace('_', ' ')}'. Correct one of the two.",
            )


def _field_checks(field: Field, values: pd.Series) -> Iterator[_Breach]:
    if field.required:
        yield values.isna(), tr("it is empty, and is required.")
    if not values.notna().any():
        return
    if field.type == "choice":
        yield (
            values.notna() & ~values.isin(field.choices),
            f"it must be one of {', '.join(field.choices)}.",
        )
    elif field.type == "text":
        yield (
            values.str.len() > LONGEST_TEXT,
            tr("it is longer than {most} characters.", most=LONGEST_TEXT),
        )
        yield values.str.contains("\0", regex=False), tr("it holds a NUL character. Remove it.")
    elif field.type in ("date", "moment"):
        yield (
            (values < pd.Timestamp(_YEARS[0], 1, 1))
            | (values >= pd.Timestamp(_YEARS[1] + 1, 1, 1)),
            tr(
                "the year must be from {first} to {last}.",
                first=str(_YEARS[0]),
                last=str(_YEARS[1]),
            ),
        )
    elif field.signed:
        yield np.isinf(values), tr("it must be a finite number.")
    elif field.type in _LARGEST:
        yield (
            values.abs() > _LARGEST[field.type],
            tr("it is above {most}.", most=int(_LARGEST[field.type])),
        )
        if not field.credit:
            yield values < 0, tr("it cannot be negative.")
