"""Texts as their words, without case, accents, punctuation and bare numbers."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.text.spelling import fold

_LONGEST_TEXT, _LONGEST_WORD = 400, 30  # characters that are read


def of(text: str) -> tuple[str, ...]:
    """The words of a name or of a vocabulary's entry, in which a * stays."""
    return tuple(word for word in re.findall(r"[^\W_]+\*?", fold(text)) if not word.isdigit())


def _split(texts: pa.Array) -> pa.Array:
    lower = pc.utf8_lower(pc.utf8_slice_codeunits(texts, 0, _LONGEST_TEXT))
    # Splitting at spaces is quick, and the slow pattern then sees each piece only once.
    pieces = pc.ascii_split_whitespace(lower)
    encoded = pc.list_flatten(pieces).dictionary_encode()
    cleaned = pc.replace_substring_regex(encoded.dictionary, r"[^\pL\pM\d]+", " ")
    cleaned = pc.replace_substring_regex(cleaned, r"(?:^| )(?:\d+(?: |$))+", " ")
    spaced = pa.ListArray.from_arrays(pieces.offsets, cleaned.take(encoded.indices))
    split = pc.ascii_split_whitespace(pc.binary_join(spaced, pa.scalar(" ", cleaned.type)))
    found = pc.list_flatten(split)
    kept = np.asarray(pc.binary_length(found)) > 0
    starts = np.r_[0, np.cumsum(kept)][np.asarray(split.offsets)]
    return pa.ListArray.from_arrays(starts.astype(np.int32), found.filter(kept))


@dataclass(frozen=True, eq=False)
class Texts:
    """Text i has the `words` numbered `codes[starts[i]:starts[i + 1]]`."""

    words: list[str]
    codes: np.ndarray
    starts: np.ndarray

    @classmethod
    def distinct(cls, texts: pd.Series) -> tuple["Texts", np.ndarray]:
        """The texts that differ in their words, and the number of each given one among them."""
        exact, written = pd.factorize(texts.astype("str"))
        given = pa.array(written.array, pa.large_string())
        split = _split(given.combine_chunks() if isinstance(given, pa.ChunkedArray) else given)
        joined = pc.binary_join(split, pa.scalar(" ", pa.large_string())).dictionary_encode()
        rows = np.asarray(joined.indices, np.int64)
        split = split.take(np.unique(rows, return_index=True)[1])
        encoded = pc.list_flatten(split).dictionary_encode()
        folded = [
            (word if word.isascii() else fold(word))[:_LONGEST_WORD]
            for word in encoded.dictionary.to_pylist()
        ]
        number, words = pd.factorize(np.array(folded, dtype=object))
        starts = np.r_[0, np.cumsum(np.asarray(pc.list_value_length(split), np.int64))]
        return cls(list(words), number[np.asarray(encoded.indices, np.int64)], starts), rows[exact]

    def joined(self, pairs: Iterable[tuple[str, str]]) -> "Texts":
        """With each of these pairs as one word, wherever its words follow each other."""
        code, size = {word: place for place, word in enumerate(self.words)}, len(self.words)
        present = [pair for pair in dict.fromkeys(pairs) if pair[0] in code and pair[1] in code]
        wanted = pd.Index([code[first] * size + code[second] for first, second in present])
        places = np.flatnonzero(np.isin(self.codes[:-1], [code[first] for first, _ in present]))
        pair = wanted.get_indexer(pd.Index(self.codes[places] * size + self.codes[places + 1]))
        found = (pair >= 0) & ~np.isin(places + 1, self.starts)
        found &= ~np.isin(places - 1, places[found])  # a word can be in one pair only
        codes, second = self.codes.copy(), places[found] + 1
        codes[places[found]] = size + pair[found]
        words = [*self.words, *map("".join, present)]
        return Texts(
            words, np.delete(codes, second), self.starts - second.searchsorted(self.starts)
        )

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __iter__(self) -> Iterator[list[int]]:
        return (self.codes[first:stop].tolist() for first, stop in pairwise(self.starts.tolist()))

    @property
    def owner(self) -> np.ndarray:
        """For each code, its text."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))
