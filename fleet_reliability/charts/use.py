"""Consumption and distance by vehicle, and availability by month."""

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.use.results import Use
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart

MEASURES = {"fuel_per_100": "Fuel", "oil_per_1000": "Oil", "daily_use": "Distance a day"}
_MOST_MODELS, _MOST_POINTS = 12, 3_000


def charts(result: Use) -> list[Chart]:
    made = [*(by_vehicle(result, column) for column in MEASURES), availability(result)]
    return [chart for chart in made if chart]


def by_vehicle(result: Use, column: str) -> Chart | None:
    """A point for each vehicle, in a row for each model."""
    if result.vehicles.empty or len(rows := result.vehicles.dropna(subset=column)) < 2:
        return None
    names = list(rows["model"].value_counts().index[:_MOST_MODELS])
    shown = rows[rows["model"].isin(names)]
    marked = result.idle if column == "daily_use" else result.out_of_line
    if column != "daily_use":
        marked = marked[marked["fluid"] == column.partition("_")[0]]
    apart = shown["vehicle"].isin(marked["vehicle"])
    figure = theme.ranking(result.context.heading(column), names)
    usual = shown[~apart].iloc[:: len(shown) // _MOST_POINTS + 1]
    label = "Idle lately" if column == "daily_use" else "Out of line"
    for points, name, marker in (
        (usual, "Vehicle", {"color": theme.faint(theme.BLUE, 0.5), "size": 9}),
        (shown[apart], label, {"color": theme.RED, "size": 11, "symbol": "diamond"}),
    ):
        figure.add_scatter(
            x=points[column],
            y=theme.texts(points["model"]),
            mode="markers",
            marker=marker,
            name=name,
            ids=theme.opens(None, points[["vehicle"]]),
            showlegend=bool(apart.any()),
            text=theme.texts(points["vehicle"]),
            hovertemplate="%{text}: %{x:,.3r}<extra></extra>",
        )
    figure.update_layout(height=130 + 36 * len(names))
    title = f"{MEASURES[column]} of each vehicle, by model"
    data = rows[["vehicle", "model", column]]
    return Chart(column.replace("_", "-"), title, figure, data, result.context.scope)


def availability(result: Use) -> Chart | None:
    months = result.availability
    if len(months) < 2:
        return None
    figure = theme.figure("", "Availability", height=300)
    figure.add_scatter(
        x=months["month"],
        y=months["real_availability"],
        mode="lines+markers",
        line_color=theme.BLUE,
        marker_size=6,
        ids=theme.opens(Measure.DOWNTIME, months[["month"]]),
        customdata=months["downtime_hours"],
        hovertemplate="%{x|%b %Y}: %{y:.1%}, %{customdata:,.0f} h off the road<extra></extra>",
    )
    figure.update_yaxes(tickformat=".1~%")
    theme.month_ticks(figure, len(months))
    return Chart("availability", "Availability each month", figure, months, result.context.scope)
