"""Where workshop time goes."""

from collections.abc import Collection
from dataclasses import dataclass, field

import pandas as pd

from fleet_reliability.analysis.result import Result, table
from fleet_reliability.analysis.workshop.bays import Occupancy
from fleet_reliability.analysis.workshop.losses import SlowWorkshop


@dataclass(frozen=True, eq=False, kw_only=True)
class Workshop(Result):
    totals: pd.DataFrame = table()
    stages: pd.DataFrame = table()
    workshops: pd.DataFrame = table()
    worst_visits: pd.DataFrame = table()
    repairs: pd.DataFrame = table()
    systems: pd.DataFrame = table()
    labour_and_downtime: pd.DataFrame = table()
    classes: pd.DataFrame = table()
    labour_by_workshop: pd.DataFrame = table()
    labour_by_system: pd.DataFrame = table()
    labour_by_model: pd.DataFrame = table()
    labour_by_month: pd.DataFrame = table()
    repair_times: pd.DataFrame = table()
    bays_over_time: pd.DataFrame = table()
    bays_by_hour: pd.DataFrame = table()
    points: pd.DataFrame = field(default_factory=pd.DataFrame)  # a sample of the compared visits
    occupancy: Occupancy | None = None
    workshop: str | None = None  # whose bays the tables show
    slow: SlowWorkshop | None = None
    implausible: Collection[str] = ()  # columns of the cards

    @property
    def labour_by(self) -> dict[str, pd.DataFrame]:
        return {
            "workshop": self.labour_by_workshop,
            "system": self.labour_by_system,
            "model": self.labour_by_model,
            "month": self.labour_by_month,
        }
