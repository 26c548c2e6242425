"""What fewer repeats would save."""

from dataclasses import dataclass

import pandas as pd

from fleet_reliability.analysis.result import Result, table

SAVINGS = ("failures_saved", "downtime_hours_saved", "labour_hours_saved", "cost_saved")


@dataclass(frozen=True, eq=False, kw_only=True)
class Simulation(Result):
    scenarios: pd.DataFrame = table()
    ranking: pd.DataFrame = table()
    models: pd.DataFrame = table()
    calibration: pd.DataFrame = table()
    failed_again: pd.DataFrame = table()
    system: str

    @property
    def own(self) -> pd.DataFrame:
        """The scenarios of the system that was asked for."""
        return self.scenarios[self.scenarios["system"] == self.system]


def leading_saving(rows: pd.DataFrame) -> str:
    """Money if the cards have it, else downtime, labour or failures."""
    columns = ("cost_saved", "downtime_hours_saved", "labour_hours_saved")
    return next((name for name in columns if rows[name].notna().any()), "failures_saved")
