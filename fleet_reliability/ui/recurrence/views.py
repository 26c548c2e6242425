"""The views of the Trends and indicators page. Only the open one is worked out."""

import streamlit as st

from fleet_reliability.analysis.common.grouping import By
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence.answer import analyse
from fleet_reliability.analysis.recurrence.messages import Note
from fleet_reliability.analysis.recurrence.options import Options, View
from fleet_reliability.analysis.recurrence.results import Recurrence
from fleet_reliability.charts import recurrence as charts
from fleet_reliability.charts import recurrence_models as models
from fleet_reliability.text import formats
from fleet_reliability.text.messages import paragraph
from fleet_reliability.ui import problem_vehicles, show, tabs
from fleet_reliability.ui.recurrence import sheet


def closer_looks(history: History, trend: Recurrence) -> None:
    def part(view: View) -> Recurrence:
        return analyse(history, Options(system=trend.system, view=(view,)))

    tabs.methods(
        {
            "Problem vehicles": lambda: problem_vehicles.view(history, trend.system),
            "Indicators": lambda: sheet.indicators(history, part(View.INDICATORS)),
            "Groups and cost": lambda: _groups(history, trend.system),
            "Trend tests": lambda: _tests(history, trend),
            "Repair factor": lambda: _repair_factor(part(View.REPAIR_FACTOR)),
            "Renewal": lambda: _renewal(part(View.RENEWAL)),
            "Series model": lambda: _series(part(View.SERIES)),
        }
    )


def _groups(history: History, system: str) -> None:
    choices: dict[str, By | None] = {by.capitalize(): by for by in By} | {"Whole fleet": None}
    varied = (
        place
        for place, by in enumerate((By.ENVIRONMENT, By.MODEL))
        if history.spans[by].nunique() > 1
    )
    chosen = st.selectbox(
        "A curve for each", list(choices), next(varied, len(By)), key="curves-by", width=220
    )
    result = analyse(history, Options(system=system, view=(View.COST,), by=choices[chosen]))
    # Without groups, the curve of failures is the one on top of the page.
    show.caption(result.groups.summary)
    show.chart(charts.by_group(result))
    if result.cost.findings != result.groups.findings:  # two refusals for one reason give it once
        show.caption(result.cost.summary)
    show.chart(charts.cost(result))
    show.caption(paragraph(dict.fromkeys([*result.groups.notes, *result.cost.notes])))


def _tests(history: History, result: Recurrence) -> None:
    if result.trend.trend_tests.empty:
        show.caption("There are too few failures for a test.")
    else:
        show.caption(Note.ON_TRENDS())
        show.table(result, result.trend.trend_tests)
        show.caption("The power law expects (age / scale)^shape failures by an age.")
        show.table(result, result.trend.trends, key="-of-system")
        _between_ages(history, result)
    if history.systems and st.toggle("Test every system", key="all-trends"):
        every = analyse(history, Options(view=(View.TREND,))).all_trends
        show.caption(every.summary)
        show.table(every, every.trends)


def _between_ages(history: History, result: Recurrence) -> None:
    with st.expander("Failure intensity between two ages"):
        unit = formats.unit_word(history.unit)
        with st.container(horizontal=True):
            start, end = (
                st.number_input(f"{label} ({unit})", 0, value=None, key=f"age-{label}", width=200)
                for label in ("From", "To")
            )
        if end is not None:
            with show.refusals():
                options = Options(
                    system=result.system, view=(View.TREND,), between=(start or 0, end)
                )
                show.summary(analyse(history, options).mean_intensity, "between")
        show.table(result, result.trend.intensity)


def _repair_factor(result: Recurrence) -> None:
    show.summary(result, "factor")
    show.table(result, result.repair_factor.repair_factor)
    show.caption(paragraph(result.repair_factor.notes))


def _renewal(result: Recurrence) -> None:
    show.summary(result, "renewal")
    show.side_by_side(models.renewal(result))
    show.caption(paragraph(result.renewal.notes))


def _series(result: Recurrence) -> None:
    show.summary(result, "series")
    columns = ["title", "series", "observed"]
    show.frame(result.series.series, "series", result.context, columns, unlike_rows=True)
    show.side_by_side(models.series(result))
    show.caption(paragraph(result.series.notes))
