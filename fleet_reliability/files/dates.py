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
NO_DATE = (
    r"(?i)^(?:0|0+[-./]0+[-./]0+|0{8}|99991231|1900-01-0[01]|0?[01][-./]0?[01][-./]1900"
    r"|(?:0001|1753|1800|1899|2999|4712|9999)[-./]\d\d?[-./]\d\d?"
    r"|\d\d?[-./](?:\d\d?|[a-z]{3})[-./](?:0001|1753|1800|1899|2999|4712|9999)"
    r")(?:[ T][\d:.]+ ?(?:[ap]m|z)?)?$"
)

_YEARS = range(1900, 2101)
_SERIAL_ZERO = np.datetime64("1899-12-30", "s")
_SERIAL = r"^[1-7]\d{4}(?:[.,]\d+)?$"
_ISO = r"^\d{4}-\d\d-\d\d(?:[ T]\d\d:.*)?$"
_COMPACT = r"^(\d{8})[T ]?(\d\d)(\d\d)(\d\d)?Z?$"
_SURPLUS = r"(:\d\d:\d\d)[.,]\d+|:$"
_DAY_AND_CLOCK = (
    r"(?i)^(?P<day>.*?)(?:(?:T|,? +(?:at |godz\.? |- )?)"
    r"(?P<clock>\d\d?:\d\d.*|\d\d?\.\d\d(?:\.\d\d)?|\d\d? ?[ap]m))?$"
)
_CLOCK = re.compile(
    r"(?i)(\d\d?)(?:[:.]([0-5]\d)(?:[:.]([0-5]\d))?)? ?(?:([ap])\.? ?m\.?)?"
    r" ?(z|utc|gmt|[ecmp][sd]t|[cew]es?t|bst|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?)?"
)
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "wet": 0, "west": 1, "cet": 1, "cest": 2, "eet": 2}
_ZONES |= {"eest": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6}
_ZONES |= {"pst": -8, "pdt": -7}
_MONTH_NAMES = (
    "jan january sty styczeń stycznia januar janvier janv enero ene janeiro i",
    "feb february lut luty lutego februar février févr febrero fevereiro fev ii",
    "mar march marzec marca märz mär mrz mars marzo março iii",
    "apr april kwi kwiecień kwietnia avril avr abril abr iv",
    "may maj maja mai mayo maio v",
    "jun june cze czerwiec czerwca juni juin junio junho vi",
    "jul july lip lipiec lipca juli juillet juil julio julho vii",
    "aug august sie sierpień sierpnia août agosto ago viii",
    "sep sept september wrz wrzesień września septembre septiembre setembro set ix",
    "oct october paź październik października oktober okt octobre octubre outubro out x",
    "nov november lis listopad listopada novembre noviembre novembro xi",
    "dec december gru grudzień grudnia dezember dez décembre diciembre dic dezembro xii",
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
    offsets: np.ndarray  # seconds ahead of UTC; NaN where the cell names no zone
    months: bool  # whether the cells name only months, which are read as their first days

    @property
    def zoned(self) -> bool:
        return not np.isnan(self.offsets).all()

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
    days, clocks, serial = _split(cells)
    clock_texts, clock_codes = _distinct_clocks(clocks)
    parsed = [_CLOCK.fullmatch(text) for text in clock_texts]
    seconds = np.array(
        [_seconds(clock) if text else 0 for text, clock in zip(clock_texts, parsed, strict=True)],
        dtype="timedelta64[s]",
    )[clock_codes]
    timed = np.array(list(map(bool, clock_texts)), dtype=bool)[clock_codes]
    day_texts, day_codes = _distinct(days)
    readings = [_days(text, stated_order) for text in day_texts]
    months = False
    if not serial.any() and not any(day for each in readings for day in each.values()):
        readings = [dict.fromkeys(DATE_ORDERS, _month(text)) for text in day_texts]
        months = any(each["ymd"] for each in readings)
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
    offsets = np.array([_offset(clock[5] if clock else None) for clock in parsed], dtype=float)
    return Dates(by_order, timed, serial, offsets[clock_codes], months)


def read_clocks(cells: pa.Array) -> np.ndarray:
    """The seconds since midnight of tidy cells that hold only a time of day; NaN for others."""
    found = [_clock_alone(text) if text else None for text in cells.to_pylist()]
    return np.array(found, dtype=float)


def _clock_alone(text: str) -> int | None:
    if re.fullmatch(r"0[.,]\d{3,}", text, re.ASCII):  # a spreadsheet's fraction of a day
        return round(float(text.replace(",", ".")) * 86400)
    for pattern, plain in (
        (r"^(?:1899-12-3[01]|19[07]0-01-01)[ T]|(?<=:\d\d)[.,]\d+$| ?(?:uhr|hrs?|h)$", ""),
        (r"^(\d\d?) ?h ?(\d\d)$", r"\1:\2"),
        (r"^(\d\d?)(\d\d)$", r"\1:\2"),
        (r"^(\d\d?)(\d\d)(\d\d)$", r"\1:\2:\3"),
    ):
        text = re.sub(pattern, plain, text, flags=re.IGNORECASE | re.ASCII)
    clock = _CLOCK.fullmatch(text)
    # A lone 5 may be five past midnight, five o'clock or five hours.
    return _seconds(clock) if clock and (clock[2] or clock[4]) else None


def _offset(zone: str | None) -> float:
    if not zone:
        return np.nan
    if signed := re.search(r"([-+])(\d\d):?(\d\d)?", zone):
        return int(f"{signed[1]}1") * (int(signed[2]) * 3600 + int(signed[3] or 0) * 60)
    return _ZONES.get(zone.lower(), np.nan) * 3600


def month_number(text: str) -> int | None:
    """A month from its number, its name or both, as in "03 March"."""
    if re.fullmatch(r"\d\d?(\.0)?", text, re.ASCII):
        return number if 1 <= (number := int(float(text))) <= 12 else None
    return _MONTHS.get(key(re.sub(r"^\d\d?\W+", "", text)))


def _month(text: str) -> dt.date | None:
    """The first day of `2024-03`, `03/2024`, `202403`, `March 2024` or `Mar-24`."""
    for pattern in (
        r"(?P<year>[0-9]{4})(?:[-./ ]|M|(?=\d\d$))(?P<month>\w+)",
        r"(?P<month>\w+)[-./ ,]+(?:de )?(?P<year>[0-9]{4})",
        r"(?P<month>[^\W\d]{3,})[-'](?P<year>[0-9]{2})",
    ):
        if (parts := re.fullmatch(pattern, text)) and (month := month_number(parts["month"])):
            return _date(parts["year"], str(month), "1")
    return None


def _split(cells: pa.Array) -> tuple[pa.Array, pa.Array, np.ndarray]:
    """The days and the clock times, and which cells are a spreadsheet's serial numbers instead."""
    if (matches(cells, _ISO) == present(cells)).all():
        days, clocks = pc.utf8_slice_codeunits(cells, 0, 10), pc.utf8_slice_codeunits(cells, 11, 99)
        return days, clocks, np.zeros(len(cells), dtype=bool)
    cells = rewrite(cells, matches(cells, _COMPACT), _COMPACT, r"\1 \2:\3:\4")
    days, clocks = pc.extract_regex(cells, _DAY_AND_CLOCK).flatten()
    serial = matches(cells, _SERIAL)
    return pc.if_else(serial, "", days), clocks, serial


def _distinct(cells: pa.Array) -> tuple[list[str], np.ndarray]:
    encoded = pc.fill_null(cells, "").dictionary_encode()
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def _distinct_clocks(clocks: pa.Array) -> tuple[list[str], np.ndarray]:
    """Without fractions of a second, which would make every cell distinct."""
    encoded = pc.fill_null(clocks, "").dictionary_encode()
    written = encoded.dictionary
    texts, codes = _distinct(rewrite(written, matches(written, _SURPLUS), _SURPLUS, r"\1"))
    return texts, codes[encoded.indices.to_numpy()]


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
