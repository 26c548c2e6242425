"""Probability plots: axes on which a family's lives fall on a straight line."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fleet_reliability.analysis.reliability import curves, estimates
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.charts.reliability_curves import age_title, samples, stacked, titled
from fleet_reliability.stats.life.families import Distribution, distribution, quietly
from fleet_reliability.stats.life.paper import Positions

_SHARES = np.array(
    [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999]
)
_WEIBULL = distribution("weibull", shape=1, scale=1)


class _Paper:
    """The paper of a family, drawn to hold the given points."""

    def __init__(self, study: Study, model: Distribution, points: pd.DataFrame) -> None:
        self._model = model
        self.figure = theme.figure(age_title(study), "Failed", height=440)
        first, last = points["age"].min(), points["age"].max()
        low, high = self.height(points["value"].agg(["min", "max"]))
        margin = 0.12 * (high - low) or 1.0
        ticks = self.height(_SHARES)
        # From the median outwards, keep the ticks that have room.
        kept: list[int] = []
        for tick in np.argsort(np.abs(_SHARES - 0.5)):
            if all(abs(ticks[tick] - ticks[other]) > (high - low) / 18 for other in kept):
                kept.append(tick)
        self.figure.update_yaxes(
            range=[low - margin, high + margin],
            tickvals=ticks[kept],
            ticktext=[f"{100 * share:g}%" for share in _SHARES[kept]],
            zeroline=False,
        )
        if model.family.logged:
            self.figure.update_xaxes(theme.log_axis(first, last))
        self.ages = (np.geomspace if model.family.logged else np.linspace)(first, last, 80)

    @quietly
    def height(self, share: pd.Series | np.ndarray) -> np.ndarray:
        inside = np.clip(np.asarray(share), 1e-15, 1 - 1e-15)
        return self._model.family.form.quantile(inside, self._model.skew)

    def add(self, rows: pd.DataFrame, name: str, column: str = "value", **style: object) -> None:
        self.figure.add_scatter(
            x=rows["age"],
            y=self.height(rows[column]),
            name=theme.text(name),
            customdata=rows[column],
            hovertemplate="%{x:,.4~r}: %{customdata:.3~p} failed<extra></extra>",
            **style,
        )

    def add_points(self, rows: pd.DataFrame, name: str, colour: str) -> None:
        self.add(rows, name, mode="markers", marker={"color": colour, "size": 5})

    def add_fit(self, study: Study, colour: str, legend: bool = True) -> pd.DataFrame:
        line = curves.fitted(study, "unreliability", self.ages)
        low, high = self.height(line["low"]), self.height(line["high"])
        theme.add_band(self.figure, self.ages, low, high, colour)
        name = f"{study.fit.label} fit"
        self.add(line, name, mode="lines", line_color=colour, showlegend=legend)
        return line


def probability_plot(study: Study) -> Chart:
    points = curves.paper_points(study)
    paper = _Paper(study, study.fit.distribution, points)
    paper.add_points(points, "Failures", theme.GREY)
    data = stacked({"observed": points, study.fit.family: paper.add_fit(study, theme.BLUE)})
    words = f"{study.fit.label} probability plot, with the fit's {study.context.level} band"
    return titled(study, "probability-plot", words, paper.figure, data)


def least_squares_plot(study: Study, positions: Positions = "median_rank") -> Chart | None:
    line = estimates.paper_line(study, positions)
    if line is None or not study.fits.get("weibull"):
        return None
    points = curves.paper_points(study, positions)
    paper = _Paper(study, _WEIBULL, points)
    paper.add_points(points, "Failures", theme.GREY)
    likeliest = paper.add_fit(study.using("weibull"), theme.BLUE)
    paper.figure.data[-1].name = "Maximum likelihood"
    squares = curves.band_frame(paper.ages, line.unreliability(paper.ages))
    paper.add(squares, "Least squares", mode="lines", line_color=theme.RED)
    dotted = {"color": theme.RED, "dash": "dot", "width": 1}
    for edge in ("low", "high"):
        name = "Its confidence lines"
        paper.add(squares, name, edge, mode="lines", line=dotted, showlegend=edge == "low")
    data = stacked({"observed": points, "maximum likelihood": likeliest, "least squares": squares})
    return titled(
        study.using("weibull"),
        "weibull-paper",
        "least squares on Weibull paper",
        paper.figure,
        data,
    )


def groups_on_paper(groups: Sequence[Study]) -> Chart | None:
    names = [study.name for study in groups]
    fitted = [study.using("weibull") for study in groups if study.fits.get("weibull")]
    if not fitted:
        return None
    series = {study.name: curves.paper_points(study) for study in fitted}
    data = stacked(series)
    paper = _Paper(groups[0], _WEIBULL, data)
    for study in fitted:
        colour = theme.colour(study.name, names)
        paper.add_fit(study, colour, legend=False)
        paper.add_points(series[study.name], study.name, colour)
    title = "The groups on Weibull paper: further right lasts longer, steeper scatters less"
    return Chart(
        "groups-on-paper",
        title,
        paper.figure,
        data,
        groups[0].context.scope,
        samples(fitted, with_fit=True),
    )
