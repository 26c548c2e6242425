"""What a user can ask of this analysis."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Any

import numpy as np

from fleet_reliability.analysis import options as base
from fleet_reliability.analysis.common.narrowing import PartOptions
from fleet_reliability.analysis.options import option
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import CONFIDENCE
from fleet_reliability.stats.life.families import ALL_FAMILIES


class Lives(StrEnum):
    ALL = "all"
    FIRST = "first"
    LATER = "later"


class View(Enum):
    RANKING = auto()  # every system's rate and pattern
    ITEM = auto()  # one system or part; beside the ranking, the one that fails most
    DETAIL = auto()  # the item's figures and tests of fit


def _as_text(classes: Any) -> str:
    """Python may give a number or a list of edges."""
    return classes if isinstance(classes, str) else " ".join(map(str, np.atleast_1d(classes)))


@dataclass(frozen=True, kw_only=True)
class FitOptions(base.Settable):
    """Those that a table of lives takes too."""

    family: tuple[str, ...] = option((), "Fit only this family, not all six.", choices=ALL_FAMILIES)
    percent: tuple[float, ...] = option(
        (), "Also give the life that this percentage reaches: 90 is B10.", metavar="P"
    )
    at: tuple[float, ...] = option((), "Give R, Q, f and the hazard at this age.", metavar="AGE")
    classes: str = option(
        "10",
        "For the class table: how many equal classes, or lower edges as 0,2000,4000.",
        metavar="N|EDGES",
        convert=_as_text,
    )
    trim: bool = option(False, "Drop lives above mean + 3σ from the class table.")
    trim_at: float | None = option(
        None, "Trim as that does, but above mean + so many σ.", metavar="K"
    )
    shape: float | None = option(
        None, "Also give the life at this assumed Weibull shape, even with no failure (Weibayes)."
    )
    confidence: float = option(CONFIDENCE, "The level of the intervals.", metavar="SHARE")
    bootstrap: bool = option(False, "Simulate the Kolmogorov test's p-values.")
    seed: int = option(0, "For the simulated p-values.")

    def __post_init__(self) -> None:
        for percent in self.percent:
            if not 0 < percent < 100:
                raise FleetError(
                    f"A γ-percent life needs a percentage between 0 and 100: {percent:g}."
                )
        for age in self.at:
            if not 0 < age < np.inf:
                raise FleetError(f"An age must be above zero: {age:g}.")
        if self.seed < 0:
            raise FleetError("The seed must be 0 or more.")
        if not 0.5 <= self.confidence <= 0.999:
            raise FleetError(f"The confidence is from 0.5 to 0.999, not {self.confidence:g}.")
        if self.shape is not None and not 0.1 <= self.shape <= 20:
            raise FleetError(f"An assumed shape is from 0.1 to 20, not {self.shape:g}.")
        if self.trim_at is not None and not 0 < self.trim_at < np.inf:
            raise FleetError(f"The trimming limit must be above zero: {self.trim_at:g}.")

    @property
    def trim_limit(self) -> float | None:
        return self.trim_at or (3 if self.trim else None)


@dataclass(frozen=True, kw_only=True)
class Options(FitOptions, PartOptions):
    lives: Lives = option(Lives.ALL, "Fit lives from new (first), after a repair (later), or both.")
    view: tuple[View, ...] | None = None

    @property
    def views(self) -> tuple[View, ...]:
        """A system, a part or any option of detail asks for the detail."""
        if self.view is not None:
            return self.view
        general = ("lives", "family", "confidence", "up_to_distance", "up_to_months")
        plain = self == Options(**{name: getattr(self, name) for name in general})
        return (View.RANKING, View.ITEM) if plain else (View.ITEM, View.DETAIL)
