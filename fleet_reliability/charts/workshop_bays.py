"""Bay occupancy over time, and by weekday and hour."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.workshop.bays import WEEKDAYS
from fleet_reliability.analysis.workshop.results import Workshop
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.text import formats

STAGE_COLOURS = {
    "queue": theme.SKY,
    "work": theme.GREEN,
    "waiting_for_parts": theme.RED,
    "waiting_for_approval": theme.PINK,
    "unrecorded": theme.GREY,
}
_LAYERS = {
    "working": ("In a bay: work", "work"),
    "waiting": ("In a bay: waiting", "waiting_for_parts"),
    "unrecorded": ("In a bay: no status history", "unrecorded"),
    "queue": ("In the queue", "queue"),
}


def over_time(result: Workshop) -> Chart | None:
    table, occupancy = result.bays_over_time, result.occupancy
    if table.empty or occupancy is None:
        return None
    figure = theme.figure("", "Vehicles, on average")
    last_days = table["period"] + table["period"].diff().max() - pd.Timedelta(days=1)
    periods = pd.DataFrame({"since": table["period"], "until": last_days})
    opens = theme.opens(None, periods) if len(table) > 1 else None
    for column, (words, stage) in _LAYERS.items():
        if table[column].any():
            figure.add_bar(
                x=table["period"],
                y=table[column],
                ids=opens,
                name=words,
                marker={"color": STAGE_COLOURS[stage], "line_width": 0},
                showlegend=True,
                hovertemplate=f"From %{{x|{formats.day_codes()}}}<br>{words}: %{{y:.2f}}"
                "<extra></extra>",
            )
    if table["bays"].notna().any():
        figure.add_scatter(
            x=table["period"],
            y=table["bays"],
            name="Bays",
            mode="lines" if len(table) > 1 else "markers",
            line={"color": theme.GREY, "dash": "dash", "shape": "hvh"},
        )
    figure.update_layout(barmode="stack", bargap=0.1)
    if len(table) < 8:
        figure.update_xaxes(tickvals=table["period"], tickformat=formats.day_codes())
    title = f"{result.workshop or 'All workshops'}: vehicles in opening hours, by {occupancy.step}"
    return Chart("bays-over-time", title, figure, table, result.context.scope)


def over_week(result: Workshop) -> Chart | None:
    table = result.bays_by_hour
    if table.empty:
        return None
    against_bays = table["occupancy"].notna().any()
    values = table["occupancy" if against_bays else "in_bay"].to_numpy().reshape(7, 24)
    style, words = (".0%", "of the bays") if against_bays else (".2f", "vehicles")
    figure = theme.figure("Hour of the day", height=320)
    figure.add_heatmap(
        z=values,
        x=np.arange(25),
        y=WEEKDAYS,
        zmin=0,
        zmax=np.nanmax(values, initial=0.01),
        colorscale=theme.SEQUENTIAL,
        colorbar={"tickformat": style, "thickness": 12},
        xgap=1,
        ygap=1,
        hoverongaps=False,
        customdata=table["hour"].to_numpy().reshape(7, 24),
        hovertemplate=f"%{{y}} %{{customdata}}:00: %{{z:{style}}} {words}<extra></extra>",
    )
    shut = table[~table["open"]]
    if len(shut):
        figure.add_scatter(
            x=shut["hour"] + 0.5,
            y=shut["weekday"],
            name="Closed",
            mode="markers",
            marker={
                "symbol": "x",
                "size": 6,
                "color": "white",
                "line": {"width": 1, "color": theme.GREY},
            },
            showlegend=True,
            hoverinfo="skip",
        )
    figure.update_yaxes(range=[6.5, -0.5], showgrid=False)
    figure.update_xaxes(range=[0, 24], dtick=3, showgrid=False)
    what = "share of bays taken" if against_bays else "mean vehicles in a bay"
    title = f"{result.workshop or 'All workshops'}: {what}, by weekday and hour"
    return Chart("bays-by-hour", title, figure, table, result.context.scope)
