"""The planning answers under one name."""

from collections.abc import Callable
from dataclasses import replace

from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.forecast import (
    backtest,
    outlook,
    replacement,
    risk,
    services,
    spares,
)
from fleet_reliability.analysis.forecast.messages import Note
from fleet_reliability.analysis.forecast.options import Options, View
from fleet_reliability.analysis.forecast.results import Plan
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import titled
from fleet_reliability.errors import FleetError

# Each view's title, and the function that works it out.
_VIEWS: dict[View, tuple[str, Callable[[History, str, Options], Plan]]] = {
    View.FORECAST: ("Forecast", outlook.forecast),
    View.BACKTEST: ("Forecast backtest", backtest.backtest),
    View.RISK: ("Vehicles most likely to fail", risk.likely_to_fail),
    View.SPARES: ("Spare parts", spares.stock),
    View.KIT: ("Repair kit", spares.kit),
    View.REPLACEMENT: ("Replacement", replacement.replacement),
    View.SERVICES: ("Service plans", services.services),
}


@analysis("forecast", "Forecast", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Plan:
    """What comes next: failures and workshop load, spares, replacement and services."""
    if options.distance is not None and history.axis != "distance" and not history.is_empty:
        whose = "A mission's" if options.view == View.KIT else "A planned"
        raise FleetError(
            f"{whose} distance needs use measured in distance, and here it is in days."
        )
    if options.view == View.SERVICES:  # a service was done, however few other records there are
        history = history.every_record
    system, (title, compute) = history.find_system(options.system), _VIEWS[options.view]
    found = compute(history, system, options)
    return replace(
        found,
        notes=[*found.notes, *history.notes_on_scope],
        title=titled(title, options.part or system),
        context=history.context.aliased(
            low="expected_low", high="expected_high", value="stock_value"
        ),
        system=system,
    )
