"""What a user can ask of this analysis."""

from dataclasses import dataclass

from fleet_reliability.analysis import options as base
from fleet_reliability.analysis.options import option


@dataclass(frozen=True, kw_only=True)
class Options(base.Options):
    workshop: str | None = option(
        None, "Give the bay occupancy of this workshop, not of all.", metavar="NAME"
    )
    class_hours: float | None = option(
        None, "The width of a class of labour and downtime.", metavar="HOURS"
    )
