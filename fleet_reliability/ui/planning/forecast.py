"""The forecast, its backtest and the vehicles most at risk."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.forecast import backtest
from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.options import (
    LONGEST_DISTANCE,
    MOST_PERIODS,
    MOST_VEHICLES,
    USUAL_DAYS,
    Options,
    View,
)
from fleet_reliability.analysis.forecast.results import Plan
from fleet_reliability.analysis.history import History
from fleet_reliability.charts import forecast as charts
from fleet_reliability.charts import theme
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text import formats
from fleet_reliability.ui import filters, opening, show
from fleet_reliability.ui.grid import known_columns

KEPT: dict[str, Any] = {**filters.KEPT, "width": 210}
_HORIZONS = {
    7: "Week",
    14: "2 weeks",
    30: "Month (30 days)",
    90: "3 months (90 days)",
    182: "6 months",
    365: "Year",
    730: "2 years",
}


def horizon(label: str, key: str, default: int) -> int:
    days = list(_HORIZONS)
    chosen = st.selectbox(label, days, days.index(default), _HORIZONS.__getitem__, key=key, **KEPT)
    return int(chosen or default)


def outlook_tab(history: History, system: str) -> None:
    answer = st.container()
    with st.container(horizontal=True):
        days = horizon("For the next", "planning-days", USUAL_DAYS[View.FORECAST])
        options = Options(system=system, days=days)
        result = analyse(history, options)
        if result.running:
            result = analyse(history, _planned(history, options, result))
    with answer:
        rest = opening.say(result)
        if not result.running:
            rest.show()
            return
        if len(figures := _headline(result, system)) > 1:  # the failures are in the sentence
            show.figures(figures)
        show.chart(charts.outlook(result))
    show.chart(charts.by_workshop(result))
    systems = result.systems
    if len(systems) > 2:
        measures = [name for name in charts.MEASURES if (systems[name].iloc[1:] > 0).any()]
        chosen = "expected"
        if len(measures) > 1:
            chosen = st.segmented_control(
                "Compare systems by",
                measures,
                default=chosen,
                format_func=charts.MEASURES.__getitem__,
                required=True,
            )
        show.chart(charts.by_system(result, chosen))
    for title, rows in (("By system", systems), ("By workshop, all work", result.workshops)):
        with st.expander(title):
            opens = theme.opens(None, rows[["system"]]) if rows is systems else ()
            show.table(result, rows, known_columns(rows), opens=opens)
    replace(rest, notes=list(result.notes)).show()


def models(history: History, system: str) -> None:
    days = st.session_state.get("planning-days", USUAL_DAYS[View.FORECAST])
    result = analyse(history, Options(system=system, days=days))
    show.caption(
        "Each model forecast the latest periods from the failures before them. "
        "The forecast is their mean, weighted by their support."
    )
    show.table(result, result.models)


def _planned(history: History, options: Options, usual: Plan) -> Options:
    distance = None
    if history.axis == "distance":
        distance = st.number_input(
            f"Planned {formats.unit_word(history.unit)} a vehicle",
            1,
            LONGEST_DISTANCE,
            None,
            100,
            placeholder=f"{formats.about(usual.usual_use)} as lately",
            help="The mean over the whole period. Empty: each vehicle keeps its recent pace.",
            key=f"planning-distance-{usual.days}",
            **KEPT,
        )
    vehicles = st.number_input(
        "Vehicles",
        1,
        MOST_VEHICLES,
        None,
        placeholder=f"{formats.integer(usual.running)} as now",
        key="planning-vehicles",
        **KEPT,
    )
    return replace(options, distance=distance, vehicles=vehicles)


def _headline(result: Plan, system: str) -> list[show.Figure]:
    own = result.systems.iloc[0]
    whole = system == WHOLE_VEHICLE
    work = result.all_work.iloc[0] if whole else own
    span = f"{formats.integer(own['low'])} to {formats.integer(own['high'])}"
    figures = [show.Figure("Failures", formats.expected(own["expected"]), note=span)]
    for name in ("labour_hours", "bay_hours", "cost"):
        if pd.notna(work[name]):
            unit = result.context.currency if name == "cost" else ""
            low, high = (formats.about(work[f"{name}_{end}"]) for end in ("low", "high"))
            figures.append(
                show.Figure(
                    charts.MEASURES[name],
                    f"{formats.about(work[name])} {unit}".strip(),
                    "All work, services and accidents included." if whole else "Its repairs only.",
                    note=f"{low} to {high}",
                )
            )
    return figures


def backtest_tab(history: History, system: str) -> None:
    answer = st.container()
    with st.container(horizontal=True):
        days = horizon("Length of a period", "backtest-days", USUAL_DAYS[View.FORECAST])
        periods = st.number_input(
            "Periods to hide",
            1,
            MOST_PERIODS,
            Options.periods,
            key="planning-periods",
            **KEPT,
        )
    progress = st.empty()
    if backtest.is_long_work(history, days, periods):
        with progress.container():
            show.caption("With this many cards, each period takes a few seconds.")
            if not st.button("Run the backtest", type="primary"):
                return
    for back in range(1, periods + 1):  # each is kept, and takes as long as a whole forecast
        progress.progress((back - 1) / periods, f"Forecasting period {back} of {periods}…")
        history.remember(backtest.hidden_period, days, back)
    progress.empty()
    result = analyse(
        history, Options(system=system, view=View.BACKTEST, days=days, periods=periods)
    )
    with answer:
        show.summary(result, "-backtest")
    if result.tables:
        show.chart(charts.backtest(result))
        show.table(result, result.scores)
        with st.expander("Every period"):
            show.table(result, result.backtest)
    show.notes(result)


def risk_tab(history: History, system: str) -> None:
    answer = st.container()
    days = horizon("Within the next", "planning-risk-days", USUAL_DAYS[View.RISK])
    result = analyse(history, Options(system=system, view=View.RISK, days=days))
    with answer:
        show.summary(result)
    if result.tables:
        show.chart(charts.at_risk(result))
        vehicles = result.vehicles
        opens = theme.opens(None, vehicles[["vehicle"]].head(show.ROWS_SHOWN))
        show.frame(vehicles, "likely-to-fail", result.context, opens=opens)
    show.notes(result)
