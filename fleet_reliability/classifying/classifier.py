"""One label for each text, from the vocabulary and from the fleet's own coded cards together."""

from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd
from scipy.special import betaincinv

from fleet_reliability.classifying import quotas
from fleet_reliability.classifying.words import Texts

if TYPE_CHECKING:
    from fleet_reliability.classifying.learning import Learner

Target = Literal["system", "kind"]
FEWEST_EXAMPLES, _FEWEST_OF_A_LABEL, _WELL_KNOWN = 20, 5, 10
_MOST_EXAMPLES = 6_000
# How far the vocabulary is trusted until the fleet's cards say otherwise; then its weight in cards.
_NAMED, _HINTED, _PRIOR_CARDS = 0.93, 0.6, 8
_DOUBTFUL_KINDS = ("overhaul", "modification")
_LIKELY, _STILL_TRUSTED = 0.4, 0.8


class Classifier:
    """`rows` are the texts of the cards whose `labels` a person entered; `uncoded` the others'."""

    def __init__(
        self,
        target: Target,
        texts: Texts,
        verdicts: pd.DataFrame,
        rows: np.ndarray,
        labels: np.ndarray,
        uncoded: np.ndarray,
    ) -> None:
        if len(rows) > _MOST_EXAMPLES:
            sample = np.random.default_rng(0).choice(len(rows), _MOST_EXAMPLES, replace=False)
            rows, labels = rows[sample], labels[sample]
        self._target, self.examples = target, len(rows)
        self._counts = pd.Series(labels, dtype=object).value_counts()
        tried = self._said(verdicts.iloc[rows])
        right = pd.Series(tried["label"].to_numpy() == labels, tried.index)[tried["label"] != ""]
        self._record = right.groupby([tried["label"], tried["hint"]]).agg(["sum", "size"])
        self._learner: Learner | None = None
        if len(rows) >= FEWEST_EXAMPLES and (self._counts >= _FEWEST_OF_A_LABEL).sum() > 1:
            from fleet_reliability.classifying import learning

            self._learner = learning.Learner(texts, verdicts, rows, labels, uncoded, target)

    @property
    def has_learnt(self) -> bool:
        return self._learner is not None

    def suggest(self, texts: Texts, verdicts: pd.DataFrame, rows: np.ndarray) -> pd.DataFrame:
        """A row a card: its `label` or "", its `chance`, and if it is `learnt` and `offered`.

        `rows` are the cards' texts. Only what is offered may be stored.
        """
        rows, place, cards = np.unique(rows, return_inverse=True, return_counts=True)
        found = self._said(verdicts.iloc[rows])
        record = self._record.reindex(pd.MultiIndex.from_frame(found)).fillna(0).to_numpy(float)
        prior = np.minimum(np.where(found.pop("hint"), _HINTED, _NAMED), self._at_best())
        prior *= _PRIOR_CARDS
        found["chance"] = (
            (record[:, 0] + prior) / (record[:, 1] + _PRIOR_CARDS) * (found["label"] != "")
        )
        found["learnt"], found["offered"] = False, found["label"] != ""
        if self._learner and len(rows):
            label, chance, strange, expected = self._learner.predict(texts, verdicts, rows, cards)
            chance[strange & (chance < _HINTED)] = 0
            # Kinds have no quotas: a doubtful one would take a failure out of every rate.
            offered = (
                quotas.admitted(label, chance, cards, expected)
                if self._target == "system"
                else chance >= _LIKELY
            )
            learnt = pd.DataFrame({"label": self._learner.labels[label], "chance": chance})
            # The model cannot speak for a system or a text of which it has seen next to nothing.
            unseen = (found["label"].map(self._counts).fillna(0) < _WELL_KNOWN) | strange
            to_beat = chance * (learnt["label"] == found["label"])
            stands = unseen & (found["chance"] >= np.maximum(to_beat, _STILL_TRUSTED))
            stands |= np.diff(texts.starts)[rows] == 0
            found = found.where(stands, learnt.assign(learnt=True, offered=offered), axis=0)
        return found.take(place).reset_index(drop=True)

    def _at_best(self) -> float:
        """The upper 95% limit of how often the vocabulary is right about a label of this fleet.

        A fleet that codes many things its own way will do so for those that it has not coded yet.
        Each label is one trial, so that a single habit does not discredit the rest.
        """
        named = self._record[~self._record.index.get_level_values("hint").to_numpy(bool)]
        right = (named["sum"] / named["size"]).sum()
        return float(betaincinv(right + 1, len(named) - right, 0.95)) if right < len(named) else 1.0

    def _said(self, verdicts: pd.DataFrame) -> pd.DataFrame:
        label = verdicts[self._target]
        hint = verdicts["hint"] if self._target == "system" else label.isin(_DOUBTFUL_KINDS)
        return pd.DataFrame({"label": label, "hint": hint}).reset_index(drop=True)


def sure(suggested: pd.DataFrame, precision: float) -> np.ndarray:
    """The most cards, surest first, of which this share is expected to be right.

    The vocabulary's chances are not cross-validated, so each of those must reach the precision
    by itself.
    """
    chance = np.where(suggested["offered"], suggested["chance"], 0)
    chance = np.where(suggested["learnt"] | (chance >= precision), chance, 0)
    levels, counts = (each[::-1] for each in np.unique(chance, return_counts=True))
    enough = np.cumsum(levels * counts) >= precision * np.cumsum(counts) - 1e-9
    return np.asarray(chance >= levels[enough & (levels > 0)].min(initial=np.inf))
