"""Learns a fleet's own words from its coded cards, and by cross-validation how sure it may be.

Importing this loads scikit-learn, which takes a second.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse, special
from sklearn.linear_model import LogisticRegression

from fleet_reliability.classifying.calibration import Calibration
from fleet_reliability.classifying.features import Weights, blocks_of
from fleet_reliability.classifying.scoring import Scorer, named_in
from fleet_reliability.classifying.words import Texts

_FOLDS, _FOLDS_OF_FEW, _FEW = 4, 10, 2_000
_BATCH = 50_000
_LIKENESS_COST, _FEWEST_TO_TELL, _MOST_UNCODED = 2.0, 8, 6_000
_STILL_ALIKE = 0.2  # of the usual odds of being coded
_UNSEEN_CASES = 1.0  # wrong ones, set against the right ones of a doubtful sort
_UNCLAIMED = -0.5  # a score at which no label claims the text


class _Likeness:
    """Whether a text is like the coded ones.

    Cards are often left uncoded because no system fitted them. Cross-validation on the others
    cannot see that, but a model that tells the two sorts apart can.
    """

    def __init__(
        self, texts: Texts, verdicts: pd.DataFrame, coded: np.ndarray, others: np.ndarray
    ) -> None:
        rows = np.r_[coded, others]
        is_coded, blocks = np.arange(len(rows)) < len(coded), blocks_of(texts, rows, verdicts)
        self._weighted = Weights(blocks)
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
        self._said, blocks = said, blocks_of(texts, rows, verdicts)
        self.labels, true = np.unique(labels, return_inverse=True)
        named = named_in(self.labels)
        folds = _FOLDS_OF_FEW if len(rows) < _FEW else _FOLDS
        shuffled = np.random.default_rng(0).permutation(len(rows))
        fold = np.argsort(shuffled[np.argsort(true[shuffled], kind="stable")]) % folds
        held_out = [fold == number for number in range(folds)]
        scores, chances = np.zeros((2, len(rows), len(self.labels)))
        known = np.zeros(len(rows))
        for held in held_out:
            scorer = Scorer([block[~held] for block in blocks], true[~held], named)
            scores[held], known[held] = scorer([block[held] for block in blocks])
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
        self._scorer = Scorer(blocks, true, named)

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
            blocks, theirs = blocks_of(texts, rows[part], verdicts), verdicts.iloc[rows[part]]
            scores, known = self._scorer(blocks)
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
