"""What is compared: environments, models, classes, or the years that vehicles entered service."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.ages import codes
from fleet_reliability.analysis.history import NO_CLASS, NO_ENVIRONMENT, NO_MODEL, History
from fleet_reliability.text.spelling import in_order


class By(StrEnum):
    ENVIRONMENT = "environment"
    MODEL = "model"
    CLASS = "class"
    YEAR = "year"  # of entering service

    @property
    def plural(self) -> str:
        return "classes" if self is By.CLASS else f"{self}s"


_NONE = {By.ENVIRONMENT: NO_ENVIRONMENT, By.MODEL: NO_MODEL, By.CLASS: NO_CLASS}


@dataclass(frozen=True, eq=False)
class Grouping:
    """The groups to compare. A vehicle that is in none has the code -1."""

    history: History
    by: By
    names: list[str]

    @classmethod
    def of(cls, history: History, by: By) -> "Grouping":
        present = set(_labels(history, by, history.stays).dropna().unique())
        present.discard(_NONE.get(by))
        return cls(history, by, in_order(present))

    def codes(self, rows: pd.DataFrame) -> np.ndarray:
        """The group of each row of one of the history's tables."""
        labels = _labels(self.history, self.by, rows)
        places = pd.Index(self.names, dtype="str").get_indexer(labels.cat.categories)
        return np.append(places, -1)[codes(labels)]

    def totals(self, of_spans: np.ndarray) -> np.ndarray:
        group = self.codes(self.history.spans)
        return np.bincount(group + 1, of_spans, len(self.names) + 1)[1:].astype(float)

    @property
    def exposure(self) -> np.ndarray:
        return self.totals(self.history.spans["exposure"].to_numpy())

    def largest(self, how_many: int) -> np.ndarray:
        """The groups with the most exposure, in their own order."""
        exposure = self.exposure
        order = np.argsort(-exposure, kind="stable")[:how_many]
        return np.sort(order[exposure[order] > 0])


def _labels(history: History, by: By, rows: pd.DataFrame) -> pd.Series:
    if by == By.CLASS:
        return history.vehicles["class"].iloc[codes(rows["vehicle"])]
    if by != By.YEAR:
        return rows[by]
    years = history.vehicles["in_service_on"].dt.strftime("%Y").astype("category")
    return years.iloc[codes(rows["vehicle"])]
