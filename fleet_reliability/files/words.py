"""A heading as the meanings of its words, whatever their language, order or spelling."""

import re
from functools import cache, lru_cache

from fleet_reliability.files import vocabulary
from fleet_reliability.files.cells import key
from fleet_reliability.text.spelling import fold

# What one word may mean. A word that is not known means nothing.
Word = frozenset[str]

_LONGEST_HEADING = 80
_LONGEST_PHRASE = 4
_CAMEL_CASE = re.compile(r"(?<=[a-zß-ž])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_TOKEN = re.compile(r"[^\W\d_]+|\d+s?|[$€£¥₹%]")
# Shorter words would be found inside too many others.
_SHORT_PARTS = ("no", "nr", "id", "km", "wo", "dt")


@cache
def _meanings() -> dict[str, Word]:
    found: dict[str, set[str]] = {"%": {"other"}}
    for meaning, listed in vocabulary.load("words").items():
        for word in vocabulary.entries(listed):
            found.setdefault(key(word), set()).add(meaning)
    for listed in vocabulary.load("units")["money"].values():
        for word in vocabulary.entries(listed):
            if len(word) > 2 or not word.isascii() or word in ("$", "zl"):
                found.setdefault(key(word) or word, set()).add("currency_name")
    return {word: frozenset(meanings) for word, meanings in found.items()}


def tokens(text: str) -> list[str]:
    text = re.sub(r"#|\b[Nn][º°]", " no ", text).replace("/", " per " if _is_rate(text) else " ")
    return _TOKEN.findall(fold(_CAMEL_CASE.sub(" ", text)))


def _is_rate(text: str) -> bool:
    """Whether a slash means "per", as in Cost/km, and not "and", as in Date/Time."""
    return bool(re.search(r"(?i)/\s*(\d|(l|km|mi|miles?|h|hr|hour|day|unit|gal|szt)\b)", text))


@lru_cache(maxsize=4096)
def of(heading: str) -> tuple[Word, ...]:
    """The words of a heading. A phrase such as "out of service" is one word."""
    if len(heading) > _LONGEST_HEADING:
        return (frozenset(),)
    rest, found = tokens(heading), list[Word]()
    while rest:
        for length in range(min(_LONGEST_PHRASE, len(rest)), 0, -1):
            if word := _look_up("".join(rest[:length])):
                found.append(word)
                break
        else:
            found += _compound(rest[0]) or [frozenset()]
        rest = rest[length:]
    return tuple(found)


def meanings(heading: str) -> Word:
    return frozenset().union(*of(heading))


def _look_up(word: str) -> Word:
    known = _meanings()
    plural = len(word) > 3 and word.endswith("s")
    return known.get(word) or (known.get(word[:-1]) if plural else None) or frozenset()


def _compound(word: str) -> list[Word]:
    """The known words that one is made of, as Auftragsnummer and WORKORDERNO are; else none."""
    for end in range(len(word), 1, -1):
        start, rest = word[:end], word[end:]
        if end == 2 and start not in _SHORT_PARTS:
            break
        # German joins with -s-, which looks like a plural, or with -n- and -en.
        first = _look_up(start) or (end > 5 and _meanings().get(re.sub("e?n$", "", start)))
        if first and (not rest or (others := _compound(rest))):
            return [first, *others] if rest else [first]
    return []
