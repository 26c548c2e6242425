"""The planning answers under one name."""

import inspect
from collections.abc import Callable
from typing import Any

from fleet_reliability.analysis.forecast import (
    backtest,
    outlook,
    replacement,
    risk,
    services,
    spares,
)
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.errors import FleetError

VIEWS: dict[str, Callable[..., Result]] = {
    "forecast": outlook.forecast,
    "backtest": backtest.backtest,
    "risk": risk.likely_to_fail,
    "spares": spares.stock,
    "kit": spares.kit,
    "replacement": replacement.replacement,
    "services": services.services,
}


def analyse(
    history: History, *, system: str | None = None, view: str = "forecast", **options: Any
) -> Result:
    """What comes next: failures and workshop load, spares, replacement and services."""
    if view not in VIEWS:
        raise FleetError(f"There is no view called '{view}'. Choose from: {', '.join(VIEWS)}.")
    for option in options:
        takers = [
            name for name, each in VIEWS.items() if option in inspect.signature(each).parameters
        ]
        if view not in takers:
            hint = f" It belongs to: {', '.join(takers)}." if takers else ""
            raise FleetError(f"The {view} view has no option '{option.replace('_', '-')}'.{hint}")
    return VIEWS[view](history, system=system, **options)
