"""One work order: its status, its cards, its details and its history."""

from functools import partial
from itertools import zip_longest
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row, id_of
from fleet_reliability.files import typed
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import OPEN_STATUSES, WHOLE_VEHICLE
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.jobs import (
    board,
    card_edits,
    card_entry,
    card_search,
    orders,
    visits,
)
from fleet_reliability.records.storage import encoding
from fleet_reliability.ui import audit, downloads, navigation, session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import editor, entry, jobs, views, visit, words
from fleet_reliability.ui.cards.draft import Draft
from fleet_reliability.ui.orders import moves, sheet
from fleet_reliability.ui.orders.board import age, where
from fleet_reliability.ui.text import literal


def view(order_id: str) -> None:
    db = session.database()
    views.link("The board", "order", None)
    order = board.order(db, int(order_id)) if card_search.is_id(order_id) else None
    if order is None:
        st.warning("There is no such work order. It may have gone with an import that was undone.")
        return
    cards, history = card_search.of_order(db, int(order_id)), orders.changes(db, int(order_id))
    may_write = session.may(Permission.WORKSHOP)
    with st.container(gap="xsmall"):
        show.subheader(words.joined(order["vehicle"], order["work_order"]))
        priority = words.known(order["priority"])
        urgency = f" :gray-badge[{words.plain(priority)} priority]" if priority else ""
        st.markdown(f":blue-badge[{words.plain(order['status'])}]{urgency}")
        show.caption(words.joined(age(order), *where(order).splitlines()))
    finish = drafts.current(f"finish-{order_id}", {})
    asking = may_write and order["status"] in OPEN_STATUSES
    with st.container():
        for card in each_row(cards):
            _card(card, finish if asking else None)
    if may_write:
        with st.container(gap="xsmall"):
            moves.buttons(order, partial(_complete, finish, int(order_id)))
    show.confirmation()
    if not asking and may_write:
        st.caption("Reopen an order for work left unfinished. A new fault gets a new card.")
    if may_write and order["status"] != "cancelled":
        with st.expander("Add a card", icon=":material/add:", key=f"add-{order_id}"):
            _add_cards(order)
    with st.expander("Details and times", icon=":material/edit:", key=f"edit-{order_id}"):
        editor.form(order)
    with st.expander("History", icon=":material/history:", key=f"history-{order_id}"):
        st.text("\n".join(_status_lines(history)) or "No change of status is on record.")
        audit.trail("work_orders", int(order_id))
    chosen = settings.load(db)
    downloads.button(
        "Print",
        partial(sheet.html, order, cards, history, chosen),
        order["work_order"],
        "html",
        icon=":material/print:",
        help="Saves the order as a sheet, which offers to print when you open it.",
    )
    views.scroll_up(int(order_id))


def _card(card: Any, finish: Draft | None) -> None:
    """What an open order's card still lacks is asked for here, and saved with the next move."""
    hours = words.hours(card.labour_hours)
    title = words.joined(words.KINDS[card.kind], card.system, card.part, hours)
    with st.container(border=True, gap="xsmall"):
        label = literal(f"Void: {title}" if card.voided else title)
        navigation.link("repair_card", label, card=str(card.Index))
        if words.known(card.description):
            st.text(words.shortened(card.description, 600))
        if finish and not card.voided and (not hours or pd.isna(card.system)):
            with jobs.pair():
                if pd.isna(card.system):
                    finish.choice(
                        "System", f"{card.Index}.system", jobs.systems(), placeholder="Choose"
                    )
                if not hours:
                    finish.text(
                        "Hours",
                        f"{card.Index}.hours",
                        placeholder="1.5 or 1:30",
                        help="Saved with the next change of status.",
                    )


def _complete(finish: Draft, order_id: int) -> None:
    """Fill in what is still missing now, and so overwrite nobody's entry."""
    cards = card_search.of_order(session.database(), order_id)
    for card in each_row(cards[~cards["voided"]]):
        changes: dict[str, Any] = {}
        if pd.isna(card.labour_hours):
            changes["labour_hours"] = finish.number(
                "Hours", f"{card.Index}.hours", typed.parse_hours
            )
        if pd.isna(card.system) and finish.value(f"{card.Index}.system") != WHOLE_VEHICLE:
            changes["system"] = finish.value(f"{card.Index}.system")
        if changes := {name: value for name, value in changes.items() if value is not None}:
            card_edits.correct_card(session.database(), card.Index, changes)


def _add_cards(order: pd.Series) -> None:
    db = session.database()
    given = {"mechanic": words.known(order["mechanic"]) or entry.usual_mechanic()}
    draft = drafts.current(f"add-{order.name}", given)
    if card_entry.submitted(db, draft.token):
        draft.discard()
        show.saved("The card is added.")
    jobs.several(draft)
    visit.name_from(draft, "Mechanic", "mechanic", "mechanics")
    if draft.button("Add to the order", "save", type="primary"):
        with show.refusals():
            visits.add_cards(db, id_of(order), jobs.cards(draft), token=draft.token)
            st.rerun()


def _status_lines(history: list[tuple[str, int]]) -> list[str]:
    return [
        words.joined(
            words.moment(encoding.moment_of(since)),
            words.plain(status),
            following and words.duration(pd.Timedelta(seconds=following[1] - since)),
        )
        for (status, since), following in zip_longest(history, history[1:])
    ]
