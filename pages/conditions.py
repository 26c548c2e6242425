import streamlit as st

from fleet_reliability.ui import show
from fleet_reliability.ui.conditions import entry, lives, routes, traces

st.title("Conditions of use", anchor=False)
show.confirmation()
views = {
    "Effect on life": lives.view,
    "Conditions": entry.view,
    "Driving traces": traces.view,
    "Routes": routes.view,
}
tabs = st.tabs(list(views), key="view", on_change="rerun", bind="query-params")
for tab, view in zip(tabs, views.values(), strict=True):
    if tab.open:
        with tab, show.refusals():
            view()
