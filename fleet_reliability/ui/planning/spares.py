"""The store's levels and the repair kit."""

from typing import Any

import streamlit as st

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.forecast import spares, words
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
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
            spares.LONGEST_WAIT_DAYS,
            spares.DEFAULT_LEAD_DAYS,
            key="planning-lead",
            **KEPT,
        )
        order_days = st.number_input(
            "Days between orders",
            0,
            spares.LONGEST_WAIT_DAYS,
            spares.DEFAULT_ORDER_DAYS,
            key="planning-order",
            **KEPT,
        )
        level = _chance(
            "Service level (%)", "stock", "The chance of not running out before a delivery."
        )
    result = history.remember(
        spares.stock, system=system, lead_days=lead_days, order_days=order_days, service_level=level
    )
    with answer:
        show.summary(result)
    _list(result, "spares")


def kit_tab(history: History, system: str) -> None:
    answer = st.container()
    in_service = history.vehicles["vehicle"][history.vehicles["active"]]
    chosen = st.multiselect(
        "Vehicles on the mission",
        sorted(in_service, key=str.casefold),
        key="planning-kit",
        persist_state="session",
    )
    mission: dict[str, Any] = {}
    with st.container(horizontal=True):
        if history.axis == "distance":
            mission["distance"] = st.number_input(
                f"Each will run ({wording.unit_word(history.unit)})",
                1,
                words.LONGEST_DISTANCE,
                _MISSION[history.unit],
                100,
                key="planning-kit-distance",
                **KEPT,
            )
        else:
            mission["days"] = st.number_input(
                "Days away", 1, 365, 14, key="planning-kit-days", **KEPT
            )
        level = _chance("Wanted chance (%)", "kit", "That the kit has every part that is needed.")
    if not chosen:
        with answer:
            show.summary(
                "Choose the vehicles that are going away, to see which parts to send along."
            )
        return
    result = history.remember(
        spares.kit, system=system, vehicle=tuple(chosen), service_level=level, **mission
    )
    with answer:
        show.summary(result)
    _list(result, "kit")


def _chance(label: str, key: str, meaning: str) -> float:
    default = 100 * spares.DEFAULT_SERVICE_LEVEL
    percent = st.number_input(
        label, 50.0, 99.9, default, 1.0, "%.1f", key=f"planning-{key}-level", help=meaning, **KEPT
    )
    return round(percent / 100, 6)


def _list(result: Result, name: str) -> None:
    if name in result.tables:
        show.table(result, name, known_columns(result.tables[name], but=("set_of", "uses")))
    show.notes(result)
