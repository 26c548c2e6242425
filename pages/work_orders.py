import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import session, show
from fleet_reliability.ui.cards import draft as drafts
from fleet_reliability.ui.cards import start
from fleet_reliability.ui.orders import board, new, order

st.title(tr("Work orders"), anchor=False)
if order_id := st.query_params.get("order"):
    with st.container(width=720):
        order.view(order_id)
    st.stop()
show.confirmation()
start.require_vehicle()
if not session.may(Permission.WORKSHOP):
    board.draw()
    st.stop()
draft, labels = new.current(), [tr("Board"), tr("New order")]
first = labels[drafts.was_begun(draft.name)]
# A new key after each order, or the browser would go back to the form instead of the board.
orders, opening = st.tabs(labels, default=first, key=f"orders-{draft.token}", on_change="rerun")
if opening.open:
    with opening, st.container(width=720, gap="xsmall"):
        new.form(draft)
else:
    with orders:
        board.draw()
