import streamlit as st

from fleet_reliability.analysis.workshop.answer import analyse
from fleet_reliability.ui import filters, show, workshop

TABS = {
    "Time lost": workshop.time_lost,
    "Labour": workshop.labour,
    "Bays": workshop.bays,
    "Repairs and availability": workshop.repairs,
}

st.title("Workshop", anchor=False)
history = filters.selected_history()
system = filters.system(history)
with st.spinner("Adding up the hours…"):
    result = history.remember(analyse, system=system)
show.summary(result)
workshop.headline(result)
tabs = st.tabs(list(TABS), key="view", on_change="rerun", bind="query-params")
for tab, draw in zip(tabs, TABS.values(), strict=True):
    if tab.open:
        with tab:
            draw(result)
show.notes(result)
