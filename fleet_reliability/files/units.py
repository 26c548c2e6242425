"""Units and currency signs, as written beside a number or in a heading."""

import re
from dataclasses import dataclass
from functools import cache

from fleet_reliability.files import vocabulary, words

_SCALES = {
    ("hours", "min"): 1 / 60,
    ("hours", "s"): 1 / 3600,
    ("hours", "days"): 24.0,
    ("hours", "weeks"): 168.0,
    ("number", "thousand km"): 1000.0,
    ("number", "thousand mi"): 1000.0,
}
_BRACKETED = re.compile(r"(.+?)\s*[(\[（]([^()\[\]（）]+)[)\]）]\s*")
_TRAILING = re.compile(r"(.+?)(?:[\s_,]+(?:in|w))?[\s_,]+([^\s_,]+)")
# The unit that each meaning of a word gives a meter, and a length of time.
_OF_METERS = {"km": "km", "km_meter": "km", "mi": "mi", "h": "h", "hour_meter": "h"}
_OF_SPANS = {unit: unit for unit in ("min", "s", "days", "weeks", "h")} | {"man_hours": "h"}
# In Spanish and Portuguese "mil km" and "miles de km" are thousands of kilometres.
THOUSANDS_OF_KM = re.compile(r"(?i)\bmil(?:es)?(?: de)? (?=km|kil|quil)")
METER_UNITS = {"km": "km", "mi": "mi", "h": "h", "thousand km": "km", "thousand mi": "mi"}


@dataclass(frozen=True)
class Unit:
    """A column's unit, "" if it has none. Each number stands for `times` as many of it."""

    name: str = ""
    times: float = 1.0


@cache
def _spellings(field_type: str) -> dict[str, str]:
    spelt_out = vocabulary.load("words")
    return {
        _plain(word): unit
        for unit, listed in vocabulary.load("units").get(field_type, {}).items()
        for word in (*vocabulary.entries(listed), *vocabulary.entries(spelt_out.get(unit, "")))
    }


def _plain(word: str) -> str:
    return re.sub(r"[\s.]", "", word).casefold()


def unit_of(word: str, field_type: str) -> str | None:
    """The usual name of a unit; "" for no unit; None if this type of field has no such unit."""
    return _spellings(field_type).get(_plain(word)) if _plain(word) else ""


def scale(unit: str, field_type: str) -> float:
    return _SCALES.get((field_type, unit), 1.0)


def is_unit(word: str) -> bool:
    return any(unit_of(word, field_type) for field_type in ("hours", "number", "money"))


def same_currency(one: str, other: str) -> bool:
    """Whether two may be one currency, as $ and CAD may, and USD and CAD may not."""
    signs = vocabulary.load("units")["shared_signs"]
    return one == other or any(
        code in vocabulary.entries(signs.get(sign, ""))
        for sign, code in ((one, other), (other, one))
    )


def split_unit(heading: str, field_type: str) -> tuple[str, str]:
    """`Downtime (days)` as its name and its unit. The unit is "" if the heading ends in none."""
    for pattern in (_BRACKETED, _TRAILING):
        parts = pattern.fullmatch(heading)
        if parts and (unit := unit_of(parts[2], field_type)):
            return parts[1], unit
    return heading, ""


def without_brackets(heading: str) -> str:
    bracketed = _BRACKETED.fullmatch(heading)
    return bracketed[1] if bracketed else heading


def in_heading(heading: str, field_type: str, *, meter: bool = False) -> Unit:
    """The unit that a heading names anywhere: `Days off road`, `RepairMins`, `kilomiles`."""
    said, name = words.meanings(heading), split_unit(heading, field_type)[1]
    if field_type == "hours":
        # The day of "Day shift downtime" is no unit.
        return Unit(name or _only(said - {"days"} if "day" in said else said, _OF_SPANS))
    if field_type == "money":
        signs = (word for word in words.tokens(heading) if "currency_name" in words.meanings(word))
        name = name or next((unit_of(sign, "money") or "" for sign in signs), "")
        if joined := re.search(r"\b[kKT](EUR|USD|GBP|PLN|CHF)\b", heading):
            return Unit(joined[1], 1000.0)
        return Unit(name, 1000.0 if "thousand" in said else 0.01 if "cents" in said else 1.0)
    if not meter:
        return Unit(name)
    name = name or unit_of(heading, field_type) or _only(said, _OF_METERS)
    thousands = "thousand" in said or bool(THOUSANDS_OF_KM.search(heading))
    if thousands and {"km", "mi"} <= said:
        name = "km"
    return Unit(name, 1000.0 if thousands and scale(name, field_type) == 1 else 1.0)


def in_cell(text: str, field_type: str, *, meter: bool = False) -> str | None:
    """As `unit_of`, for a column of units. A meter's may name its sort, such as "Hour meter"."""
    unit = unit_of(text, field_type)
    if not meter:
        return unit
    said = words.of(text)
    if unit is None and said and all(word & {"meter", "distance", *_OF_METERS} for word in said):
        return _only(words.meanings(text), _OF_METERS)
    return unit if unit in ("", *METER_UNITS) else None


def _only(said: words.Word, units: dict[str, str]) -> str:
    """The one unit that the words name. "Hours" may be only the field's name, so it gives way."""
    named = {unit for meaning, unit in units.items() if meaning in said}
    if len(named) > 1 and units is _OF_SPANS:
        named.discard("h")
    return named.pop() if len(named) == 1 else ""
