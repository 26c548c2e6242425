import streamlit as st

from fleet_reliability.ui import costs, filters, tabs

st.title("Costs", anchor=False)
history, row = filters.history_and_row()
tabs.lazy(
    {
        "Spend": lambda: costs.spend(history, row),
        "This year": lambda: costs.this_year(history),
        "Keep or replace": lambda: costs.keep_or_replace(history),
    }
)
