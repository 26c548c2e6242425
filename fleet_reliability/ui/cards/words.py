"""Stored values as a mechanic reads them."""

from datetime import date
from typing import Any

import pandas as pd

from fleet_reliability.text import formats
from fleet_reliability.text.language import translatable, translated
from fleet_reliability.text.messages import tr

KINDS = {
    "corrective": translatable("Repair"),
    "preventive": translatable("Service"),
    "overhaul": translatable("Overhaul"),
    "modification": translatable("Modification"),
    "accident": translatable("Accident damage"),
}
_CAUSES = {
    "wear": translatable("Wear"),
    "repair_error": translatable("An earlier repair"),
    "usage_error": translatable("Wrong use"),
    "environment": translatable("Road, weather or load"),
    "other_part": translatable("Another part's failure"),
    "other": translatable("Something else"),
}


def kinds() -> dict[str, str]:
    return {code: tr(label) for code, label in KINDS.items()}


def causes() -> dict[str, str]:
    return {code: tr(label) for code, label in _CAUSES.items()}


def plain(choice: str) -> str:
    return translated(choice.replace("_", " ")).capitalize()


def named(name: Any) -> str:
    """A system or a part. One from a starter catalogue is shown in the user's language."""
    return translated(name, "catalogue") if known(name) else ""


def known(value: Any) -> Any:
    return None if pd.isna(value) else value


def typed(number: float | None, decimals: int = 4) -> str:
    """As it would be typed into a field, and so with no mark between thousands."""
    if number is None or pd.isna(number):
        return ""
    return f"{number:.{decimals}f}".rstrip("0").rstrip(".").replace(".", formats.marks()[0])


def typed_hours(number: float | None) -> str:
    """1.5, but 1:20 for what would otherwise come back as 1.3333."""
    if number is None or pd.isna(number) or round(number, 2) == round(number, 4):
        return typed(number)
    minutes = round(number * 60)
    return (
        f"{minutes // 60}:{minutes % 60:02}" if abs(number * 60 - minutes) < 0.01 else typed(number)
    )


def hours(number: float | None) -> str:
    return "" if pd.isna(number) else f"{typed(number, 2)} h"


def money(amount: float | None, currency: str = "") -> str:
    return "" if pd.isna(amount) else formats.with_unit(formats.fixed(amount, 2), currency)


def joined(*parts: Any) -> str:
    return " · ".join(
        formats.day(part) if isinstance(part, date) else str(part) for part in parts if known(part)
    )


def moment(value: Any, date_only: bool = False) -> str:
    return "" if pd.isna(value) else formats.day(value) if date_only else formats.moment(value)


def duration(span: pd.Timedelta) -> str:
    minutes = max(int(span.total_seconds() // 60), 0)
    days, hours = divmod(minutes // 60, 24)
    if days:
        return f"{formats.integer(days)} d" + (f" {hours} h" if hours and days < 10 else "")
    return f"{hours} h {minutes % 60} min" if hours else f"{minutes} min"


def shortened(text: str, most: int = 90) -> str:
    line = " ".join(text.split())
    return line if len(line) <= most else f"{line[: most - 1]}…"
