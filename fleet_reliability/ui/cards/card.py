"""One stored card: correct it, void it or restore it."""

import pandas as pd
import streamlit as st

from fleet_reliability._frames import id_of
from fleet_reliability.records import exporting
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.jobs import board, card_edits, card_search
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import attachments, audit, navigation, session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import editor, saving, views, words
from fleet_reliability.ui.text import literal


def view(card_id: str) -> None:
    views.link(tr("Cards"), "card", None)
    found, order = session.read(_with_order, card_id)
    if order is None:
        st.warning(tr("There is no such card. It may have gone with an import that was undone."))
        return
    card = found.iloc[0]
    show.subheader(
        words.joined(card["vehicle"], words.named(card["system"]), card["opened_at"].date())
    )
    label = tr(
        "Work order {order}: {status}",
        order=order["work_order"],
        status=words.plain(order["status"]).lower(),
    )
    navigation.link("work_orders", literal(label), order=str(order.name))
    if card["voided"]:
        _voided(card)
    else:
        editor.form(order, card)
        show.confirmation()
        _void(card)
    attachments.section("card", int(card_id))
    with st.expander(tr("History of changes"), icon=":material/history:"), show.refusals():
        audit.trail("cards", int(card_id))
    views.scroll_up(int(card_id))


def _with_order(db: Database, card_id: str) -> tuple[pd.DataFrame, pd.Series | None]:
    with db.read():
        found = exporting.cards_by_id(db, [int(card_id)] if card_search.is_id(card_id) else [])
        return found, None if found.empty else board.order(db, found["order_id"].iloc[0])


def _void(card: pd.Series) -> None:
    if not session.may(Permission.WORKSHOP):
        return
    draft = drafts.current(f"void-{card.name}", {})
    with st.expander(tr("Void this card"), icon=":material/block:"):
        st.caption(tr("A void card counts in no figure. It stays on record, and can be restored."))
        reason = draft.text(tr("Reason"), "reason", placeholder=tr("Entered twice"))

        def void(_sure: bool) -> None:
            card_edits.void(session.database(), id_of(card), reason)
            draft.discard()

        saving.foot(draft, tr("Void the card"), void)


def _voided(card: pd.Series) -> None:
    show.warning(words.joined(tr("This card is void and counts in no figure"), card["void_reason"]))
    hours = words.hours(card["labour_hours"])
    st.text(
        words.joined(
            words.kinds()[card["kind"]], words.named(card["part"]), hours, card["description"]
        )
    )
    if session.may(Permission.WORKSHOP) and st.button(tr("Restore the card"), type="primary"):
        with show.refusals():
            card_edits.restore(session.database(), id_of(card))
            show.saved(tr("The card is restored."))
