"""What a figure needs on paper: no colour to lean on, no bitmaps, and rows that fit."""

from itertools import cycle
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_SYMBOLS = ("circle", "square-open", "diamond", "triangle-up-open", "x", "circle-open")
_PATTERNS = ("", "/", ".", "x", "-", "\\")
_SMALLEST_TYPE = 6


def without_colour(figure: go.Figure) -> None:
    """Lines and points that differed in colour get a dash or a symbol of their own."""
    patterns = cycle(_PATTERNS)
    lines: dict[tuple[Any, ...], int] = {}
    points: dict[str, str] = {}
    # The legend's traces choose first, and a hidden one follows the trace that it looked like.
    for place, trace in sorted(
        enumerate(figure.data), key=lambda each: each[1].showlegend is False
    ):
        if trace.type == "heatmap":
            trace.update(colorscale=_greys(trace), textfont_color="black")
        elif trace.type in ("bar", "histogram"):
            trace.update(marker_color="#ccc", marker_line={"color": "black", "width": 1})
            trace.update(marker_pattern={"shape": next(patterns), "fgcolor": "black"})
            if trace.error_x.array is not None or trace.error_y.array is not None:
                trace.update(error_x_color="black", error_y_color="black")
        elif trace.type in ("scatter", "scattergl"):
            if "lines" in (trace.mode or "lines") and trace.line.width != 0:
                style = (trace.line.color or place, trace.line.dash or "solid")
                if style not in lines and trace.showlegend is False and style[1] == "dot":
                    trace.line.width = 1  # a doubtful stretch of another line stays dotted
                else:
                    turn, dash = divmod(lines.setdefault(style, len(lines)), len(_DASHES))
                    trace.line.update(dash=_DASHES[dash], width=1.5 + 1.5 * turn)
            elif not trace.marker.symbol and trace.line.width != 0:
                symbol = _SYMBOLS[len(points) % len(_SYMBOLS)]
                trace.marker.symbol = points.setdefault(str(trace.marker.color), symbol)
            trace.update(line_color="black", marker_color="black", fillcolor="rgba(0,0,0,0.1)")
            trace.update(error_x_color="black", error_y_color="black")


def _greys(heat_map: go.Heatmap) -> list[list[Any]]:
    """Dark where the colours were dark. A layer of one colour marks doubt, and is left white."""
    first, last = (_lightness(each) for each in sample_colorscale(_scale(heat_map), [0, 1]))
    dark, light = "rgb(140,140,140)", "rgb(245,245,245)"
    ends = (
        ("rgb(255,255,255)",) * 2 if first == last else (dark, light)[:: 1 if first < last else -1]
    )
    return [[0, ends[0]], [1, ends[1]]]


def _lightness(rgb: str) -> float:
    return sum(map(float, rgb.removeprefix("rgb(").removesuffix(")").split(",")))


def _scale(heat_map: go.Heatmap) -> list[list[Any]]:
    return [
        [place, f"rgb{tuple(bytes.fromhex(colour[1:]))}" if colour.startswith("#") else colour]
        for place, colour in heat_map.colorscale
    ]


def with_vector_cells(figure: go.Figure) -> go.Figure:
    """Plotly draws a heat map as a bitmap. This draws rectangles, with the same text and scale."""
    maps = [trace for trace in figure.data if trace.type == "heatmap"]
    if not maps:
        return figure
    others = [trace for trace in figure.data if trace.type != "heatmap"]
    drawn = go.Figure([*map(_cells, maps), *others], figure.layout)
    drawn.update_layout(barmode="overlay")
    columns = np.shape(maps[0].z)[1]
    if len(maps[0].x) == columns:  # names, and not the edges of the columns
        drawn.update_xaxes(type="linear", range=[0, columns], zeroline=False)
        ticks = figure.layout.xaxis.ticktext or maps[0].x
        drawn.update_xaxes(tickvals=np.arange(columns) + 0.5, ticktext=ticks)
    return drawn


def _cells(heat_map: go.Heatmap) -> go.Bar:
    values = np.array(heat_map.z, dtype=float)
    row, column = np.nonzero(~np.isnan(values))
    return go.Bar(
        orientation="h",
        y=np.array(heat_map.y)[row],
        x=np.full(len(row), 0.98),
        base=column + 0.01,
        width=0.94,
        marker={
            "color": values[row, column],
            "colorscale": heat_map.colorscale,
            "cmin": heat_map.zmin,
            "cmax": heat_map.zmax,
            "showscale": heat_map.showscale is not False,
            "colorbar": heat_map.colorbar.to_plotly_json(),
            "line_width": 0,
        },
        text=None if heat_map.text is None else np.array(heat_map.text)[row, column],
        textfont=heat_map.textfont.to_plotly_json(),
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        showlegend=False,
    )


def keep_rows_apart(figure: go.Figure, room: float, font: int) -> None:
    """Shrink the names of a ranking's rows to fit, and leave out the last rows if they cannot."""
    axis = figure.layout.yaxis
    if not (rows := len(axis.categoryarray or ())):
        return
    lines = 1 + any("<br>" in name for name in axis.ticktext or ())
    if axis.ticklabelposition:  # each name stands over its bar
        lines = 2
    size = max(room, 1) / rows / lines / 1.15
    axis.tickfont.size = min(font, max(size, _SMALLEST_TYPE))
    if size < _SMALLEST_TYPE:
        kept = max(int(rows * size / _SMALLEST_TYPE), 1)
        axis.update(autorange=False, range=[kept - 0.5, -0.7])
        axis.title.text = f"First {kept} of {rows}"


def keep_ticks_apart(figure: go.Figure, room: float, font: int) -> None:
    """Thin out ticks that were placed by hand, as on probability paper, to those with room."""
    axis = figure.layout.yaxis
    if axis.type or axis.tickvals is None or axis.range is None:
        return
    least = 1.3 * font * abs(axis.range[1] - axis.range[0]) / max(room, 1)
    kept: dict[float, str] = {}
    for value, text in zip(axis.tickvals, axis.ticktext, strict=True):
        if all(abs(value - other) >= least for other in kept):
            kept[value] = text
    axis.update(tickvals=list(kept), ticktext=list(kept.values()))


def for_a_column(figure: go.Figure, font: int) -> None:
    """Finer marks, and one line of text in a cell, for a figure a few centimetres wide."""
    for trace in figure.data:
        if trace.type == "heatmap" and trace.text is not None:
            first_lines = [[cell.partition("<br>")[0] for cell in row] for row in trace.text]
            trace.update(text=first_lines, textfont_size=font - 1)
        elif trace.type == "scatter" and isinstance(trace.marker.size, int | float):
            trace.marker.size *= 0.65
