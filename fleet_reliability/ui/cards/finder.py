"""Finding a card."""

from typing import Any

import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.records.jobs import card_search
from fleet_reliability.records.jobs.card_search import Search
from fleet_reliability.ui import inputs, session, show
from fleet_reliability.ui.cards import jobs, views, visit, words
from fleet_reliability.ui.text import literal

_PAGE = 20


def _kept(name: str) -> dict[str, Any]:
    return {"key": f"find-{name}", "persist_state": "session"}


def search() -> None:
    db, labels = session.database(), visit.vehicle_labels()
    systems = card_search.list_names(db, "systems")
    with jobs.pair():
        vehicle_id = st.selectbox(
            "Vehicle", list(labels), None, labels.__getitem__, placeholder="Any", **_kept("vehicle")
        )
        system = st.selectbox("System", list(systems), None, placeholder="Any", **_kept("system"))
    text = st.text_input(
        "Words", type="search", placeholder="Work order, part or description", **_kept("words")
    )
    with st.expander("Dates and void cards"):
        with jobs.pair():
            since = inputs.day("From", None, **_kept("since"))
            until = inputs.day("To", None, **_kept("until"))
        voided = st.toggle("Show the void cards instead", **_kept("voided"))
    wanted = Search(vehicle_id, systems.get(system or ""), since, until, text, voided)
    earlier, most = st.session_state.get("find-length", (wanted, _PAGE))
    most = most if earlier == wanted else _PAGE
    with st.spinner("Searching…"):
        found = card_search.find(db, wanted, most + 1)
    if found.empty:
        st.info("No card matches." if wanted != Search() else "There are no cards yet.")
    for card in each_row(found.head(most)):
        _line(card)
    if len(found) > most:
        longer = {"find-length": (wanted, most + 2 * _PAGE)}
        st.button("Show older cards", on_click=st.session_state.update, args=(longer,))


def _line(card: Any) -> None:
    hours = words.hours(card.labour_hours)
    title = words.joined(card.opened_at.date(), card.vehicle, card.system)
    kind = None if card.kind == "corrective" else words.KINDS[card.kind]
    status = None if card.status == "done" else words.plain(card.status)
    details = (card.work_order, status, kind, hours, card.part, card.description)
    with st.container(gap=None):
        views.link(literal(title), "card", card.Index)
        show.caption(words.shortened(words.joined(*details), 120))
