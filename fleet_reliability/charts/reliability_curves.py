"""Fitted curves over the lives they were fitted to."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from fleet_reliability.analysis.reliability import curves
from fleet_reliability.analysis.reliability.curves import Curve
from fleet_reliability.analysis.reliability.results import ClassTables
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.text import formats

CURVES: dict[Curve, tuple[str, str]] = {
    "reliability": ("share still working, R(t)", "Working"),
    "unreliability": ("share failed, Q(t)", "Failed"),
    "density": ("density of failures, f(t)", "Density"),
    "hazard": ("risk of failing at each age, λ(t)", "Hazard"),
}
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def age_title(study: Study) -> str:
    return study.context.heading("age" if study.vehicle is None else "since_renewal")


def stacked(series: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """A chart's data as one table."""
    return pd.concat(series, names=["series"]).reset_index("series").reset_index(drop=True)


def sample(study: Study, with_fit: bool = False) -> str:
    """How many lives a chart rests on, and the parameters of the fit that it draws."""
    data = study.data
    size = f"{formats.count(data.lives, 'life', 'lives')}, {formats.integer(data.failures)} failed"
    if not with_fit:
        return size
    values = (f"{name} {formats.about(value)}" for name, value in study.fit.parameters.items())
    return f"{size}. {study.fit.label}: {', '.join(values)}"


def samples(groups: Sequence[Study], with_fit: bool = False) -> str:
    return "; ".join(f"{study.name}: {sample(study, with_fit)}" for study in groups)


def titled(
    study: Study,
    name: str,
    words: str,
    figure: go.Figure,
    data: pd.DataFrame,
    with_fit: bool = True,
) -> Chart:
    """A study's chart, with its warnings in the scope so that a saved file keeps them."""
    scope = study.context.narrowed(study.trend_warning and study.context.heading("trend")).scope
    return Chart(name, f"{study.name}: {words}", figure, data, scope, sample(study, with_fit))


def shade_beyond(figure: go.Figure, study: Study, end: float) -> None:
    if end > study.data.longest:
        figure.add_vrect(
            x0=study.data.longest, x1=end, fillcolor=theme.faint(theme.GREY, 0.15), line_width=0
        )
        figure.add_annotation(
            text="beyond the data",
            textangle=-90,
            x=1,
            y=0.5,
            xref="paper",
            yref="paper",
            showarrow=False,
            font={"size": 10, "color": theme.GREY},
        )


def curve(study: Study, which: Curve) -> Chart:
    words, axis = CURVES[which]
    shares, end = which in ("reliability", "unreliability"), curves.horizon(study)
    figure = theme.figure(
        age_title(study), axis if shares else study.context.heading(which), height=340
    )
    line = curves.fitted(study, which)
    if shares:
        seen = curves.observed_steps(study, which)
        _add_steps(figure, seen, "Observed", theme.GREY, band=True)
        _share_axis(figure, line["value"], seen["low"], seen["high"])
    else:
        seen = curves.observed_bins(study, which)
        colour = theme.faint(theme.GREY, 0.45)
        figure.add_bar(
            x=seen["age"],
            y=seen["value"],
            width=seen["width"],
            name="Observed",
            marker_color=colour,
        )
        # An early-failure curve starts at infinity.
        top = 1.2 * max(seen["value"].max(), line["value"].quantile(0.9))
        figure.update_yaxes(range=[0, top], exponentformat="power")
    finite = line[np.isfinite(line["high"])]
    theme.add_band(figure, finite["age"], finite["low"], finite["high"], theme.BLUE)
    _add_line(figure, line, f"{study.fit.label} fit", theme.BLUE)
    shade_beyond(figure, study, end)
    figure.update_xaxes(range=[0, end])
    return titled(
        study,
        f"{which}-{study.fit.family}",
        words,
        figure,
        stacked({"observed": seen, study.fit.family: line}),
    )


def families(study: Study) -> Chart:
    end = curves.horizon(study)
    figure = theme.figure(age_title(study), "Working", height=400)
    series = {"observed": curves.observed_steps(study)}
    _add_steps(figure, series["observed"], "Observed", theme.GREY, band=True)
    ages = np.linspace(0, end, 121)
    for fitted, colour, dash in zip(study.fits.fits, theme.PALETTE, _DASHES, strict=False):
        line = pd.DataFrame({"age": ages, "value": fitted.distribution.reliability(ages)})
        series[fitted.family] = line
        _add_line(figure, line, fitted.label, colour, dash)
    data = stacked(series)
    _share_axis(figure, data["value"], data["low"])
    shade_beyond(figure, study, end)
    figure.update_xaxes(range=[0, end])
    return titled(study, "families", "the families compared", figure, data, with_fit=False)


def classes(study: Study, found: ClassTables) -> Chart | None:
    if (table := found.classes).empty:
        return None
    figure = theme.figure(age_title(study), "Failures in the class")
    middle, width = (table["lower"] + table["upper"]) / 2, table["upper"] - table["lower"]
    grey = theme.faint(theme.GREY, 0.45)
    figure.add_bar(
        x=middle, y=table["failures"], width=0.97 * width, name="Observed", marker_color=grey
    )
    for family, colour in (("exponential", theme.BLUE), ("normal", theme.ORANGE)):
        name = f"{family.capitalize()} expects"
        figure.add_scatter(x=middle, y=table[f"expected_{family}"], name=name, line_color=colour)
    return titled(study, "life-classes", "complete lives by class", figure, table, with_fit=False)


def groups_surviving(groups: Sequence[Study]) -> Chart:
    figure = theme.figure(age_title(groups[0]), "Working", height=400)
    series = {study.name: curves.observed_steps(study) for study in groups}
    for name, steps in series.items():
        _add_steps(figure, steps, name, theme.colour(name, list(series)), band=len(groups) < 4)
    data = stacked(series)
    _share_axis(figure, data["value"], data["low"])
    title = "Share of each group still working, as observed"
    return Chart("groups-working", title, figure, data, groups[0].context.scope, samples(groups))


def groups_hazard(groups: Sequence[Study]) -> Chart | None:
    """Each group's Weibull hazard, over the ages it was seen at."""
    names = [study.name for study in groups]
    series = {
        study.name: curves.fitted(
            study.using("weibull"), "hazard", np.linspace(0, study.data.longest, 61)[1:]
        )
        for study in groups
        if study.fits.get("weibull")
    }
    if not series:
        return None
    figure = theme.figure(age_title(groups[0]), groups[0].context.heading("hazard"), height=400)
    for name, line in series.items():
        if len(series) < 4:
            theme.add_band(
                figure, line["age"], line["low"], line["high"], theme.colour(name, names)
            )
        _add_line(figure, line, name, theme.colour(name, names))
    data = stacked(series)
    figure.update_yaxes(range=[0, 1.3 * data["value"].max()], exponentformat="power")
    figure.update_layout(showlegend=True)
    title = "Risk of failing, by the Weibull fits"
    note = samples([each.using("weibull") for each in groups if each.name in series], with_fit=True)
    return Chart("groups-hazard", title, figure, data, groups[0].context.scope, note)


def _add_line(
    figure: go.Figure, line: pd.DataFrame, name: str, colour: str, dash: str = "solid"
) -> None:
    style = {"color": colour, "dash": dash}
    figure.add_scatter(
        x=line["age"], y=line["value"], mode="lines", name=theme.text(name), line=style
    )


def _add_steps(figure: go.Figure, steps: pd.DataFrame, name: str, colour: str, band: bool) -> None:
    if band:
        known = steps.dropna()
        theme.add_band(figure, known["age"], known["low"], known["high"], colour, steps=True)
    style = {"color": colour, "shape": "hv"}
    figure.add_scatter(
        x=steps["age"], y=steps["value"], mode="lines", name=theme.text(name), line=style
    )


def _share_axis(figure: go.Figure, *shown: pd.Series) -> None:
    """0 to 100%, unless so few have failed that the curve would be flat."""
    values = pd.concat(shown)
    low, high = values.min(), values.max()
    margin = 0.05 * (high - low) or 0.02
    limits = [0, 1.02] if high - low > 0.5 else [max(low - margin, 0), high + margin]
    figure.update_yaxes(range=limits, tickformat=".3~p")
