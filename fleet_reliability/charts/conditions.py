"""Life against conditions of use."""

from itertools import cycle

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from fleet_reliability.analysis.conditions.messages import spoken
from fleet_reliability.analysis.conditions.results import ConditionsOfUse, Lives, Verdict
from fleet_reliability.charts import conditions_traces, theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.stats.conditions.stepwise import term_name, term_values
from fleet_reliability.text import formats

_SYSTEMS_PLOTTED = 3
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "star")


def charts(result: ConditionsOfUse) -> list[Chart]:
    made, lives = [], result.lives
    if lives.fits:
        strongest = lives.regression["system"][:_SYSTEMS_PLOTTED]
        made += [*(fitted_life(lives, system) for system in strongest), correlations(lives)]
    return [chart for chart in [*made, *conditions_traces.charts(result.driving)] if chart]


def fitted_life(result: Lives, system: str) -> Chart | None:
    """Life against the one term, or against the fitted life where there are several."""
    fit, lives = result.fits[system], result.lives
    if not fit.terms:
        return None
    lives = lives[lives["system"] == system]
    unit = formats.unit_word(result.context.unit)
    if len(fit.terms) > 1:
        across, title = fit.fitted, f"Life by the function ({unit})"
    else:
        across = term_values(fit.terms, fit.conditions)[:, 0]
        title = term_name(fit.terms[0])
        if len(fit.terms[0]) == 1:
            title = result.known.label(title)
    figure = theme.figure(spoken(title), result.context.heading("mtbf"))
    ends = [np.argmin(across), np.argmax(across)]
    row = result.regression.set_index("system").loc[system]
    figure.add_scatter(
        x=across[ends],
        y=fit.fitted[ends],
        mode="lines",
        line={
            "color": theme.GREY,
            "dash": "solid" if row["verdict"] == Verdict.FINDING else "dash",
        },
        hoverinfo="skip",
        showlegend=False,
    )
    _add_environments(figure, lives, across, fit.lives, result)
    margin = 0.12 * np.ptp(across)
    figure.update_xaxes(range=[across.min() - margin, across.max() + margin], zeroline=False)
    figure.update_yaxes(rangemode="tozero")
    data = pd.concat([lives, pd.Series(across, lives.index, name="across")], axis=1)
    heading = f"{system}: MTBF in each environment (a {row['verdict']})"
    return Chart(f"life-by-conditions-{system}", heading, figure, data, result.context.scope)


def _add_environments(
    figure: go.Figure, lives: pd.DataFrame, across: np.ndarray, life: np.ndarray, result: Lives
) -> None:
    """A point for each environment, named in the legend because labels would collide."""
    names, unit = list(lives["environment"]), formats.unit_word(result.context.unit)
    points = pd.DataFrame(
        {"x": across, "y": life, "text": theme.texts(names), "customdata": list(lives["failures"])}
    )
    hover = f"%{{text}}: %{{y:,.3r}} {unit}, %{{customdata}} failures<extra></extra>"
    style = {"mode": "markers", "hovertemplate": hover, "marker_size": 11}
    if len(names) > len(theme.PALETTE):
        figure.add_scatter(**points, **style, marker_color=theme.BLUE, showlegend=False)
        return
    colours = theme.distinct_colours(names, result.context.environments)
    for row, (name, symbol) in enumerate(zip(names, cycle(_SYMBOLS))):
        marker = {"color": colours[name], "symbol": symbol}
        figure.add_scatter(**points.iloc[[row]], **style, name=theme.text(name), marker=marker)


def correlations(result: Lives) -> Chart:
    table = result.correlations
    grid = table.pivot_table("correlation", "system", "variable", sort=False)
    figure = theme.ranking("", list(grid.index))
    figure.add_heatmap(
        z=grid.to_numpy(),
        x=theme.texts(grid.columns),
        y=theme.texts(grid.index),
        zmin=-1,
        zmax=1,
        colorscale=[[0, theme.ORANGE], [0.5, "#F2F2F2"], [1, theme.SKY]],
        colorbar={"thickness": 10, "outlinewidth": 0},
        textfont_color="black",
        xgap=1,
        ygap=1,
        text=grid.map(lambda value: formats.fixed(value, 2)).to_numpy(),
        texttemplate="%{text}",
        hoverongaps=False,
        hovertemplate="%{y} and %{x}: r = %{z:.2f}<extra></extra>",
    )
    names = {
        "tickvals": theme.texts(grid.columns),
        "ticktext": theme.texts(map(spoken, grid.columns)),
    }
    figure.update_xaxes(type="category", showgrid=False, **names).update_yaxes(showgrid=False)
    figure.update_layout(height=figure.layout.height + 70)
    title = "Correlation of life with each condition (orange, below 0: shorter where it is higher)"
    return Chart("life-correlations", title, figure, table, result.context.scope)
