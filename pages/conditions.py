import streamlit as st

from fleet_reliability.ui import show, tabs
from fleet_reliability.ui.conditions import entry, lives, routes, traces

st.title("Conditions of use", anchor=False)
show.confirmation()
views = {
    "Effect on life": lives.view,
    "Conditions": entry.view,
    "Driving traces": traces.view,
    "Routes": routes.view,
}
tabs.lazy(views)
