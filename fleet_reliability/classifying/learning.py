"""Learns a fleet's own words from its coded cards, and by cross-validation how sure it may be.

Importing this loads scikit-learn, which takes a second.
"""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from sklearn.feature_extraction.text import HashingVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import normalize
from sklearn.svm import LinearSVC

from fleet_reliability.classifying.words import Texts

_FOLDS, _FOLDS_OF_FEW, _FEW = 4, 10, 2_000
_COST, _RARE = 0.7, 10
_FEATURES, _BATCH = 2**20, 50_000
_BLOCK_WEIGHTS = (1.0, 0.5, 0.5, 0.4)
_LIKENESS_COST, _FEWEST_TO_TELL, _MOST_UNCODED = 2.0, 8, 6_000
_STILL_ALIKE = 0.2  # of the usual odds of being coded
_UNSEEN_CASES = 1.0  # wrong ones, set against the right ones of a doubtful sort
_UNCLAIMED = -0.5  # a score at which no label claims the text
_LETTERS = HashingVectorizer(
    analyzer="char_wb", ngram_range=(3, 5), n_features=_FEATURES, alternate_sign=False, norm=None
)


def _features(texts: Texts, rows: np.ndarray, verdicts: pd.DataFrame) -> list[sparse.csr_matrix]:
    """Counts of letter groups, words, pairs of words and the vocabulary's verdicts."""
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
    return [
        counts(owner, codes.astype(np.uint64), letters.shape[0]) @ letters,
        counts(owner, hashes),
        counts(
            owner[follows], hashes[follows] * np.uint64(31) + (hashes[follows + 1] >> np.uint64(7))
        ),
        counts(np.nonzero(said)[1], pd.util.hash_array(said[said.astype(bool)])),
    ]


class _Weights:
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


class _Model:
    """A linear SVM on the features that its training texts have."""

    def __init__(self, blocks: list[sparse.csr_matrix], labels: np.ndarray) -> None:
        self._weighted = _Weights(blocks)
        # Rare labels count for more, or their cards would go to the common ones and skew the rates.
        counts = pd.Series(labels).value_counts().clip(lower=_RARE)
        weights = (counts.max() / counts).to_dict()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # of rare labels, and of slow convergence
            self._svm = LinearSVC(
                C=_COST, class_weight=weights, tol=0.01, max_iter=100, random_state=0
            ).fit(self._weighted(blocks), labels)

    def predict(self, blocks: list[sparse.csr_matrix]) -> tuple[np.ndarray, np.ndarray]:
        """The best labels; and each one's score, the next best, and the share of known letters."""
        scores = self._svm.decision_function(self._weighted(blocks))
        scores = np.c_[-scores, scores] if scores.ndim == 1 else scores
        second, first = np.partition(scores, -2)[:, -2:].T
        known = blocks[0][:, self._weighted.columns[0]].getnnz(axis=1)
        share = known / np.maximum(blocks[0].getnnz(axis=1), 1)
        return self._svm.classes_[scores.argmax(axis=1)], np.c_[first, second, share]


class _Likeness:
    """Whether a text is like the coded ones.

    Cards are often left uncoded because no system fitted them. Cross-validation on the others
    cannot see that, but a model that tells the two sorts apart can.
    """

    def __init__(
        self, texts: Texts, verdicts: pd.DataFrame, coded: np.ndarray, others: np.ndarray
    ) -> None:
        rows = np.r_[coded, others]
        is_coded, blocks = np.arange(len(rows)) < len(coded), _features(texts, rows, verdicts)
        self._weighted = _Weights(blocks)
        features, self._usual = self._weighted(blocks), 0.0
        # Each text is judged by the model of the other half, which has not seen it.
        halves = [rows % 2 != half for half in (0, 1)]
        self._models = [
            LogisticRegression(C=_LIKENESS_COST, class_weight="balanced", solver="liblinear").fit(
                features[half], is_coded[half]
            )
            for half in halves
            if min(is_coded[half].sum(), (~is_coded[half]).sum()) >= _FEWEST_TO_TELL
        ]
        self._usual = float(np.median(self._log_odds([block[is_coded] for block in blocks], coded)))

    def __call__(self, blocks: list[sparse.csr_matrix], rows: np.ndarray) -> np.ndarray:
        """1 for a text like the coded ones, falling to 0 for a strange one."""
        return np.minimum(np.exp(self._log_odds(blocks, rows) - self._usual) / _STILL_ALIKE, 1)

    def _log_odds(self, blocks: list[sparse.csr_matrix], rows: np.ndarray) -> np.ndarray:
        if len(self._models) < 2:
            return np.zeros(len(rows))
        features = self._weighted(blocks)
        return np.asarray(
            np.choose(rows % 2, [each.decision_function(features) for each in self._models])
        )


class Learner:
    """`rows` are the coded cards' texts. `said` is the column of `verdicts` with such labels."""

    def __init__(
        self, texts: Texts, verdicts: pd.DataFrame, rows: np.ndarray, labels: np.ndarray, said: str
    ) -> None:
        self._rows = rows
        self._said, blocks = said, _features(texts, rows, verdicts)
        folds = _FOLDS_OF_FEW if len(rows) < _FEW else _FOLDS
        shuffled = np.random.default_rng(0).permutation(len(rows))
        fold = np.argsort(shuffled[np.argsort(labels[shuffled], kind="stable")]) % folds
        guess, evidence = np.empty(len(rows), dtype=object), np.zeros((len(rows), 3))
        for number in range(folds):
            held = fold == number
            model = _Model([block[~held] for block in blocks], labels[~held])
            guess[held], evidence[held] = model.predict([block[held] for block in blocks])
        right, tried = guess == labels, verdicts.iloc[rows]
        signs = self._signs(guess, evidence, tried)
        # One made-up case on each side keeps the fit finite where every trial was right.
        extremes = np.zeros((2, signs.shape[1]))
        extremes[:, :3] = np.array([(-1.0, -1, 0), (1.5, -1, 1)])
        self._sureness = LogisticRegression(C=3).fit(
            np.r_[signs, extremes], np.r_[right, False, True]
        )
        self._limits = [
            right[sort].sum() / (right[sort].sum() + _UNSEEN_CASES)
            for sort in self._doubts(evidence, tried)
        ]
        # A subject without a system is trusted only if coded cards show where the fleet puts it.
        homed = pd.Series(right).groupby(tried["lacking"].to_numpy())
        self._homed = homed.sum() / (homed.size() + _UNSEEN_CASES)
        self._model = _Model(blocks, labels)

    def predict(
        self, texts: Texts, verdicts: pd.DataFrame, rows: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each text's label, the chance that it is right, and whether it is unlike the coded."""
        labels, chances, alike = np.empty(len(rows), dtype=object), *np.zeros((2, len(rows)))
        sample = rows[:: len(rows) // _MOST_UNCODED + 1]
        likeness = _Likeness(texts, verdicts, self._rows, sample) if len(rows) > 1 else None
        for first in range(0, len(rows), _BATCH):
            part = slice(first, first + _BATCH)
            blocks, theirs = _features(texts, rows[part], verdicts), verdicts.iloc[rows[part]]
            guess, evidence = self._model.predict(blocks)
            chance = self._sureness.predict_proba(self._signs(guess, evidence, theirs))[:, 1]
            for sort, limit in zip(self._doubts(evidence, theirs), self._limits, strict=True):
                chance[sort] = np.minimum(chance[sort], limit)
            if self._said == "system":
                homed = (
                    theirs["lacking"].map(self._homed).fillna(0).mask(theirs["lacking"] == "", 1)
                )
                chance = np.minimum(chance, homed.to_numpy(float))
            alike[part] = likeness(blocks, rows[part]) if likeness else 1
            labels[part], chances[part] = guess, chance * alike[part]
        return labels, chances, alike < 1

    def _signs(self, guess: np.ndarray, evidence: np.ndarray, verdicts: pd.DataFrame) -> np.ndarray:
        said = verdicts[self._said].to_numpy(object)
        agreement = said == guess, (said != guess) & (said != "")
        return np.column_stack([evidence, *agreement, *self._doubts(evidence, verdicts)])

    def _doubts(self, evidence: np.ndarray, verdicts: pd.DataFrame) -> list[np.ndarray]:
        """Sorts of text that coded cards seldom hold. Each must earn its trust."""
        sorts = [evidence[:, 0] < _UNCLAIMED, evidence[:, 2] < 0.3]
        if self._said == "system":
            sorts += [verdicts["several"].to_numpy(), (verdicts["lacking"] != "").to_numpy()]
        return sorts
