"""The Use page's tabs."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.use.messages import Finding
from fleet_reliability.analysis.use.results import Use
from fleet_reliability.charts import theme
from fleet_reliability.charts import use as charts
from fleet_reliability.text import formats
from fleet_reliability.ui import show
from fleet_reliability.ui.grid import known_columns

_CONSUMPTION = ("fuel_per_100", "fuel_ratio", "oil_per_1000", "oil_ratio")


def headline(result: Use) -> None:
    totals = result.totals.iloc[0]
    row = []
    if pd.notna(totals["daily_use"]):
        idle = formats.integer(len(result.idle))
        row.append(show.Figure("Nearly idle", idle, note="Vehicles, lately"))
    if totals[["fuel_per_100", "oil_per_1000"]].notna().any():
        apart = formats.integer(result.out_of_line["vehicle"].nunique())
        row.append(show.Figure("Out of line", apart, note="Vehicles, on fuel or oil"))
    for said in (each.values for each in result.findings if each.code is Finding.AVAILABLE):
        covered = f"Cover {formats.percent(said['chance'])} of the time"
        row += [
            show.Figure(
                "Availability", formats.percent(said["share"], 1), note="Out of the workshop"
            ),
            show.Figure("Spare vehicles needed", formats.integer(said["spares"]), note=covered),
        ]
    show.figures(row)


def consumption(result: Use) -> None:
    show.side_by_side(
        [charts.by_vehicle(result, name) for name in ("fuel_per_100", "oil_per_1000")]
    )
    if len(result.out_of_line):
        show.subheader("Out of line")
        show.table(result, result.out_of_line, opens=_vehicles(result.out_of_line))
    _table(result, _CONSUMPTION)


def distance(result: Use) -> None:
    show.chart(charts.by_vehicle(result, "daily_use"))
    if len(result.idle):
        show.subheader("Nearly idle")
        show.table(result, result.idle, opens=_vehicles(result.idle))
    _table(result, ("daily_use", "measured_distance"))


def availability(result: Use) -> None:
    show.chart(charts.availability(result))
    show.table(result, result.spare_vehicles)


def indices(result: Use) -> None:
    groups = [
        rows for rows in (result.environments, result.models, result.classes) if len(rows) > 1
    ]
    for rows in groups:
        columns = [str(rows.columns[0]), "use_index", "fuel_index", "oil_index"]
        show.table(result, rows, known_columns(rows, columns), key="-indices")
    if not groups:
        show.caption("An index needs two environments, models or classes.")


def _vehicles(rows: pd.DataFrame) -> list[str]:
    return theme.opens(None, rows[["vehicle"]].head(show.ROWS_SHOWN))


def _table(result: Use, measures: tuple[str, ...]) -> None:
    groups = (result.environments, result.models, result.classes)
    tables = {str(rows.columns[0]): rows for rows in groups if len(rows) > 1}
    tables["vehicle"] = result.vehicles
    by = st.selectbox("By", list(tables), 0, str.capitalize, key="use-by", width=200)
    rows = tables[by]
    columns = [name for name in (by, "vehicles", *measures) if name in rows]
    show.table(
        result, rows, known_columns(rows, columns), opens=_vehicles(rows) if by == "vehicle" else ()
    )
