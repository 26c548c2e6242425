"""What is compared: environments, models, or the years that vehicles entered service."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.ages import codes
from fleet_reliability.analysis.history import NO_ENVIRONMENT, NO_MODEL, History
from fleet_reliability.errors import FleetError

GROUPINGS = ("environment", "model", "year")


@dataclass(frozen=True, eq=False)
class Grouping:
    """Vehicles with no environment, model or year are not a group: their code is -1."""

    history: History
    by: str
    names: list[str]

    @classmethod
    def of(cls, history: History, by: str) -> "Grouping":
        if by not in GROUPINGS:
            raise FleetError(f"Compare by environment, model or year, not by '{by}'.")
        present = set(_labels(history, by, history.stays).dropna().unique())
        present.discard({"environment": NO_ENVIRONMENT, "model": NO_MODEL}.get(by))
        return cls(history, by, sorted(present, key=str.casefold))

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


def _labels(history: History, by: str, rows: pd.DataFrame) -> pd.Series:
    if by != "year":
        return rows[by]
    years = history.vehicles["in_service_on"].dt.strftime("%Y").astype("category")
    return years.iloc[codes(rows["vehicle"])]
