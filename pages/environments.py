from dataclasses import replace

import streamlit as st

from fleet_reliability.analysis.environments import answer
from fleet_reliability.ui import filters, navigation, show
from fleet_reliability.ui.environments import options, views

st.title("Environments", anchor=False)
history = filters.selected_history()
chosen = options.chosen(history)
with st.spinner("Comparing…"):
    result = answer.analyse(history, chosen)
show.summary(result)
if len(result.comparison.names) < 2:
    navigation.link("vehicles", "See or change the vehicles")
    st.stop()

views.all_systems(result)

show.subheader("One system" if history.systems else "In detail")
chosen = replace(chosen, system=filters.system(history, answer.leading_system(result)))
with st.spinner("Comparing…"):
    closer = answer.analyse(history, chosen)
if closer.findings != result.findings and history.systems:
    show.summary(closer, "system")
views.one_system(closer, chosen)
show.notes(result)
