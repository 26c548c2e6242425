"""What the cards say of parts: which were replaced, at which position, and how they failed."""

import re
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.records.fleet.names import name_key
from fleet_reliability.records.jobs import card_words
from fleet_reliability.text.spelling import fold

if TYPE_CHECKING:
    from fleet_reliability.analysis.history.timeline import Timeline

_REPLACED = re.compile(
    r"^(?!.*\b(not?|nie|nicht|kein|sin|nao|pas)\b).*(replac|renew|chang|swap|\bnew\b|\br ?& ?r\b"
    r"|wymi[ae]n|ersetz|tausch|erneuer|wechsel|sustitu|cambi|reemplaz|substitu|troca|remplac)"
)
_NEARLY_ALL, _MOST = 0.9, 0.8
_MOST_POSITIONS = 40


class Parts:
    """Arrays have an entry for each of the timeline's cards."""

    def __init__(self, timeline: "Timeline") -> None:
        self._db, self._cards, self._texts = timeline.db, timeline.cards, timeline.card_texts
        self._only = timeline.snapshot.only_vehicle
        self._fitted = timeline.snapshot.lists["parts"]["fitted"].to_numpy(float, na_value=np.nan)
        self._words: dict[str, pd.Categorical] = {}

    def words(self, name: str) -> pd.Categorical:
        """A text of `card_words`, such as `remedy`, in the commonest of its spellings."""
        if name not in self._words:
            found = self._read(name)
            texts = found[name].array
            counts = pd.Series(
                np.bincount(texts.codes, minlength=len(texts.categories)), texts.categories
            )
            used = counts[counts > 0].sort_index().sort_values(ascending=False, kind="stable").index
            spelt = pd.Series(used, used).groupby(name_key).transform("first")
            merged = pd.Categorical(spelt.reindex(texts.categories))
            codes = np.append(texts.codes, -1)[self._rows_in(found["id"].to_numpy())]
            self._words[name] = merged.take(codes, allow_fill=True)
        return self._words[name]

    @cached_property
    def planned_rows(self) -> np.ndarray:
        """The rows of the cards that put in a new part before it failed."""
        found = self._replaced(pd.Categorical(self._on_lives["remedy"]), self._on_lives["row"])
        return np.flatnonzero(found & (self._cards["kind"].to_numpy() != CORRECTIVE))

    @cached_property
    def replacements(self) -> np.ndarray:
        """The same, and those that put one in after a failure."""
        return self._replaced(self.words("remedy"), pd.Series(np.arange(len(self._cards))))

    def main_part(self, failures: np.ndarray) -> int | None:
        """The part that nearly all these cards name. A system then lives as long as it does."""
        counts = np.bincount(self._cards["part"].to_numpy()[failures] + 1, minlength=2)[1:]
        return int(counts.argmax()) if counts.max() >= max(_NEARLY_ALL * len(failures), 1) else None

    @property
    def has_positions(self) -> bool:
        return not self._positions.empty

    def number_fitted(self, part: int | None) -> float:
        return np.nan if part is None else float(self._fitted[part])

    def positions(self, failures: np.ndarray, renewals: np.ndarray) -> pd.DataFrame | None:
        """`row` and `position` for each one that the cards name. None unless most name one."""
        known = self._positions
        known = known[known["row"].isin(np.r_[failures, renewals])] if len(known) else known
        if not 1 < known["position"].nunique() <= _MOST_POSITIONS:
            return None
        return known if np.isin(failures, known["row"]).sum() >= _MOST * len(failures) else None

    @cached_property
    def _on_lives(self) -> pd.DataFrame:
        found = self._read(card_words.ON_LIVES)
        rows = arrays.rows_of(self._cards["id"].to_numpy(), found["id"].to_numpy(np.int64))
        return found.assign(row=rows)[rows >= 0]

    @cached_property
    def _positions(self) -> pd.DataFrame:
        """A card may name several, as in FL+FR."""
        named = self._on_lives.dropna(subset="position")
        lists = {
            text: sorted({fold(each).replace(" ", "") for each in re.split("[+,;&]", text)} - {""})
            for text in named["position"].unique()
        }
        found = pd.DataFrame({"row": named["row"], "position": named["position"].map(lists.get)})
        return found.explode("position").dropna()

    def _read(self, name: str) -> pd.DataFrame:
        self._texts[name] = card_words.load(self._db, name, self._texts.get(name), self._only)
        return self._texts[name].rows

    def _rows_in(self, ids: np.ndarray) -> np.ndarray:
        return arrays.rows_of(ids.astype(np.int64), self._cards["id"].to_numpy())

    def _replaced(self, remedies: pd.Categorical, rows: pd.Series) -> np.ndarray:
        """With no remedy written, a quantity or a cost of parts shows that one was used."""
        cards, found = self._cards, np.zeros(len(self._cards), dtype=bool)
        says = [bool(_REPLACED.match(fold(each))) for each in remedies.categories]
        used = ((cards["quantity"] > 0) | (cards["parts_cost"] > 0)).to_numpy()[rows]
        found[rows] = np.where(remedies.codes < 0, used, np.array([*says, False])[remedies.codes])
        return np.asarray(found & (cards["part"].to_numpy() >= 0))
