"""What is found of parts."""

from dataclasses import dataclass

import pandas as pd

from fleet_reliability.analysis.result import Result, table


@dataclass(frozen=True, eq=False, kw_only=True)
class Parts(Result):
    """It has the tables of one view."""

    parts: pd.DataFrame = table()
    failure_modes: pd.DataFrame = table()
    remedies: pd.DataFrame = table()
    intervals: pd.DataFrame = table()
    is_cut: bool = False  # at a distance or an age
