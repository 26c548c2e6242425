"""What a click on a chart or a table does: list the cards behind it, or open a record."""

import streamlit as st

from fleet_reliability.analysis.behind import Behind
from fleet_reliability.ui import navigation

PARAMETER = "cards"  # the list is in the URL, so the browser's Back closes it


def key(name: str) -> str:
    """A widget's key, new after each click on it, so that the same mark can be clicked again."""
    clicks = st.session_state.get(f"clicks-{name}")
    return f"{name}-{clicks}" if clicks else name


def take(name: str, address: str) -> None:
    """For the callback of the widget with that `key`."""
    st.session_state[f"clicks-{name}"] = st.session_state.get(f"clicks-{name}", 0) + 1
    if Behind.at(address).measure:
        st.query_params[PARAMETER] = address
    else:
        st.session_state["clicked-record"] = address


def follow() -> None:
    """Go to the record that was clicked, which a callback cannot do."""
    wanted = Behind.at(st.session_state.pop("clicked-record", ""))
    if wanted.card:
        navigation.go("repair_card", card=wanted.card)
    elif wanted.order:
        navigation.go("work_orders", order=wanted.order)
    elif wanted.vehicle:
        navigation.go("vehicles", vehicle=wanted.vehicle)
