"""The store's levels and the repair kit."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.options import (
    LONGEST_DISTANCE,
    LONGEST_WAIT_DAYS,
    Options,
    View,
)
from fleet_reliability.analysis.forecast.results import Plan
from fleet_reliability.analysis.history import History
from fleet_reliability.text import formats
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import show
from fleet_reliability.ui.grid import known_columns
from fleet_reliability.ui.planning.forecast import KEPT

_MISSION = {"km": 2_000, "mi": 1_200, "h": 100}


def stock_tab(history: History, system: str) -> None:
    answer = st.container()
    with st.container(horizontal=True):
        lead_days = st.number_input(
            "Days to deliver",
            1,
            LONGEST_WAIT_DAYS,
            Options.lead_days,
            key="planning-lead",
            **KEPT,
        )
        order_days = st.number_input(
            "Days between orders",
            0,
            LONGEST_WAIT_DAYS,
            Options.order_days,
            key="planning-order",
            **KEPT,
        )
        level = _chance(
            "Service level (%)", "stock", "The chance of not running out before a delivery."
        )
    result = analyse(
        history,
        Options(
            system=system,
            view=View.SPARES,
            lead_days=lead_days,
            order_days=order_days,
            service_level=level,
        ),
    )
    with answer:
        show.summary(result)
    _list(result, result.spares)


def kit_tab(history: History, system: str) -> None:
    answer = st.container()
    in_service = history.vehicles["vehicle"][history.vehicles["active"]]
    chosen = st.multiselect(
        "Vehicles on the mission",
        in_order(in_service),
        key="planning-kit",
        persist_state="session",
    )
    distance = days = None
    with st.container(horizontal=True):
        if history.axis == "distance":
            distance = st.number_input(
                f"Each will run ({formats.unit_word(history.unit)})",
                1,
                LONGEST_DISTANCE,
                _MISSION[history.unit],
                100,
                key="planning-kit-distance",
                **KEPT,
            )
        else:
            days = st.number_input("Days away", 1, 365, 14, key="planning-kit-days", **KEPT)
        level = _chance("Wanted chance (%)", "kit", "That the kit has every part that is needed.")
    if not chosen:
        with answer:
            show.summary(
                "Choose the vehicles that are going away, to see which parts to send along."
            )
        return
    result = analyse(
        history,
        Options(
            system=system,
            view=View.KIT,
            vehicle=tuple(chosen),
            service_level=level,
            distance=distance,
            days=days,
        ),
    )
    with answer:
        show.summary(result)
    _list(result, result.kit)


def _chance(label: str, key: str, meaning: str) -> float:
    default = 100 * Options.service_level
    percent = st.number_input(
        label, 50.0, 99.9, default, 1.0, "%.1f", key=f"planning-{key}-level", help=meaning, **KEPT
    )
    return round(percent / 100, 6)


def _list(result: Plan, rows: pd.DataFrame) -> None:
    show.table(result, rows, known_columns(rows, but=("set_of", "uses")))
    show.notes(result)
