"""Failures along the vehicles' age, and the problem vehicles."""

import pandas as pd
import plotly.graph_objects as go

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.recurrence.results import Curves, Recurrence
from fleet_reliability.charts import recurrence_models as models
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.text import formats

_MOST_BANDS, _MOST_VEHICLES = 4, 15
_FEW_AT_RISK = 5


def charts(result: Recurrence) -> list[Chart]:
    made = [
        cumulative(result),
        by_group(result),
        cost(result),
        intensity(result),
        problem_vehicles(result),
        *models.charts(result),
    ]
    return [chart for chart in made if chart]


def cumulative(result: Recurrence) -> Chart | None:
    return _curves(result, "mcf", result.trend.mcf, Curves())


def by_group(result: Recurrence) -> Chart | None:
    return _curves(result, "mcf-by-group", result.groups.mcf_by_group, result.groups)


def cost(result: Recurrence) -> Chart | None:
    if result.cost.by:
        return _curves(result, "cost-mcf-by-group", result.cost.cost_mcf_by_group, result.cost)
    return _curves(result, "cost-mcf", result.cost.cost_mcf, result.cost)


def _curves(result: Recurrence, name: str, table: pd.DataFrame, part: Curves) -> Chart | None:
    if table.empty:
        return None
    context, is_cost = result.context, part is result.cost
    figure = theme.figure(
        context.heading("age"),
        context.heading("cost_per_vehicle") if is_cost else "Failures per vehicle",
    )
    groups = {"Observed": table}
    if "group" in table:
        groups = {str(group): rows for group, rows in table.groupby("group", sort=False)}
    colours = theme.distinct_colours(list(groups), part.groups)
    for group, rows in groups.items():
        _add_curve(figure, rows, group, colours[group], band=len(groups) <= _MOST_BANDS)
    figure.update_layout(showlegend=part.by is not None)
    figure.update_yaxes(range=[0, 1.25 * table["mcf"].max()]).update_xaxes(rangemode="tozero")
    if not all(_firm(rows["at_risk"]).all() for rows in groups.values()):
        figure.update_xaxes(title=f"{theme.text(context.heading('age'))}; dotted: few vehicles")
    title = f"{result.system}: {'repair cost' if is_cost else 'failures'} so far"
    return Chart(name, f"{title}, by {part.by}" if part.by else title, figure, table, context.scope)


def intensity(result: Recurrence) -> Chart | None:
    table = result.trend.intensity
    if table.empty:
        return None
    figure = theme.figure(result.context.heading("age"), result.context.heading("intensity"))
    middle = (table["age_from"] + table["age_to"]) / 2
    figure.add_scatter(
        x=middle,
        y=table["intensity"],
        mode="markers",
        name="Observed, with 95% interval",
        marker={"color": theme.BLUE, "size": 8},
        error_y=theme.error_bars(table["intensity"], table["low"], table["high"]),
        customdata=table["failures"],
        hovertemplate="%{y:.3r}, from %{customdata:,} failures<extra></extra>",
    )
    if table["power_law"].notna().any():
        figure.add_scatter(
            x=middle, y=table["power_law"], mode="lines", name="Power law", line_color=theme.ORANGE
        )
    top = min(table["high"].max() * 1.05, 2 * table["intensity"].max())
    figure.update_yaxes(range=[0, top]).update_xaxes(
        range=[table["age_from"].min(), table["age_to"].max()]
    )
    title = f"{result.system}: failure intensity against age"
    return Chart("intensity", title, figure, table, result.context.scope)


def problem_vehicles(result: Recurrence) -> Chart | None:
    table = result.problem_vehicles.problem_vehicles
    if table.empty or not table["problem"].any():
        return None
    shown = table.head(_MOST_VEHICLES)
    figure = theme.ranking("Times the expected failures", list(shown["vehicle"]))
    for problem, name, colour, symbol in (
        (True, "Problem vehicle", theme.RED, "diamond"),
        (False, "Next worst", theme.GREY, "circle"),
    ):
        rows = shown[shown["problem"] == problem]
        figure.add_scatter(
            x=rows["ratio"],
            y=theme.texts(rows["vehicle"]),
            ids=theme.opens(None, rows[["vehicle"]]),
            mode="markers",
            name=name,
            marker={"color": colour, "size": 9, "symbol": symbol},
            error_x=theme.error_bars(rows["ratio"], rows["low"], rows["high"], colour),
            customdata=[
                f"{formats.integer(row.failures)} failures, {formats.about(row.expected)} expected"
                for row in each_row(rows)
            ],
            hovertemplate="%{y}: %{customdata}<extra></extra>",
        )
    figure.add_vline(1, line={"color": theme.GREY, "dash": "dot"})
    title = f"{result.system}: vehicles that fail most, with 95% intervals"
    return Chart("problem-vehicles", title, figure, table, result.context.scope)


def _firm(at_risk: pd.Series) -> pd.Series:
    return at_risk >= min(_FEW_AT_RISK, at_risk.max() / 2)


def _add_curve(figure: go.Figure, rows: pd.DataFrame, name: str, colour: str, band: bool) -> None:
    if band:
        known = rows.dropna(subset="low")
        theme.add_band(figure, known["age"], known["low"], known["high"], colour)
    firm = _firm(rows["at_risk"])
    for values, dash in ((rows["mcf"], "dot"), (rows["mcf"].where(firm), "solid")):
        figure.add_scatter(
            x=rows["age"],
            y=values,
            mode="lines" if len(rows) > 3 else "lines+markers",
            name=theme.text(name),
            legendgroup=theme.text(name),
            showlegend=dash == "solid",
            line={
                "color": colour,
                "dash": dash,
                "shape": "hv" if rows["mcf"].max() < 10 else "linear",
            },
            customdata=rows["at_risk"],
            hovertemplate="%{y:,.3r} by %{x:,.0f}, %{customdata:,} vehicles seen",
        )
