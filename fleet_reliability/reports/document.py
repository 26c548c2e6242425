"""One self-contained report: findings first, then charts, method and the data's caveats."""

import base64
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal

import jinja2
import pandas as pd
from plotly.offline import get_plotlyjs

from fleet_reliability.analysis.actions.results import Actions
from fleet_reliability.analysis.data_quality import answer as data_quality
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import chrome, images
from fleet_reliability.charts.chart import Chart
from fleet_reliability.errors import FleetError
from fleet_reliability.files.writing import write_file
from fleet_reliability.reports import analyses
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message
from fleet_reliability.text.tables import readable

Form = Literal["html", "pdf"]
USUAL = (
    "actions",
    "overview",
    "costs",
    "reliability",
    "environments",
    "repair-quality",
    "workshop",
    "forecast",
)
_ROWS, _COLUMNS = 25, 8  # what fits on a page; `analyse --out` has the rest


@dataclass(frozen=True)
class _Section:
    result: Result
    charts: list[Chart]
    method: Message
    table: pd.DataFrame
    is_cut: bool
    notes: list[Message]


def write(
    history: History, path: Path, names: Sequence[str] = (), system: str | None = None
) -> None:
    forms: dict[str, Form] = {".html": "html", ".htm": "html", ".pdf": "pdf"}
    if path.suffix.lower() not in forms:
        raise FleetError(f"A report is an .html or a .pdf file, not '{path.name}'.")
    write_file(path, build(history, forms[path.suffix.lower()], names, system))


def build(
    history: History,
    form: Form,
    names: Sequence[str] = (),
    system: str | None = None,
    progress: Callable[[float, str], object] = lambda _share, _stage: None,
) -> bytes:
    if history.is_empty:
        raise FleetError("There are no records in this selection, so there is nothing to report.")
    if form == "pdf":
        chrome.require_browser()
    system = system and history.find_system(system)
    chosen = list(dict.fromkeys(names or USUAL))
    sections = []
    for done, name in enumerate(chosen):
        progress(done / (len(chosen) + 1), analyses.CHAPTERS[name])
        sections.append(_section(history, name, system))
    progress(len(chosen) / (len(chosen) + 1), "Drawing the charts")
    checks = data_quality.analyse(history).checks
    charts = [chart for section in sections for chart in section.charts]
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True
    )
    page = templates.get_template("report.html").render(
        scope=history.context.narrowed(system, f"by {history.axis}").scope,
        made_on=formats.day(date.today()),
        integer=formats.integer,
        sections=sections,
        to_do=next((each.result for each in sections if isinstance(each.result, Actions)), None),
        drawings=iter(_pictures(charts) if form == "pdf" else _live_figures(charts)).__next__,
        plotly="" if form == "pdf" else get_plotlyjs(),
        is_pdf=form == "pdf",
        caveats=history.notes,
        faults=list(checks[checks["found"] > 0].itertuples()),
    )
    return chrome.print_to_pdf(page) if form == "pdf" else page.encode()


def _section(history: History, name: str, system: str | None) -> _Section:
    entry = analyses.find(name)
    assert entry.analysis.method is not None
    result = entry.analysis.run(history, system=system)
    tables = result.tables
    main = "systems" if "systems" in tables else next(iter(tables), "")
    # The actions head the report, in sentences.
    rows = pd.DataFrame() if isinstance(result, Actions) else tables.get(main, pd.DataFrame())
    # The cut never parts an interval's lower limit from its upper one.
    width = _COLUMNS + any(name.endswith("high") for name in rows.columns[_COLUMNS : _COLUMNS + 1])
    shown = rows.iloc[:_ROWS, :width]
    return _Section(
        result,
        entry.charts(result),
        entry.analysis.method(),
        readable(shown, result.context, main),
        shown.shape != rows.shape,
        [note for note in result.notes if note not in history.notes],
    )


def _live_figures(charts: list[Chart]) -> list[str]:
    figures = (
        images.standalone(chart, images.natural_size(chart)).update_layout(width=None)
        for chart in charts
    )
    config = images.TOOLBAR | {"responsive": True}
    return [
        each.to_html(
            full_html=False,
            include_plotlyjs=False,
            config=config,
            default_height=each.layout.height,
        )
        for each in figures
    ]


def _pictures(charts: list[Chart]) -> list[str]:
    drawn = images.draw(
        [images.standalone(chart, images.natural_size(chart)) for chart in charts], ["svg"]
    )["svg"]
    return [f"data:image/svg+xml;base64,{base64.b64encode(each).decode()}" for each in drawn]
