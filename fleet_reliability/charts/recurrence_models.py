"""The renewal and series models beside what was observed, and repair times."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from fleet_reliability.analysis.recurrence.results import Recurrence
from fleet_reliability.charts import theme, workshop
from fleet_reliability.charts.chart import Chart

_COUNT = ("observed", "low", "high")
_RELIABILITY = ("observed_reliability", "reliability_low", "reliability_high")


def charts(result: Recurrence) -> list[Chart | None]:
    return [workshop.repair_times(result.sheet), *renewal(result), *series(result)]


def renewal(result: Recurrence) -> list[Chart]:
    system, made = result.system, []
    table = result.renewal.renewal
    if not table.empty:
        figure = _beside(result, table, "run", "Failures", ["renewal"], _COUNT)
        made.append(
            Chart("renewal", f"{system}: renewal function", figure, table, result.context.scope)
        )
    table = result.renewal.renewal_by_days
    if table.empty:
        return made
    models = ["with_repair_time", "without_repair_time"]
    figure = _beside(result, table, "days", "Repairs finished", models, _COUNT)
    title = f"{system}: renewal with repair time"
    made.append(Chart("renewal-by-days", title, figure, table, result.context.scope))

    figure = theme.figure("Days", "Chance of being up")
    figure.add_scatter(x=table["days"], y=table["availability"], mode="lines", name="A(t)")
    for name, level, colour, dash in (
        ("Its limit", result.renewal.steady_availability, theme.ORANGE, "dash"),
        (
            "Observed operational availability",
            result.renewal.observed_availability,
            theme.GREY,
            "dot",
        ),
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
        Chart(
            "availability-curve",
            title,
            figure,
            table[["days", "availability"]],
            result.context.scope,
        ),
    ]


def series(result: Recurrence) -> list[Chart]:
    table = result.series.series_curves
    if table.empty:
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
            result.context.scope,
        ),
        Chart(
            "series-reliability",
            "Reliability: the systems' product and the vehicle",
            working,
            table,
            result.context.scope,
        ),
    ]


def _beside(
    result: Recurrence,
    table: pd.DataFrame,
    along: str,
    y_title: str,
    models: list[str],
    observed: tuple[str, str, str],
) -> go.Figure:
    figure = theme.figure(result.context.heading(along), y_title)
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
            x=table[along],
            y=table[model],
            mode="lines",
            name=result.context.column(model).label,
            line=line,
        )
    return figure.update_yaxes(range=[0, 1.3 * table[[value, *models]].max().max()])
