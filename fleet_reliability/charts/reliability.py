"""Systems ranked, and the charts of a reliability result."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.reliability.pattern import Verdict
from fleet_reliability.analysis.reliability.results import ClassTables, Reliability
from fleet_reliability.charts import reliability_curves, reliability_paper, theme
from fleet_reliability.charts.chart import Chart

_MOST_ROWS = 30
_MARKS: dict[str, tuple[str, str]] = {
    Verdict.WEAR_OUT: (theme.RED, "triangle-up"),
    Verdict.RANDOM: (theme.BLUE, "circle"),
    Verdict.EARLY: (theme.ORANGE, "triangle-down"),
    "not known": (theme.GREY, "circle-open"),
}


def charts(result: Reliability) -> list[Chart]:
    made, study = [ranking(result)] if result.is_ranking else [], result.study
    if groups := result.groups.studies:
        made += [
            reliability_curves.groups_surviving(groups),
            reliability_curves.groups_hazard(groups),
            reliability_paper.groups_on_paper(groups),
        ]
    if study and study.chosen and result.is_ranking:
        made += [
            reliability_curves.curve(study, "reliability"),
            reliability_curves.curve(study, "hazard"),
        ]
    elif study and study.chosen:
        made += [reliability_curves.curve(study, name) for name in reliability_curves.CURVES]
        made += [reliability_paper.probability_plot(study), reliability_curves.families(study)]
        made += [reliability_paper.least_squares_plot(study)]
        made += [
            reliability_curves.classes(study, each)
            for each in result.detail
            if isinstance(each, ClassTables)
        ]
    return [chart for chart in made if chart]


def ranking(result: Reliability, most: int = _MOST_ROWS) -> Chart | None:
    """MTBF on a log scale. A system that never failed shows its lower limit as an arrow."""
    table = result.systems
    rows = table[table["mtbf_low"].notna()].head(most)
    if not rows["failures"].any() or not result.ranks_systems:
        return None
    figure = theme.ranking(result.context.heading("mtbf"), list(rows["system"]))
    marks = rows["pattern"].where(rows["pattern"].isin(_MARKS) & ~rows["trend"], "not known")
    for name, (colour, symbol) in _MARKS.items():
        _add_rates(figure, rows[(marks == name) & (rows["failures"] > 0)], name, colour, symbol)
    unfailed = rows[rows["failures"] == 0]
    if len(unfailed):
        figure.add_scatter(
            x=unfailed["mtbf_low"],
            y=theme.texts(unfailed["system"]),
            mode="markers",
            name="no failure: at least",
            marker={"color": theme.GREY, "symbol": "triangle-right", "size": 9},
            hovertemplate="%{y}: at least %{x:,.3r}<extra></extra>",
        )
    limits = rows[["mtbf_low", "mtbf_high"]].to_numpy()
    figure.update_xaxes(theme.log_axis(limits.min(), limits[np.isfinite(limits)].max()))
    figure.update_layout(showlegend=True, height=figure.layout.height + 30)
    cut = f" (the {most} that fail most)" if len(table) > most else ""
    title = f"Systems by MTBF, with {result.context.level} intervals{cut}"
    return Chart("systems-by-mtbf", title, figure, table, result.context.scope)


def _add_rates(figure: go.Figure, rows: pd.DataFrame, name: str, colour: str, symbol: str) -> None:
    if rows.empty:
        return
    figure.add_scatter(
        x=rows["mtbf"],
        ids=theme.opens(Measure.RATED_FAILURES, rows[["system"]]),
        y=theme.texts(rows["system"]),
        mode="markers",
        name=name,
        marker={"color": colour, "symbol": symbol, "size": 9},
        error_x=theme.error_bars(rows["mtbf"], rows["mtbf_low"], rows["mtbf_high"], colour),
        customdata=rows[["mtbf_low", "mtbf_high", "failures"]],
        hovertemplate="%{y}: %{x:,.3r} (%{customdata[0]:,.3r} to %{customdata[1]:,.3r}), "
        "%{customdata[2]:,} failures<extra></extra>",
    )
