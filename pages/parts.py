import streamlit as st

from fleet_reliability.ui import filters, parts, show, tabs

st.title("Parts", anchor=False)
show.confirmation()
history, row = filters.history_and_row()
options = parts.chosen(history, row)
tabs.lazy(
    {
        "Weak parts": lambda: parts.weak(history, options),
        "Replacement intervals": lambda: parts.intervals(history, options),
    }
)
