"""The Use page's tabs."""

import streamlit as st

from fleet_reliability.analysis.use.results import Use
from fleet_reliability.charts import use as charts
from fleet_reliability.ui import show
from fleet_reliability.ui.grid import known_columns

_CONSUMPTION = (
    *("fuel_per_100", "fuel_index", "fuel_ratio"),
    *("oil_per_1000", "oil_index", "oil_ratio"),
)


def consumption(result: Use) -> None:
    show.side_by_side(
        [charts.by_vehicle(result, name) for name in ("fuel_per_100", "oil_per_1000")]
    )
    if len(result.out_of_line):
        show.subheader("Out of line")
        show.table(result, result.out_of_line)
    _table(result, _CONSUMPTION)


def distance(result: Use) -> None:
    show.chart(charts.by_vehicle(result, "daily_use"))
    if len(result.idle):
        show.subheader("Nearly idle")
        show.table(result, result.idle)
    _table(result, ("daily_use", "use_index", "measured_distance"))


def availability(result: Use) -> None:
    show.chart(charts.availability(result))
    show.table(result, result.spare_vehicles)


def _table(result: Use, measures: tuple[str, ...]) -> None:
    groups = (result.environments, result.models, result.classes)
    tables = {str(rows.columns[0]): rows for rows in groups if len(rows) > 1}
    tables["vehicle"] = result.vehicles
    by = st.selectbox("By", list(tables), 0, str.capitalize, key="use-by", width=200)
    rows = tables[by]
    columns = [name for name in (by, "vehicles", *measures) if name in rows]
    show.table(result, rows, known_columns(rows, columns))
