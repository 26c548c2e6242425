"""Numbers, money, dates and lists as people read them.

Python does the rounding, and Babel supplies the locale's marks and conjunctions.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from babel import Locale
from babel.dates import format_date, format_datetime
from babel.lists import format_list
from babel.numbers import format_decimal, format_percent

LOCALE = Locale("en", "GB")
UNKNOWN = "–"
# Each unit of use in the singular and the plural.
_UNITS = {
    "km": ("km", "km"),
    "mi": ("mile", "miles"),
    "h": ("engine hour", "engine hours"),
    "days": ("day", "days"),
}


@dataclass(frozen=True)
class Amount:
    """A value with its unit of use or its currency. The unit is empty where it is not known."""

    value: float
    unit: str


def integer(value: float) -> str:
    return fixed(value, 0)


def fixed(value: float | None, decimals: int) -> str:
    if value is None or not math.isfinite(value):
        return UNKNOWN
    rounded = Decimal(f"{value:.{decimals}f}")
    if rounded.adjusted() > 20:  # more digits than Babel's decimal context holds
        return f"{value:.2e}"
    return format_decimal(rounded, f"#,##0{_places(decimals)}", LOCALE)


def number(value: float | None, digits: int = 3) -> str:
    """At least `digits` significant digits, and every digit before the point, up to 13."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    if value == 0:
        return "0"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    extreme = decimals > 7 or abs(value) >= 1e13
    return f"{value:.{digits - 1}e}" if extreme else fixed(value, decimals)


def about(value: float | None, digits: int = 3) -> str:
    """Rounded to `digits` significant digits, for a sentence: 12,700."""
    return number(None if value is None else float(f"{value:.{digits}g}"), digits)


def exact(value: float, digits: int = 10) -> str:
    """A value that the user gave, without the zeros that would follow it: 2,500 or 0.25."""
    text = f"{value:.{digits}g}"
    return text if "e" in text else fixed(float(text), len(text.partition(".")[2]))


def percent(share: float | None, decimals: int = 0) -> str:
    if share is None or not math.isfinite(share):
        return UNKNOWN
    rounded = Decimal(f"{100 * share:.{decimals}f}").scaleb(-2)
    if rounded.adjusted() > 18:
        return f"{100 * share:.2e}%"
    return format_percent(rounded, f"0{_places(decimals)}%", LOCALE)


def change(share: float) -> str:
    """A rise or fall, always with its sign: +1.4%."""
    return f"{'-' if share < 0 else '+'}{percent(abs(share), 1)}"


def chance(probability: float) -> str:
    """A percentage that never reads as a certainty."""
    if not 0.001 <= probability <= 0.999:
        return f"over {percent(0.999, 1)}" if probability > 0.5 else f"under {percent(0.001, 1)}"
    return f"{exact(100 * probability, 3 if probability > 0.9 else 2)}%"


def expected(events: float) -> str:
    """An expected count, without digits that mean nothing."""
    return about(events, 3 if events >= 100 else 2 if events >= 0.1 else 1)


def money(value: float | None, currency: str) -> str:
    text = number(value)
    return text if text == UNKNOWN else f"{text} {currency}".strip()


def amount(value: float, unit: str, digits: int = 3) -> str:
    """12,700 km, for a sentence."""
    return f"{about(value, digits)} {unit_word(unit)}".strip()


def unit_word(unit: str, *, singular: bool = False) -> str:
    """A unit that is not one of ours, such as a life table's "cycles", stays as it was given."""
    return _UNITS.get(unit, (unit.removesuffix("s"), unit))[not singular]


def count(how_many: int, noun: str, plural: str | None = None) -> str:
    return f"{integer(how_many)} {noun if how_many == 1 else plural or noun + 's'}"


def day(value: date) -> str:
    """In ISO order, which no reader takes for another date."""
    return format_date(value, "yyyy-MM-dd", LOCALE)


def moment(value: datetime) -> str:
    return format_datetime(value, "yyyy-MM-dd HH:mm", locale=LOCALE)


def listing(items: Iterable[object], most: int | None = None) -> str:
    """A, B and C. With `most`: A, B and 3 more, but never "1 more" in place of a name."""
    texts = [str(item) for item in items]
    if most is not None and len(texts) > most + 1:
        texts = [*texts[:most], f"{integer(len(texts) - most)} more"]
    return format_list(texts, locale=LOCALE)


def _places(decimals: int) -> str:
    return "." + "0" * decimals if decimals else ""
