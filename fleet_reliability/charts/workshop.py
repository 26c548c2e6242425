"""Downtime by stage, labour against downtime, repair times and the systems' shares."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.common.spells import Stage
from fleet_reliability.analysis.recurrence.results import Indicators
from fleet_reliability.analysis.workshop.losses import STAGE_HOURS
from fleet_reliability.analysis.workshop.results import Workshop
from fleet_reliability.charts import theme, workshop_bays
from fleet_reliability.charts.chart import Chart
from fleet_reliability.text import formats

_RANKED = 25
GROUPS = ("workshop", "system", "model", "month")


def charts(result: Workshop) -> list[Chart]:
    if result.occupancy is None:
        return []
    made = [
        stages(result),
        scatter(result),
        classes(result),
        repair_times(result),
        systems(result),
        workshop_bays.over_time(result),
        workshop_bays.over_week(result),
    ]
    return [chart for chart in made if chart]


def stages(result: Workshop, system: str | None = None) -> Chart | None:
    table = result.workshops
    shown = table[table["downtime_hours"] > 0].head(_RANKED)
    if not shown[STAGE_HOURS[:-1]].any(axis=None):
        return None
    names = list(shown["workshop"])
    figure = theme.ranking("Downtime (h)", names)
    for stage in Stage:
        hours = shown[stage.column]
        if hours.any():
            figure.add_bar(
                x=hours,
                ids=theme.opens(Measure.DOWNTIME, shown[["workshop"]], stage=stage, system=system),
                y=theme.texts(names),
                name=result.context.column(stage.column).label,
                orientation="h",
                marker_color=workshop_bays.STAGE_COLOURS[stage],
                customdata=hours / shown["downtime_hours"],
                hovertemplate="%{y}: %{x:,.0f} h, %{customdata:.0%}",
            )
    figure.update_layout(barmode="stack", height=120 + 32 * len(names))
    data = table[["workshop", "downtime_hours", *STAGE_HOURS]]
    return Chart(
        "downtime-by-stage",
        "Where each workshop's downtime goes",
        figure,
        data,
        result.context.scope,
    )


def scatter(result: Workshop) -> Chart | None:
    points = result.points
    if points.empty:
        return None
    figure = theme.figure("Labour (h)", "Downtime (h)", height=420)
    few = len(points) < 200
    for unplanned, name, colour, symbol in (
        (True, "Unplanned", theme.BLUE, "circle"),
        (False, "Planned", theme.ORANGE, "diamond"),
    ):
        theirs = points[points["unplanned"] == unplanned]
        if len(theirs):
            figure.add_scatter(
                x=theirs["labour_hours"],
                y=theirs["downtime_hours"],
                ids=theme.opens(None, pd.DataFrame({"order": theirs["order_id"]})),
                name=name,
                mode="markers",
                marker={"color": colour, "symbol": symbol, "size": 8 if few else 4},
                opacity=0.9 if few else 0.5,
                hovertemplate="%{x:,.2~f} h of labour in %{y:,.1~f} h<extra></extra>",
            )
    figure.update_layout(legend_itemsizing="constant")  # or the symbols are too small to tell
    ends = [points["labour_hours"].min() / 1.5, points["labour_hours"].max() * 1.5]
    line = {"color": theme.GREY, "dash": "dash"}
    figure.add_scatter(
        x=ends, y=ends, name="Labour = downtime", mode="lines", line=line, hoverinfo="skip"
    )
    figure.update_xaxes(theme.log_axis(*ends))
    heights = [*ends, *points["downtime_hours"]]
    figure.update_yaxes(theme.log_axis(min(heights), max(heights)))
    visits = result.totals["compared_visits"][0]
    sample = (
        f" ({formats.integer(len(points))} of {formats.integer(visits)}, at random)"
        if len(points) < visits
        else ""
    )
    title = f"Labour against downtime, a point a visit{sample}"
    return Chart(
        "labour-against-downtime",
        title,
        figure,
        points.drop(columns="order_id"),
        result.context.scope,
    )


def classes(result: Workshop) -> Chart | None:
    table = result.classes
    if table.empty:
        return None
    labels = [
        f"{low:g}+" if np.isnan(high) else f"{low:g}–{high:g}"
        for low, high in zip(table["from_hours"], table["to_hours"], strict=True)
    ]
    figure = theme.figure("Hours", "Visits", height=420)
    figure.add_bar(x=labels, y=table["labour_visits"], name="By labour", marker_color=theme.ORANGE)
    figure.add_bar(
        x=labels, y=table["downtime_visits"], name="By downtime", marker_color=theme.BLUE
    )
    figure.update_xaxes(type="category")
    if table[["labour_visits", "downtime_visits"]].to_numpy().max() < 5:
        figure.update_yaxes(dtick=1)
    return Chart(
        "hour-classes",
        "Visits by their labour and by their downtime",
        figure,
        table,
        result.context.scope,
    )


def labour_share(result: Workshop, group: str, system: str | None = None) -> Chart | None:
    table = result.labour_by[group]
    if table.empty:
        return None
    hover = "%{customdata[0]:.0%}, %{customdata[2]:,.0f} h in %{customdata[1]:,} visits"
    if group == "month":
        shown = table
        figure = theme.figure("", "Labour share", height=300)
        figure.add_scatter(x=table["month"], y=table["labour_share"], mode="lines+markers")
        figure.update_traces(hovertemplate=f"%{{x|%b %Y}}: {hover}<extra></extra>")
        figure.update_yaxes(tickformat=".2~%", rangemode="tozero")
        theme.month_ticks(figure, len(table))
    else:
        shown = table.loc[table["visits"].nlargest(_RANKED).index.sort_values()]
        names = list(shown[group])
        figure = theme.ranking("Labour share", names)
        figure.add_bar(x=shown["labour_share"], y=theme.texts(names), orientation="h")
        figure.update_traces(hovertemplate=f"%{{y}}: {hover}<extra></extra>")
        figure.update_xaxes(tickformat=".2~%")
    figure.update_traces(
        customdata=shown[["labour_share", "visits", "labour_hours"]],
        ids=labour_of(shown[[group]], system),
        marker_color=theme.BLUE,
    )
    cut = f" (the {len(shown)} with most visits)" if len(shown) < len(table) else ""
    return Chart(
        f"labour-share-by-{group}",
        f"Labour share by {group}{cut}",
        figure,
        table,
        result.context.scope,
    )


def labour_of(rows: pd.DataFrame, system: str | None) -> list[str]:
    return theme.opens(Measure.LABOUR, rows if "system" in rows else rows.assign(system=system))


def repair_times(result: Workshop | Indicators) -> Chart | None:
    table = result.repair_times
    if table.empty:
        return None
    figure = theme.figure("Hours off the road", "Back in service")
    for (kind, steps), colour in zip(
        table.groupby("kind", sort=False), theme.PALETTE, strict=False
    ):
        figure.add_scatter(
            x=[steps["hours"].iloc[0], *steps["hours"]],
            y=[0, *steps["share_done"]],
            name=kind,
            mode="lines",
            line={"shape": "hv", "color": colour},
            showlegend=True,
            hovertemplate="%{y:.0%} within %{x:,.1~f} h<extra></extra>",
        )
    figure.update_xaxes(theme.log_axis(table["hours"].min(), table["hours"].max()))
    figure.update_yaxes(tickformat=".0%", range=[0, 1.03])
    return Chart(
        "repair-times", "How soon a vehicle is back: G(t)", figure, table, result.context.scope
    )


def systems(result: Workshop) -> Chart | None:
    table = result.systems
    shown = table[table["share"] > 0].head(_RANKED)
    if shown.empty:
        return None
    names = list(shown["system"])
    figure = theme.ranking("Share of downtime", names)
    figure.add_bar(
        x=shown["share"],
        y=theme.texts(names),
        orientation="h",
        marker_color=theme.BLUE,
        ids=theme.opens(Measure.DOWNTIME, shown[["system"]]),
        customdata=shown["downtime_hours"],
        hovertemplate="%{y}: %{x:.1%}, %{customdata:,.0f} h<extra></extra>",
    )
    figure.update_xaxes(tickformat=".2~%")
    return Chart(
        "downtime-by-system", "Each system's share of downtime", figure, table, result.context.scope
    )
