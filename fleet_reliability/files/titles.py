"""What a table's titles and its sheet's name say: whose records they are, and of what."""

import re
from collections.abc import Sequence

from fleet_reliability.files import headings, words
from fleet_reliability.files.dates import month_number

_ABOUT_RECORDS = frozenset({"title", "work", "service", "failure", "cost", "order", "fuel"})
_ABOUT_WORK = frozenset({"work", "service", "failure", "part", "system", "labour", "description"})
_PERIOD = re.compile(r"(?:19|20)\d\d(?:[-/.]\d{1,4})?|\d\d?[-/.](?:19|20)\d\d|[QH][1-4]")


def labelled_vehicle(titles: Sequence[Sequence[str]]) -> str:
    """The vehicle of a title such as `Vehicle: Van 1`, in one cell or in two; else ""."""
    for cells in titles:
        for cell, following in zip(cells, [*cells[1:], ""], strict=True):
            label, colon, value = cell.lstrip("# ").partition(":")
            name = (value.strip() or following).strip()
            if name and (colon or len(cells) == 2) and _names_vehicles(label.strip()):
                return name
    return ""


def _names_vehicles(label: str) -> bool:
    found = headings.match("vehicle", label)
    sure = found is not None and found.certainty is headings.Certainty.SURE
    return sure or headings.stand_in_rank("vehicle", label) is not None


def vehicle_in(title: str) -> str:
    """`Van 1` from `Van 1 service history 2024`; "" from `Sheet1`, `March` or `Repairs`."""
    numbered = re.fullmatch(r"([^\W\d]+) ?\d+", title)
    if numbered and "title" in words.meanings(numbered[1]):
        return ""
    parts = title.split()
    while parts and _says_nothing(parts[-1], last=True):
        parts.pop()
    while parts and _says_nothing(parts[0], last=False):
        parts.pop(0)
    return " ".join(parts).strip(" ,:")


def _says_nothing(part: str, *, last: bool) -> bool:
    said = words.of(part)
    if _PERIOD.fullmatch(part) or (len(part) > 2 and part.isalpha() and month_number(part)):
        return True
    # A closing "A" tells Van A from Van B, but an opening "for" or "of" tells nothing.
    allowed = _ABOUT_RECORDS | (set() if last or len(part) == 1 else {"filler"})
    return all(word & allowed for word in said)


def is_not_work(title: str, column_headings: Sequence[str]) -> bool:
    """Whether a table lists fill-ups, trips or other things that are no repairs."""
    said = words.of(title)
    other = {"fuel", "not_work"}
    if any(word & other for word in said) and all(word & {"title", *other} for word in said):
        return True
    headed = frozenset().union(*map(words.meanings, column_headings))
    return "fuel" in headed and not headed & _ABOUT_WORK
