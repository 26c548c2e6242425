"""A mechanic's start: their open orders, and those that nobody has yet."""

import streamlit as st

from fleet_reliability.records.fleet import names
from fleet_reliability.records.jobs import board as stored
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import navigation, session
from fleet_reliability.ui.orders import board, moves, waiting


def draw() -> None:
    if st.button(tr("New card"), type="primary", icon=":material/add:", width="stretch"):
        navigation.go("repair_card")
    orders = stored.open_orders(session.database())
    own_key = names.name_key(session.actor().name or "")
    keys = orders["mechanic"].fillna("").map(names.name_key)
    own, free = orders[(keys == own_key) & (keys != "")], orders[keys == ""]
    if own.empty:
        st.info(tr("No open job has your name on it."))
    board.tiles("mine", own, with_status=True)
    if len(free):
        st.subheader(tr("Not given to anyone yet"), anchor=False)
        board.tiles("free", free, with_status=True)
    waiting.section()
    navigation.link("work_orders", tr("All work orders"))
    moves.refusal()
