"""Finds a vocabulary's entries in texts, through plurals, stems, typos and cut-off words."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, Generic, TypeVar

from fleet_reliability.classifying.words import Texts

_Meaning = TypeVar("_Meaning")
Phrase = tuple[str, ...]
_END = ""
_SHORTEST_STEM, _SHORTEST_HALF, _SHORTEST_CUT, _SHORTEST_TYPO = 3, 3, 4, 5


class Spelling:
    """Which of a vocabulary's words, and stems ending in *, a written word stands for."""

    def __init__(self, phrases: Iterable[Phrase]) -> None:
        self._known = {word for phrase in phrases for word in phrase}
        self._near: dict[str, set[str]] = defaultdict(set)
        self._begun: dict[str, set[str]] = defaultdict(set)
        for word in self._known:
            bare = word.removesuffix("*")
            for shorter in (bare, *_less_one(bare)) if len(bare) >= _SHORTEST_TYPO else ():
                self._near[shorter].add(word)
            for size in range(_SHORTEST_CUT, len(bare)):
                self._begun[bare[:size]].add(word)

    def read(self, word: str) -> Phrase:
        forms = [word, *_singulars(word)]
        forms += [f"{word[:size]}*" for size in range(len(word), _SHORTEST_STEM - 1, -1)]
        found = tuple(form for form in forms if form in self._known)
        return found or (self._mistyped(word) if word.isalpha() else ())

    def cut_off(self, word: str) -> Phrase:
        """For a text's last word, which a field of fixed width may have cut."""
        longer = sorted(self._begun.get(word, ()), key=lambda each: (len(each), each))
        shortest = longer[0].removesuffix("*") if longer else ""
        return tuple(longer) if all(each.startswith(shortest[:-1]) for each in longer) else ()

    def _mistyped(self, word: str) -> Phrase:
        """The one word that is a slip away. Short words have too many real neighbours."""
        if len(word) < _SHORTEST_TYPO:
            return ()
        stems = [word[:-ending] for ending in (1, 2, 3) if len(word) - ending > _SHORTEST_TYPO + 1]
        near = {
            known
            for form in (word, *_singulars(word), *stems)
            for shorter in (form, *_less_one(form))
            for known in self._near.get(shorter, ())
            if _is_slip(form, known.removesuffix("*")) and (form not in stems or "*" in known)
        }
        beginnings = {known[:_SHORTEST_TYPO] for known in near}
        return tuple(sorted(near)) if len(beginnings) == 1 else ()


def _singulars(word: str) -> list[str]:
    return [word[: -len(end)] for end in ("s", "es") if word.endswith(end) and len(word) > 3]


def _less_one(word: str) -> list[str]:
    return [word[:place] + word[place + 1 :] for place in range(1, len(word))]


def _is_slip(written: str, known: str) -> bool:
    """A letter left out, doubled or swapped; in a long word, also a wrong or a stray one."""
    if known.startswith(written) or written.startswith(known):
        return False  # another ending makes another word: washed is no washer
    if len(written) == len(known):
        return sorted(written) == sorted(known) or (len(known) > 6 and written[-1] == known[-1])
    return len(written) < len(known) or len(known) > 6 or set(written) == set(known)


class Phrases(Generic[_Meaning]):
    def __init__(self, meanings: Mapping[Phrase, _Meaning]) -> None:
        self._tree: dict[str, Any] = {}
        for phrase, meaning in meanings.items():
            node = self._tree
            for word in phrase:
                node = node.setdefault(word, {})
            node[_END] = meaning

    def find(self, words: list[Phrase]) -> list[_Meaning]:
        """From left to right, the longest phrase that fits. Each word comes as its readings."""
        found, place = [], 0
        while place < len(words):
            if self._tree.keys().isdisjoint(words[place]):
                place += 1
                continue
            nodes, reached, best = [self._tree], place + 1, None
            for stop in range(place, len(words)):
                nodes = [node[form] for node in nodes for form in words[stop] if form in node]
                if not nodes:
                    break
                for node in nodes:
                    if _END in node:
                        best, reached = node[_END], stop + 1
                        break
            if best is not None:
                found.append(best)
            place = reached
        return found


def halves(phrases: Sequence[Phrase]) -> list[tuple[str, str]]:
    """Each way to write one of their words as two, such as "fly wheel", that none of them has."""
    listed = {pair for phrase in phrases for pair in pairwise(phrase)}
    return [
        (word[:size], word[size:] + plural)
        for word in sorted({word for phrase in phrases for word in phrase if word.isalpha()})
        for size in range(_SHORTEST_HALF, len(word) - _SHORTEST_HALF + 1)
        if (word[:size], word[size:]) not in listed
        for plural in ("", "s")
    ]


def readings(texts: Texts, spelling: Spelling) -> Iterable[list[Phrase]]:
    """Each text's words as their readings."""
    plain = [spelling.read(word) for word in texts.words]
    last = [each or spelling.cut_off(word) for word, each in zip(texts.words, plain, strict=True)]
    for codes in texts:
        yield [*map(plain.__getitem__, codes[:-1]), last[codes[-1]]] if codes else []
