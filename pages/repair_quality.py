import streamlit as st

from fleet_reliability.analysis.repair_quality.answer import analyse
from fleet_reliability.ui import filters, show
from fleet_reliability.ui.repair_quality import chains, measures, simulation

st.title("Repair quality", anchor=False)
history = filters.selected_history()
with st.container(horizontal=True, vertical_alignment="bottom"):
    system = filters.system(history)
    window = measures.window()

with st.spinner("Looking for repeats…"):
    result = history.remember(analyse, system=system, window=window)
show.summary(result)
if result.tables["systems"].empty:
    st.stop()
measures.headline(result, window)

by_system, after_a_repair, who_and_when, repeats, simulated = st.tabs(
    ["Systems", "After a repair", "Who and when", "Chains", "Simulate"],
    key="view",
    bind="query-params",
    on_change="rerun",
)
if by_system.open:
    with by_system:
        measures.systems(result)
if after_a_repair.open:
    with after_a_repair:
        measures.after_a_repair(result)
if who_and_when.open:
    with who_and_when:
        measures.who_and_when(result)
if repeats.open:
    with repeats:
        chains.review(history, result)
if simulated.open:
    with simulated:
        result = simulation.simulate(history, result.details["judgement"], window)
show.notes(result)
