"""The timeline's codes as named categories."""

from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history.cache import Uncounted
from fleet_reliability.records.storage.snapshot import CHOICES


class Naming(Uncounted):
    def __init__(self, lists: dict[str, Any], models: pd.Series) -> None:
        """`lists` has the names of each kind in code order; `models` has each vehicle's."""
        self.models = pd.Categorical(models)
        self._kinds = {}
        for kind, listed in (lists | CHOICES).items():
            # Parts of different systems may share a name.
            merged, distinct = pd.factorize(pd.Index(listed, dtype="str"))
            recode = np.append(merged, -1) if len(distinct) < len(merged) else None
            self._kinds[kind] = recode, pd.CategoricalDtype(distinct)

    def of(self, kind: str, codes: Any) -> pd.Categorical:
        recode, dtype = self._kinds[kind]
        codes = np.asarray(codes) if recode is None else recode[codes]
        return pd.Categorical.from_codes(codes, dtype=dtype, validate=False)

    def whose(self, vehicle: Any, environment: Any) -> dict[str, Any]:
        return {
            "vehicle": self.of("vehicle", vehicle),
            "model": self.models.take(np.asarray(vehicle)),
            "environment": self.of("environment", environment),
        }
