"""Numbers, money, dates and lists as people read them.

Python does the rounding, and Babel supplies the marks and the order of the fleet's locale. The
words are English, so that what an analysis keeps in its cache suits every user.
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from babel import Locale
from babel.lists import format_list
from babel.numbers import format_decimal, format_percent, get_decimal_symbol, get_group_symbol

from fleet_reliability.text import language

LOCALE = Locale("en", "GB")  # of the words, and of the marks until the fleet chooses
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


def marks() -> tuple[str, str]:
    """The decimal mark, and the mark between thousands."""
    return get_decimal_symbol(_locale()), get_group_symbol(_locale())


def integer(value: float) -> str:
    return fixed(value, 0)


def fixed(value: float | None, decimals: int) -> str:
    if value is None or not math.isfinite(value):
        return UNKNOWN
    rounded = Decimal(f"{value:.{decimals}f}")
    if rounded.adjusted() > 20:  # more digits than Babel's decimal context holds
        return f"{value:.2e}"
    return format_decimal(rounded, f"#,##0{_places(decimals)}", _locale())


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
    return format_percent(rounded, f"0{_places(decimals)}%", _locale())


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
    return text if text == UNKNOWN else with_unit(text, currency)


def with_unit(figure: str, unit: str) -> str:
    """A currency's sign stands where the locale puts it, and any other unit after the figure."""
    is_sign = len(unit) <= 3 and any(unicodedata.category(each) == "Sc" for each in unit)
    if is_sign and _locale().currency_formats["standard"].pattern.startswith("¤"):
        return f"{'-' * figure.startswith('-')}{unit}{figure.removeprefix('-')}"
    return f"{figure} {unit}".strip()


def amount(value: float, unit: str, digits: int = 3) -> str:
    """12,700 km, for a sentence."""
    return with_unit(about(value, digits), unit_word(unit))


def unit_word(unit: str, *, singular: bool = False) -> str:
    """A unit that is not one of ours, such as a life table's "cycles", stays as it was given."""
    return _UNITS.get(unit, (unit.removesuffix("s"), unit))[not singular]


def count(how_many: int, noun: str, plural: str | None = None) -> str:
    return f"{integer(how_many)} {noun if how_many == 1 else plural or noun + 's'}"


def day_pattern() -> str:
    """Such as DD.MM.YYYY. Without a locale it is ISO, which no reader takes for another date."""
    chosen = language.locale()
    if chosen is None:
        return "YYYY-MM-DD"
    pattern = chosen.date_formats["short"].pattern
    first, mark = re.search("[yMd]", pattern), re.search("[./-]", pattern)
    orders = {"y": "YYYY MM DD", "d": "DD MM YYYY", "M": "MM DD YYYY"}
    return orders[first[0] if first else "y"].replace(" ", mark[0] if mark else "-")


def day(value: date) -> str:
    text = day_pattern().replace("YYYY", f"{value.year:04}")
    return text.replace("MM", f"{value.month:02}").replace("DD", f"{value.day:02}")


def day_codes() -> str:
    """The same for `strftime` and for a chart's axis: %d.%m.%Y."""
    return day_pattern().replace("YYYY", "%Y").replace("MM", "%m").replace("DD", "%d")


def moment(value: datetime) -> str:
    return f"{day(value)} {value:%H:%M}"


def listing(items: Iterable[object], most: int | None = None) -> str:
    """A, B and C. With `most`: A, B and 3 more, but never "1 more" in place of a name."""
    texts = [str(item) for item in items]
    if most is not None and len(texts) > most + 1:
        texts = [*texts[:most], f"{integer(len(texts) - most)} more"]
    return format_list(texts, locale=LOCALE)


def _locale() -> Locale:
    return language.locale() or LOCALE


def _places(decimals: int) -> str:
    return "." + "0" * decimals if decimals else ""
