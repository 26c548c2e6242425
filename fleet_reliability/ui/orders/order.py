"""One work order: its status, its cards, its details and its history."""

from functools import partial
from itertools import zip_longest

import pandas as pd
import streamlit as st

from fleet_reliability._frames import id_of
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import OPEN_STATUSES
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.jobs import (
    board,
    card_entry,
    card_search,
    orders,
    visits,
)
from fleet_reliability.records.storage import encoding
from fleet_reliability.text import language
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import attachments, audit, downloads, session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import editor, entry, jobs, saving, views, visit, words
from fleet_reliability.ui.orders import finishing, moves, sheet
from fleet_reliability.ui.orders.board import age, where


def view(order_id: str) -> None:
    views.link(tr("The board"), "order", None)
    order = session.read(board.order, int(order_id)) if card_search.is_id(order_id) else None
    if order is None:
        st.warning(
            tr("There is no such work order. It may have gone with an import that was undone.")
        )
        return
    cards = session.read(card_search.of_order, int(order_id))
    history = session.read(orders.changes, int(order_id))
    may_write = session.may(Permission.WORKSHOP)
    with st.container(gap="xsmall"):
        show.subheader(words.joined(order["vehicle"], order["work_order"]))
        priority = words.known(order["priority"])
        urgency = priority and tr("{level} priority", level=words.plain(priority))
        urgency = f" :gray-badge[{urgency}]" if urgency else ""
        st.markdown(f":blue-badge[{words.plain(order['status'])}]{urgency}")
        show.caption(words.joined(age(order), *where(order).splitlines()))
    finish = finishing.draft_of(int(order_id))
    asking = may_write and order["status"] in OPEN_STATUSES
    with st.container():
        # What was typed stays in view, even if someone else has closed the order since.
        finishing.listing(cards, finish if asking or finish.begun else None, int(order_id))
    if may_write:
        with st.container(gap="xsmall"):
            moves.buttons(order, partial(finishing.save, finish, int(order_id)))
    show.confirmation()
    if not asking and may_write:
        st.caption(tr("Reopen an order for work left unfinished. A new fault gets a new card."))
    attachments.section("work_order", int(order_id))
    if may_write and order["status"] != "cancelled":
        _add_cards(order)
    with st.expander(
        tr("Details and times"),
        drafts.was_begun(f"order-{order_id}"),
        icon=":material/edit:",
        key=f"edit-{order_id}",
    ):
        editor.form(order)
    with (
        st.expander(tr("History"), icon=":material/history:", key=f"history-{order_id}"),
        show.refusals(),
    ):
        st.text("\n".join(_status_lines(history)) or tr("No change of status is on record."))
        audit.trail("work_orders", int(order_id))
    chosen = session.read(settings.load)
    downloads.button(
        tr("Print"),
        language.carried(partial(sheet.html, order, cards, history, chosen)),
        order["work_order"],
        "html",
        icon=":material/print:",
        help=tr("Saves the order as a sheet, which offers to print when you open it."),
    )
    views.scroll_up(int(order_id))


def _add_cards(order: pd.Series) -> None:
    given = {"mechanic": words.known(order["mechanic"]) or entry.usual_mechanic()}
    draft = drafts.current(f"add-{order.name}", given)
    if session.read_if_up(card_entry.submitted, draft.token):
        draft.discard()
        show.saved(tr("The card is added."))

    def add(_sure: bool) -> None:
        cards = jobs.cards(draft) if jobs.has_content(draft) else []
        visits.add_cards(session.database(), id_of(order), cards, token=draft.token)

    with st.expander(
        tr("Add a card"),
        drafts.was_begun(draft.name),
        icon=":material/add:",
        key=f"add-{order.name}",
    ):
        saving.notice(draft)
        jobs.several(draft)
        visit.mechanic(draft)
        saving.foot(draft, tr("Add to the order"), add, begun=jobs.has_content(draft))


def _status_lines(history: list[tuple[str, int]]) -> list[str]:
    return [
        words.joined(
            words.moment(encoding.moment_of(since)),
            words.plain(status),
            following and words.duration(pd.Timedelta(seconds=following[1] - since)),
        )
        for (status, since), following in zip_longest(history, history[1:])
    ]
