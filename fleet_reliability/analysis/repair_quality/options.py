"""What a user can ask of this analysis."""

from dataclasses import dataclass
from typing import Any, Literal

from fleet_reliability.analysis import options as base
from fleet_reliability.analysis.options import option
from fleet_reliability.errors import FleetError

Window = float | Literal["auto"]
USUAL_WINDOW = 7


def _days_or_auto(window: Any) -> Window:
    try:
        return "auto" if str(window).lower() == "auto" else float(window)
    except (TypeError, ValueError):
        raise FleetError(
            f"For the window, give a number of days or 'auto', not '{window}'."
        ) from None


@dataclass(frozen=True, kw_only=True)
class Options(base.Options):
    window: Window = option(
        USUAL_WINDOW,
        "How soon a failure counts as a repeat: 1 to 365 days, or 'auto' to find it by regression.",
        metavar="DAYS",
        convert=_days_or_auto,
    )
