"""Charts as files that stand alone: with their title and filters, on white."""

import io
import re
import textwrap
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
from PIL import Image

from fleet_reliability.analysis.history import Scope
from fleet_reliability.charts import chrome, printing, theme
from fleet_reliability.charts.chart import Chart
from fleet_reliability.charts.look import PLAIN, SCREEN_DPI, Look
from fleet_reliability.errors import FleetError

FORMATS = {
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "html": "text/html",
}
TOOLBAR = {
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "sendChartToCloud"],
}
_SMALL = 480  # pixels of width, under which the type is that of a journal's column


def render(
    charts: Sequence[Chart], forms: Sequence[str], look: Look = PLAIN
) -> dict[str, list[bytes]]:
    """By format, one file a chart. All but HTML need Chrome."""
    if unknown := set(forms) - set(FORMATS):
        raise FleetError(f"Plots can be {', '.join(FORMATS)}, not {', '.join(sorted(unknown))}.")
    drawn = [form for form in forms if form != "html"]

    async def work(browser: Any) -> dict[str, list[bytes]]:
        figures = [printing.with_vector_cells(standalone(chart, look)) for chart in charts]
        return {
            form: [await _draw(browser, each, form, look) for each in figures] for form in drawn
        }

    # Chrome starts once for all of them.
    files = chrome.with_browser(work) if charts and drawn else {form: [] for form in drawn}
    if "html" in forms:
        files["html"] = [
            standalone(chart, look).to_html(include_plotlyjs=True, config=TOOLBAR).encode()
            for chart in charts
        ]
    return files


async def _draw(browser: Any, figure: go.Figure, form: str, look: Look) -> bytes:
    in_pixels = look.size is not None and not look.in_millimetres
    scale = look.resolution / SCREEN_DPI if form == "png" and not in_pixels else 1
    content: bytes = await browser.calc_fig(figure, opts={"format": form, "scale": scale})
    if form == "svg" and look.size and look.in_millimetres:
        sides = f'width="{look.size.width:g}mm" height="{look.size.height:g}mm"'
        return re.sub(rb'width="[\d.]+" height="[\d.]+"', sides.encode(), content, count=1)
    if form != "png" or not (look.dpi or look.in_millimetres):
        return content
    picture: Image.Image = Image.open(io.BytesIO(content))
    if look.size:  # a figure is laid out in whole screen pixels, which leaves it a dot or two off
        picture = picture.resize(look.size.pixels(look.resolution), Image.Resampling.LANCZOS)
    picture.save(file := io.BytesIO(), "png", dpi=(look.resolution, look.resolution))
    return file.getvalue()


def standalone(chart: Chart, look: Look = PLAIN) -> go.Figure:
    natural = 900, min((chart.figure.layout.height or 360) + 100, 1200)
    width, height = look.size.pixels() if look.size else natural
    small = width < _SMALL
    font, heading, edge = (9, 11, 4) if small else (12, 17, 16)
    figure = go.Figure(chart.figure)
    # The unseen points that take a heat map's clicks have no use in a file.
    figure.data = [trace for trace in figure.data if trace.meta != theme.CLICKS_ONLY]
    figure.update_traces(ids=None)

    def wrapped(words: str, size: int) -> list[str]:
        return theme.texts(textwrap.wrap(words, int((width - 2 * edge) / (0.52 * size))))

    title = wrapped(chart.title, heading) if look.title else []
    # What a caption cannot be trusted to repeat stays on a figure without a title.
    synthetic = str(Scope.SYNTHETIC())
    scope = chart.scope if look.title else synthetic * chart.scope.startswith(synthetic)
    details = [*wrapped(scope, font), *wrapped(chart.note, font)]
    lines = [*title, *(f"<span style='font-size:{font}px'>{each}</span>" for each in details)]
    size = heading if title else font  # Plotly spaces all the lines by the first one's size
    text_ends = edge + 1.3 * size * len(lines)
    top = text_ends + 1.5 * font + 20 * _legend_rows(figure, width, font)
    if figure.layout.xaxis.side == "top":
        top += 3.4 * font
    figure.update_layout(
        template="simple_white" if look.for_print else "plotly_white",
        width=width,
        height=height,
        font={"color": "black" if look.for_print else "#222", "size": font},
        title={
            "text": "<br>".join(lines),
            "x": edge / width,
            "y": 1 - (edge + size) / height,
            "yanchor": "bottom" if len(lines) < 2 else "top",
            "font": {"size": size},
        },
        # With only its x in the container, Plotly would give the legend a margin of its own width.
        legend={"xref": "container", "yref": "container", "yanchor": "top"}
        | {"x": edge / width, "y": 1 - (text_ends + 0.5 * font) / height},
        margin={"t": top, "l": 2 * edge, "r": 2 * edge, "b": edge + (figure.layout.margin.b or 10)},
    )
    if small:
        figure.update_xaxes(title={"font_size": font + 1, "standoff": 4})
        figure.update_yaxes(title={"font_size": font + 1, "standoff": 4})
        figure.update_annotations(font_size=font - 1)
        printing.for_a_column(figure, font)
    if look.size:
        printing.keep_rows_apart(figure, height - top - 4 * font, font)
        printing.keep_ticks_apart(figure, height - top - 4 * font, font)
    if look.for_print:
        printing.without_colour(figure)
    return figure


def _legend_rows(figure: go.Figure, width: int, font: int) -> int:
    """Plotly sets a legend that is too long for one row in columns as wide as its longest name."""
    named = [trace.name for trace in figure.data if trace.name and trace.showlegend is not False]
    widths, room = [46 + 0.55 * font * len(name) for name in named], 0.8 * width
    if sum(widths) <= room:
        return int(bool(named))
    return -(-len(named) // max(int(room // max(widths)), 1))
