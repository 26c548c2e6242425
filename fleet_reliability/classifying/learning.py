"""Learns a fleet's own words from its coded cards, and by cross-validation how sure it may be.

Importing this loads scikit-learn, which takes a second.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special
from sklearn.linear_model import LogisticRegression

from fleet_reliability.classifying.calibration import Calibration
from fleet_reliability.classifying.features import blocks_of
from fleet_reliability.classifying.likeness import ClarityLikeness, SubjectLikeness
from fleet_reliability.classifying.scoring import Scorer, named_in
from fleet_reliability.classifying.words import Texts

_FOLDS, _FOLDS_OF_FEW, _FEW = 4, 10, 2_000
_BATCH, _MOST_UNCODED = 50_000, 6_000
_STRANGE = 0.5  # a likeness under which a text is more likely about something else
_UNSEEN_CASES = 1.0  # wrong ones, set against the right ones of a doubtful sort
_UNCLAIMED = -0.5  # a score at which no label claims the text
_SCORE, _KNOWN, _AGREES, _DIFFERS = range(1, 5)  # columns of `Learner._signs`


class Guesses(NamedTuple):
    label: np.ndarray  # of each text, as a place in `Learner.labels`
    chance: np.ndarray  # that it is right
    strange: np.ndarray  # whether the text is unlike the coded ones
    expected: np.ndarray  # the cards that each label should have, of all these texts


class Learner:
    """`rows` are the coded cards' texts, and `uncoded` those of the others.

    `said` is the column of `verdicts` with such labels.
    """

    def __init__(
        self,
        texts: Texts,
        verdicts: pd.DataFrame,
        rows: np.ndarray,
        labels: np.ndarray,
        uncoded: np.ndarray,
        said: str,
    ) -> None:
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
        sample = np.sort(uncoded)[:: len(uncoded) // _MOST_UNCODED + 1]
        others = verdicts.iloc[sample]
        theirs = self._signs(*self._scored(texts, verdicts, sample)) if len(sample) else signs[:0]
        self._by_clarity = ClarityLikeness(_clarity(signs, tried), _clarity(theirs, others))
        self._by_subject = SubjectLikeness(tried, others)

    def predict(
        self, texts: Texts, verdicts: pd.DataFrame, rows: np.ndarray, cards: np.ndarray
    ) -> Guesses:
        """`rows` are distinct texts, each on so many `cards`."""
        label, chance = np.zeros(len(rows), int), np.zeros(len(rows))
        alike, expected = np.ones(len(rows)), np.zeros(len(self.labels))
        for first in range(0, len(rows), _BATCH):
            part = slice(first, first + _BATCH)
            chances, scores, known, theirs = self._scored(texts, verdicts, rows[part])
            label[part], signs = chances.argmax(axis=1), self._signs(chances, scores, known, theirs)
            alike[part] = self._by_clarity(_clarity(signs, theirs))
            if self._said == "system":
                # Few coded cards are no reason to doubt a system that the vocabulary names too.
                alike[part] *= np.where(signs[:, _AGREES], 1, self._by_subject(theirs))
            sure = self._sureness.predict_proba(signs)[:, 1]
            chance[part] = np.minimum(sure, self._limit(scores, known, theirs)) * alike[part]
            expected += (cards[part] * alike[part]) @ chances
        return Guesses(label, chance, alike < _STRANGE, expected)

    def _scored(
        self, texts: Texts, verdicts: pd.DataFrame, rows: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, pd.DataFrame]:
        scores, known = self._scorer(blocks_of(texts, rows, verdicts))
        return self._calibration(scores), scores, known, verdicts.iloc[rows]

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


def _clarity(signs: np.ndarray, verdicts: pd.DataFrame) -> np.ndarray:
    lacking, several = (verdicts["lacking"] != "").to_numpy(), verdicts["several"].to_numpy()
    about = [lacking & ~several, lacking & several, (verdicts["topic"] == "").to_numpy()]
    score = 2 * signs[:, _SCORE].clip(-1, 0.5)
    return np.column_stack([score, signs[:, [_KNOWN, _AGREES, _DIFFERS]], *about])
