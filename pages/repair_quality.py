import streamlit as st

from fleet_reliability.analysis.repair_quality.answer import analyse
from fleet_reliability.analysis.repair_quality.options import Options
from fleet_reliability.ui import filters, show, tabs
from fleet_reliability.ui.repair_quality import chains, measures, simulation

st.title("Repair quality", anchor=False)
history = filters.selected_history()
with st.container(horizontal=True, vertical_alignment="bottom"):
    system = filters.system(history)
    window = measures.window()

with st.spinner("Looking for repeats…"):
    result = analyse(history, Options(system=system, window=window))
show.summary(result)
if result.systems.empty:
    st.stop()
measures.headline(result, window)

tabs.lazy(
    {
        "Systems": lambda: measures.systems(result),
        "After a repair": lambda: measures.after_a_repair(result),
        "Who and when": lambda: measures.who_and_when(result),
        "Chains": lambda: chains.review(history, result),
        "Simulate": lambda: simulation.simulate(history, result.judgement, window),
    }
)
show.notes(result)
