"""Reported and booked work, until its vehicle comes in."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.attachments import stored
from fleet_reliability.records.jobs import work_requests
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import attachments, inputs, navigation, session, show
from fleet_reliability.ui.cards import saving, visit, words
from fleet_reliability.ui.text import literal

_PAGE = 6


def section(vehicle_id: int | None = None) -> None:
    if order_id := st.session_state.pop("brought-in", None):
        st.session_state["confirmation"] = tr("The order is open.")
        navigation.go("work_orders", order=str(order_id))
    waiting = work_requests.waiting(session.database(), vehicle_id)
    if waiting.empty:
        return
    st.subheader(tr("Reported and booked"), anchor=False)
    st.caption(tr("These vehicles are still in service."))
    most = st.session_state.get("waiting-most", _PAGE)
    with st.container(horizontal=True):
        for request in each_row(waiting.head(most)):
            with st.container(border=True, gap="xxsmall", width=340):
                _tile(request)
    if len(waiting) > most:
        longer = {"waiting-most": most + 2 * _PAGE}
        st.button(
            tr("Show more"), key="more-waiting", on_click=st.session_state.update, args=(longer,)
        )


def label(request: Any) -> str:
    if pd.isna(request.booked_on):
        return tr("Reported on {day}", day=request.reported_at.date())
    return tr("Booked for {day}", day=request.booked_on.date())


def _tile(request: Any) -> None:
    key = int(request.Index)
    st.markdown(f"**{literal(request.vehicle)}**")
    st.text(words.shortened(request.description, 300))
    show.caption(words.joined(label(request), request.reported_by))
    attachments.gallery(stored.of(session.database(), "work_request", key))
    if not session.may(Permission.WORKSHOP):
        return
    with st.container(horizontal=True, gap="xsmall"):
        st.button(tr("Vehicle is in"), key=f"in-{key}", on_click=_do, args=(_bring_in, key))
        with st.popover(tr("Book or dismiss"), type="tertiary", key=f"later-{key}"):
            day = inputs.day(tr("Book it for"), visit.now().date(), key=f"book-day-{key}")
            book = (work_requests.book, key, day)
            st.button(tr("Book"), key=f"book-{key}", on_click=_do, args=book)
            dismiss = (work_requests.dismiss, key)
            st.button(tr("Nothing needs doing"), key=f"dismiss-{key}", on_click=_do, args=dismiss)


def _bring_in(db: Any, request_id: int) -> None:
    st.session_state["brought-in"] = work_requests.bring_in(db, request_id)


def _do(write: Callable[..., None], *arguments: Any) -> None:
    try:
        write(session.database(), *arguments)
    except FleetError as refusal:
        st.session_state["move-refused"] = saving.not_saved(refusal)
