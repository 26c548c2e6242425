"""What the costs show."""

from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from fleet_reliability.analysis.result import Result, table


class Verdict(StrEnum):
    """On a model's economic life."""

    FOUND = "found"
    TOO_SHORT = "records too short"
    NO_GROWTH = "no rise with age"
    NEEDS_PRICE = "needs a price"
    NEEDS_AGES = "needs ages"
    TOO_FEW = "too few costs"


@dataclass(frozen=True, eq=False, kw_only=True)
class Costs(Result):
    """It has the tables of one view."""

    totals: pd.DataFrame = table()
    months: pd.DataFrame = table()
    vehicles: pd.DataFrame = table()
    models: pd.DataFrame = table()
    classes: pd.DataFrame = table()
    environments: pd.DataFrame = table()
    systems: pd.DataFrame = table()
    workshops: pd.DataFrame = table()
    kinds: pd.DataFrame = table()
    budget: pd.DataFrame = table()
    year_so_far: pd.DataFrame = table()
    economic_life: pd.DataFrame = table()
    past_economic_life: pd.DataFrame = table()
    replacements: pd.DataFrame = table()
    cost_by_age: pd.DataFrame = table()

    @property
    def breakdowns(self) -> dict[str, pd.DataFrame]:
        """By the name of each one's first column."""
        tables = (self.systems, self.vehicles, self.models, self.classes, self.environments)
        return {
            str(rows.columns[0]): rows
            for rows in (*tables, self.workshops, self.kinds)
            if len(rows)
        }
