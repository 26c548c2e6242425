"""How far a text is like those of the coded cards.

Cards are often left uncoded because no system fitted them. Cross-validation on the others cannot
see that. But a sort of text that is commoner among the uncoded cards than among the coded is, by
that excess, about something else.

A likeness is 1 for a text like the coded ones, and falls to 0 for a strange one.
"""

import numpy as np
import pandas as pd
from scipy import special
from sklearn.linear_model import LogisticRegression

_FEWEST_UNCODED = 20
_STILL_ALIKE = 0.6  # of the usual odds of being coded
_CONFIDENCE = 0.9
# "Engine wiring" coded as Engine does not make the horn part of the engine. So a subject alone and
# a subject beside a system are counted apart.
_SUBJECT = ["system", "lacking", "several"]


class ClarityLikeness:
    """`coded` and `uncoded` have a row a card, of numbers that say how clear its text is."""

    def __init__(self, coded: np.ndarray, uncoded: np.ndarray) -> None:
        self._model: LogisticRegression | None = None
        if len(uncoded) >= _FEWEST_UNCODED:
            is_coded = np.arange(len(coded) + len(uncoded)) < len(coded)
            self._model = LogisticRegression(max_iter=300).fit(np.r_[coded, uncoded], is_coded)
            self._usual = np.median(self._model.decision_function(coded))

    def __call__(self, clarity: np.ndarray) -> np.ndarray:
        if self._model is None:
            return np.ones(len(clarity))
        odds = np.exp(self._model.decision_function(clarity) - self._usual)
        return np.asarray(np.minimum(odds / _STILL_ALIKE, 1))


class SubjectLikeness:
    """`coded` and `uncoded` have a row a card: the vocabulary's verdict on its text."""

    def __init__(self, coded: pd.DataFrame, uncoded: pd.DataFrame) -> None:
        about = (uncoded["system"] != "") | (uncoded["lacking"] != "")
        # A card is no evidence against itself.
        others = uncoded[about].value_counts(_SUBJECT) - 1
        others = others[others > 0]
        seen = coded.value_counts(_SUBJECT).reindex(others.index, fill_value=0)
        # The upper limit, as a rare subject may have few coded cards by chance.
        share = pd.Series(special.betaincinv(seen + 1, others, _CONFIDENCE), others.index)
        self._alike = (share / (1 - share) * len(uncoded) / len(coded)).clip(upper=1)

    def __call__(self, verdicts: pd.DataFrame) -> np.ndarray:
        subjects = pd.MultiIndex.from_frame(verdicts[_SUBJECT])
        return np.asarray(self._alike.reindex(subjects, fill_value=1.0), float)
