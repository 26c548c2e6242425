import streamlit as st

from fleet_reliability.analysis.environments import answer
from fleet_reliability.ui import filters, navigation, show
from fleet_reliability.ui.environments import options, views

st.title("Environments", anchor=False)
history = filters.selected_history()
with st.spinner("Comparing…"):
    comparison = options.chosen_comparison(history)
    result = answer.all_systems(comparison)
show.summary(result)
if len(comparison.names) < 2:
    navigation.link("vehicles", "See or change the vehicles")
    st.stop()

views.all_systems(result)

show.subheader("One system" if history.systems else "In detail")
system = filters.system(history, answer.leading_system(result))
with st.spinner("Comparing…"):
    closer = answer.one_system(comparison, system)
if closer.summary != result.summary and history.systems:
    show.summary(closer, "system")
views.one_system(comparison, system, closer)
show.notes(result)
