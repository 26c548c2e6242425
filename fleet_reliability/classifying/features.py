"""Texts as the numbers that the models read."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from sklearn.feature_extraction.text import HashingVectorizer
from sklearn.preprocessing import normalize

from fleet_reliability.classifying.words import Texts

_FEATURES = 2**20
_BLOCK_WEIGHTS = (1.0, 0.5, 0.5, 0.4, 0.4)
_LETTERS = HashingVectorizer(
    analyzer="char_wb", ngram_range=(3, 5), n_features=_FEATURES, alternate_sign=False, norm=None
)
_MENTIONS = HashingVectorizer(
    token_pattern=r"[^|]+", n_features=_FEATURES, alternate_sign=False, norm=None
)


def blocks_of(texts: Texts, rows: np.ndarray, verdicts: pd.DataFrame) -> list[sparse.csr_matrix]:
    """Counts of letter groups, words, pairs of words, and what the vocabulary made of them."""
    sizes = np.diff(texts.starts)[rows]
    owner = np.repeat(np.arange(len(rows)), sizes)
    codes = texts.codes[
        np.arange(sizes.sum()) + (texts.starts[rows] - sizes.cumsum() + sizes)[owner]
    ]
    used, codes = np.unique(codes, return_inverse=True)
    words = np.array([texts.words[code] for code in used], dtype=object)
    hashes = pd.util.hash_array(words)[codes]
    follows = np.flatnonzero(owner[1:] == owner[:-1])
    said = verdicts[["system", "topic", "kind"]].iloc[rows].to_numpy(object).T

    def counts(row: np.ndarray, column: np.ndarray, width: int = _FEATURES) -> sparse.csr_matrix:
        cells = row, (column % np.uint64(width)).astype(np.int64)
        return sparse.csr_matrix((np.ones(len(row)), cells), shape=(len(rows), width))

    letters = _LETTERS.transform(list(words) or [""])
    mentioned, mentions = pd.factorize(verdicts["mentions"].iloc[rows])
    return [
        counts(owner, codes.astype(np.uint64), letters.shape[0]) @ letters,
        counts(owner, hashes),
        counts(
            owner[follows], hashes[follows] * np.uint64(31) + (hashes[follows + 1] >> np.uint64(7))
        ),
        counts(np.nonzero(said)[1], pd.util.hash_array(said[said.astype(bool)])),
        _MENTIONS.transform(list(mentions) or [""])[mentioned],
    ]


class Weights:
    """TF-IDF on the features that some texts have, with each block at its own weight."""

    def __init__(self, blocks: list[sparse.csr_matrix]) -> None:
        self.columns = [np.unique(block.indices) for block in blocks]
        self._rarity = [
            np.log((1 + block.shape[0]) / (1 + block.getnnz(axis=0)[columns])) + 1
            for block, columns in zip(blocks, self.columns, strict=True)
        ]

    def __call__(self, blocks: list[sparse.csr_matrix]) -> Any:
        parts = []
        for place, weight in enumerate(_BLOCK_WEIGHTS):
            if len(self.columns[place]):
                known = blocks[place][:, self.columns[place]]
                known.data = (1 + np.log(known.data)) * self._rarity[place][known.indices]
                parts.append(weight * normalize(known))
        return sparse.hstack(parts, format="csr")
