"""What driving traces show: means, distributions, autocorrelation and dissimilarity."""

import numpy as np
import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.conditions.messages import spoken
from fleet_reliability.analysis.conditions.results import Driving
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.stats.conditions.variables import UNITS
from fleet_reliability.text import formats

_SHARES = np.linspace(0.002, 0.998, 250)
_LAGS_PLOTTED = 600


def charts(result: Driving) -> list[Chart | None]:
    if not result.tables:
        return []
    return [dissimilarity(result), means(result, "speed"), distribution(result, "speed")]


def means(result: Driving, variable: str) -> Chart:
    table = result.variables
    rows = table[table["variable"] == variable]
    names = list(rows["environment"])
    figure = theme.ranking(_axis(variable), names)
    figure.add_scatter(
        x=rows["mean"],
        y=theme.texts(names),
        mode="markers",
        marker={"size": 11, "color": [_colour(result, name) for name in names]},
        error_x=theme.error_bars(rows["mean"], rows["low"], rows["high"]),
        hovertemplate="%{y}: %{x:,.3r}<extra></extra>",
    )
    title = f"Mean {spoken(variable)}, with 95% intervals"
    return Chart(f"mean-{variable}", title, figure, rows, result.context.scope)


def distribution(result: Driving, variable: str) -> Chart:
    figure = theme.figure(_axis(variable), "Share at or below")
    curves = []
    for environment, profile in result.profiles.items():
        if variable not in profile.samples:
            continue
        sample, fits = profile.samples[variable], profile.fits[variable]
        points = np.unique(sample.quantiles(_SHARES))
        fitted = fits[0].cdf(points) if fits else np.nan
        curve = pd.DataFrame({"value": points, "observed": sample.cdf(points), "fitted": fitted})
        curves.append(curve.assign(environment=environment))
        name, colour = theme.text(environment), _colour(result, environment)
        shared = {"x": points, "mode": "lines", "name": name, "legendgroup": name}
        figure.add_scatter(y=curve["observed"], line={"color": colour, "shape": "hv"}, **shared)
        dotted = {"color": colour, "dash": "dot", "width": 1.5}
        figure.add_scatter(y=curve["fitted"], line=dotted, showlegend=False, **shared)
    figure.update_yaxes(tickformat=".0%", range=[0, 1.02])
    title = f"Distribution of {spoken(variable)}: observed, and fitted (dotted)"
    return Chart(f"distribution-{variable}", title, figure, pd.concat(curves), result.context.scope)


def autocorrelation(result: Driving, environment: str, trace: str) -> Chart | None:
    figure = theme.figure("Lag (s)", "Autocorrelation")
    curves = []
    found = result.checks[environment, trace].autocorrelation
    for (channel, fit), colour in zip(found.items(), theme.PALETTE, strict=False):
        if fit is None:
            continue
        curve = pd.DataFrame({"lag": fit.lags, "observed": fit.observed, "fitted": fit.fitted})
        curves.append(curve.assign(channel=channel))
        curve = curve[:: -(-len(curve) // _LAGS_PLOTTED)]
        shared = {
            "x": curve["lag"],
            "mode": "lines",
            "name": spoken(channel),
            "legendgroup": channel,
        }
        figure.add_scatter(y=curve["observed"], line_color=colour, **shared)
        dotted = {"color": colour, "dash": "dot", "width": 1.5}
        figure.add_scatter(y=curve["fitted"], line=dotted, showlegend=False, **shared)
    if not curves:
        return None
    title = f"Autocorrelation in {environment}, {trace}: observed, and fitted (dotted)"
    return Chart("autocorrelation", title, figure, pd.concat(curves), result.context.scope)


def dissimilarity(result: Driving) -> Chart | None:
    pairs = result.dissimilarity
    if pairs.empty:
        return None
    names = list(result.profiles)
    # η has no upper bound, so the colour is the share of tests that reject: a half at η = 1.
    shares = np.full((len(names), len(names)), np.nan)
    labels = np.full(shares.shape, "", dtype=object)
    for pair in each_row(pairs):
        cell = [names.index(pair.first), names.index(pair.second)]
        shares[cell, cell[::-1]] = pair.rejected / pair.tests
        labels[cell, cell[::-1]] = "∞" if np.isinf(pair.eta) else f"{formats.fixed(pair.eta, 2)}"
    figure = theme.ranking("", names)
    figure.add_heatmap(
        z=shares,
        x=theme.texts(names),
        y=theme.texts(names),
        text=labels,
        texttemplate="%{text}",
        textfont_color="black",
        zmin=0,
        zmax=1,
        colorscale=[[0, "#F2F2F2"], [0.5, "#F6E2B3"], [0.501, theme.ORANGE], [1, theme.RED]],
        colorbar={
            "thickness": 10,
            "outlinewidth": 0,
            "tickvals": [0, 0.5, 1],
            "ticktext": ["0", "1", "∞"],
        },
        xgap=2,
        ygap=2,
        hoverongaps=False,
        hovertemplate="%{y} and %{x}: η = %{text}<extra></extra>",
    )
    figure.update_xaxes(type="category", showgrid=False).update_yaxes(showgrid=False)
    title = "Dissimilarity η (above 1, two environments differ)"
    return Chart("dissimilarity", title, figure, pairs, result.context.scope)


def _axis(variable: str) -> str:
    return f"{spoken(variable).capitalize()} ({UNITS[variable].replace('s2', 's²')})"


def _colour(result: Driving, environment: str) -> str:
    return theme.distinct_colours(list(result.profiles), result.context.environments)[environment]
