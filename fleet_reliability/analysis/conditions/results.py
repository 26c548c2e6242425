"""What is found of conditions of use."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

import pandas as pd

from fleet_reliability.analysis.conditions.driving import Checks, Profile
from fleet_reliability.analysis.conditions.known import Conditions
from fleet_reliability.analysis.result import Result, table
from fleet_reliability.stats.conditions.regression import Regression


class Verdict(StrEnum):
    FINDING = "finding"
    LEAD = "lead"
    NOTHING = "nothing"


@dataclass(frozen=True, eq=False, kw_only=True)
class Lives(Result):
    """Mean life against the conditions. With nothing fitted, it has only an empty `regression`."""

    regression: pd.DataFrame = table()
    steps: pd.DataFrame = table()
    lives: pd.DataFrame = table()
    correlations: pd.DataFrame = table()
    predictions: pd.DataFrame = table()
    fits: Mapping[str, Regression] = field(default_factory=dict)  # by system
    known: Conditions = field(default_factory=Conditions)
    in_use: Sequence[str] = ()  # the environments where vehicles have run


@dataclass(frozen=True, eq=False, kw_only=True)
class Driving(Result):
    traces: pd.DataFrame = table()
    variables: pd.DataFrame = table()
    distributions: pd.DataFrame = table()
    stationarity: pd.DataFrame = table()
    autocorrelation: pd.DataFrame = table()
    channel_correlations: pd.DataFrame = table()
    differences: pd.DataFrame = table()
    dissimilarity: pd.DataFrame = table()
    profiles: Mapping[str, Profile] = field(default_factory=dict)  # by environment
    checks: Mapping[tuple[str, str], Checks] = field(default_factory=dict)  # by that and trace


@dataclass(frozen=True, eq=False, kw_only=True)
class Routes(Result):
    routes: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class ConditionsOfUse(Result):
    """A part that was not asked for is empty."""

    lives: Lives = field(default_factory=Lives)
    driving: Driving = field(default_factory=Driving)
    routes: Routes = field(default_factory=Routes)
    conditions: pd.DataFrame = table()
