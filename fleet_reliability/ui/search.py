"""One box that finds a vehicle, a work order, a system or a word on a card."""

import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.records.jobs import card_search, lookup
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import filters, navigation, session, show
from fleet_reliability.ui.cards import words
from fleet_reliability.ui.text import literal

_CARDS_SHOWN = 5


def box() -> None:
    with st.sidebar:
        st.text_input(
            tr("Search"),
            type="search",
            key="search",
            placeholder=tr("Vehicle, order, system or word"),
            label_visibility="collapsed",
            on_change=_ask,
        )
    if typed := st.session_state.pop("searched", "").strip():
        st.dialog(tr("Search"))(_results)(typed)


def _ask() -> None:
    """The box is emptied, so that the same words can be searched for again."""
    st.session_state.update(searched=st.session_state["search"], search="")


def _results(typed: str) -> None:
    db = session.database()
    found = lookup.matches(db, typed)
    for name in found.vehicles:
        navigation.link("vehicles", literal(tr("Vehicle {name}", name=name)), vehicle=name)
    for order_id, reference in found.orders.items():
        navigation.link(
            "work_orders", literal(tr("Work order {order}", order=reference)), order=str(order_id)
        )
    for name in found.systems:
        navigation.link(
            "reliability",
            literal(tr("{system}: how it fails", system=words.named(name))),
            **filters.of_system(name),
        )
        navigation.link(
            "repair_card",
            literal(tr("{system}: its cards", system=words.named(name))),
            find="1",
            **filters.of_system(name),
        )
    with st.spinner(tr("Searching the cards…")):
        cards = card_search.find(db, card_search.Search(words=typed), _CARDS_SHOWN)
    for card in each_row(cards):
        line = words.joined(
            card.opened_at.date(), card.vehicle, card.description or words.named(card.system)
        )
        navigation.link("repair_card", literal(words.shortened(line, 60)), card=str(card.Index))
    if len(cards):
        navigation.link(
            "repair_card",
            literal(tr("All cards with “{words}”", words=typed)),
            find="1",
            words=typed,
        )
    elif not (found.vehicles or found.orders or found.systems):
        show.info(tr("No vehicle, order, system or card has “{words}”.", words=typed))
