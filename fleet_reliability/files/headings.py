"""Which fields a heading may name. `vocabulary/headings.toml` has the lists and patterns."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache

from fleet_reliability.files import units, vocabulary, words
from fleet_reliability.files.cells import key
from fleet_reliability.records.fields import Field

Aliases = Mapping[str, Sequence[str]]


class Certainty(IntEnum):
    SURE = 0  # every word of the heading fits the field
    PARTLY = 1  # it has a word that is not known
    DOUBTFUL = 2  # it has other meanings too


@dataclass(frozen=True, order=True)
class Match:
    certainty: Certainty
    rank: int  # the place of the pattern in its list


@lru_cache(maxsize=4096)
def heading_key(text: str) -> str:
    return key(text).replace("labor", "labour")


@cache
def listed(name: str, part: str) -> list[str]:
    return vocabulary.entries(vocabulary.load("headings").get(name, {}).get(part, ""))


@cache
def keys(name: str, part: str) -> list[str]:
    return [heading_key(heading) for heading in listed(name, part)]


def match(name: str, heading: str) -> Match | None:
    """How well the words of a heading fit a field, if they do at all."""
    heading = _without_count(heading)
    whole = {heading_key(heading), heading_key(units.without_brackets(heading))}
    for certainty, part in ((Certainty.SURE, "systems"), (Certainty.DOUBTFUL, "doubtful_headings")):
        known = keys(name, part)
        if ranks := [known.index(each) for each in whole if each in known]:
            return Match(certainty, min(ranks) - len(known))
    said = words.of(units.THOUSANDS_OF_KM.sub("", _without_format(heading)))
    found = [
        Match(Certainty.PARTLY if unknown else Certainty.SURE, rank)
        for rank, unknown in _fitting(said, listed(name, "patterns"), listed(name, "beside"))
    ]
    found += [
        Match(Certainty.DOUBTFUL, rank)
        for rank, unknown in _fitting(said, listed(name, "doubtful"), _UNITS)
        if not unknown
    ]
    return min(found, default=None)


_UNITS = ("h", "min", "s", "days", "km", "mi", "currency_name")


def _fitting(
    said: Sequence[words.Word], patterns: Sequence[str], beside: Sequence[str]
) -> Iterable[tuple[int, int]]:
    """The rank of each pattern that the words have, and how many unknown words stand with it."""
    for rank, pattern in enumerate(patterns):
        rest = list(said)
        for meaning in pattern.split():
            if (word := next((each for each in rest if meaning in each), None)) is None:
                break
            rest.remove(word)
        else:
            allowed = {"filler", *beside, *pattern.split()}
            unknown = sum(not word for word in rest)
            if unknown <= 1 and all(word & allowed for word in rest if word):
                yield rank, unknown


def stand_in_rank(name: str, heading: str) -> int | None:
    """Whether the words name something that can stand for the field, as a plate for a vehicle."""
    patterns = listed(name, "stand_in_patterns")
    fitting = _fitting(words.of(_without_count(heading)), patterns, ("number", "vehicle"))
    return min((rank for rank, unknown in fitting if not unknown), default=None)


def _without_count(heading: str) -> str:
    """Without the (2) that tells twin headings apart."""
    return re.sub(r" \([1-9]\d?\)$", "", heading)


def _without_format(heading: str) -> str:
    return re.sub(r"(?i)\s*[(\[](?=[^)\]]{4})[dmyrhjta\W]+[)\]]$", "", heading)


class Headings:
    """The whole headings that each of some fields is known by, as keys, best first."""

    def __init__(
        self, fields: Sequence[Field], aliases: Aliases | None = None, mapped: Iterable[str] = ()
    ) -> None:
        self.fields = fields
        self._types = {field.name: field.type for field in fields}
        self.sure = {
            name: [
                *map(heading_key, (name, *(aliases or {}).get(name, ()))),
                *keys(name, "headings"),
            ]
            for name in self._types
        }
        self._all = {heading_key(heading) for heading in mapped} - {""}
        for name in self._types:
            self._all.update(
                self.sure[name], keys(name, "keyword_headings"), keys(name, "stand_ins")
            )
        self._recognised: dict[str, bool] = {}

    def recognises(self, cell: str) -> bool:
        """Whether a cell is the heading of one of the fields."""
        if len(cell) > 80:
            return False
        if cell not in self._recognised:
            self._recognised[cell] = self._is_heading(cell)
        return self._recognised[cell]

    def _is_heading(self, cell: str) -> bool:
        if {heading_key(cell), heading_key(units.without_brackets(cell))} & self._all:
            return True
        whole = heading_key(cell)
        if not all(words.of(cell)):
            return any(whole in keys(name, "systems") for name in self._types)
        return any(
            (found := match(name, cell)) and found.certainty is Certainty.SURE
            for name in self._types
        ) or any(stand_in_rank(name, cell) is not None for name in self._types)

    def best(self, name: str, wanted: Sequence[str], headings: Sequence[str]) -> list[str]:
        """The headings that match the earliest of some keys: several only if they are alike."""
        exact = {heading: heading_key(heading) for heading in headings}
        bare = {heading: heading_key(self._bare(heading, name)) for heading in headings}
        for known in wanted:
            if found := [each for each in headings if known in (exact[each], bare[each])]:
                return found
        return []

    def _bare(self, heading: str, name: str) -> str:
        heading = _without_count(heading)
        if self._types[name] in ("date", "moment"):
            return re.sub(r"(?i)\s*[(\[][dmyrh\W]+[)\]]$", "", heading)
        return units.split_unit(heading, self._types[name])[0]
