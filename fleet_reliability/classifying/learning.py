"""Learns a fleet's own words from its coded cards, and by cross-validation how sure it may be.

Importing this loads scikit-learn, which takes a second.
"""

import warnings
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse, special
from sklearn.feature_extraction.text import HashingVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import normalize
from sklearn.svm import LinearSVC

from fleet_reliability.classifying.calibration import Calibration
from fleet_reliability.classifying.words import Texts

_FOLDS, _FOLDS_OF_FEW, _FEW = 4, 10, 2_000
_COST, _RARE = 0.7, 10
_FEATURES, _BATCH = 2**20, 50_000
_BLOCK_WEIGHTS = (1.0, 0.5, 0.5, 0.4, 0.4)
_LIKENESS_COST, _FEWEST_TO_TELL, _MOST_UNCODED = 2.0, 8, 6_000
_STILL_ALIKE = 0.2  # of the usual odds of being coded
_UNSEEN_CASES = 1.0  # wrong ones, set against the right ones of a doubtful sort
_UNCLAIMED = -0.5  # a score at which no label claims the text
_UNTAUGHT = -1.2  # the score of a label that a fold has no example of
_LETTERS = HashingVectorizer(
    analyzer="char_wb", ngram_range=(3, 5), n_features=_FEATURES, alternate_sign=False, norm=None
)
_MENTIONS = HashingVectorizer(
    token_pattern=r"[^|]+", n_features=_FEATURES, alternate_sign=False, norm=None
)


def _features(texts: Texts, rows: np.ndarray, verdicts: pd.DataFrame) -> list[sparse.csr_matrix]:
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

    def predict(self, blocks: list[sparse.csr_matrix], width: int) -> tuple[np.ndarray, np.ndarray]:
        """Each text's scores for labels 0 to `width` - 1, and its share of known letters."""
        own = self._svm.decision_function(self._weighted(blocks))
        scores = np.full((len(own), width), _UNTAUGHT)
        scores[:, self._svm.classes_] = np.c_[-own, own] if own.ndim == 1 else own
        known = blocks[0][:, self._weighted.columns[0]].getnnz(axis=1)
        return scores, known / np.maximum(blocks[0].getnnz(axis=1), 1)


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


class Guesses(NamedTuple):
    label: np.ndarray  # of each text, as a place in `Learner.labels`
    chance: np.ndarray  # that it is right
    strange: np.ndarray  # whether the text is unlike the coded ones
    expected: np.ndarray  # the cards that each label should have, of all these texts


class Learner:
    """`rows` are the coded cards' texts. `said` is the column of `verdicts` with such labels."""

    def __init__(
        self, texts: Texts, verdicts: pd.DataFrame, rows: np.ndarray, labels: np.ndarray, said: str
    ) -> None:
        self._rows = rows
        self._said, blocks = said, _features(texts, rows, verdicts)
        self.labels, true = np.unique(labels, return_inverse=True)
        folds = _FOLDS_OF_FEW if len(rows) < _FEW else _FOLDS
        shuffled = np.random.default_rng(0).permutation(len(rows))
        fold = np.argsort(shuffled[np.argsort(true[shuffled], kind="stable")]) % folds
        held_out = [fold == number for number in range(folds)]
        scores, chances = np.zeros((2, len(rows), len(self.labels)))
        known = np.zeros(len(rows))
        for held in held_out:
            model = _Model([block[~held] for block in blocks], true[~held])
            scores[held], known[held] = model.predict(
                [block[held] for block in blocks], len(self.labels)
            )
        # The offsets are held out too, or they would flatter the estimate.
        for held in held_out:
            chances[held] = Calibration(scores[~held], true[~held])(scores[held])
        self._calibration, tried = Calibration(scores, true), verdicts.iloc[rows]
        right, signs = chances.argmax(axis=1) == true, self._signs(chances, scores, known, tried)
        # One made-up case on each side keeps the fit finite where every trial was right.
        extremes = np.zeros((2, signs.shape[1]))
        extremes[:, :3] = np.array([(-3.0, -1, 0), (6, 1.5, 1)])
        self._sureness = LogisticRegression(C=3, max_iter=300).fit(
            np.r_[signs, extremes], np.r_[right, False, True]
        )
        self._limits = [
            right[sort].sum() / (right[sort].sum() + _UNSEEN_CASES)
            for sort in self._doubts(scores, known, tried)
        ]
        # A subject without a system is trusted only if coded cards show where the fleet puts it.
        homed = tried["lacking"].value_counts()
        self._homed = homed / (homed + _UNSEEN_CASES)
        self._model = _Model(blocks, true)

    def predict(
        self, texts: Texts, verdicts: pd.DataFrame, rows: np.ndarray, cards: np.ndarray
    ) -> Guesses:
        """`rows` are distinct texts, each on so many `cards`."""
        label, chance = np.zeros(len(rows), int), np.zeros(len(rows))
        alike, expected = np.ones(len(rows)), np.zeros(len(self.labels))
        # By card, as the coded ones are; or every rare text would look strange.
        sample = np.repeat(rows, cards)[:: cards.sum() // _MOST_UNCODED + 1]
        likeness = _Likeness(texts, verdicts, self._rows, sample) if len(rows) > 1 else None
        for first in range(0, len(rows), _BATCH):
            part = slice(first, first + _BATCH)
            blocks, theirs = _features(texts, rows[part], verdicts), verdicts.iloc[rows[part]]
            scores, known = self._model.predict(blocks, len(self.labels))
            chances = self._calibration(scores)
            alike[part] = likeness(blocks, rows[part]) if likeness else 1
            sure = self._sureness.predict_proba(self._signs(chances, scores, known, theirs))[:, 1]
            label[part] = chances.argmax(axis=1)
            chance[part] = np.minimum(sure, self._limit(scores, known, theirs)) * alike[part]
            expected += (cards[part] * alike[part]) @ chances
        return Guesses(label, chance, alike < 1, expected)

    def _limit(self, scores: np.ndarray, known: np.ndarray, verdicts: pd.DataFrame) -> np.ndarray:
        """The highest chance that each text's sort has earned."""
        limit: np.ndarray = np.ones(len(scores))
        if self._said == "system":
            homed = verdicts["lacking"].map(self._homed).fillna(0)
            limit = homed.mask(verdicts["lacking"] == "", 1).to_numpy(float)
        for sort, earned in zip(self._doubts(scores, known, verdicts), self._limits, strict=True):
            limit = np.where(sort, np.minimum(limit, earned), limit)
        return limit

    def _signs(
        self, chances: np.ndarray, scores: np.ndarray, known: np.ndarray, verdicts: pd.DataFrame
    ) -> np.ndarray:
        guess = chances.argmax(axis=1)
        own, said = (np.arange(len(guess)), guess), verdicts[self._said]
        agrees = pd.Index(self.labels).get_indexer(said) == guess
        odds = special.logit(chances[own].clip(1e-4, 1 - 1e-4))
        return np.column_stack(
            [
                *(odds, scores[own], known),
                *(agrees, ~agrees & (said != "").to_numpy()),
                *self._doubts(scores, known, verdicts),
            ]
        )

    def _doubts(
        self, scores: np.ndarray, known: np.ndarray, verdicts: pd.DataFrame
    ) -> list[np.ndarray]:
        """Sorts of text that coded cards seldom hold. Each must earn its trust."""
        sorts = [scores.max(axis=1) < _UNCLAIMED, known < 0.3]
        if self._said == "system":
            sorts += [verdicts["several"].to_numpy(), (verdicts["lacking"] != "").to_numpy()]
        return sorts
