"""What comes next."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from fleet_reliability.analysis.result import Result, table
from fleet_reliability.records.fields import WHOLE_VEHICLE


class Measure(StrEnum):
    """What a row of a backtest is about."""

    FAILURES = "failures"
    LABOUR_HOURS = "labour hours"
    BAY_HOURS = "bay hours"
    COST = "cost"


class Advice(StrEnum):
    REPLACE = "replace"
    RUN_TO_FAILURE = "run to failure"
    NEEDS_COSTS = "needs costs"
    UNCLEAR = "unclear"
    TOO_FEW = "too few failures"


class ServiceStatus(StrEnum):
    OVERDUE = "overdue"
    DUE_SOON = "due soon"
    ORDERED = "order open"
    BOOKED = "booked"
    UNKNOWN = "unknown"


EVERY = "All"  # the model or environment of a plan that names none


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan(Result):
    """It has the tables of one view. One that cannot be worked out has none, and says why."""

    systems: pd.DataFrame = table()
    all_work: pd.DataFrame = table()
    workshops: pd.DataFrame = table()
    models: pd.DataFrame = table()
    periods: pd.DataFrame = table()
    scores: pd.DataFrame = table()
    backtest: pd.DataFrame = table()
    vehicles: pd.DataFrame = table()
    spares: pd.DataFrame = table()
    kit: pd.DataFrame = table()
    totals: pd.DataFrame = table()
    replacement: pd.DataFrame = table()
    cost_curve: pd.DataFrame = table()
    due: pd.DataFrame = table()
    compliance: pd.DataFrame = table()
    system: str = WHOLE_VEHICLE
    # Of a forecast: its period, the vehicles in service, and what each would run as lately.
    starts: np.datetime64 | None = None
    days: int = 0
    running: int = 0
    usual_use: float = math.nan
    gaps: tuple[tuple[pd.Timestamp, pd.Timestamp], ...] = ()  # in the records, within `periods`
    longest_life: float = math.nan  # behind a cost curve
