"""Numbers as people read them."""

import math
from collections.abc import Sequence

UNKNOWN = "–"
NO_RECORDS = "There are no records in this selection."
_WIDE = 2  # as with a mean of under about 35 failures
_UNIT_WORDS = {"km": "km", "mi": "miles", "h": "engine hours", "days": "days"}


def number(value: float | None, digits: int = 3) -> str:
    """At least `digits` significant digits, and every digit before the point, up to 13."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    if value == 0:
        return "0"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    extreme = decimals > 7 or abs(value) >= 1e13
    return f"{value:.{digits - 1}e}" if extreme else f"{value:,.{decimals}f}"


def about(value: float | None, digits: int = 3) -> str:
    """Rounded to `digits` significant digits, for a sentence: 12,700."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    return number(float(f"{value:.{digits}g}"), digits)


def percent(share: float | None, decimals: int = 0) -> str:
    return UNKNOWN if share is None or not math.isfinite(share) else f"{share:.{decimals}%}"


def money(amount: float | None, currency: str) -> str:
    text = number(amount)
    return text if text == UNKNOWN else f"{text} {currency}".strip()


def count(how_many: int, noun: str, plural: str | None = None) -> str:
    return f"{how_many:,} {noun if how_many == 1 else plural or noun + 's'}"


def unit_word(unit: str) -> str:
    return _UNIT_WORDS.get(unit, unit)


def amount(value: float, unit: str, digits: int = 3) -> str:
    """12,700 km, for a sentence."""
    return f"{about(value, digits)} {unit_word(unit)}".strip()


def limits_if_wide(low: float, high: float) -> str:
    """To follow a figure that would be taken as firmer than it is: its limits, in brackets."""
    return f" ({about(low, 2)} to {about(high, 2)})" if high > _WIDE * low else ""


def listing(items: Sequence[str], most: int | None = None) -> str:
    """A, B and C. With `most`: A, B and 3 more, but never "1 more" in place of a name."""
    if most is not None and len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def no_exposure(axis: str) -> str:
    """What to enter, when records exist but no running does."""
    if axis == "distance":
        return "A rate by distance needs two odometer readings of a vehicle; days need none."
    return "A failure rate needs a second record of a vehicle, or the date its observation began."
