"""Into the demo fleet, which has a database of its own, and back."""

import threading

import streamlit as st

from fleet_reliability.records.accounts.roles import OWNER
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.storage import snapshot
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import session

_filling = threading.Lock()


def switch(to_demo: bool) -> None:
    """Go into or out of the demo, and forget what was typed or chosen for the other fleet."""
    st.session_state.clear()
    st.session_state["in_demo"] = to_demo
    st.query_params.pop("demo", None)


def banner() -> None:
    if session.in_demo():
        st.query_params["demo"] = "1"  # so that a reload stays in the demo
        _fill_if_empty()
    elif not settings.load(session.database()).synthetic:
        return
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="demo-banner"):
        st.text(tr("Demo fleet: its vehicles and repairs are synthetic."), width="stretch")
        if session.in_demo():
            st.button(tr("Back to my fleet"), on_click=switch, args=(False,))


def _fill_if_empty() -> None:
    db = session.database()
    if not snapshot.is_empty(db):
        return
    from fleet_reliability.demo.generator import generate
    from fleet_reliability.demo.load import fill

    with st.spinner(tr("Making the demo fleet…")), _filling:
        if snapshot.is_empty(db):
            fill(db.acting_as(OWNER), generate())
