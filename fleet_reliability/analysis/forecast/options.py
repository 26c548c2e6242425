"""What a user can ask of this analysis."""

from dataclasses import dataclass, field, fields
from datetime import date
from enum import StrEnum

from fleet_reliability.analysis import options as base
from fleet_reliability.analysis.options import option
from fleet_reliability.errors import FleetError
from fleet_reliability.text import formats

LONGEST_DAYS, LONGEST_DUE_DAYS, LONGEST_WAIT_DAYS = 1_830, 3_660, 730
LONGEST_DISTANCE, MOST_VEHICLES, MOST_PERIODS, LARGEST_COST = 10_000_000, 1_000_000, 60, 1e12


class View(StrEnum):
    FORECAST = "forecast"
    BACKTEST = "backtest"
    RISK = "risk"
    SPARES = "spares"
    KIT = "kit"
    REPLACEMENT = "replacement"
    SERVICES = "services"


USUAL_DAYS = {View.FORECAST: 90, View.BACKTEST: 90, View.RISK: 30, View.SERVICES: 14}
# The options that each view takes, beside the system.
_TAKES = {
    View.FORECAST: ("days", "distance", "vehicles"),
    View.BACKTEST: ("days", "periods"),
    View.RISK: ("days",),
    View.SPARES: ("lead_days", "order_days", "service_level"),
    View.KIT: ("vehicle", "distance", "days", "service_level"),
    View.REPLACEMENT: ("part", "planned_cost", "failure_cost", "downtime_cost"),
    View.SERVICES: ("days",),
}


@dataclass(frozen=True, kw_only=True)
class Options(base.Options):
    view: View = option(View.FORECAST, "The answer.")
    days: int | None = option(
        None,
        "Days ahead or away. Default: 90 (forecast, backtest), 30 (risk), 14 (services).",
    )
    distance: float | None = option(None, "forecast, kit: the distance a vehicle will run.")
    vehicles: int | None = option(None, "forecast: the planned size of the fleet.")
    periods: int = option(4, "backtest: how many periods to hide.")
    lead_days: int = option(14, "spares: days to deliver.")
    order_days: int = option(30, "spares: days between orders.")
    service_level: float = option(
        0.95, "spares, kit: the chance of not running out.", metavar="SHARE"
    )
    vehicle: tuple[str, ...] = option((), "kit: a vehicle on the mission.", metavar="NAME")
    part: str | None = option(None, "replacement: one part of the system.", metavar="NAME")
    planned_cost: float | None = option(
        None, "replacement: the cost of a planned replacement, for one system."
    )
    failure_cost: float | None = option(
        None, "replacement: the cost of a failure, all told, for one system."
    )
    downtime_cost: float | None = option(
        None, "replacement: the cost of an hour off the road. Default: the fleet's setting, or 0."
    )
    today: date = field(default_factory=date.today)  # so that a cached due list does not age

    @property
    def horizon(self) -> int:
        """The days, or the view's usual number. A kit has none."""
        return USUAL_DAYS[self.view] if self.days is None else self.days

    def __post_init__(self) -> None:
        for each in fields(self):
            takers = [view for view, names in _TAKES.items() if each.name in names]
            unset = (each.default, 0) if each.name == "downtime_cost" else (each.default,)
            if takers and self.view not in takers and getattr(self, each.name) not in unset:
                raise FleetError(
                    f"The {self.view} view has no option '{each.name.replace('_', '-')}'. "
                    f"It belongs to: {', '.join(takers)}."
                )
        if self.view == View.KIT and (
            not self.vehicle or (self.distance is None) == (self.days is None)
        ):
            raise FleetError(
                "A kit needs at least one vehicle, and the mission's distance or its days."
            )
        if self.view == View.SERVICES:
            _require(self.days, 0, LONGEST_DUE_DAYS, "The due list looks from {} to {} days ahead")
        else:
            _require(self.days, 1, LONGEST_DAYS, "A forecast covers from {} to {} days")
        _require(self.vehicles, 1, MOST_VEHICLES, "The fleet's size must be from {} to {} vehicles")
        _require(self.periods, 1, MOST_PERIODS, "A backtest hides from {} to {} periods")
        _require(self.lead_days, 1, LONGEST_WAIT_DAYS, "The lead time is from {} to {} days")
        _require(
            self.order_days, 0, LONGEST_WAIT_DAYS, "The time between orders is from {} to {} days"
        )
        _require(
            self.service_level,
            0.5,
            0.9999,
            "The service level is a share from {} to {}, such as 0.95",
        )
        if self.distance is not None and not 0 < self.distance <= LONGEST_DISTANCE:
            raise FleetError(
                f"A distance must be above 0 and at most {formats.integer(LONGEST_DISTANCE)}."
            )
        if any(
            each is not None and not 0 < each <= LARGEST_COST
            for each in (self.planned_cost, self.failure_cost)
        ):
            raise FleetError(
                "The cost of a planned replacement and of a failure must be above zero."
            )
        if not 0 <= (self.downtime_cost or 0) <= LARGEST_COST:
            raise FleetError("The cost of an hour off the road must be zero or more.")


def _require(value: float | None, least: float, most: float, rule: str) -> None:
    if value is not None and not least <= value <= most:
        first, last, given = map(formats.exact, (least, most, value))
        raise FleetError(f"{rule.format(first, last)}, not {given}.")
