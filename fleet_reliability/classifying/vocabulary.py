"""The vocabulary that ships with the catalogues, applied to one fleet's systems and parts."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

import pandas as pd

from fleet_reliability.classifying import words
from fleet_reliability.classifying.phrases import Phrase, Phrases, Spelling, halves, readings
from fleet_reliability.classifying.words import Texts
from fleet_reliability.locations import APP_ROOT

# Of the kinds that a text has words for, the first counts.
_KINDS = ("accident", "overhaul", "corrective", "modification", "preventive")
_PLACES = ("front", "rear")
_VERDICTS_KEPT = 50_000


class Entry(NamedTuple):
    """What a phrase means. One of the fleet's own has a `system`, and any other a `subject`."""

    subject: str = ""
    system: str = ""
    part: str = ""
    hint: bool = False
    place: str = ""


class Verdict(NamedTuple):
    system: str = ""
    part: str = ""
    hint: bool = False  # nothing names the system outright
    several: bool = False
    lacking: str = ""  # a subject that the fleet has no system for
    topic: str = ""  # the same for texts about the same things
    mentions: str = ""  # every subject, part and hint in the text, parted by |


@dataclass(frozen=True)
class System:
    name: str
    aliases: Sequence[str] = ()
    parts: Sequence[str] = ()


@cache
def _shipped() -> dict[str, Any]:
    return tomllib.loads((APP_ROOT / "db" / "catalogues" / "vocabulary.toml").read_text("utf-8"))


def _phrases(listed: str) -> Iterator[Phrase]:
    return filter(None, map(words.of, listed.split(",")))


@cache
def _entries() -> dict[Phrase, Entry]:
    found = dict.fromkeys(_phrases(_shipped()["words"]["plain"]), Entry())
    for place in _PLACES:
        found |= dict.fromkeys(_phrases(_shipped()["words"][place]), Entry(place=place))
    for name, subject in _shipped()["subjects"].items():
        found |= dict.fromkeys(_phrases(subject.get("hints", "")), Entry(name, hint=True))
        found |= dict.fromkeys(_phrases(subject.get("words", "")), Entry(name))
        for part, listed in subject.get("parts", {}).items():
            found |= dict.fromkeys(_phrases(listed), Entry(name, part=part))
    return found


@cache
def _kinds() -> dict[Phrase, int]:
    listed = _shipped()["kinds"]
    return {phrase: rank for rank, kind in enumerate(_KINDS) for phrase in _phrases(listed[kind])}


@cache
def _general() -> tuple[Spelling, Phrases[Entry]]:
    return Spelling([*_entries(), *_kinds()]), Phrases(_entries())


def _in_name(name: str) -> list[Entry]:
    spelling, phrases = _general()
    return phrases.find([spelling.read(word) for word in words.of(name)])


def is_known(word: str) -> bool:
    """Whether the vocabulary has any reading of a word."""
    return bool(_general()[0].read(word))


class Vocabulary:
    def __init__(self, systems: Sequence[System]) -> None:
        self._of_subject = _systems_by_subject(systems)
        self._parts = {
            (system.name, key): part
            for system in systems
            for part in system.parts
            for key in (*(each.part for each in _in_name(part)[:1]), part)
        }
        entries = _entries() | self._own_entries(systems)
        self._spelling, self._phrases = Spelling([*entries, *_kinds()]), Phrases(entries)
        # Only names of things: in "rep air filter" nothing has been split.
        self._halves = halves([key for key, each in entries.items() if each.subject or each.system])
        self._kinds, self._verdict = Phrases(_kinds()), lru_cache(_VERDICTS_KEPT)(self._judge)

    def read(self, texts: Texts) -> pd.DataFrame:
        """A row a text: its `Verdict`, and the `kind` that it has words for, or ""."""
        verdicts: dict[tuple[Verdict, int], int] = {}
        rows = []
        for each in readings(texts.joined(self._halves), self._spelling):
            found = tuple(entry for entry in self._phrases.find(each) if any(entry))
            key = self._verdict(found), min(self._kinds.find(each), default=len(_KINDS))
            rows.append(verdicts.setdefault(key, len(verdicts)))
        distinct = [(*verdict, (*_KINDS, "")[kind]) for verdict, kind in verdicts]
        table = pd.DataFrame(distinct, columns=[*Verdict._fields, "kind"])
        return table.astype({"hint": bool, "several": bool}).take(rows).reset_index(drop=True)

    def _own_entries(self, systems: Sequence[System]) -> dict[Phrase, Entry]:
        """The fleet's names, unless the vocabulary already reads them as that system."""
        owners = pd.Series([part for each in systems for part in each.parts]).value_counts()
        found = {}
        for system in systems:
            for part in (part for part in system.parts if owners[part] == 1):
                # A lone word such as Hose or Seal is on every system.
                if (phrase := words.of(part)) and not any(each.subject for each in _in_name(part)):
                    found[phrase] = Entry(system=system.name, part=part, hint=len(phrase) == 1)
        for system in systems:
            for name in (system.name, *system.aliases):
                meant = _in_name(name)
                known = [self._of_subject.get(each.subject) for each in meant if each.subject]
                if known == [{"": system.name}] or (
                    len(words.of(name)) == 1 and meant == [Entry()]
                ):
                    continue
                if phrase := words.of(name):
                    singular = (*phrase[:-1], phrase[-1].removesuffix("s") or phrase[-1])
                    found |= dict.fromkeys((phrase, singular), Entry(system=system.name))
        return found

    def _judge(self, entries: tuple[Entry, ...]) -> Verdict:
        places = {each.place for each in entries} - {""}
        said = [each for each in entries if each.subject or each.system]
        named = [each for each in said if not each.hint] or said
        if not named:
            return Verdict()
        topic = "|".join(sorted({each.part or each.system or each.subject for each in named}))
        homes = [self._homes(each, places) for each in named]
        lacking = next(
            (each.subject for each, home in zip(named, homes, strict=True) if not home), ""
        )
        systems = set().union(*homes)
        mentions = {name for each in said for name in (each.subject + "?" * each.hint, each.part)}
        about = Verdict(topic=topic, mentions="|".join(sorted(mentions - {""})))
        if lacking:
            offered = _shipped()["subjects"][lacking]["names"].split(",")[0]
            return about._replace(several=bool(systems), lacking=offered)
        if len(systems) > 1:
            return about._replace(several=True, topic="|".join([topic, *sorted(places)]))
        (system,) = systems
        parts = (self._parts.get((system, each.part)) for each in named if each.part)
        return about._replace(system=system, part=next(filter(None, parts), ""), hint=named[0].hint)

    def _homes(self, entry: Entry, places: set[str]) -> set[str]:
        """The systems that an entry may mean. Front or rear settles which suspension it is."""
        if entry.system:
            return {entry.system}
        systems = self._of_subject.get(entry.subject, {})
        return {systems[place] for place in places & set(systems)} or set(systems.values())


def _systems_by_subject(systems: Sequence[System]) -> dict[str, Mapping[str, str]]:
    """Each subject's systems, by the place in their names: "", "front" or "rear"."""
    subjects = _shipped()["subjects"]
    names = [(each.name, name) for each in systems for name in (each.name, *each.aliases)]
    own: dict[str, dict[str, str]] = {}
    for subject, listed in subjects.items():
        called = list(_phrases(listed["names"]))
        matches = [
            (called.index(key), system)
            for system, name in names
            if (key := words.of(name)) in called
        ]
        if matches:
            own[subject] = {"": min(matches)[1]}
    exact, taken = set(own), {each[""] for each in own.values()}
    for system, name in names:
        meant = _in_name(name)
        about = {each.subject for each in meant if each.subject}
        # A system called Battery is not all of the electrics.
        if (
            system not in taken
            and len(about) == 1
            and not about & exact
            and not any(each.part for each in meant)
        ):
            place = next((each.place for each in meant if each.place), "")
            own.setdefault(about.pop(), {}).setdefault(place, system)
    return {
        subject: own[home]
        for subject, listed in subjects.items()
        for home in reversed([subject, *listed.get("within", "").replace(",", " ").split()])
        if home in own
    }
