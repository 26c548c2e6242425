"""Stored values as a mechanic reads them."""

from typing import Any

import pandas as pd

from fleet_reliability.text import formats

KINDS = {
    "corrective": "Repair",
    "preventive": "Service",
    "overhaul": "Overhaul",
    "modification": "Modification",
    "accident": "Accident damage",
}
CAUSES = {
    "wear": "Wear",
    "repair_error": "An earlier repair",
    "usage_error": "Wrong use",
    "environment": "Road, weather or load",
    "other_part": "Another part's failure",
    "other": "Something else",
}


def plain(choice: str) -> str:
    return choice.replace("_", " ").capitalize()


def known(value: Any) -> Any:
    return None if pd.isna(value) else value


def typed(number: float | None) -> str:
    """As it would be typed into a field."""
    return "" if pd.isna(number) else formats.fixed(number, 4).rstrip("0").rstrip(".")


def typed_hours(number: float | None) -> str:
    """1.5, but 1:20 for what would otherwise come back as 1.3333."""
    if number is None or pd.isna(number) or round(number, 2) == round(number, 4):
        return typed(number)
    minutes = round(number * 60)
    return (
        f"{minutes // 60}:{minutes % 60:02}" if abs(number * 60 - minutes) < 0.01 else typed(number)
    )


def hours(number: float | None) -> str:
    return "" if pd.isna(number) else formats.fixed(number, 2).rstrip("0").rstrip(".") + " h"


def joined(*parts: Any) -> str:
    return " · ".join(str(part) for part in parts if known(part))


def moment(value: Any, date_only: bool = False) -> str:
    return (
        "" if pd.isna(value) else f"{formats.day(value)}" + ("" if date_only else f" {value:%H:%M}")
    )


def duration(span: pd.Timedelta) -> str:
    minutes = max(int(span.total_seconds() // 60), 0)
    days, hours = divmod(minutes // 60, 24)
    if days:
        return f"{formats.integer(days)} d" + (f" {hours} h" if hours and days < 10 else "")
    return f"{hours} h {minutes % 60} min" if hours else f"{minutes} min"


def shortened(text: str, most: int = 90) -> str:
    line = " ".join(text.split())
    return line if len(line) <= most else f"{line[: most - 1]}…"
