"""Numbers typed into a form, read by the same parsers as a file. Blank text gives None."""

import numpy as np
import pyarrow as pa

from fleet_reliability.errors import FleetError
from fleet_reliability.files.cells import quoted, tidy
from fleet_reliability.files.numbers import Numbers, read_numbers
from fleet_reliability.text.messages import tr


def parse_number(text: str | None) -> float | None:
    """`1,5` and `1.5` are the same. `1,250` could be two numbers, and is refused."""
    numbers = _read(text, "number", tr("a number"), tr("2 or 1.5"))
    return None if numbers is None else _settled(numbers, str(text), point_is_decimal=True)


def parse_hours(text: str | None) -> float | None:
    """`1,5`, `1.5`, `1:30`, `1 h 30 min` and `90 min` are all an hour and a half."""
    numbers = _read(text, "hours", tr("a number of hours"), tr("1.5 or 1:30"))
    if numbers is None:
        return None
    return _not_negative(_settled(numbers, str(text), point_is_decimal=True), tr("Hours"))


def parse_money(text: str | None) -> float | None:
    """An amount with or without its currency sign. A negative one is a credit."""
    numbers = _read(text, "money", tr("an amount of money"), tr("1250 or 15.65"))
    return None if numbers is None else _settled(numbers, str(text), point_is_decimal=False)


def parse_odometer(text: str | None) -> float | None:
    """No meter shows three decimals, so `154,754` and `154.754` are both 154754."""
    numbers = _read(text, "number", tr("an odometer reading"), "154754", meter=True)
    if numbers is None:
        return None
    if numbers.units[0] not in ("", "km", "mi", "h", "thousand km", "thousand mi"):
        raise _unreadable(text, tr("an odometer reading"), "154754")
    return _not_negative(float(np.fmax(numbers.point, numbers.comma)[0]), tr("An odometer reading"))


def _read(
    text: str | None, field_type: str, meaning: str, example: str, *, meter: bool = False
) -> Numbers | None:
    cells = tidy(pa.array([(text or "").encode(errors="replace")], pa.string()), plain_digits=True)
    if cells.null_count:
        return None
    numbers = read_numbers(cells, field_type, meter=meter, thousands=meter)
    if np.isnan(numbers.values("point")[0]):
        raise _unreadable(text, meaning, example)
    return numbers


def _unreadable(text: str | None, meaning: str, example: str) -> FleetError:
    return FleetError(
        tr(
            "{text} is not {meaning}. Type it like {example}.",
            text=quoted(str(text)),
            meaning=meaning,
            example=example,
        )
    )


def _settled(numbers: Numbers, text: str, *, point_is_decimal: bool) -> float:
    point, comma = float(numbers.point[0]), float(numbers.comma[0])
    if numbers.two_ways[0] and not (point_is_decimal and abs(point) < abs(comma)):
        least, most = sorted((point, comma), key=abs)
        small, large = f"{least:.4f}", f"{most:g}"
        raise FleetError(
            tr(
                "{text} can be read in two ways. Type {large} or {small}, as you mean.",
                text=quoted(text),
                large=large,
                small=small,
            )
        )
    return float(numbers.values("point")[0])


def _not_negative(value: float, subject: str) -> float:
    if value < 0:
        raise FleetError(tr("{subject} cannot be negative.", subject=subject))
    return value
