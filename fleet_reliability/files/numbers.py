"""Numbers, money and hours in any usual spelling, a column at a time."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.files import units
from fleet_reliability.files.cells import blank_out, matches, present, rewrite

DecimalMark = Literal["point", "comma"]

# The one shape that both conventions accept and read differently: 43.291 or 43,291.
TWO_WAYS = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"

_BARE = r"^-?\d+(?:[.,]\d+)?$"
_WORD = r"[^\d\s.,()+\-][^\d()]*?"
_DRESSED = (
    rf"^(?P<sign>[-+(]?)\s*(?P<before>{_WORD})??\s*(?P<inner>[-(]?)\s*"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+]?\d+)?)(?:[.,]-{0,2})?"
    rf"\s*(?P<after>{_WORD}[23]?)?\s*(?P<end>[-)]?)$"
)
_CLOCK = re.compile(r"(?:(\d+) ?(?:days?|d),? )?(\d+):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)? ?(\D*)")
_THOUSANDS = r"(?i)(\d) ?(?:k|tys\.?|tsd\.?)(?: |$)"
# Beyond this, the k of 125000k is short for km.
_MOST_THOUSANDS = 5_000
_SPAN_PART = re.compile(r"(\d+(?:[.,]\d{1,2})?) ?([^\d\s,]*),? ?")


@dataclass(frozen=True)
class Numbers:
    """Each cell as read with a decimal point and with a decimal comma; NaN where it cannot be."""

    point: np.ndarray
    comma: np.ndarray
    units: np.ndarray

    @property
    def two_ways(self) -> np.ndarray:
        return np.abs(self.point - self.comma) > 0

    def marks(self) -> set[DecimalMark]:
        """The decimal marks that some cell cannot be read without."""
        no_point, no_comma = np.isnan(self.point), np.isnan(self.comma)
        found: set[DecimalMark] = set()
        if (no_comma & ~no_point).any():
            found.add("point")
        if (no_point & ~no_comma).any():
            found.add("comma")
        return found

    def values(self, mark: DecimalMark) -> np.ndarray:
        """The numbers, with `mark` as the decimal mark of the cells that can be read two ways."""
        first, second = (self.point, self.comma) if mark == "point" else (self.comma, self.point)
        return np.where(np.isnan(first), second, first)


def read_numbers(
    cells: pa.Array, field_type: str, *, meter: bool = False, thousands: bool = False
) -> Numbers:
    """Read tidy cells as a number, money or hours, each in the unit that it names.

    A `meter` may show hours as a clock does, and with `thousands`, 125k is 125,000.
    """
    shortened = matches(cells, _THOUSANDS) if thousands else np.zeros(len(cells), dtype=bool)
    if shortened.any():
        cells = pc.utf8_trim_whitespace(rewrite(cells, shortened, _THOUSANDS, r"\1 "))
    digits = cells
    factor = np.ones(len(cells))
    named = np.full(len(cells), "", dtype=object)
    dressed = present(cells) & ~matches(cells, _BARE)
    if dressed.any():
        bare, sign, named[dressed] = _undress(cells.filter(dressed), field_type)
        digits = pc.replace_with_mask(cells, pa.array(dressed), bare)
        for unit in set(named[dressed]) - {""}:
            factor[named == unit] = units.scale(unit, field_type)
        factor[dressed] *= sign
    if matches(digits, r"[^\d-]").any():
        point, comma = _read(digits, ".", ",") * factor, _read(digits, ",", ".") * factor
    else:
        point = _floats(digits) * factor
        comma = point.copy()
    for values in (point, comma) if shortened.any() else ():
        few = shortened & (np.abs(values) < _MOST_THOUSANDS)
        values[few] = np.round(values[few] * 1000, 6)
    if field_type == "hours" or meter:
        unread = np.flatnonzero(dressed & np.isnan(point) & np.isnan(comma))
        spans = np.array([_span(text) for text in cells.take(unread).to_pylist()], dtype=float)
        if meter and 2 * len(unread) < len(cells) - cells.null_count:
            spans[spans < 24] = np.nan  # among plain readings, 14:30 is a time that has strayed
        point[unread] = comma[unread] = spans
        named[unread[~np.isnan(spans)]] = "h"
    if field_type == "money" and dressed.any():
        # Nobody who puts $ or £ first means three decimals by "$1,204".
        comma[matches(cells, r"^[-(]?[$£] ?-?[1-9]\d{0,2},\d{3}\)?$")] = np.nan
    return Numbers(point, comma, named)


def _undress(cells: pa.Array, field_type: str) -> tuple[pa.Array, np.ndarray, np.ndarray]:
    """Split cells into digits, sign and unit. The digits are null if the rest makes no sense."""
    cells = pc.replace_substring_regex(pc.replace_substring(cells, "’", "'"), "[−–]", "-")
    parts = pc.extract_regex(cells, _DRESSED)
    sign, before, inner, digits, after, end = (pc.fill_null(part, "") for part in parts.flatten())
    nothing = pa.scalar("", cells.type)
    signs = pc.binary_join_element_wise(sign, inner, end, nothing)
    words = pc.binary_join_element_wise(before, after, nothing).dictionary_encode()
    known = [units.unit_of(word, field_type) for word in words.dictionary.to_pylist()]
    codes = words.indices.to_numpy()
    sound = present(parts) & matches(signs, r"^(?:[-+]?|\(\))$")
    sound &= np.array([unit is not None for unit in known])[codes]
    if field_type != "money":
        sound &= ~matches(signs, r"\(") & ~matches(end, "-") & ~matches(before, ".")
    names = np.array([unit or "" for unit in known], dtype=object)[codes]
    return blank_out(digits, ~sound), np.where(matches(signs, r"[-(]"), -1.0, 1.0), names


def _read(digits: pa.Array, decimal: str, group: str) -> np.ndarray:
    # The last form of the whole part is the Indian one: 12,34,567.
    whole = (
        rf"\d+|[1-9]\d{{0,2}}(?:(?:[{group}]\d{{3}})+|(?:[ ']\d{{3}})+"
        rf"|(?:[{group}]\d\d)+[{group}]\d{{3}})"
    )
    fraction = rf"[{decimal}]\d+"
    valid = matches(digits, rf"^-?(?:(?:{whole})(?:{fraction})?|{fraction})$")
    valid |= matches(digits, rf"^-?\d+(?:{fraction})?[eE][-+]?\d{{1,3}}$")
    digits = blank_out(digits, ~valid)
    digits = rewrite(digits, matches(digits, f"[{group} ']"), f"[{group} ']", "")
    return _floats(digits if decimal == "." else pc.replace_substring(digits, decimal, "."))


def _floats(digits: pa.Array) -> np.ndarray:
    values = pc.cast(digits, pa.float64()).to_numpy(zero_copy_only=False)
    return np.where(np.isfinite(values), values, np.nan)


def _span(text: str) -> float:
    """Hours from `26:15`, `1 h 30 min` or `1h30`."""
    if clock := _CLOCK.fullmatch(text):
        if units.unit_of(clock[5], "hours") not in ("", "h"):
            return np.nan
        days, hours, minutes, seconds = (float(part or 0) for part in clock.groups()[:4])
        return days * 24 + hours + minutes / 60 + seconds / 3600
    parts = list(_SPAN_PART.finditer(text))
    if len(parts) < 2 or "".join(part[0] for part in parts) != text:
        return np.nan
    total, previous = 0.0, np.inf
    for part in parts:
        unit = units.unit_of(part[2], "hours")
        if unit == "" and previous == 1 and re.fullmatch(r"[0-5]\d", part[1]):
            unit = "min"
        if not unit or units.scale(unit, "hours") >= previous:
            return np.nan
        previous = units.scale(unit, "hours")
        total += float(part[1].replace(",", ".")) * previous
    return total
