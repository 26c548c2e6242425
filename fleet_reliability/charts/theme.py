"""One look for every chart, readable on light and dark and without colour vision."""

import html
import textwrap
from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike
from plotly.colors import qualitative

from fleet_reliability.analysis.behind import Behind, Measure

# Okabe and Ito's colours first, then Paul Tol's muted ones.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"),
    *("#999933", "#AA4499", "#44AA99", "#CC6677", "#7766CC", "#A6761D"),
)
BLUE, ORANGE, GREEN, PINK, SKY, RED = PALETTE[:6]
GREY = "#8A8F98"
SEQUENTIAL = "Cividis"
CLICKS_ONLY = "clicks only"  # the `meta` of a trace that is not to be seen
_LONGEST_TICK = 26


def text(users_text: object) -> str:
    """Escape a name for a figure. Plotly reads tags and `%{...}` in its labels."""
    return html.escape(str(users_text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def texts(values: Iterable[object]) -> list[str]:
    return [text(value) for value in values]


def two_lines(name: str, width: int) -> str:
    """A name for an axis. Only what a second line cannot hold either is cut."""
    lines = textwrap.wrap(name, width)
    return "<br>".join(texts(lines[:2])) + "…" * (len(lines) > 2)


def opens(measure: Measure | None, rows: pd.DataFrame, **where: Any) -> list[str]:
    """A trace's `ids`: for each of `rows`, the figure that its columns and `where` pick out."""
    return [
        Behind.of(measure, **where, **{str(name): each for name, each in row.items()}).address
        for row in rows.to_dict("records")
    ]


def colour(name: str, all_names: Sequence[str]) -> str:
    """A name's colour, the same on every page if given the fleet's whole list of names."""
    return PALETTE[list(all_names).index(name) % len(PALETTE)] if name in all_names else BLUE


def distinct_colours(shown: Sequence[str], all_names: Sequence[str]) -> dict[str, str]:
    """Each name's usual colour, unless two of those shown would share one."""
    usual = {name: colour(name, all_names) for name in shown}
    if len(set(usual.values())) == len(usual):
        return usual
    return dict(zip(shown, cycle((*PALETTE, *qualitative.Dark24, *qualitative.Light24))))


def faint(hex_colour: str, opacity: float = 0.18) -> str:
    red, green, blue = bytes.fromhex(hex_colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"


def figure(x_title: str = "", y_title: str = "", height: int = 360) -> go.Figure:
    """An empty figure. Its title belongs to the `Chart`."""
    return go.Figure(
        layout={
            "template": "none",
            "height": height,
            "colorway": PALETTE,
            "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.02,
                "yanchor": "bottom",
                "traceorder": "normal",
            },
            # An empty title would still take its room.
            "xaxis": {"title": text(x_title) or None, "automargin": True},
            "yaxis": {"title": text(y_title) or None, "automargin": True},
        }
    )


def ranking(x_title: str, names: Sequence[str]) -> go.Figure:
    """An empty figure with a row for each name, the first on top. Give traces `y=texts(names)`."""
    ticks = [two_lines(name, _LONGEST_TICK) for name in names]
    row = 32 if any("<br>" in each for each in ticks) else 24
    ranked = figure(x_title, height=max(160, 90 + row * len(names)))
    return ranked.update_yaxes(
        type="category",
        categoryorder="array",
        categoryarray=texts(names),
        tickvals=texts(names),
        ticktext=ticks,
        autorange="reversed",
    )


def mark_gaps(target: go.Figure, gaps: Sequence[tuple[pd.Timestamp, pd.Timestamp]]) -> None:
    """Shade the stretches without records, which would pass for ones without failures."""
    for start, end in gaps:
        target.add_vrect(
            str(start),
            str(end),
            fillcolor=faint(GREY, 0.25),
            line_width=0,
            label={"text": "No records", "textangle": -90, "font": {"size": 11}},
        )


def month_ticks(target: go.Figure, months: int) -> None:
    """Put each mark over the middle of its month, and the month's name under it."""
    target.update_traces(xperiod="M1", xperiodalignment="middle")
    step = next((each for each in (1, 2, 3, 6, 12) if months <= 7 * each), 12 * (months // 84 + 1))
    form = "%Y" if step >= 12 else "%b<br>%Y"
    target.update_xaxes(dtick=f"M{step}", tickformat=form, ticklabelmode="period", tickangle=0)


def log_axis(low: float, high: float) -> dict[str, Any]:
    """Settings for an axis. Plotly's own minor ticks read as 2 and 5, whatever the power."""
    first, last = np.log10(low), np.log10(high)
    margin = 0.04 * (last - first) or 0.1
    axis = {"type": "log", "range": [first - margin, last + margin]}
    if last - first <= 0.8:
        return axis
    steps = (1,) if last - first > 3.5 else (1, 3) if last - first > 2 else (1, 2, 5)
    ticks = np.outer(10.0 ** np.arange(np.floor(first), np.ceil(last) + 1), steps).ravel()
    return axis | {"tickvals": ticks, "ticktext": [_short(tick) for tick in ticks]}


def _short(value: float) -> str:
    size, letter = (1e6, "M") if value >= 1e6 else (1e3, "k") if value >= 1e3 else (1, "")
    return f"{value / size:g}{letter}"


def error_bars(value: Any, low: Any, high: Any, hex_colour: str = GREY) -> dict[str, Any]:
    """An interval round each value, for a trace's `error_x` or `error_y`."""
    margins = {"array": np.maximum(high - value, 0), "arrayminus": np.maximum(value - low, 0)}
    return {"type": "data", **margins, "color": hex_colour, "thickness": 1.5, "width": 3}


def add_band(
    target: go.Figure,
    x: ArrayLike,
    low: ArrayLike,
    high: ArrayLike,
    hex_colour: str,
    *,
    steps: bool = False,
) -> None:
    """A shaded interval behind a line."""
    edge = {"x": np.asarray(x), "mode": "lines", "showlegend": False, "hoverinfo": "skip"}
    line = {"width": 0, "shape": "hv" if steps else "linear"}
    target.add_scatter(y=np.asarray(low), line=line, **edge)
    target.add_scatter(
        y=np.asarray(high), line=line, fill="tonexty", fillcolor=faint(hex_colour), **edge
    )
