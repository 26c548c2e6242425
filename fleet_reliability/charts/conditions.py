"""Life against conditions of use."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.conditions.labels import spoken
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import conditions_traces, theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.stats.conditions.stepwise import term_name, term_values

_SYSTEMS_PLOTTED = 3
_NAMED_POINTS = 15


def charts(result: Result) -> list[Chart]:
    made = []
    if "lives" in result.tables:
        strongest = result.tables["regression"]["system"][:_SYSTEMS_PLOTTED]
        made += [*(fitted_life(result, system) for system in strongest), correlations(result)]
    if "driving" in result.details:
        made += conditions_traces.charts(result.details["driving"])
    return [chart for chart in made if chart]


def fitted_life(result: Result, system: str) -> Chart | None:
    """Life against the one term, or against the fitted life where there are several."""
    fit, lives = result.details["fits"][system], result.tables["lives"]
    if not fit.terms:
        return None
    lives = lives[lives["system"] == system]
    unit = wording.unit_word(result.unit)
    if len(fit.terms) > 1:
        across, title = fit.fitted, f"Life by the function ({unit})"
    else:
        across = term_values(fit.terms, fit.conditions)[:, 0]
        title = term_name(fit.terms[0])
        if len(fit.terms[0]) == 1:
            title = result.details["search"].conditions.label(title)
    figure = theme.figure(spoken(title), f"Mean life ({unit})")
    ends = [np.argmin(across), np.argmax(across)]
    row = result.tables["regression"].set_index("system").loc[system]
    figure.add_scatter(
        x=across[ends],
        y=fit.fitted[ends],
        mode="lines",
        line={"color": theme.GREY, "dash": "solid" if row["verdict"] == "finding" else "dash"},
        hoverinfo="skip",
    )
    names = list(lives["environment"])
    figure.add_scatter(
        x=across,
        y=fit.lives,
        text=theme.texts(names),
        customdata=lives["failures"],
        mode="markers+text" if len(names) <= _NAMED_POINTS else "markers",
        # Neighbours take turns, so that their names do not collide.
        textposition=np.where(across.argsort().argsort() % 2, "top center", "bottom center"),
        cliponaxis=False,
        marker={
            "size": 11,
            "color": [theme.colour(name, result.details["environments"]) for name in names],
        },
        hovertemplate=f"%{{text}}: %{{y:,.3r}} {unit}, %{{customdata}} failures<extra></extra>",
    )
    margin = 0.12 * np.ptp(across)
    figure.update_xaxes(range=[across.min() - margin, across.max() + margin], zeroline=False)
    figure.update_layout(showlegend=False).update_yaxes(rangemode="tozero")
    data = pd.concat([lives, pd.Series(across, lives.index, name="across")], axis=1)
    heading = f"{system}: mean life in each environment (a {row['verdict']})"
    return Chart(f"life-by-conditions-{system}", heading, figure, data, result.scope)


def correlations(result: Result) -> Chart:
    table = result.tables["correlations"]
    grid = table.pivot_table("correlation", "system", "variable", sort=False)
    figure = theme.ranking("", list(grid.index))
    figure.add_heatmap(
        z=grid.to_numpy(),
        x=theme.texts(grid.columns),
        y=theme.texts(grid.index),
        zmin=-1,
        zmax=1,
        colorscale=[[0, theme.ORANGE], [0.5, "#F2F2F2"], [1, theme.SKY]],
        showscale=False,
        textfont_color="black",
        xgap=1,
        ygap=1,
        texttemplate="%{z:.2f}",
        hoverongaps=False,
        hovertemplate="%{y} and %{x}: r = %{z:.2f}<extra></extra>",
    )
    figure.update_xaxes(type="category", dtick=1, showgrid=False).update_yaxes(showgrid=False)
    figure.update_layout(height=figure.layout.height + 70)
    title = "Correlation of life with each condition (orange, below 0: shorter where it is higher)"
    return Chart("life-correlations", title, figure, table, result.scope)
