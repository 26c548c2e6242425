import streamlit as st

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.ui import session, show
from fleet_reliability.ui.cards import start
from fleet_reliability.ui.orders import board, new, order

st.title("Work orders", anchor=False)
if order_id := st.query_params.get("order"):
    st.session_state["last-order"] = order_id
    with st.container(width=720):
        order.view(order_id)
    st.stop()
show.confirmation()
start.require_vehicle()
if not session.may(Permission.WORKSHOP):
    board.draw()
    st.stop()
# A new key after each order, or the browser would go back to the form instead of the board.
key = f"orders-after-{st.session_state.get('last-order')}"
orders, opening = st.tabs(["Board", "New order"], key=key, on_change="rerun")
if opening.open:
    with opening, st.container(width=720):
        new.form()
else:
    with orders:
        board.draw()
