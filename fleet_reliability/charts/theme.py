"""One look for every chart, readable on light and dark and without colour vision."""

import html
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

# Okabe and Ito's colours first, then Paul Tol's muted ones.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"),
    *("#999933", "#AA4499", "#44AA99", "#CC6677", "#7766CC", "#A6761D"),
)
BLUE, ORANGE, GREEN, PINK, SKY, RED = PALETTE[:6]
GREY = "#8A8F98"
SEQUENTIAL = "Cividis"
_LONGEST_TICK = 26


def text(users_text: object) -> str:
    """For every name that goes into a figure: Plotly reads tags and `%{...}` in its labels."""
    return html.escape(str(users_text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def texts(values: Iterable[object]) -> list[str]:
    return [text(value) for value in values]


def colour(name: str, all_names: Sequence[str]) -> str:
    """The same on every page, given the history's whole list of systems or environments."""
    return PALETTE[list(all_names).index(name) % len(PALETTE)] if name in all_names else BLUE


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
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
            "xaxis": {"title": text(x_title), "automargin": True},
            "yaxis": {"title": text(y_title), "automargin": True},
        }
    )


def ranking(x_title: str, names: Sequence[str]) -> go.Figure:
    """An empty figure with a row for each name, the first on top. Give traces `y=texts(names)`."""
    ranked = figure(x_title, height=max(160, 90 + 24 * len(names)))
    short = [
        name if len(name) <= _LONGEST_TICK else f"{name[: _LONGEST_TICK - 1]}…" for name in names
    ]
    return ranked.update_yaxes(
        type="category",
        categoryorder="array",
        categoryarray=texts(names),
        tickvals=texts(names),
        ticktext=texts(short),
        autorange="reversed",
    )


def error_bars(value: Any, low: Any, high: Any, hex_colour: str = GREY) -> dict[str, Any]:
    """An interval round each value, for a trace's `error_x` or `error_y`."""
    reach = {"array": np.maximum(high - value, 0), "arrayminus": np.maximum(value - low, 0)}
    return {"type": "data", **reach, "color": hex_colour, "thickness": 1.5, "width": 3}


def add_band(
    target: go.Figure,
    x: Iterable[object],
    low: Iterable[float],
    high: Iterable[float],
    hex_colour: str,
    *,
    steps: bool = False,
) -> None:
    """A shaded interval behind a line."""
    edge = {"x": list(x), "mode": "lines", "showlegend": False, "hoverinfo": "skip"}
    line = {"width": 0, "shape": "hv" if steps else "linear"}
    target.add_scatter(y=list(low), line=line, **edge)
    target.add_scatter(y=list(high), line=line, fill="tonexty", fillcolor=faint(hex_colour), **edge)
