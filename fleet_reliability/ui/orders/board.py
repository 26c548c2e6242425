"""The board: a column for each open status, and the orders that ended lately."""

from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import id_of
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import OPEN_STATUSES
from fleet_reliability.records.jobs import board, card_search
from fleet_reliability.text import formats
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import navigation, session, show
from fleet_reliability.ui.cards import jobs, views, visit, words
from fleet_reliability.ui.orders import moves, waiting
from fleet_reliability.ui.text import literal

_PAGE = 8
_ENDED = ("done", "cancelled")
_BADGES = {"urgent": "red", "high": "orange", "low": "gray"}


def draw() -> None:
    db, labels = session.database(), visit.vehicle_labels()
    workshops = card_search.list_names(db, "workshops")
    kept: dict[str, Any] = {"placeholder": tr("All"), "persist_state": "session"}
    with st.container(width=720), jobs.pair():
        vehicle_id = st.selectbox(
            tr("Vehicle"), list(labels), None, labels.__getitem__, key="board-vehicle", **kept
        )
        workshop = None
        if len(workshops) > 1:
            workshop = st.selectbox(
                tr("Workshop"), list(workshops), None, key="board-workshop", **kept
            )
    orders = board.open_orders(db, vehicle_id)
    orders = orders if workshop is None else orders[orders["workshop"] == workshop]
    with st.container():
        _open_orders(orders)
    with st.container():
        waiting.section(vehicle_id)
        if session.may(Permission.WORKSHOP):
            navigation.link("defect", tr("Note a defect, or book work for later"))
    for status, column in zip(_ENDED, st.columns(len(_ENDED)), strict=True):
        section = column.expander(words.plain(status), key=f"board-{status}", on_change="rerun")
        if section.open:
            ended = board.finished_orders(
                db,
                status,
                _most(status) + 1,
                vehicle_id=vehicle_id,
                workshop_id=workshops.get(workshop or ""),
            )
            with section:
                st.caption(tr("The latest first. Choose a vehicle to see all of its orders."))
                tiles(status, ended)
    moves.refusal()


def _open_orders(orders: pd.DataFrame) -> None:
    if orders.empty:
        st.info(tr("No work order is open."))
        return
    if orders["forgotten"].sum() > _PAGE:
        navigation.link("data_quality", tr("Many seem forgotten: see Data quality"))
    for status, column in zip(OPEN_STATUSES, st.columns(len(OPEN_STATUSES)), strict=True):
        theirs = orders[orders["status"] == status]
        with column:
            st.markdown(f"**{words.plain(status)}** :gray-badge[{formats.integer(len(theirs))}]")
            tiles(status, theirs)


def _most(status: str) -> int:
    return int(st.session_state.get(f"board-most-{status}", _PAGE))


def tiles(status: str, orders: pd.DataFrame, *, with_status: bool = False) -> None:
    shown = orders.head(_most(status))
    work = board.work_asked(session.database(), list(shown.index)) if len(shown) else {}
    for _, order in shown.iterrows():
        _tile(order, work.get(id_of(order), []), with_status)
    if len(orders) > len(shown):
        longer = {f"board-most-{status}": len(shown) + 2 * _PAGE}
        st.button(
            tr("Show more"), key=f"more-{status}", on_click=st.session_state.update, args=(longer,)
        )


def _tile(order: pd.Series, work: list[tuple[str | None, str | None]], with_status: bool) -> None:
    with st.container(border=True, gap="xxsmall", key=f"order-{order.name}"):
        title = f"**{literal(order['vehicle'])}** · {literal(order['work_order'])}"
        if with_status:  # away from the board
            navigation.link("work_orders", title, order=str(order.name))
        else:
            views.link(title, "order", id_of(order))
        if work:
            lines = (": ".join(filter(None, [words.named(name), text])) for name, text in work)
            st.text(words.shortened("; ".join(lines)))
        show.caption("\n".join(filter(None, [age(order), where(order)])))
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            moves.menu(order)
            if with_status:
                st.markdown(f":blue-badge[{words.plain(order['status'])}]")
            if colour := _BADGES.get(order["priority"]):
                st.markdown(f":{colour}-badge[{words.plain(order['priority'])}]")


def age(order: pd.Series) -> str:
    if order["status"] not in OPEN_STATUSES:
        if pd.isna(order["closed_at"]):
            return tr(
                "Came in {when}",
                when=words.moment(order["opened_at"], order["opened_at_date_only"]),
            )
        return tr(
            "Closed {when}", when=words.moment(order["closed_at"], order["closed_at_date_only"])
        )
    moved = order["changed_at"] > order["opened_at"]
    return tr(
        "{age} old{since:?, # in this status|}",
        age=words.duration(visit.now() - order["opened_at"]),
        since=moved and words.duration(visit.now() - order["changed_at"]),
    )


def where(order: pd.Series) -> str:
    bay = words.known(order["bay"])
    bay = bay if not bay or bay.lower().startswith("bay") else tr("Bay {bay}", bay=bay)
    return "\n".join(
        filter(None, [words.joined(order["workshop"], bay), words.known(order["mechanic"])])
    )
