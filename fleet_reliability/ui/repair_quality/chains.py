"""The chains of repeats, and a manager's verdict on one."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.repair_quality.chains import cards_of, review_of
from fleet_reliability.analysis.repair_quality.results import RepairQuality, Review
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.jobs import repeats
from fleet_reliability.text import formats
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui import session, show

_ORDERS = {"Newest": "last_repeat", "Longest": "repeats", "Dearest": "cost"}
_CHAIN_COLUMNS = (
    *("vehicle", "system", "repeats", "review", "first_repair", "last_repeat", "mechanic"),
    *("workshop", "downtime_hours", "cost"),
)
_VERDICTS = {
    "confirmed": ("Confirm", "check", "Confirmed as a repair that did not hold"),
    "dismissed": ("Dismiss", "close", "Dismissed, and now counted as primary"),
    None: ("Take back", "undo", "Verdict taken back"),
}


def review(history: History, result: RepairQuality) -> None:
    listed = result.all_chains
    if listed.empty:
        show.info("No failure came within the window of a repair.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        order = st.selectbox("Order", list(_ORDERS), key="chain_order", width=160)
        vehicles = in_order(listed["vehicle"].unique())
        vehicle = st.selectbox("Vehicle", vehicles, None, placeholder="All", width=200)
        if st.toggle("Only those not reviewed", key="chains_unreviewed"):
            listed = listed[listed["review"] == Review.NOT_REVIEWED]
    if vehicle:
        listed = listed[listed["vehicle"] == vehicle]
    listed = listed.sort_values(_ORDERS[order], ascending=False, kind="stable")
    show.caption(f"{formats.count(len(listed), 'chain')}. Tick one to see its cards.")
    first = show.frame(listed, "chains", result.context, _CHAIN_COLUMNS, selectable=True)
    show.confirmation()
    if first is None:
        return
    chain = listed.loc[first]
    cards = cards_of(history, result.judgement, first, chain["repeats"])
    with st.container(border=True):
        show.subheader(f"{chain['system']} on {chain['vehicle']}")
        written = cards.dropna(axis="columns", how="all").astype({"card": "str"})
        show.frame(written, "chain-cards", result.context)
        _verdict(cards[1:])


def _verdict(cards: pd.DataFrame) -> None:
    if not session.may(Permission.MANAGE):
        show.caption("A manager can confirm or dismiss these repeats.")
        return
    show.caption(
        "Confirm if the earlier repair did not hold; dismiss if the fault was a new one. A "
        "dismissed repeat counts against nobody. The adjusted figure already allows for such "
        "repeats, so it moves only when many verdicts contradict it."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(cards) > 1:
            one = st.selectbox(
                "Card", cards["card"].tolist(), None, placeholder="All repeats", width=160
            )
            cards = cards if one is None else cards[cards["card"] == one]
        for verdict, (label, icon, outcome) in _VERDICTS.items():
            already = (cards["review"] == review_of(verdict)).all()
            # The cards are in the key, so that a click never lands on a chain that moved up.
            key = f"verdict-{verdict}-{cards['card'].tolist()}"
            if st.button(label, key=key, icon=f":material/{icon}:", disabled=bool(already)):
                with show.refusals():
                    repeats.set_verdict(session.database(), cards["card"], verdict)
                    show.saved(f"{outcome}: {formats.count(len(cards), 'repeat')}.")
