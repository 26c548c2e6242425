"""One vehicle's timeline."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from fleet_reliability.analysis.vehicle_record import Story
from fleet_reliability.charts import theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.text import formats
from fleet_reliability.text.language import translated
from fleet_reliability.text.messages import tr

_WEEK = pd.Timedelta(days=7)
_MARKS = {
    "corrective": (theme.RED, "x"),
    "preventive": (theme.GREEN, "circle"),
    "overhaul": (theme.BLUE, "diamond"),
    "modification": (theme.PINK, "square"),
    "accident": (theme.ORANGE, "triangle-up"),
}


def timeline(story: Story, kind_names: Mapping[str, str]) -> Chart | None:
    cards = story.cards
    if cards.empty:
        return None
    cards = cards.assign(system=cards["system"].fillna(tr("No system")))
    figure = theme.ranking("", list(cards["system"].value_counts().index))
    for kind, theirs in cards.groupby("kind"):
        colour, symbol = _MARKS[str(kind)]
        figure.add_scatter(
            x=theirs["opened_at"],
            y=theme.texts(theirs["system"]),
            name=kind_names[str(kind)],
            ids=theme.opens(None, pd.DataFrame({"card": theirs.index})),
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": 8},
            hovertext=theme.texts(theirs["description"].fillna("").str[:80]),
            showlegend=True,
        )
    _at_least_a_week(figure, cards["opened_at"])
    return Chart(
        "timeline", tr("Jobs on {vehicle}", vehicle=story.title), figure, cards, story.context.scope
    )


def odometer(story: Story) -> Chart | None:
    points = story.odometer
    if len(points) < 2:
        return None
    unit = translated(formats.unit_word(story.context.unit), "unit")
    figure = theme.figure("", tr("Lifetime {unit}", unit=unit), height=280)
    good = points[~points["implausible"]]
    figure.add_scatter(
        x=good["date"], y=good["lifetime"], mode="lines", line_color=theme.BLUE, showlegend=False
    )
    for column, name, colour in (
        ("implausible", tr("Set aside"), theme.RED),
        ("meter_change", tr("Meter change"), theme.ORANGE),
    ):
        if len(marked := points[points[column]]):
            figure.add_scatter(
                x=marked["date"],
                y=marked["lifetime"],
                name=name,
                mode="markers",
                marker={"color": colour, "size": 10},
                showlegend=True,
            )
    _at_least_a_week(figure, points["date"])
    figure.update_yaxes(tickformat=",")
    return Chart(
        "odometer", tr("Use of {vehicle}", vehicle=story.title), figure, points, story.context.scope
    )


def _at_least_a_week(figure: go.Figure, dates: pd.Series) -> None:
    """Widen a short date axis, or Plotly would label it in hours and milliseconds."""
    if dates.max() - dates.min() < _WEEK:
        figure.update_xaxes(range=[dates.min() - _WEEK, dates.max() + _WEEK])
