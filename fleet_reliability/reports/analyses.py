"""The registry of analyses. The command line, Python, the report and the manual derive from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

from fleet_reliability.analysis.actions import answer as actions
from fleet_reliability.analysis.conditions import answer as conditions
from fleet_reliability.analysis.costs import answer as costs
from fleet_reliability.analysis.data_quality import answer as data_quality
from fleet_reliability.analysis.definition import Analysis
from fleet_reliability.analysis.environments import answer as environments
from fleet_reliability.analysis.forecast import answer as forecast
from fleet_reliability.analysis.options import Options
from fleet_reliability.analysis.overview import answer as overview
from fleet_reliability.analysis.parts import answer as parts
from fleet_reliability.analysis.recurrence import answer as recurrence
from fleet_reliability.analysis.reliability import answer as reliability
from fleet_reliability.analysis.repair_quality import answer as repair_quality
from fleet_reliability.analysis.repair_simulation import answer as repair_simulation
from fleet_reliability.analysis.result import Result
from fleet_reliability.analysis.use import answer as use
from fleet_reliability.analysis.workshop import answer as workshop
from fleet_reliability.charts.actions import charts as actions_charts
from fleet_reliability.charts.chart import Chart
from fleet_reliability.charts.conditions import charts as conditions_charts
from fleet_reliability.charts.costs import charts as costs_charts
from fleet_reliability.charts.data_quality import charts as data_quality_charts
from fleet_reliability.charts.environments import charts as environments_charts
from fleet_reliability.charts.forecast import charts as forecast_charts
from fleet_reliability.charts.overview import charts as overview_charts
from fleet_reliability.charts.parts import charts as parts_charts
from fleet_reliability.charts.recurrence import charts as recurrence_charts
from fleet_reliability.charts.reliability import charts as reliability_charts
from fleet_reliability.charts.repair_quality import charts as repair_quality_charts
from fleet_reliability.charts.repair_simulation import charts as repair_simulation_charts
from fleet_reliability.charts.use import charts as use_charts
from fleet_reliability.charts.workshop import charts as workshop_charts
from fleet_reliability.errors import FleetError
from fleet_reliability.files.routes import read_routes

_Result = TypeVar("_Result", bound=Result)


@dataclass(frozen=True)
class Entry(Generic[_Result]):
    analysis: Analysis[Any, _Result]
    charts: Callable[[_Result], list[Chart]] = lambda _result: []
    # By option, what reads it when it is given as the path of a file.
    readers: Mapping[str, Callable[[Path], Any]] = field(default_factory=dict)

    def read(self, given: Mapping[str, Any]) -> Options:
        """Its options from values by name."""
        files = {
            name: read(Path(given[name]))
            for name, read in self.readers.items()
            if isinstance(given.get(name), str | Path)
        }
        options: Options = self.analysis.read({**given, **files})
        return options


_ENTRIES: tuple[Entry[Any], ...] = (
    Entry(actions.analyse, actions_charts),
    Entry(overview.analyse, overview_charts),
    Entry(costs.analyse, costs_charts),
    Entry(use.analyse, use_charts),
    Entry(reliability.analyse, reliability_charts),
    Entry(parts.analyse, parts_charts),
    Entry(recurrence.analyse, recurrence_charts),
    Entry(environments.analyse, environments_charts),
    Entry(workshop.analyse, workshop_charts),
    Entry(repair_quality.analyse, repair_quality_charts),
    Entry(repair_simulation.analyse, repair_simulation_charts),
    Entry(forecast.analyse, forecast_charts),
    Entry(conditions.analyse, conditions_charts, {"routes": read_routes}),
    Entry(data_quality.analyse, data_quality_charts),
)
ANALYSES = {entry.analysis.name: entry for entry in _ENTRIES}
# Those that the report can have as chapters, with their titles.
CHAPTERS = {name: each.analysis.title for name, each in ANALYSES.items() if each.analysis.method}


def find(name: str) -> Entry[Any]:
    if name not in ANALYSES:
        raise FleetError(
            f"There is no analysis called '{name}'. Choose from: {', '.join(ANALYSES)}."
        )
    return ANALYSES[name]
