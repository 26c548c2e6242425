"""A history's lives as the estimators take them, and as a table that a life-table fit reads."""

import pandas as pd

from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.life.data import LifeData

EVERY_SYSTEM = "all"


def life_data(lives: pd.DataFrame) -> LifeData:
    """Rows of `History.lives` as the estimators take them."""
    return LifeData(lives["length"], lives["failed"], entry=lives["entry"])


def lives_table(history: History, system: str | None = None) -> pd.DataFrame:
    """One row a life of the whole vehicle, of one system, or of `all` systems."""
    if system == EVERY_SYSTEM and system not in history.systems:
        systems = [WHOLE_VEHICLE, *history.systems]
    else:
        systems = [history.find_system(system)]
    lives = pd.concat(
        [history.lives(each, by_position=True).assign(system=each) for each in systems]
    )
    lives = lives.rename(columns={"length": "time"}).reset_index(drop=True)
    return lives.assign(failed=lives["failed"].astype(int), unit=history.unit)[
        [
            *("system", "vehicle", "model", "environment", "began", "first"),
            *("entry", "time", "failed", "unit"),
        ]
    ]
