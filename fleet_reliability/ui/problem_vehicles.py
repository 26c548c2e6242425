"""The vehicles that fail more often than their like."""

from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence.answer import analyse
from fleet_reliability.analysis.recurrence.options import Options, View
from fleet_reliability.charts import recurrence as charts
from fleet_reliability.charts import theme
from fleet_reliability.ui import show

_COLUMNS = (
    *("vehicle", "problem", "failures", "expected", "ratio", "low", "high"),
    *("model", "environment", "active"),
)


def view(history: History, system: str) -> None:
    result = analyse(history, Options(system=system, view=(View.PROBLEM_VEHICLES,)))
    show.summary(result, "vehicles")
    rows = result.problem_vehicles.problem_vehicles
    if rows.empty:
        return
    show.chart(charts.problem_vehicles(result))
    opens = theme.opens(None, rows[["vehicle"]])
    show.frame(rows, "problem_vehicles", result.context, _COLUMNS, opens=opens)
    show.caption("'Times expected' discounts luck, so it is nearer 1 than failures over expected.")
    show.notes(result.problem_vehicles, "Notes on problem vehicles")
