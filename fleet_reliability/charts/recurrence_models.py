"""The renewal and series models beside what was observed, and repair times."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import theme, workshop
from fleet_reliability.charts.chart import Chart

_COUNT = ("observed", "low", "high")
_RELIABILITY = ("observed_reliability", "reliability_low", "reliability_high")


def charts(result: Result) -> list[Chart]:
    return [*repair_times(result), *renewal(result), *series(result)]


def repair_times(result: Result) -> list[Chart]:
    chart = workshop.repair_times(result) if "repair_times" in result.tables else None
    return [chart] if chart else []


def renewal(result: Result) -> list[Chart]:
    system, made = result.details["system"], []
    table = result.tables.get("renewal")
    if table is not None:
        figure = _beside(result, table, "run", "Failures", ["renewal"], _COUNT)
        made.append(Chart("renewal", f"{system}: renewal function", figure, table, result.scope))
    table = result.tables.get("renewal_by_days")
    if table is None:
        return made
    models = ["with_repair_time", "without_repair_time"]
    figure = _beside(result, table, "days", "Repairs finished", models, _COUNT)
    title = f"{system}: renewal with repair time"
    made.append(Chart("renewal-by-days", title, figure, table, result.scope))

    figure = theme.figure("Days", "Chance of being up")
    figure.add_scatter(x=table["days"], y=table["availability"], mode="lines", name="A(t)")
    for name, level, colour, dash in (
        ("Its limit", result.details["limit"], theme.ORANGE, "dash"),
        ("Observed operational availability", result.details["actual"], theme.GREY, "dot"),
    ):
        if not np.isnan(level):
            line = {"color": colour, "dash": dash}
            figure.add_scatter(
                x=[0, table["days"].max()], y=[level] * 2, mode="lines", name=name, line=line
            )
    figure.update_yaxes(tickformat=".2~%")
    title = f"{system}: availability after a fresh start"
    return [
        *made,
        Chart("availability-curve", title, figure, table[["days", "availability"]], result.scope),
    ]


def series(result: Result) -> list[Chart]:
    table = result.tables.get("series_curves")
    if table is None:
        return []
    counts = _beside(result, table, "run", "Failures", ["series_count"], _COUNT)
    working = _beside(
        result, table, "run", "Without a failure", ["series_reliability"], _RELIABILITY
    )
    working.update_yaxes(tickformat=".0%", range=[0, 1.02])
    return [
        Chart(
            "series-failures",
            "Failures: the systems' sum and the vehicle",
            counts,
            table,
            result.scope,
        ),
        Chart(
            "series-reliability",
            "Reliability: the systems' product and the vehicle",
            working,
            table,
            result.scope,
        ),
    ]


def _beside(
    result: Result,
    table: pd.DataFrame,
    along: str,
    y_title: str,
    models: list[str],
    observed: tuple[str, str, str],
) -> go.Figure:
    figure = theme.figure(result.labels.get(along, along.capitalize()), y_title)
    value, low, high = observed
    known = table.dropna(subset=[low, high])
    theme.add_band(figure, known[along], known[low], known[high], theme.BLUE)
    figure.add_scatter(
        x=table[along], y=table[value], mode="lines", name="Observed", line_color=theme.BLUE
    )
    for model, colour, dash in zip(
        models, (theme.ORANGE, theme.GREY), ("dash", "dot"), strict=False
    ):
        line = {"color": colour, "dash": dash}
        figure.add_scatter(
            x=table[along], y=table[model], mode="lines", name=result.labels[model], line=line
        )
    return figure.update_yaxes(range=[0, 1.3 * table[[value, *models]].max().max()])
