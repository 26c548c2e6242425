"""The Parts page's tabs."""

from dataclasses import replace
from typing import Any

import streamlit as st

from fleet_reliability.analysis.behind import Measure
from fleet_reliability.analysis.common.availability import NO_SYSTEM
from fleet_reliability.analysis.environments import answer as environments
from fleet_reliability.analysis.forecast.results import Advice
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.parts.answer import Options, View, analyse
from fleet_reliability.analysis.parts.intervals import as_plan
from fleet_reliability.analysis.parts.messages import Finding
from fleet_reliability.analysis.parts.results import Parts
from fleet_reliability.analysis.recurrence import answer as recurrence
from fleet_reliability.charts import parts as charts
from fleet_reliability.charts import theme
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import service_plans
from fleet_reliability.text import formats
from fleet_reliability.ui import filters, off_road, opening, session, show, tabs
from fleet_reliability.ui.filters import KEPT, Row
from fleet_reliability.ui.grid import known_columns
from fleet_reliability.ui.recurrence import sheet

_DETAIL = ("exposure", "saving_low", "saving_high", "shape", "planned_cost", "failure_cost")
_MOST_TO_CHOOSE = 500


def chosen(history: History, row: Row) -> Options:
    system, unit = filters.system(history, row), formats.unit_word(history.distance_unit)
    limits: dict[str, Any] = {
        name: row.options.number_input(
            label, 1, 10**8, None, step, placeholder="All", key=name, **KEPT
        )
        for name, label, step in (
            ("up_to_distance", f"Only each vehicle's first {unit}", 10_000),
            ("up_to_months", "Only its first months in service", 12),
        )
    }
    return Options(system=system, **limits)


def weak(history: History, options: Options) -> None:
    result = analyse(history, options)
    rest = opening.say(result, beside=(Finding.ROAD_CALLS,))
    rows = result.parts
    _leaders(result)
    if measures := [name for name in charts.RANKINGS if len(rows) > 1 and rows[name].max() > 0]:
        by = st.pills(
            "Rank by",
            measures,
            default=measures[0],
            required=True,
            format_func=charts.RANKINGS.__getitem__,
            label_visibility="collapsed",
            key="parts-by",
        )
        show.chart(charts.ranking(result, by))
    opens: list[str] = []
    if len(rows) and not result.is_cut:  # the list of cards knows no cut
        opens = theme.opens(Measure.FAILURES, rows[["system", "part"]].head(show.ROWS_SHOWN))
    show.table(result, rows, known_columns(rows, but=_DETAIL), opens=opens)
    methods: dict[str, tabs.View] = {}
    if len(result.failure_modes) or len(result.remedies):
        methods["Failure modes and remedies"] = lambda: _words(result)
    if len(rows) and (rows["system"] != NO_SYSTEM).any():
        methods["One part by environment"] = lambda: _environments(history, options, result)
        methods["One part's indicators"] = lambda: _indicators(history, options, result)
    tabs.page({}, methods, rest.on_method)
    rest.show()


def _leaders(result: Parts) -> None:
    rows, figures = result.parts, []
    for column, label, unit in (
        ("cost", "Costs most", result.context.currency),
        ("downtime_hours", "Most time off the road", "h"),
        ("road_calls", "Most breakdowns on the road", ""),
    ):
        if len(rows) > 1 and rows[column].max() > 0:
            top = rows.iloc[int(rows[column].argmax())]
            write = formats.integer if column == "road_calls" else formats.about
            note = f"{write(top[column])} {unit}".strip()
            note += "" if top["system"] == NO_SYSTEM else f" ({top['system']})"
            figures.append(show.Figure(label, top["part"], note=note))
    if figures:
        show.figures(figures)


def _words(result: Parts) -> None:
    for rows in (result.failure_modes, result.remedies):
        show.table(result, rows)


def _one_part(options: Options, result: Parts) -> dict[str, Any]:
    rows = result.parts[result.parts["system"] != NO_SYSTEM].head(_MOST_TO_CHOOSE)
    names = {
        f"{part} ({system})": (system, part) for part, system in rows[["part", "system"]].to_numpy()
    }
    system, part = names[st.selectbox("Part", list(names), key="one-part", width=360)]
    limits = {name: getattr(options, name) for name in ("up_to_distance", "up_to_months")}
    return {"system": system, "part": part, **limits}


def _environments(history: History, options: Options, parts: Parts) -> None:
    result = environments.analyse.run(history, **_one_part(options, parts))
    show.summary(result, key="-part")
    show.table(result, result.adaptation, known_columns(result.adaptation, but=["system"]))


def _indicators(history: History, options: Options, parts: Parts) -> None:
    result = recurrence.analyse.run(history, show="indicators", **_one_part(options, parts))
    if len(result.sheet.indicator_sheet):
        sheet.indicators(history, result)
    else:
        show.summary(result, key="-part")


def intervals(history: History, options: Options) -> None:
    result = analyse(history, replace(options, view=View.INTERVALS))
    rest = opening.say(result)
    off_road.prices()
    every = result.intervals
    if every.empty:
        return
    paying = every[every["advice"] == Advice.REPLACE]
    allowed = session.may(Permission.MANAGE) and not paying.empty
    if allowed:
        show.caption("Tick a row to make a service plan of it. Choose a system to see its parts.")
    columns = known_columns(paying, but=["advice", *_DETAIL])
    row = show.frame(paying, "intervals", result.context, columns, selectable=allowed)
    if row is not None and st.button("Make a service plan", type="primary"):
        plan = as_plan(paying.loc[row], history.unit)
        service_plans.save_plan(session.database(), plan)
        show.saved(f"Saved the plan '{plan.name}'. Planning lists when it is due.")
    all_rows = {"All": lambda: show.table(result, every, known_columns(every), key="-all")}
    tabs.page({}, all_rows, rest.on_method)
    rest.show()
