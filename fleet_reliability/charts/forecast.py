"""The forecast, the workshops' load, the backtest and the cost of replacing at each age."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from fleet_reliability._frames import each_row
from fleet_reliability.analysis import behind
from fleet_reliability.analysis.forecast.results import EVERY, Measure, Plan
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.text import formats

_RANKED = 12
_DAY_MS = 86_400_000
MEASURES = {
    "expected": "Failures",
    "labour_hours": "Labour hours",
    "bay_hours": "Bay hours",
    "cost": "Cost",
}


def charts(result: Plan) -> list[Chart]:
    makers = (outlook, by_system, by_workshop, backtest, at_risk, cost_curve, compliance)
    return [chart for make in makers if (chart := make(result))]


def outlook(result: Plan) -> Chart | None:
    past = result.periods
    if past.empty:
        return None
    own, days = result.systems.head(1), result.days
    ahead = own[["expected", "low", "high"]].assign(**{"from": result.starts})
    figure = theme.figure("", f"Failures in {formats.count(days, 'day')}", 320)
    figure.add_bar(
        x=past["from"],
        y=past["failures"],
        ids=_failures_in(past["from"], days, result.system),
        name="Recorded",
        marker_color=theme.GREY,
    )
    figure.add_bar(
        x=ahead["from"],
        y=ahead["expected"],
        name="Forecast",
        marker_color=theme.SKY,
        **_range(ahead, "expected", "low", "high", "y"),
    )
    # Each bar covers its period, and does not straddle the first day.
    figure.update_traces(width=0.9 * days * _DAY_MS, offset=0.05 * days * _DAY_MS)
    figure.update_layout(barmode="overlay")
    theme.mark_gaps(figure, result.gaps)
    data = pd.concat([past, ahead], ignore_index=True)
    return Chart(
        "forecast",
        "Recent periods and the next, with its 90% range",
        figure,
        data,
        result.context.scope,
    )


def _failures_in(starts: pd.Series, days: int, system: str | None) -> list[str]:
    periods = pd.DataFrame({"since": starts, "until": starts + pd.Timedelta(days=days - 1)})
    return theme.opens(behind.Measure.FAILURES, periods, system=system)


def by_system(result: Plan, measure: str = "expected") -> Chart | None:
    systems = result.systems
    if len(systems) < 3 or not (systems[measure].iloc[1:] > 0).any():
        return None
    limits = ["low", "high"] if measure == "expected" else [f"{measure}_low", f"{measure}_high"]
    rows = systems.iloc[1:][["system", measure, *limits]]
    top = rows[rows[measure] > 0].nlargest(_RANKED, measure)
    figure = _bars(
        top,
        "system",
        measure,
        limits,
        result.context.heading(measure) if measure != "expected" else "Failures",
        theme.BLUE,
    )
    figure.update_traces(ids=theme.opens(None, top[["system"]]))
    title = f"{MEASURES[measure]} by system, with 90% ranges{_cut(top, rows[rows[measure] > 0])}"
    return Chart(f"forecast-{measure}-by-system", title, figure, rows, result.context.scope)


def by_workshop(result: Plan) -> Chart | None:
    """Each workshop's load against its capacity where that is known, else its visits."""
    rows = result.workshops
    if rows.empty or not (rows["load"].notna().any() or len(rows) > 1):
        return None
    if rows["load"].isna().all():
        limits, top = ["visits_low", "visits_high"], rows.nlargest(_RANKED, "visits")
        figure = _bars(top, "workshop", "visits", limits, "Visits", theme.SKY)
        return Chart(
            "workshop-load",
            f"Visits by workshop, with 90% ranges{_cut(top, rows)}",
            figure,
            rows,
            result.context.scope,
        )
    top = rows.dropna(subset="load").head(_RANKED)
    hours = ["bay_hours", "bay_hours_low", "bay_hours_high"]
    shares = (100 * top[hours].div(top["capacity"], axis=0)).assign(workshop=top["workshop"])
    colours = np.where(top["load_high"] > 1, theme.RED, theme.SKY)
    figure = _bars(shares, "workshop", hours[0], hours[1:], "Share of bay capacity (%)", colours)
    figure.add_vline(100, line={"dash": "dash", "color": theme.GREY})
    figure.update_xaxes(range=[0, 1.05 * max(100, shares[hours[2]].max())])
    return Chart(
        "workshop-load", "Workshop load, with 90% ranges", figure, rows, result.context.scope
    )


def backtest(result: Plan) -> Chart | None:
    rows = result.backtest
    if rows.empty:
        return None
    rows = rows[(rows["system"] == result.system) & (rows["measure"] == Measure.FAILURES)]
    figure = theme.figure("Start of the hidden period", "Failures", 340)
    points = {"x": rows["from"], "mode": "markers"}
    figure.add_scatter(
        y=rows["expected"],
        name="Forecast",
        marker={"color": theme.BLUE, "size": 9},
        **_range(rows, "expected", "low", "high", "y"),
        **points,
    )
    for column, name, symbol, colour in (
        ("naive", "Period before", "x-thin-open", theme.GREY),
        ("actual", "What happened", "diamond", theme.ORANGE),
    ):
        marker = {
            "symbol": symbol,
            "color": colour,
            "size": 11,
            "line": {"width": 2 * (column == "naive")},
        }
        figure.add_scatter(y=rows[column], name=name, marker=marker, **points)
    if len(rows) <= 6:
        figure.update_xaxes(tickvals=rows["from"], tickformat=formats.day_codes())
    return Chart(
        "backtest",
        "The forecast and its 90% range against what happened",
        figure,
        rows,
        result.context.scope,
    )


def at_risk(result: Plan) -> Chart | None:
    rows = result.vehicles
    if rows.empty or len(rows) < 2:
        return None
    top = rows.head(_RANKED)
    # Chances that are all near certainty show no difference.
    by_count = top["chance"].min() > 0.8
    figure = theme.ranking(
        "Expected failures" if by_count else "Chance of a failure (%)", list(top["vehicle"])
    )
    figure.add_bar(
        x=top["expected"] if by_count else 100 * top["chance"],
        y=theme.texts(top["vehicle"]),
        ids=theme.opens(None, top[["vehicle"]]),
        orientation="h",
        marker_color=theme.BLUE,
        hovertemplate="%{y}: %{x:.3r}<extra></extra>",
    )
    return Chart(
        "likely-to-fail", "The vehicles most likely to fail", figure, top, result.context.scope
    )


def cost_curve(result: Plan) -> Chart | None:
    curve = result.cost_curve
    if curve.empty:
        return None
    own, unit = result.replacement.iloc[0], formats.unit_word(result.context.unit)
    scale, use = (1, "day") if result.context.unit == "days" else (1_000, f"1,000 {unit}")
    figure = theme.figure(
        f"Replaced after ({unit})", f"{result.context.currency or 'Cost'} per {use}"
    )
    theme.add_band(
        figure,
        curve["age"],
        scale * curve["cost_rate_low"],
        scale * curve["cost_rate_high"],
        theme.BLUE,
    )
    for column, name, line in (
        ("cost_rate", "Replace at this age", {"color": theme.BLUE}),
        ("run_to_failure", "Run to failure", {"color": theme.GREY, "dash": "dash"}),
    ):
        figure.add_scatter(
            x=curve["age"], y=scale * curve[column], name=name, mode="lines", line=line
        )
    never = scale * curve["run_to_failure"].iloc[0]
    if pd.notna(own["best_age"]):
        marker = {"color": theme.ORANGE, "size": 12}
        best = {"x": [own["best_age"]], "y": [never * (1 - own["saving"])]}
        figure.add_scatter(name="Best age", mode="markers", marker=marker, **best)
    if (longest := result.longest_life) < curve["age"].max():
        figure.add_vrect(
            longest,
            curve["age"].max(),
            fillcolor=theme.faint(theme.GREY),
            line_width=0,
            annotation_text="Beyond the records",
        )
    figure.update_yaxes(range=[0, 2 * max(never, scale * curve["cost_rate"].min())])
    figure.update_xaxes(range=[0, curve["age"].max()])
    name = own["system"] if pd.isna(own["part"]) else own["part"]
    return Chart(
        "replacement-cost",
        f"{name}: cost by replacement age, with its 95% band",
        figure,
        curve,
        result.context.scope,
    )


def compliance(result: Plan) -> Chart | None:
    rows = result.compliance
    if rows.empty or not rows["due"].any():
        return None
    rows = rows[rows["due"] > 0]
    names = [
        " · ".join([row.plan, *(each for each in (row.model, row.environment) if each != EVERY)])
        for row in each_row(rows)
    ]
    figure = theme.ranking("Share of the services due (%)", names)
    for column, name, colour in (
        ("on_time", "On time", theme.BLUE),
        ("late", "Late", theme.ORANGE),
        ("never_done", "Never done", theme.RED),
    ):
        figure.add_bar(
            x=100 * rows[column] / rows["due"],
            y=theme.texts(names),
            orientation="h",
            name=name,
            marker_color=colour,
            customdata=rows[column],
            hovertemplate="%{customdata:,} (%{x:.0f}%)",
        )
    figure.update_layout(barmode="stack")
    return Chart(
        "service-compliance", "How the plans were kept", figure, rows, result.context.scope
    )


def _cut(shown: pd.DataFrame, rows: pd.DataFrame) -> str:
    return (
        f" (the top {len(shown)} of {formats.integer(len(rows))})" if len(shown) < len(rows) else ""
    )


def _range(rows: pd.DataFrame, value: str, low: str, high: str, axis: str) -> dict[str, object]:
    """Error bars and their hover text."""
    limits = "%{customdata[0]:,.0f} to %{customdata[1]:,.0f}"
    return {
        f"error_{axis}": theme.error_bars(rows[value], rows[low], rows[high]),
        "customdata": rows[[low, high]],
        "hovertemplate": f"%{{{axis}:,.3r}} ({limits})<extra></extra>",
    }


def _bars(
    rows: pd.DataFrame, name: str, value: str, limits: list[str], title: str, colours: object
) -> go.Figure:
    return theme.ranking(title, list(rows[name])).add_bar(
        x=rows[value],
        y=theme.texts(rows[name]),
        orientation="h",
        marker={"color": colours, "opacity": 0.6},
        **_range(rows, value, limits[0], limits[1], "x"),
    )
