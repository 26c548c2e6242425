"""Choosing a system, a part and its lives, and the tables that only a fleet has."""

from collections.abc import Callable

import streamlit as st

from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.reliability import systems
from fleet_reliability.analysis.reliability.messages import Note
from fleet_reliability.analysis.reliability.options import Lives
from fleet_reliability.analysis.reliability.results import Reliability
from fleet_reliability.charts import reliability as charts
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.ui import filters, show

_RANKING_COLUMNS = (
    *("system", "failures", "mtbf", "mtbf_low", "mtbf_high", "pattern"),
    *("shape", "shape_low", "shape_high", "shape_on_one_vehicle", "scale", "trend"),
)
_LIVES = {"All lives": Lives.ALL, "First lives": Lives.FIRST, "Later lives": Lives.LATER}


def ranking(ranked: Reliability) -> None:
    # Someone who arrives with a system in mind should not have to scroll past all the others.
    if "all-systems" not in st.session_state:
        asked = st.query_params.get("system") or st.session_state.get("system")
        st.session_state["all-systems"] = not asked and len(ranked.systems) > 2
    box = st.expander("All systems", key="all-systems", on_change="rerun")
    if not box.open:
        return
    with box:
        chart = charts.ranking(ranked)
        picture, table = st.tabs(["Chart", "Table"]) if chart else (box, box)
        with picture:
            show.chart(chart)
        with table:
            show.table(ranked, ranked.systems, _RANKING_COLUMNS)


def choice(history: History, default: str) -> tuple[str, str | None, Lives]:
    """The system, its part or None, and which lives."""
    with st.container(horizontal=True):
        system, part = filters.system(history, default), None
        if system != WHOLE_VEHICLE and (parts := history.parts(system)):
            part = st.selectbox(
                "Part", parts, None, key="part", placeholder="All", width=220, **filters.IN_URL
            )
        lives = st.selectbox(
            "Lives",
            list(_LIVES),
            key="lives",
            help="A first life runs from new to the first failure; a later one begins at a repair.",
            width=150,
            **filters.IN_URL,
        )
    return system, part, _LIVES[lives]


def fleet_tabs(
    history: History, system: str, part: str | None, lives: Lives
) -> dict[str, Callable[[], None]]:

    def first_and_later() -> None:
        show.caption(Note.ON_LIVES())
        show.frame(history.remember(systems.lives_table, system, part), "lives", history.context)

    def parts() -> None:
        table = history.remember(systems.parts_table, system, lives)
        if table.empty:
            show.info("No failure of this system names a part. Choose the part on repair cards.")
        show.frame(
            table, "parts", history.context, [name for name in table.columns if name != "exposure"]
        )

    tabs = {"First and later lives": first_and_later} if history.exposure > 0 else {}
    return tabs | ({"Parts": parts} if tabs and system != WHOLE_VEHICLE else {})
