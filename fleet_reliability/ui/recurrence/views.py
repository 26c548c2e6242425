"""The views of the Trends and indicators page. Only the open tab is worked out."""

from collections.abc import Callable

import streamlit as st

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common.grouping import GROUPINGS
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence import ageing, curves
from fleet_reliability.analysis.recurrence.problem_vehicles import problem_vehicles
from fleet_reliability.analysis.recurrence.renewals import renewal_function
from fleet_reliability.analysis.recurrence.repair_factor import repair_factor
from fleet_reliability.analysis.recurrence.series import series
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import recurrence as charts
from fleet_reliability.charts import recurrence_models as models
from fleet_reliability.ui import navigation, show, tabs
from fleet_reliability.ui.recurrence import sheet

_VEHICLE_COLUMNS = (
    *("vehicle", "problem", "failures", "expected", "ratio", "low", "high"),
    *("model", "environment", "active"),
)


def closer_looks(history: History, system: str, trend: Result) -> None:
    views: dict[str, Callable[[], None]] = {
        "Problem vehicles": lambda: _problem_vehicles(history, system),
        "Indicators": lambda: sheet.indicators(history, system),
        "Groups and cost": lambda: _groups(history, system),
        "Trend tests": lambda: _tests(history, system, trend),
        "Repair factor": lambda: _repair_factor(history, system),
        "Renewal": lambda: _renewal(history, system),
        "Series model": lambda: _series(history),
    }
    tabs.lazy(views)


def _problem_vehicles(history: History, system: str) -> None:
    view = history.remember(problem_vehicles, system)
    show.summary(view, "vehicles")
    if not view.tables:
        return
    show.chart(charts.problem_vehicles(view))
    rows = view.tables["problem_vehicles"]
    chosen = show.frame(rows, "problem_vehicles", view.labels, _VEHICLE_COLUMNS, selectable=True)
    if chosen is not None:
        navigation.link("vehicles", "Open this vehicle", vehicle=rows["vehicle"][chosen])
    show.caption(" ".join(["Tick a row to open the vehicle.", *view.notes]))


def _groups(history: History, system: str) -> None:
    choices = [*(name.capitalize() for name in GROUPINGS), "Whole fleet"]
    usual = 0 if history.spans["environment"].nunique() > 1 else 1
    usual = usual if usual == 0 or history.spans["model"].nunique() > 1 else len(GROUPINGS)
    chosen = st.selectbox("A curve for each", choices, usual, key="curves-by", width=220).lower()
    by = chosen if chosen in GROUPINGS else None
    failures, costs = (
        history.remember(curves.by_group, system, by, cost) for cost in (False, True)
    )
    # Without groups, the curve of failures is the one on top of the page.
    views = (failures, costs) if by else (costs,)
    # Two that are refused for one reason give it once.
    for summary, view in {view.summary: view for view in views}.items():
        show.caption(summary)
        for name in view.tables:
            show.chart(charts.cumulative(view, name))
    show.caption(" ".join(dict.fromkeys(note for view in views for note in view.notes)))


def _tests(history: History, system: str, trend: Result) -> None:
    if "trend_tests" in trend.tables:
        show.caption(trend.notes[0])
        show.table(trend, "trend_tests")
        show.caption("The power law expects (age / scale)^shape failures by an age.")
        show.table(trend, "trends", key="-of-system")
        _between_ages(history, system, trend)
    else:
        show.caption("There are too few failures for a test.")
    if history.systems and st.toggle("Test every system", key="all-trends"):
        view = history.remember(ageing.all_systems)
        show.caption(view.summary)
        show.table(view, "trends")


def _between_ages(history: History, system: str, trend: Result) -> None:
    with st.expander("Failure intensity between two ages"):
        unit = wording.unit_word(history.unit)
        with st.container(horizontal=True):
            start, end = (
                st.number_input(f"{label} ({unit})", 0, value=None, key=f"age-{label}", width=200)
                for label in ("From", "To")
            )
        if end is not None:
            with show.refusals():
                show.summary(curves.mean_intensity(history, system, start or 0, end), "between")
        show.table(trend, "intensity")


def _repair_factor(history: History, system: str) -> None:
    view = history.remember(repair_factor, system)
    show.summary(view, "factor")
    for name in view.tables:
        show.table(view, name)
    show.caption(" ".join(view.notes))


def _renewal(history: History, system: str) -> None:
    view = history.remember(renewal_function, system)
    show.summary(view, "renewal")
    show.side_by_side(models.renewal(view))
    show.caption(" ".join(view.notes))


def _series(history: History) -> None:
    view = history.remember(series)
    show.summary(view, "series")
    if view.tables:
        columns = ["title", "series", "observed"]
        show.frame(view.tables["series"], "series", view.labels, columns, unlike_rows=True)
    show.side_by_side(models.series(view))
    show.caption(" ".join(view.notes))
