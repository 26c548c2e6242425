"""The filters that every analysis shares."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from fleet_reliability.errors import FleetError

Axis = Literal["distance", "days"]


@dataclass(frozen=True)
class Selection:
    """Both dates are included. Without an axis it is distance, if most failures have one."""

    since: date | None = None
    as_of: date | None = None
    environment: str | None = None
    model: str | None = None
    axis: Axis | None = None
    vehicle_class: str | None = None
    # The rest is not for users to set.
    every_record: bool = False  # those in the gaps and after the end too, for lists and not rates
    also_without: tuple[tuple[float, float], ...] = ()  # more gaps, from time to time
    fitted_with: int | None = None  # only the vehicles that have the system with this code

    @property
    def whole_fleet(self) -> bool:
        return not (self.environment or self.model or self.vehicle_class)

    def __post_init__(self) -> None:
        if self.axis not in (None, "distance", "days"):
            raise FleetError(f"The axis is 'distance' or 'days', not '{self.axis}'.")
        if self.since and self.as_of and self.since > self.as_of:
            raise FleetError(f"The period starts on {self.since}, after its end on {self.as_of}.")
