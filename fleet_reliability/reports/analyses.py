"""The analyses by name. Each has `analysis.<name>.answer.analyse` and `charts.<name>.charts`."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.errors import FleetError

if TYPE_CHECKING:
    from fleet_reliability.charts.chart import Chart

NAMES = (
    "overview",
    "reliability",
    "recurrence",
    "environments",
    "workshop",
    "repair-quality",
    "repair-simulation",
    "forecast",
    "conditions",
    "data-quality",
)


def module_name(name: str) -> str:
    if name not in NAMES:
        raise FleetError(f"There is no analysis called '{name}'. Choose from: {', '.join(NAMES)}.")
    return name.replace("-", "_")


def function(name: str) -> Callable[..., Result]:
    module = import_module(f"fleet_reliability.analysis.{module_name(name)}.answer")
    analyse: Callable[..., Result] = module.analyse
    return analyse


def run(name: str, history: History, system: str | None = None, **options: Any) -> Result:
    with history.timeline.turn:
        return function(name)(history, system=system and history.find_system(system), **options)


def charts(name: str, result: Result) -> list["Chart"]:
    return list(import_module(f"fleet_reliability.charts.{module_name(name)}").charts(result))
