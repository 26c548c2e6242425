"""What a user can ask of this analysis."""

from dataclasses import dataclass
from enum import StrEnum

from fleet_reliability.analysis.common.grouping import By
from fleet_reliability.analysis.common.narrowing import PartOptions
from fleet_reliability.analysis.options import option


class View(StrEnum):
    TREND = "trend"
    PROBLEM_VEHICLES = "problem-vehicles"
    COST = "cost"
    REPAIR_FACTOR = "repair-factor"
    INDICATORS = "indicators"
    RENEWAL = "renewal"
    SERIES = "series"
    ALL = "all"


@dataclass(frozen=True, kw_only=True)
class Options(PartOptions):
    view: tuple[View, ...] = option(
        (), "A part of the answer, in place of trend and problem-vehicles.", name="show"
    )
    by: By | None = option(None, "Also give the cumulative function of the largest groups.")
    between: tuple[float, float] | None = option(
        None,
        "Also give the mean failure intensity between two ages, in the unit of the results.",
        metavar="AGE AGE",
    )

    @property
    def views(self) -> tuple[View, ...]:
        return (
            tuple(View)
            if View.ALL in self.view
            else self.view or (View.TREND, View.PROBLEM_VEHICLES)
        )
