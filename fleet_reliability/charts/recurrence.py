"""Failures along the vehicles' age, and the problem vehicles."""

import pandas as pd
import plotly.graph_objects as go

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import recurrence_models as models
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart

CUMULATIVE = ("mcf", "mcf_by_group", "cost_mcf", "cost_mcf_by_group")
_MOST_BANDS, _MOST_VEHICLES = 4, 15
_FEW_AT_RISK = 5


def charts(result: Result) -> list[Chart]:
    made = [
        *(cumulative(result, name) for name in CUMULATIVE),
        intensity(result),
        problem_vehicles(result),
        *models.charts(result),
    ]
    return [chart for chart in made if chart]


def cumulative(result: Result, name: str = "mcf") -> Chart | None:
    table = result.tables.get(name)
    if table is None or table.empty:
        return None
    system, cost = result.details["system"], name.startswith("cost")
    table = table[table["system"] == system]
    money = f"Cost per vehicle ({result.currency})" if result.currency else "Cost per vehicle"
    figure = theme.figure(result.labels["age"], money if cost else "Failures per vehicle")
    grouped = "group" in table
    groups = (
        {str(group): rows for group, rows in table.groupby("group", sort=False)}
        if grouped
        else {"Observed": table}
    )
    colours = theme.distinct_colours(
        list(groups), result.details.get("groups", []) if grouped else []
    )
    for group, rows in groups.items():
        _add_curve(figure, rows, group, colours[group], band=len(groups) <= _MOST_BANDS)
    figure.update_layout(showlegend=name.endswith("group"))
    figure.update_yaxes(range=[0, 1.25 * table["mcf"].max()]).update_xaxes(rangemode="tozero")
    if not all(_firm(rows["at_risk"]).all() for rows in groups.values()):
        figure.update_xaxes(title=f"{theme.text(result.labels['age'])}; dotted: few vehicles")
    what = "repair cost" if cost else "failures"
    by = result.details.get("by")
    title = f"{system}: {what} so far" + (f", by {by}" if grouped and by else "")
    return Chart(name.replace("_", "-"), title, figure, table, result.scope)


def intensity(result: Result) -> Chart | None:
    table = result.tables.get("intensity")
    if table is None:
        return None
    figure = theme.figure(result.labels["age"], result.labels["intensity"])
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
    title = f"{result.details['system']}: failure intensity against age"
    return Chart("intensity", title, figure, table, result.scope)


def problem_vehicles(result: Result) -> Chart | None:
    table = result.tables.get("problem_vehicles")
    if table is None or not table["problem"].any():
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
            mode="markers",
            name=name,
            marker={"color": colour, "size": 9, "symbol": symbol},
            error_x=theme.error_bars(rows["ratio"], rows["low"], rows["high"], colour),
            customdata=[
                f"{row.failures:,} failures, {wording.about(row.expected)} expected"
                for row in rows.itertuples()
            ],
            hovertemplate="%{y}: %{customdata}<extra></extra>",
        )
    figure.add_vline(1, line={"color": theme.GREY, "dash": "dot"})
    title = f"{result.details['system']}: vehicles that fail most, with 95% intervals"
    return Chart("problem-vehicles", title, figure, table, result.scope)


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
