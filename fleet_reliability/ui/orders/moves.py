"""Changing an order's status, from its tile or its own page."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from fleet_reliability._frames import id_of
from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import OPEN_STATUSES, STATUSES
from fleet_reliability.records.jobs import board, card_edits, orders
from fleet_reliability.text.language import translatable
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import session
from fleet_reliability.ui.cards import saving, words
from fleet_reliability.ui.text import literal

_ACTIONS = {
    "open": translatable("Back to the queue"),
    "in_progress": translatable("Start work"),
    "waiting_for_parts": translatable("Wait for parts"),
    "waiting_for_approval": translatable("Wait for approval"),
    "done": translatable("Done"),
    "cancelled": translatable("Cancel the order"),
}
_BUTTON_ORDER = (
    "in_progress",
    "done",
    "waiting_for_parts",
    "waiting_for_approval",
    "open",
    "cancelled",
)


def menu(order: pd.Series) -> None:
    if not session.may(Permission.WORKSHOP):
        return
    is_open, key = order["status"] in OPEN_STATUSES, f"move-{order.name}"
    actions = (
        {code: tr(text) for code, text in _ACTIONS.items()} if is_open else {"open": tr("Reopen")}
    )
    st.menu_button(
        tr("Move"),
        [status for status in STATUSES if status in actions and status != order["status"]],
        format_func=actions.__getitem__,
        key=key,
        on_click=lambda: _move(order, st.session_state[key]),
    )


def buttons(order: pd.Series, along_with: Callable[[], None]) -> None:
    """The status buttons. Each keeps its place, so a second tap hits the same and does nothing."""
    is_open = order["status"] in OPEN_STATUSES
    advised = "done" if order["status"] == "in_progress" else "in_progress"
    for row in range(0, len(_BUTTON_ORDER), 2):
        places = st.columns(2, gap="xsmall", wrap=False)
        for place, status in zip(places, _BUTTON_ORDER[row : row + 2], strict=True):
            place.button(
                tr("Reopen") if status == "open" and not is_open else tr(_ACTIONS[status]),
                key=f"status-{order.name}-{status}",
                type="primary" if is_open and status == advised else "secondary",
                disabled=status == order["status"] or not (is_open or status == "open"),
                width="stretch",
                on_click=_move,
                args=(order, status, along_with),
            )
    slot = st.empty()
    if message := st.session_state.pop("move-refused", None):
        slot.error(literal(message))


def refusal() -> None:
    """Show a refused move as a toast, as the order's tile may be far down the page, or gone."""
    if message := st.session_state.pop("move-refused", None):
        st.toast(literal(message), icon=":material/error:", duration="infinite")


def _move(order: pd.Series, status: str, along_with: Callable[[], None] | None = None) -> None:
    """Change the status in a callback, so that `order` is as the user saw it."""
    try:
        db = session.database()
        with db.write(Permission.WORKSHOP, changes_fleet=False):
            if along_with:
                along_with()
            orders.move(db, id_of(order), status, seen=order["status"])
            moved = board.order(db, id_of(order))
            unclaimed = moved is not None and pd.isna(moved["mechanic"])
            if unclaimed and status == "in_progress" and db.actor.role == "mechanic":
                card_edits.correct_visit(db, id_of(order), {"assignee": db.actor.name})
    except FleetError as refused:
        st.session_state["move-refused"] = saving.not_saved(refused)
        return
    message = tr(
        "{order} is now {status}.", order=order["work_order"], status=words.plain(status).lower()
    )
    if moved is not None and status == "done" and pd.isna(moved["closed_at"]):
        message += " " + tr(
            "When the vehicle left cannot be told: enter it in the details if you know."
        )
    st.session_state["confirmation"] = message
