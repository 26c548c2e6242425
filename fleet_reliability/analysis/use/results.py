"""What the readings and the downtime show of use."""

from dataclasses import dataclass

import pandas as pd

from fleet_reliability.analysis.result import Result, table


@dataclass(frozen=True, eq=False, kw_only=True)
class Use(Result):
    totals: pd.DataFrame = table()
    models: pd.DataFrame = table()
    classes: pd.DataFrame = table()
    environments: pd.DataFrame = table()
    vehicles: pd.DataFrame = table()
    out_of_line: pd.DataFrame = table()
    idle: pd.DataFrame = table()
    availability: pd.DataFrame = table()
    spare_vehicles: pd.DataFrame = table()
