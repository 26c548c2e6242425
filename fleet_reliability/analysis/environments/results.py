"""What a comparison finds. The column `environment` holds the group, whatever it is."""

from dataclasses import dataclass, field
from enum import StrEnum

import pandas as pd

from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.result import Result, table


class Verdict(StrEnum):
    DIFFERENT = "different"
    CHANCE = "could be chance"
    CONFOUNDED = "cannot be told apart"
    UNTESTED = "too little to test"


@dataclass(frozen=True, eq=False, kw_only=True)
class Coefficients(Result):
    coefficients: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class Adjusted(Result):
    adjusted: pd.DataFrame = table()
    adjusted_pairs: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class MixedDuty(Result):
    duty: pd.DataFrame = table()
    duty_reliability: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class WeakLinks(Result):
    weak_links: pd.DataFrame = table()
    homogeneity: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class Survival(Result):
    survival: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class Environments(Result):
    """A closer look that was not asked for is empty."""

    comparison: Comparison
    system: str | None  # None when all are compared
    adaptation: pd.DataFrame = table()
    sensitivity: pd.DataFrame = table()
    families: pd.DataFrame = table()
    contrasts: pd.DataFrame = table("findings")
    pairs: pd.DataFrame = table()
    coefficients: Coefficients = field(default_factory=Coefficients)
    adjusted: Adjusted = field(default_factory=Adjusted)
    duty: MixedDuty = field(default_factory=MixedDuty)
    weak_links: WeakLinks = field(default_factory=WeakLinks)
    survival: Survival = field(default_factory=Survival)
