"""One stored card: correct it, void it or restore it."""

import pandas as pd
import streamlit as st

from fleet_reliability._frames import id_of
from fleet_reliability.records import exporting
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.jobs import board, card_edits, card_search
from fleet_reliability.ui import audit, navigation, session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import editor, views, words
from fleet_reliability.ui.text import literal


def view(card_id: str) -> None:
    db = session.database()
    views.link("Cards", "card", None)
    with db.read():
        found = exporting.cards_by_id(db, [int(card_id)] if card_search.is_id(card_id) else [])
        order = None if found.empty else board.order(db, found["order_id"].iloc[0])
    if order is None:
        st.warning("There is no such card. It may have gone with an import that was undone.")
        return
    card = found.iloc[0]
    show.subheader(words.joined(card["vehicle"], card["system"], card["opened_at"].date()))
    label = f"Work order {order['work_order']}: {words.plain(order['status']).lower()}"
    navigation.link("work_orders", literal(label), order=str(order.name))
    if card["voided"]:
        _voided(card)
    else:
        editor.form(order, card)
        show.confirmation()
        _void(card)
    with st.expander("History of changes", icon=":material/history:"):
        audit.trail("cards", int(card_id))
    views.scroll_up(int(card_id))


def _void(card: pd.Series) -> None:
    if not session.may(Permission.WORKSHOP):
        return
    draft = drafts.current(f"void-{card.name}", {})
    with st.expander("Void this card", icon=":material/block:"):
        st.caption("A void card counts in no figure. It stays on record, and can be restored.")
        reason = draft.text("Reason", "reason", placeholder="Entered twice")
        if draft.button("Void the card", "void"):
            with show.refusals():
                card_edits.void(session.database(), id_of(card), reason)
                draft.discard()
                st.rerun()


def _voided(card: pd.Series) -> None:
    show.warning(words.joined("This card is void and counts in no figure", card["void_reason"]))
    hours = words.hours(card["labour_hours"])
    st.text(words.joined(words.KINDS[card["kind"]], card["part"], hours, card["description"]))
    if session.may(Permission.WORKSHOP) and st.button("Restore the card", type="primary"):
        with show.refusals():
            card_edits.restore(session.database(), id_of(card))
            show.saved("The card is restored.")
