from functools import partial

import streamlit as st

from fleet_reliability.analysis.workshop.answer import analyse
from fleet_reliability.ui import filters, show, tabs, workshop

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
tabs.lazy({title: partial(draw, result) for title, draw in TABS.items()})
show.notes(result)
