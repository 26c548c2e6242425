"""One look for every chart, readable on light and dark and without colour vision."""

import html
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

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
    """Escape a name for a figure. Plotly reads tags and `%{...}` in its labels."""
    return html.escape(str(users_text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def texts(values: Iterable[object]) -> list[str]:
    return [text(value) for value in values]


def colour(name: str, all_names: Sequence[str]) -> str:
    """A name's colour, the same on every page if given the fleet's whole list of names."""
    return PALETTE[list(all_names).index(name) % len(PALETTE)] if name in all_names else BLUE


def distinct_colours(shown: Sequence[str], all_names: Sequence[str]) -> dict[str, str]:
    """Each name's usual colour, unless there are so many names that colours repeat."""
    among = all_names if len(all_names) <= len(PALETTE) and set(shown) <= set(all_names) else shown
    return {name: colour(name, among) for name in shown}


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


def month_ticks(target: go.Figure, months: int) -> None:
    """Plotly would put ticks on odd days between a few months."""
    if months <= 12:
        target.update_xaxes(dtick="M1" if months <= 6 else "M2", tickformat="%b<br>%Y")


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
