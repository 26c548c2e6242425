import streamlit as st

from fleet_reliability.analysis.workshop.answer import analyse
from fleet_reliability.analysis.workshop.options import Options
from fleet_reliability.ui import filters, show, tabs, workshop

st.title("Workshop", anchor=False)
history = filters.selected_history()
options = Options(system=filters.system(history))
with st.spinner("Adding up the hours…"):
    result = analyse(history, options)
show.summary(result)
workshop.headline(result)
tabs.lazy(
    {
        "Time lost": lambda: workshop.time_lost(result),
        "Labour": lambda: workshop.labour(result),
        "Bays": lambda: workshop.bays(history, options),
        "Repairs and availability": lambda: workshop.repairs(result),
    }
)
show.notes(result)
