"""Dates and times in any usual spelling, a column at a time.

A cell is split into its day and its clock time. Each has few distinct values however long the file
is, so those are read one by one.
"""

import datetime as dt
import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.files.cells import key, matches, present, rewrite
from fleet_reliability.files.options import DATE_ORDERS

# What databases write where there is no date.
NO_DATE = r"^(?:0|0+[-./]0+[-./]0+|0{8}|1899-12-3[01]|1900-01-01|9999-12-31)(?:[ T][0:.]+)?$"

_YEARS = range(1900, 2101)
_SERIAL_ZERO = np.datetime64("1899-12-30", "s")
_SERIAL = r"^[1-7]\d{4}(?:[.,]\d+)?$"
_ISO = r"^\d{4}-\d\d-\d\d(?:[ T]\d\d:.*)?$"
_COMPACT = r"^(\d{8})[T ]?(\d\d)(\d\d)(\d\d)?Z?$"
_DAY_AND_CLOCK = (
    r"(?i)^(?P<day>.*?)(?:(?:T|,? +(?:at |godz\.? |- )?)"
    r"(?P<clock>\d\d?:\d\d.*|\d\d?\.\d\d(?:\.\d\d)?|\d\d? ?[ap]m))?$"
)
_CLOCK = re.compile(
    r"(?i)(\d\d?)(?:[:.]([0-5]\d)(?:[:.]([0-5]\d))?)? ?(?:([ap])\.? ?m\.?)?"
    r" ?(z|utc|gmt|[ecmp][sd]t|ces?t|bst|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?)?"
)
_MONTH_NAMES = (
    "jan january sty styczeń stycznia januar janvier janv enero ene i",
    "feb february lut luty lutego februar février févr febrero ii",
    "mar march marzec marca märz mär mrz mars marzo iii",
    "apr april kwi kwiecień kwietnia avril avr abril abr iv",
    "may maj maja mai mayo v",
    "jun june cze czerwiec czerwca juni juin junio vi",
    "jul july lip lipiec lipca juli juillet juil julio vii",
    "aug august sie sierpień sierpnia août agosto ago viii",
    "sep sept september wrz wrzesień września septembre septiembre ix",
    "oct october paź październik października oktober okt octobre octubre x",
    "nov november lis listopad listopada novembre noviembre xi",
    "dec december gru grudzień grudnia dezember dez décembre diciembre dic xii",
)
_MONTHS = {key(name): n for n, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_FILLER = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|st|nd|rd|th|of|de|r|roku|pon|wt|sr|czw"
    r"|pt|sob|niedz|poniedzialek|wtorek|sroda|czwartek|piatek|sobota|niedziela"
)


@dataclass(frozen=True)
class Dates:
    """Each cell as read in each order of day, month and year; NaT where it cannot be."""

    by_order: dict[str, np.ndarray]
    timed: np.ndarray
    serial: np.ndarray
    zoned: bool

    @property
    def depends_on_order(self) -> np.ndarray:
        first, *others = (moments.view("int64") for moments in self.by_order.values())
        return np.any([first != other for other in others], axis=0)

    def orders(self) -> list[str]:
        """The orders that can read every cell that any order can read."""
        unread = {order: np.isnat(moments) for order, moments in self.by_order.items()}
        hopeless = np.all(list(unread.values()), axis=0)
        return [order for order in DATE_ORDERS if (unread[order] == hopeless).all()]

    def disputed(self, orders: list[str]) -> np.ndarray:
        first, *others = (self.by_order[order].view("int64") for order in orders)
        return np.any([first != other for other in (first, *others)], axis=0)


def read_dates(cells: pa.Array, stated_order: str | None = None) -> Dates:
    """Read tidy cells. A time zone is dropped: times are the wall clock's, as written."""
    cells = rewrite(cells, matches(cells, _COMPACT), _COMPACT, r"\1 \2:\3:\4")
    days, clocks = _split(cells)
    clock_texts, clock_codes = _distinct(clocks)
    read_clocks = [_CLOCK.fullmatch(text) for text in clock_texts]
    seconds = np.array(
        [
            _seconds(clock) if text else 0
            for text, clock in zip(clock_texts, read_clocks, strict=True)
        ],
        dtype="timedelta64[s]",
    )[clock_codes]
    timed = matches(clocks, ".")
    serial = matches(cells, _SERIAL)
    day_texts, day_codes = _distinct(pc.if_else(serial, "", days))
    readings = [_days(text, stated_order) for text in day_texts]
    by_order = {
        order: np.array([each.get(order) for each in readings], "datetime64[s]")[day_codes]
        + seconds
        for order in DATE_ORDERS
    }
    if serial.any():
        counts = pc.cast(pc.replace_substring(cells.filter(serial), ",", "."), "float64").to_numpy()
        timed[serial] = counts % 1 > 0
        for moments in by_order.values():
            moments[serial] = _SERIAL_ZERO + np.round(counts * 86400).astype("timedelta64[s]")
    return Dates(by_order, timed, serial, any(clock and clock[5] for clock in read_clocks))


def _split(cells: pa.Array) -> tuple[pa.Array, pa.Array]:
    if (matches(cells, _ISO) == present(cells)).all():
        days, clocks = pc.utf8_slice_codeunits(cells, 0, 10), pc.utf8_slice_codeunits(cells, 11, 99)
    else:
        days, clocks = pc.extract_regex(cells, _DAY_AND_CLOCK).flatten()
    surplus = r"(:\d\d:\d\d)[.,]\d+|:$"
    return days, rewrite(clocks, matches(clocks, surplus), surplus, r"\1")


def _distinct(cells: pa.Array) -> tuple[list[str], np.ndarray]:
    encoded = pc.fill_null(cells, "").dictionary_encode()
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def _seconds(clock: re.Match[str] | None) -> int | None:
    if clock is None:
        return None
    hour, minute, second = int(clock[1]), int(clock[2] or 0), int(clock[3] or 0)
    if clock[4]:
        afternoon = clock[4] in "pP"
        if hour > 12 and not afternoon:
            return None
        hour = hour if hour > 12 else hour % 12 + 12 * afternoon
    total = hour * 3600 + minute * 60 + second
    return total if total <= 86400 else None


def _days(text: str, stated_order: str | None) -> dict[str, dt.date | None]:
    """The day that `text` names under each order."""
    if len(text) > 50:
        return {}
    if re.fullmatch(r"\d{8}(\.0)?", text, re.ASCII):
        if day := _date(text[:4], text[4:6], text[6:8]):
            return dict.fromkeys(DATE_ORDERS, day)
        text = f"{text[:2]}/{text[2:4]}/{text[4:8]}"
    numbers = re.findall(r"[0-9]+", text)
    words = [key(word) for word in re.findall(r"[^\W\d]+", text)]
    words = [word for word in words if not _FILLER.fullmatch(word)]
    if len(words) == 1 and words[0] in _MONTHS and len(numbers) == 2:
        day_part, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return dict.fromkeys(DATE_ORDERS, _date(year, str(_MONTHS[words[0]]), day_part))
    if words or len(numbers) != 3 or ":" in text:
        return {}
    first, second, third = numbers
    if len(first) == 4:
        return dict.fromkeys(DATE_ORDERS, _date(first, second, third))
    # A short year comes first only in the style of 24-03-11, or when the user says so.
    year_first = len(third) <= 2 and ("-" in text or stated_order == "ymd")
    return {
        "dmy": _date(third, second, first),
        "mdy": _date(third, first, second),
        "ymd": _date(first, second, third) if year_first else None,
    }


def _date(year: str, month: str, day: str) -> dt.date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    full_year = int(year)
    if len(year) == 2:
        full_year += 2000 if full_year < 69 else 1900
    try:
        return dt.date(full_year, int(month), int(day)) if full_year in _YEARS else None
    except ValueError:
        return None
