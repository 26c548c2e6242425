"""What a user can ask of this analysis."""

from dataclasses import dataclass
from enum import StrEnum

from fleet_reliability.analysis import options as base
from fleet_reliability.analysis.options import option
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet.settings import check_yearly_rate


class View(StrEnum):
    SPEND = "spend"
    BUDGET = "budget"
    REPLACE = "replace"


@dataclass(frozen=True, kw_only=True)
class Options(base.Options):
    view: View = option(View.SPEND, "The answer.")
    inflation: float | None = option(
        None,
        "spend, replace: a yearly rate such as 0.03, to put amounts in the last day's prices. "
        "Default: none for spend, and the fleet's setting for replace.",
        metavar="SHARE",
    )
    discount_rate: float = option(
        0, "replace: what money earns a year beyond inflation, such as 0.05.", metavar="SHARE"
    )

    def __post_init__(self) -> None:
        check_yearly_rate(self.inflation, "Inflation")
        check_yearly_rate(self.discount_rate, "The discount rate")
        if self.discount_rate and self.view != View.REPLACE:
            raise FleetError("A discount rate belongs to the replace view.")
        if self.inflation and self.view == View.BUDGET:
            raise FleetError("The budget view shows money as it is paid, with no inflation rate.")
