"""The headings and the frame that every part of this analysis shares."""

from typing import Any

import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result, interval_labels
from fleet_reliability.records.fields import WHOLE_VEHICLE

TITLE = "Trends and indicators"
PER = 1_000  # intensities are per this much running


def view(
    history: History,
    system: str,
    summary: str,
    tables: dict[str, pd.DataFrame] | None = None,
    notes: list[str] | None = None,
    labels: dict[str, str] | None = None,
    **details: Any,
) -> Result:
    unit = wording.unit_word(history.unit)
    headings = {
        "age": f"{'Age' if knows_ages(history) else 'Since the first record'} ({unit})",
        "exposure": f"Exposure ({unit})",
        **interval_labels(),
        "p_value": "p",
    }
    return Result(
        TITLE if system == WHOLE_VEHICLE else f"{TITLE}: {system}",
        summary,
        tables or {},
        notes or [],
        history.scope,
        history.unit,
        history.settings.currency,
        headings | (labels or {}),
        {"system": system, **details},
    )


def knows_ages(history: History) -> bool:
    return history.axis == "distance" or bool(history.vehicles["in_service_on"].notna().any())


def failure_words(system: str) -> str:
    return "failures" if system == WHOLE_VEHICLE else f"{system} failures"


def amount(history: History, value: float, digits: int = 3) -> str:
    return wording.amount(value, history.unit, digits)
