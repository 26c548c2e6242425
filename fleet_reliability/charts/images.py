"""Charts as files that stand alone: with their title and filters, on white."""

import textwrap
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import plotly.graph_objects as go

from fleet_reliability.charts import chrome, theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.errors import FleetError

FORMATS = {
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "html": "text/html",
}
SIDE_LIMITS = (300, 4000)
TOOLBAR = {
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "sendChartToCloud"],
}
_TITLE_LINE, _SCOPE_LINE, _LEGEND_LINE, _TOP_AXIS = 24, 17, 21, 40  # pixels
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_SYMBOLS = ("circle", "square-open", "diamond", "triangle-up-open", "x", "circle-open")
_PATTERNS = ("", "/", ".", "x", "-", "\\")


def render(
    charts: Sequence[Chart],
    forms: Sequence[str],
    size: tuple[int, int] | None = None,
    for_print: bool = False,
) -> dict[str, list[bytes]]:
    """By format, one file a chart. All but HTML need Chrome."""
    if unknown := set(forms) - set(FORMATS):
        raise FleetError(f"Plots can be {', '.join(FORMATS)}, not {', '.join(sorted(unknown))}.")
    if not all(SIDE_LIMITS[0] <= side <= SIDE_LIMITS[1] for side in size or ()):
        raise FleetError(f"A plot's sides are from {SIDE_LIMITS[0]} to {SIDE_LIMITS[1]} pixels.")
    figures = [standalone(chart, size or natural_size(chart), for_print) for chart in charts]
    files = draw(figures, [form for form in forms if form != "html"])
    if "html" in forms:
        files["html"] = [
            each.to_html(include_plotlyjs=True, config=TOOLBAR).encode() for each in figures
        ]
    return files


def draw(figures: Sequence[go.Figure], forms: Sequence[str]) -> dict[str, list[bytes]]:
    """Figures at their own size. Chrome starts once for all of them."""

    async def work(browser: Any) -> dict[str, list[bytes]]:
        return {
            form: [
                await browser.calc_fig(each, opts={"format": form, "scale": 1}) for each in figures
            ]
            for form in forms
        }

    return chrome.with_browser(work) if figures and forms else {form: [] for form in forms}


def natural_size(chart: Chart) -> tuple[int, int]:
    """A page's width, and the height that the chart has on screen with room for its title."""
    return 900, min((chart.figure.layout.height or 360) + 100, 1200)


def standalone(chart: Chart, size: tuple[int, int], for_print: bool = False) -> go.Figure:
    width, height = size
    figure = go.Figure(chart.figure)
    title, scope = textwrap.wrap(chart.title, width // 10), textwrap.wrap(chart.scope, width // 7)
    named = [trace.name for trace in figure.data if trace.name and trace.showlegend is not False]
    legend_rows = -(-sum(60 + 7 * len(name) for name in named) // int(0.75 * width))
    top = 34 + _TITLE_LINE * len(title) + _SCOPE_LINE * len(scope) + _LEGEND_LINE * legend_rows
    if figure.layout.xaxis.side == "top":
        top += _TOP_AXIS
    heading = "<br>".join(theme.texts(title))
    if scope:
        heading += f"<br><span style='font-size:12px'>{'<br>'.join(theme.texts(scope))}</span>"
    figure.update_layout(
        template="simple_white" if for_print else "plotly_white",
        width=width,
        height=height,
        font={"color": "black" if for_print else "#222"},
        title={
            "text": heading,
            "x": 16 / width,
            "y": 1 - 28 / height,
            "yanchor": "top",
            "font": {"size": 17},
        },
        margin={"t": top, "l": 30, "r": 30, "b": 20 + (figure.layout.margin.b or 10)},
    )
    if for_print:
        _without_colour(figure)
    return figure


def _without_colour(figure: go.Figure) -> None:
    dashes, symbols, patterns = cycle(_DASHES), cycle(_SYMBOLS), cycle(_PATTERNS)
    for trace in figure.data:
        if trace.type == "heatmap":
            trace.update(colorscale=[[0, "#999"], [1, "#fff"]], textfont_color="black")
        elif trace.type in ("bar", "histogram"):
            trace.update(marker_color="#ccc", marker_line={"color": "black", "width": 1})
            trace.update(marker_pattern={"shape": next(patterns), "fgcolor": "black"})
        elif trace.type in ("scatter", "scattergl"):
            trace.update(line_color="black", marker_color="black", fillcolor="rgba(0,0,0,0.1)")
            trace.update(error_x_color="black", error_y_color="black")
            if trace.showlegend is not False and "lines" in (trace.mode or "lines"):
                trace.line.dash = next(dashes)
            elif trace.showlegend is not False and not trace.marker.symbol:
                trace.marker.symbol = next(symbols)
