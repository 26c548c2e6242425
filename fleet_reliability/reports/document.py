"""One self-contained report: a first page that stands alone, contents, chapters and caveats."""

import base64
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import Literal

import jinja2
import pandas as pd
from plotly.offline import get_plotlyjs

from fleet_reliability.analysis.actions.results import Actions
from fleet_reliability.analysis.data_quality import answer as data_quality
from fleet_reliability.analysis.history import History, Scope
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import chrome, images
from fleet_reliability.charts.chart import Chart
from fleet_reliability.errors import FleetError
from fleet_reliability.files.writing import write_file
from fleet_reliability.reports import analyses
from fleet_reliability.reports.front_page import front_page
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
_ROWS, _COLUMNS = 12, 8  # what a reader takes in; `analyse --out` has the rest
# The charts that a manager reads. The others are diagnostics. Unlisted, a chapter has its first.
_MAIN_CHARTS = {
    "actions": (),
    "overview": ("monthly-trend",),
    "costs": ("cost-by-month", "cost-by-vehicle"),
    "environments": ("adaptation-index", "mean-life-by-group"),
    "workshop": ("downtime-by-stage",),
}
# A chapter's table and its columns, where the first columns of its systems would not do.
_MAIN_TABLES: dict[str, tuple[str, tuple[str, ...]]] = {
    "actions": ("", ()),
    "costs": ("systems", ("system", "cost", "share", "cards", "cost_per_unit")),
    "reliability": ("", ()),
    "environments": ("findings", ()),
    "repair-quality": ("", ()),
    "workshop": ("workshops", ("workshop", "visits", "mttr_hours", "downtime_hours")),
    "forecast": ("systems", ("system", "expected", "low", "high", "labour_hours", "cost")),
}


@dataclass(frozen=True, eq=False)
class _Table:
    rows: pd.DataFrame
    is_cut: bool


@dataclass(frozen=True, eq=False)
class _Section:
    name: str
    result: Result
    method: Message
    notes: list[Message]
    charts: list[Chart]
    table: _Table
    diagnostics: list[Chart]
    full_table: _Table


def write(
    history: History,
    path: Path,
    names: Sequence[str] = (),
    system: str | None = None,
    *,
    diagnostics: bool = False,
) -> None:
    forms: dict[str, Form] = {".html": "html", ".htm": "html", ".pdf": "pdf"}
    if path.suffix.lower() not in forms:
        raise FleetError(f"A report is an .html or a .pdf file, not '{path.name}'.")
    form = forms[path.suffix.lower()]
    write_file(path, build(history, form, names, system, diagnostics=diagnostics))


def build(
    history: History,
    form: Form,
    names: Sequence[str] = (),
    system: str | None = None,
    progress: Callable[[float, str], object] = lambda _share, _stage: None,
    *,
    diagnostics: bool = False,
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
    if diagnostics:
        charts += [chart for section in sections for chart in section.diagnostics]
    drawings = _pictures(charts) if form == "pdf" else _live_figures(charts)
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True
    )
    render = partial(
        templates.get_template("report.html").render,
        scope=history.context.narrowed(system, f"by {history.axis}").scope,
        synthetic=history.settings.synthetic and Scope.SYNTHETIC(),
        made_on=formats.day(date.today()),
        integer=formats.integer,
        front=front_page(history, system),
        sections=sections,
        diagnostics=diagnostics,
        plotly="" if form == "pdf" else get_plotlyjs(),
        is_pdf=form == "pdf",
        caveats=history.notes,
        faults=list(checks[checks["found"] > 0].itertuples()),
    )

    def page(pages: Mapping[str, int]) -> str:
        return render(pages=pages, drawings=iter(drawings).__next__)

    return chrome.print_to_pdf(page) if form == "pdf" else page({}).encode()


def _section(history: History, name: str, system: str | None) -> _Section:
    entry = analyses.find(name)
    assert entry.analysis.method is not None
    result = entry.analysis.run(history, system=system)
    charts, tables = entry.charts(result), result.tables
    wanted = _MAIN_CHARTS.get(name, [chart.name for chart in charts[:1]])
    first = "systems" if "systems" in tables else next(iter(tables), "")
    main, columns = _MAIN_TABLES.get(name, (first, ()))
    return _Section(
        name,
        result,
        entry.analysis.method(),
        [note for note in result.notes if note not in history.notes],
        [chart for chart in charts if chart.name in wanted],
        _table(result, main, columns, _ROWS),
        [chart for chart in charts if chart.name not in wanted],
        # The actions are in the report already, in sentences.
        _table(result, "" if isinstance(result, Actions) else first, (), 2 * _ROWS + 1),
    )


def _table(result: Result, name: str, columns: Sequence[str], most: int) -> _Table:
    rows = result.tables.get(name, pd.DataFrame())
    if columns and len(rows):
        rows = rows[list(columns)]
    rows = rows.dropna(axis="columns", how="all")
    # The cut never parts an interval's lower limit from its upper one.
    width = _COLUMNS + any(each.endswith("high") for each in rows.columns[_COLUMNS : _COLUMNS + 1])
    shown = rows.iloc[:most, :width]
    return _Table(readable(shown, result.context, name), shown.shape != rows.shape)


def _live_figures(charts: list[Chart]) -> list[str]:
    figures = (images.standalone(chart).update_layout(width=None) for chart in charts)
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
    drawn = images.render(charts, ["svg"])["svg"]
    return [f"data:image/svg+xml;base64,{base64.b64encode(each).decode()}" for each in drawn]
