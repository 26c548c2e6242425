"""The filters that every analysis shares."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from fleet_reliability.errors import FleetError

Axis = Literal["distance", "days"]
Names = str | Sequence[str] | None  # one, or any of several


@dataclass(frozen=True)
class Selection:
    """Both dates are included. Without an axis it is distance, if most failures have one."""

    since: date | None = None
    as_of: date | None = None
    environment: Names = None
    model: Names = None
    axis: Axis | None = None
    vehicle_class: Names = None
    # The rest is set by analyses, not by filters.
    every_record: bool = False  # those in the gaps and after the end too, for lists and not rates
    also_without: tuple[tuple[float, float], ...] = ()  # more gaps, from time to time
    up_to_distance: float | None = None  # of each vehicle's life, in the fleet's unit
    up_to_months: float | None = None
    fitted_with: int | None = None  # only the vehicles that have the system with this code

    @property
    def whole_fleet(self) -> bool:
        return not (self.environment or self.model or self.vehicle_class)

    @property
    def filters(self) -> tuple[object, ...] | None:
        """What a user chose, if it narrows anything."""
        chosen = self.since, self.as_of, self.environment, self.model, self.vehicle_class
        return chosen if any(chosen) else None

    def __post_init__(self) -> None:
        # One form for each choice, as a selection is a key in the cache.
        for name in ("environment", "model", "vehicle_class"):
            given = getattr(self, name) or ()
            names = tuple(dict.fromkeys(filter(None, [given] if isinstance(given, str) else given)))
            object.__setattr__(self, name, names or None)
        if self.axis not in (None, "distance", "days"):
            raise FleetError(f"The axis is 'distance' or 'days', not '{self.axis}'.")
        if self.since and self.as_of and self.since > self.as_of:
            raise FleetError(f"The period starts on {self.since}, after its end on {self.as_of}.")
