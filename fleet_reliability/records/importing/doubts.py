"""Rows that break no rule, yet suggest that the file was mapped or exported wrongly."""

import pandas as pd

from fleet_reliability.records.fields import RecordKind
from fleet_reliability.records.storage import encoding
from fleet_reliability.text import formats


def about(kind: RecordKind, frame: pd.DataFrame) -> list[str]:
    tomorrow = encoding.moment_of(encoding.now() + encoding.DAY)
    found = {
        f"{name} is in the future": frame[name] > tomorrow
        for name in ("opened_at", "closed_at", "read_on")
        if name in frame
    }
    if kind == "cards":
        unpaid = (frame["labour_hours"] == 0) & (frame["labour_cost"] > 0)
        found["labour_hours is implausible: it is 0 beside a labour cost"] = unpaid
    notes = [
        f"{doubt} in {formats.integer(rows.sum())} of {formats.integer(len(rows))} rows, first in "
        f"row {rows.idxmax()}."
        for doubt, rows in found.items()
        if rows.any()
    ]
    if kind == "cards" and frame["odometer"].notna().any() and _says_nothing_of_work(frame):
        notes.append(
            "These rows name no work, yet each counts as a failure. "
            "If they are odometer readings, import them as readings instead."
        )
    return notes


def _says_nothing_of_work(cards: pd.DataFrame) -> bool:
    work = ("system", "part", "kind", "description", "work_order", "closed_at", "labour_hours")
    return not any(cards[name].notna().any() for name in work)
