"""What is found of vehicles that fail, are repaired and fail again."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from fleet_reliability.analysis.common.grouping import By
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result, table
from fleet_reliability.text.tables import Context

PER = 1_000  # intensities are per this much running


@dataclass(frozen=True, eq=False, kw_only=True)
class Trend(Result):
    trends: pd.DataFrame = table()
    mcf: pd.DataFrame = table()
    trend_tests: pd.DataFrame = table()
    intensity: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class ProblemVehicles(Result):
    problem_vehicles: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class Curves(Result):
    """It has at most one of the three tables."""

    mcf_by_group: pd.DataFrame = table()
    cost_mcf: pd.DataFrame = table()
    cost_mcf_by_group: pd.DataFrame = table()
    by: By | None = None
    groups: Sequence[str] = ()  # every name of that kind, for the colours


@dataclass(frozen=True, eq=False, kw_only=True)
class RepairEffect(Result):
    repair_factor: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class Indicators(Result):
    indicator_sheet: pd.DataFrame = table()
    by_failure_number: pd.DataFrame = table()
    repair_times: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class Renewal(Result):
    renewal: pd.DataFrame = table()
    renewal_by_days: pd.DataFrame = table()
    steady_availability: float = math.nan
    observed_availability: float = math.nan


@dataclass(frozen=True, eq=False, kw_only=True)
class Series(Result):
    series: pd.DataFrame = table()
    series_curves: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class MeanIntensity(Result):
    mean_intensity: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class Recurrence(Result):
    """A part that was not asked for is empty."""

    system: str
    all_trends: Trend = field(default_factory=Trend)
    trend: Trend = field(default_factory=Trend)
    problem_vehicles: ProblemVehicles = field(default_factory=ProblemVehicles)
    cost: Curves = field(default_factory=Curves)
    repair_factor: RepairEffect = field(default_factory=RepairEffect)
    sheet: Indicators = field(default_factory=Indicators)
    indicators: pd.DataFrame = table()
    renewal: Renewal = field(default_factory=Renewal)
    series: Series = field(default_factory=Series)
    groups: Curves = field(default_factory=Curves)
    mean_intensity: MeanIntensity = field(default_factory=MeanIntensity)


def context_of(history: History) -> Context:
    return (
        history.context
        if knows_ages(history)
        else history.context.aliased(age="since_first_record")
    )


def knows_ages(history: History) -> bool:
    return history.axis == "distance" or bool(history.vehicles["in_service_on"].notna().any())
