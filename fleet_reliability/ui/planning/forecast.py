"""The forecast, its backtest and the vehicles most at risk."""

from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.forecast import backtest, outlook, risk, words
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import forecast as charts
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.ui import filters, navigation, show
from fleet_reliability.ui.grid import known_columns
from fleet_reliability.ui.text import literal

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
        days = horizon("For the next", "planning-days", outlook.DEFAULT_DAYS)
        result = history.remember(outlook.forecast, system=system, days=days)
        if result.details.get("running") and (plan := _plan(history, result)):
            result = history.remember(outlook.forecast, system=system, days=days, **plan)
    with answer:
        show.summary(result)
    if not result.details.get("running"):
        return
    if len(figures := _headline(result, system)) > 1:  # the failures are in the summary
        show.figures(figures)
    show.chart(charts.outlook(result))
    show.chart(charts.by_workshop(result))
    systems = result.tables["systems"]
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
    for title, name in (("By system", "systems"), ("By workshop, all work", "workshops")):
        with st.expander(title):
            show.table(result, name, known_columns(result.tables[name]))
    with st.expander("How the model was chosen"):
        show.caption(
            "Each model forecast the latest periods from the failures before them. "
            "The one with the most support makes the forecast."
        )
        show.table(result, "models")
    show.notes(result)


def _plan(history: History, usual: Result) -> dict[str, Any]:
    days, plan = usual.details["days"], {}
    if history.axis == "distance":
        plan["distance"] = st.number_input(
            f"Planned {wording.unit_word(history.unit)} a vehicle",
            1,
            words.LONGEST_DISTANCE,
            None,
            100,
            placeholder=f"{wording.about(usual.details['usual_use'])} as lately",
            help="The mean over the whole period. Empty: each vehicle keeps its recent pace.",
            key=f"planning-distance-{days}",
            **KEPT,
        )
    plan["vehicles"] = st.number_input(
        "Vehicles",
        1,
        outlook.MOST_VEHICLES,
        None,
        placeholder=f"{usual.details['running']:,} as now",
        key="planning-vehicles",
        **KEPT,
    )
    return {name: value for name, value in plan.items() if value is not None}


def _headline(result: Result, system: str) -> list[show.Figure]:
    own = result.tables["systems"].iloc[0]
    whole = system == WHOLE_VEHICLE
    work = result.tables["all_work"].iloc[0] if whole else own
    span = f"{own['low']:,} to {own['high']:,}"
    figures = [show.Figure("Failures", words.amount(own["expected"]), note=span)]
    for name in ("labour_hours", "bay_hours", "cost"):
        if pd.notna(work[name]):
            unit = result.currency if name == "cost" else ""
            low, high = (wording.about(work[f"{name}_{end}"]) for end in ("low", "high"))
            figures.append(
                show.Figure(
                    charts.MEASURES[name],
                    f"{wording.about(work[name])} {unit}".strip(),
                    "All work, services and accidents included." if whole else "Its repairs only.",
                    note=f"{low} to {high}",
                )
            )
    return figures


def backtest_tab(history: History, system: str) -> None:
    answer = st.container()
    with st.container(horizontal=True):
        days = horizon("Length of a period", "planning-days", outlook.DEFAULT_DAYS)
        periods = st.number_input(
            "Periods to hide",
            1,
            backtest.MOST_PERIODS,
            backtest.DEFAULT_PERIODS,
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
        backtest.hidden_period(history, days, back)
    progress.empty()
    result = history.remember(backtest.backtest, system=system, days=days, periods=periods)
    with answer:
        show.summary(result)
    if result.tables:
        show.chart(charts.backtest(result))
        show.table(result, "scores")
        with st.expander("Every period"):
            show.table(result, "backtest")
    show.notes(result)


def risk_tab(history: History, system: str) -> None:
    answer = st.container()
    days = horizon("Within the next", "planning-risk-days", risk.DEFAULT_DAYS)
    result = history.remember(risk.likely_to_fail, system=system, days=days)
    with answer:
        show.summary(result)
    if result.tables:
        show.chart(charts.at_risk(result))
        vehicles = result.tables["vehicles"]
        row = show.frame(vehicles, "likely-to-fail", result.labels, selectable=True)
        name = vehicles["vehicle"][0 if row is None else row]
        navigation.link("vehicles", literal(f"Open vehicle {name}"), vehicle=name)
    show.notes(result)
