"""Repairs that hold, the days after a repair, the window, the causes and who did the work."""

import pandas as pd
import plotly.graph_objects as go

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.repair_quality.results import RepairQuality, Verdict
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart

_MOST_ROWS = 25
_FEWEST_FOR_A_HISTOGRAM = 10
_VERDICT_COLOURS = {Verdict.WORSE: theme.RED, Verdict.BETTER: theme.GREEN}


def charts(result: RepairQuality) -> list[Chart]:
    if result.up_times.empty:
        return []
    made = [
        *(chart(result) for chart in (systems, up_times, window_search, causes, months)),
        *(comparison(result, kind) for kind in ("workshop", "mechanic")),
    ]
    return [chart for chart in made if chart]


def systems(result: RepairQuality, most: int = _MOST_ROWS, unadjusted: bool = True) -> Chart | None:
    table = result.systems
    known = table.dropna(subset="effectiveness_adjusted").head(most)
    if len(known) < 2:
        return None
    names = list(known["system"])
    figure = theme.ranking("Repairs that hold", names)
    rows = {
        "y": theme.texts(names),
        "mode": "markers",
        "customdata": known["secondary"],
        "hovertemplate": "%{y}: %{x:.1%}, %{customdata:,} repeats",
        "ids": theme.opens(Measure.REPEATS, known[["system"]], window=result.judgement.window),
    }
    figure.add_scatter(
        x=known["effectiveness_adjusted"],
        error_x=theme.error_bars(
            known["effectiveness_adjusted"], known["adjusted_low"], known["adjusted_high"]
        ),
        marker={"color": theme.BLUE, "size": 9},
        name="Adjusted for chance",
        **rows,
    )
    if unadjusted:
        figure.add_scatter(
            x=known["effectiveness"],
            marker={"color": theme.ORANGE, "size": 8, "symbol": "diamond-open"},
            name="Unadjusted",
            **rows,
        )
    figure.update_xaxes(tickformat=".2~%")
    title = "Repairs that hold, with 95% intervals; most repeats beyond chance first"
    return Chart("repairs-that-hold", title, figure, table, result.context.scope)


def up_times(result: RepairQuality) -> Chart | None:
    table = result.up_times
    if table["failures"].sum() < _FEWEST_FOR_A_HISTOGRAM:
        return None
    figure = theme.figure("Days of up-time after a repair", "Failures", height=320)
    inside = table["day"] <= result.judgement.window
    for name, rows, colour in (
        ("Within the window", table[inside], theme.ORANGE),
        ("Later", table[~inside], theme.SKY),
    ):
        figure.add_bar(x=rows["day"], y=rows["failures"], name=name, marker_color=colour)
    for column, name, line in (
        ("exponential_tail", "Exponential tail", {"color": theme.GREY, "dash": "dash"}),
        ("by_chance", "Chance, at each vehicle's rate", {"color": theme.BLUE, "width": 3}),
    ):
        figure.add_scatter(x=table["day"], y=table[column], mode="lines", name=name, line=line)
    figure.update_traces(hovertemplate="Day %{x}: %{y:,.0f}")
    figure.update_layout(barmode="overlay", bargap=0.1)
    title = "When the next failure came: the part above the solid line is beyond chance"
    return Chart("up-times", title, figure, table, result.context.scope)


def window_search(result: RepairQuality) -> Chart | None:
    table, search = result.window_search, result.judgement.search
    if table.empty:
        return None
    figure = theme.figure("Line fitted to ln R(t) from day", "Standard error", height=300)
    errors = table.set_index("from_day")["standard_error"]
    figure.add_scatter(x=errors.index, y=errors, line_color=theme.BLUE, showlegend=False)
    for day, name, marker in (
        (search.window, "Levels off", {"color": theme.ORANGE, "size": 13}),
        (search.least, "Least", {"color": theme.GREY, "size": 15, "symbol": "diamond-open"}),
    ):
        if day:
            figure.add_scatter(
                x=[day], y=[errors[day]], mode="markers", marker=marker, name=f"{name}: day {day}"
            )
    figure.update_traces(hovertemplate="From day %{x}: %{y:.3g}<extra></extra>")
    figure.update_yaxes(rangemode="tozero").update_layout(showlegend=True)
    title = f"Finding the window by regression: {result.judgement.searched_system}"
    return Chart("window", title, figure, table, result.context.scope)


def causes(result: RepairQuality) -> Chart | None:
    table = result.causes
    stored = table.assign(cause=list(result.stored_causes))[["cause"]].query("cause != ''")
    known = table.loc[stored.index]
    if known["secondary"].sum() == 0:
        return None
    names = list(known["cause"])
    figure = theme.ranking("Share of recorded causes", names)
    where = {"system": result.judgement.system, "window": result.judgement.window}
    for kind, measure, name, colour in (
        ("secondary", Measure.REPEATS, "Repeats", theme.ORANGE),
        ("primary", Measure.PRIMARY, "Primary failures", theme.SKY),
    ):
        figure.add_bar(
            ids=theme.opens(measure, stored, **where),
            customdata=known[kind],
            x=known[f"{kind}_share"],
            y=names,
            orientation="h",
            name=name,
            marker_color=colour,
            hovertemplate="%{y}: %{x:.0%}, %{customdata:,} failures",
        )
    figure.update_xaxes(tickformat=".2~%").update_layout(height=300)
    return Chart("causes", "Causes written on the cards", figure, table, result.context.scope)


def comparison(result: RepairQuality, kind: str) -> Chart | None:
    """Workshops or mechanics with enough repairs; of a long list, its two ends."""
    table = result.workshops if kind == "workshop" else result.mechanics
    shown = table[(table["verdict"] != Verdict.TOO_FEW) & table["ratio"].notna()]
    if len(shown) < 2:
        return None
    title = f"Repeats by {kind}, against what the same jobs usually bring"
    if len(shown) > _MOST_ROWS:
        shown = pd.concat([shown.head(_MOST_ROWS - 5), shown.tail(5)])
        title += f": the top {_MOST_ROWS - 5} and the bottom 5"
    names = list(shown[kind])
    figure = theme.ranking("Times the usual repeats", names)
    for verdict, rows in shown.groupby("verdict"):
        figure.add_scatter(
            x=rows["ratio"],
            ids=came_back(result, rows[[kind]]),
            y=theme.texts(rows[kind]),
            error_x=theme.error_bars(rows["ratio"], rows["ratio_low"], rows["ratio_high"]),
            mode="markers",
            name=verdict,
            marker=_marker(Verdict(str(verdict))),
            customdata=rows[["repeats", "repairs"]],
            hovertemplate="%{y}: %{x:.2f}; %{customdata[0]} repeats in %{customdata[1]} repairs",
        )
    figure.add_vline(1, line={"color": theme.GREY, "dash": "dot", "width": 1})
    return Chart(f"repeats-by-{kind}", title, figure, table, result.context.scope)


def came_back(result: RepairQuality, rows: pd.DataFrame) -> list[str]:
    judgement = result.judgement
    return theme.opens(Measure.CAME_BACK, rows, system=judgement.system, window=judgement.window)


def _marker(verdict: Verdict) -> go.scatter.Marker:
    symbol = {Verdict.WORSE: "triangle-right", Verdict.BETTER: "triangle-left"}.get(
        verdict, "circle"
    )
    size = 12 if verdict in _VERDICT_COLOURS else 8
    return go.scatter.Marker(
        color=_VERDICT_COLOURS.get(verdict, theme.BLUE), symbol=symbol, size=size
    )


def months(result: RepairQuality) -> Chart | None:
    table = result.months
    shown = table[table["verdict"] != Verdict.TOO_FEW]
    if len(shown) < 2 or shown["ratio"].isna().all():
        return None
    figure = theme.figure("Month of the repair", "Times the usual repeats", height=300)
    theme.add_band(figure, shown["month"], shown["ratio_low"], shown["ratio_high"], theme.BLUE)
    figure.add_scatter(
        x=shown["month"],
        y=shown["repeats"] / shown["expected"],
        mode="markers",
        name="As counted",
        marker={"color": theme.GREY, "size": 6},
        ids=came_back(result, shown[["month"]]),
        customdata=shown["repeats"],
        hovertemplate="%{x|%b %Y}: %{y:.2f}, %{customdata:,} repeats",
    )
    figure.add_scatter(
        x=shown["month"],
        y=shown["ratio"],
        mode="lines",
        name="Allowing for small samples",
        line_color=theme.BLUE,
        hovertemplate="%{x|%b %Y}: %{y:.2f}",
    )
    theme.month_ticks(figure, len(shown))
    figure.add_hline(1, line={"color": theme.GREY, "dash": "dot", "width": 1})
    return Chart(
        "repeats-by-month", "Repeats by month, with a 95% band", figure, table, result.context.scope
    )
